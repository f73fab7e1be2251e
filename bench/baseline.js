// What a careful engineer would write for a one-night migration: full batches, 32 workers, 100 evenly spaced calls a
// second, and each group's members read back. It has no checks, retries or checkpoint.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import pLimit from 'p-limit';
import { Api } from 'tls-sig-api-v2';
import { request } from 'undici';

const { TENCENT_IM_SDKAPPID: appId, TENCENT_IM_SECRET_KEY: key, TENCENT_IM_ENDPOINT: endpoint } = process.env;
const usersig = new Api(Number(appId), key).genUserSig('administrator', 86400);
const workers = pLimit(32);
let nextAt = 0;

async function call(path, body) {
  const at = Math.max(nextAt, performance.now());
  nextAt = at + 10;
  await sleep(at - performance.now());
  const query = new URLSearchParams({
    sdkappid: appId,
    identifier: 'administrator',
    usersig,
    random: 1,
    contenttype: 'json',
  });
  const response = await request(`${endpoint}/v4/${path}?${query}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const reply = await response.body.json();
  if (reply.ErrorCode !== 0) throw new Error(`${path} gave ${reply.ErrorCode}`);
  return reply;
}

const batches = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));

const rows = parse(readFileSync(process.argv[2]), { columns: true });
const groups = new Map(rows.map(({ group_id }) => [group_id, []]));
for (const row of rows) groups.get(row.group_id).push(row);

await workers.map(batches([...new Set(rows.map(({ user_id }) => user_id))], 100), (Accounts) =>
  call('im_open_login_svc/multiaccount_import', { Accounts }),
);
await workers.map(
  [...groups].sort((a, b) => b[1].length - a[1].length),
  async ([GroupId, members]) => {
    const owner = members.find(({ role }) => role === 'owner');
    const CreateTime = Math.min(...members.map(({ join_time }) => join_time)) - 1;
    await call('group_open_http_svc/import_group', {
      GroupId,
      Name: GroupId,
      Type: 'Public',
      Owner_Account: owner.user_id,
      CreateTime,
    });
    for (const batch of batches(
      members.filter((member) => member !== owner),
      500,
    )) {
      const MemberList = batch.map(({ user_id, role, join_time }) => ({
        Member_Account: user_id,
        Role: role === 'admin' ? 'Admin' : undefined,
        JoinTime: Number(join_time),
      }));
      await call('group_open_http_svc/import_group_member', { GroupId, MemberList });
    }
    for (const batch of batches(
      members.map(({ user_id }) => user_id),
      50,
    )) {
      const { MemberList } = await call('group_open_http_svc/get_specified_group_member_info', {
        GroupId,
        Member_List_Account: batch,
      });
      if (MemberList.length !== batch.length) throw new Error(`${GroupId} is not whole`);
    }
  },
);
