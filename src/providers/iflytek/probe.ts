import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import type { Prober } from '../probe.js';
import { numberOf, type Reply } from '../reply.js';
import { assumptionsOf } from './assumptions.js';
import { BY_INVITATION, CALL_OF_STEP } from './capabilities.js';
import type { IflytekClient } from './client.js';
import { groupsOf } from './queries.js';

const CALLS = { add: CALL_OF_STEP.add, remove: CALL_OF_STEP.remove, roles: CALL_OF_STEP.promote };
const INTERNAL = [...Array.from({ length: 11 }, (_, index) => 30006 + index), 31009, 31010, 31011, 31012];

export function proberOf(client: IflytekClient): Prober {
  const repeatedCodes = new Set<number>();
  /** "Internal error" may hide a limit, so a code that comes twice in a row for one request counts as a refusal. */
  async function ask(name: string, body: Reply): Promise<void> {
    for (let before = 0; ; ) {
      const { ret, detail } = await client.call(name, body, { accept: INTERNAL });
      const code = numberOf(ret);
      if (!code) return;
      if (code === before) repeatedCodes.add(code);
      const said = client.http.quote(detail);
      if (repeatedCodes.has(code))
        throw new VendorError('refused', say('vendors.refusal', { call: name, code, said }), { code, said });
      before = code;
    }
  }
  return {
    now: () => client.http.now(),
    hello: async () => void (await groupsOf(client, 'im-migrate')),
    blame: () => 'credentials',
    lacks: { 'admin rights': say('iflytek.everyRight'), region: say('iflytek.oneRegion') },
    async existing(accounts) {
      const found: string[] = [];
      for (const account of accounts) if (await groupsOf(client, account)) found.push(account);
      return found;
    },
    kind: BY_INVITATION,
    texts: { group_name: [], introduction: [], announcement: [], group_avatar: [], group_custom: [] },
    capacities: {},
    batches: { add: [], remove: [], roles: [] },
    edit: ({ id: gid, values: { owner: uid, group_name } }, values) =>
      ask('group/edit', {
        gid,
        uid,
        gname: values.group_name ?? group_name,
        describe: values.introduction,
        announcement: values.announcement,
        icon: values.group_avatar,
        custom: values.group_custom,
      }),
    async sendBatch({ id: gid, kind, values: { owner: uid } }, batch, members) {
      await ask(CALLS[batch], { gid, uid, members, ...(batch === 'add' && { type: Number(kind) }) });
      return true;
    },
    assumptions: assumptionsOf(client, ask),
  };
}
