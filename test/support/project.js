import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { exportData, importData, rollback, startSandbox, status, sync, verify } from '../../src/index.js';
import { cli, HASTE, spawnCli } from './cli.js';

export const VENDORS = ['tencent', 'iflytek', 'netease'];

/** A test that runs beside others gives its own `onFinished`. */
export function folder(onFinished = onTestFinished) {
  const dir = mkdtempSync(join(tmpdir(), 'im-migrate-'));
  onFinished(() => rmSync(dir, { recursive: true, force: true }));
  const path = (name) => join(dir, name);
  return {
    dir,
    path,
    read: (name) => readFileSync(path(name), 'utf8'),
    write(name, content) {
      writeFileSync(
        path(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
      return path(name);
    },
  };
}

export async function sandboxFor(vendor, settings = {}, store = undefined, onFinished = onTestFinished) {
  const sandbox = await startSandbox(vendor, { store, settings: { rateLimits: vendor === 'tencent', ...settings } });
  onFinished(() => sandbox.close());
  return sandbox;
}

/** A folder, a sandbox over real HTTP, and the commands aimed at both. A source is CSV text or a JSON value. */
export async function project(vendor = 'tencent', settings = {}, store = undefined, onFinished = onTestFinished) {
  const files = folder(onFinished);
  const sandbox = await sandboxFor(vendor, settings, store, onFinished);
  const base = { ...HASTE, to: vendor, state: files.path('state.db'), env: sandbox.env };
  const run = (command, options) => {
    sandbox.calls.length = 0;
    return command({ ...base, ...options });
  };
  const here = (options) => ({ cwd: files.dir, ...options, env: { ...sandbox.env, ...options?.env } });
  const withSource = (command) => (source, options) =>
    run(command, {
      files:
        source === undefined ? [] : [files.write(typeof source === 'string' ? 'source.csv' : 'source.json', source)],
      ...options,
    });
  return {
    ...files,
    sandbox,
    import: withSource(importData),
    sync: withSource(sync),
    export: withSource(exportData),
    verify: (options) => run(verify, options),
    rollback: (options) => run(rollback, options),
    status: () => status(base),
    cli: (args, options) => cli(args, here(options)),
    spawn: (args, options) => spawnCli(args, here(options)),
    /** The calls of the last command. */
    calls: (name) => sandbox.calls.filter((call) => call.name === name),
    writes: () => sandbox.calls.filter((call) => call.write).map((call) => call.name),
    groups: () => sandbox.contents().groups,
    group: (name) => sandbox.contents().groups.find((group) => group.id === name || group.name === name),
  };
}

/** `error text-too-long` and the like, each with its count. */
export function codes(result) {
  return Object.fromEntries(result.findings.kinds.map(({ severity, code, count }) => [`${severity} ${code}`, count]));
}

export function example(result, code) {
  return result.findings.kinds.find((kind) => kind.code === code)?.examples[0];
}

export function roles(group) {
  return Object.fromEntries(Object.entries(group.members).map(([id, { role }]) => [id, role]));
}

/** A table in which `u0` owns each group and `u1`, `u2`, ... are members. */
export function table(sizes) {
  const rows = Object.entries(sizes).flatMap(([group, size]) =>
    Array.from({ length: size }, (_, index) => `${group},u${index},${index === 0 ? 'owner' : 'member'}\n`),
  );
  return `group_id,user_id,role\n${rows.join('')}`;
}

/** What someone other than this tool might do to a group. */
export function meddler(sandbox, vendor) {
  const act = (calls) => calls[vendor]();
  const account = (id) =>
    act({
      tencent: () => sandbox.call('account_import', { UserID: id, Nick: 'Theirs' }),
      iflytek: () => sandbox.call('user/import', { uid: id, name: 'Theirs' }),
      netease: () => sandbox.call('user/create', { accid: id, name: 'Theirs' }),
    });
  const add = ({ id, owner }, user) => {
    if (!sandbox.contents().users[user]) account(user);
    act({
      tencent: () => sandbox.call('add_group_member', { GroupId: id, MemberList: [{ Member_Account: user }] }),
      iflytek: () => sandbox.call('group/add', { gid: id, uid: owner, members: [user], type: 0 }),
      netease: () => sandbox.call('team/add', { tid: id, owner, members: [user], msg: 'hello', magree: 0 }),
    });
  };
  return {
    account,
    add,
    create(name, owner, members = []) {
      if (!sandbox.contents().users[owner]) account(owner);
      const id = act({
        tencent: () =>
          sandbox.call('import_group', {
            GroupId: name,
            Name: name,
            Type: 'Public',
            Owner_Account: owner,
            CreateTime: 1_500_000_000,
          }).GroupId,
        iflytek: () => sandbox.call('group/create', { owner, gname: name, type: 0 }).gid,
        netease: () =>
          sandbox.call('team/create', { owner, tname: name, members: [], msg: 'hello', magree: 0, joinmode: 1 }).tid,
      });
      for (const member of members) add({ id, owner }, member);
      return String(id);
    },
    remove: ({ id, owner }, user) =>
      act({
        tencent: () => sandbox.call('delete_group_member', { GroupId: id, MemberToDel_Account: [user] }),
        iflytek: () => sandbox.call('group/kick', { gid: id, uid: owner, members: [user] }),
        netease: () => sandbox.call('team/kick', { tid: id, owner, member: user }),
      }),
    rename: ({ id, owner }, name) =>
      act({
        tencent: () => sandbox.call('modify_group_base_info', { GroupId: id, Name: name }),
        iflytek: () => sandbox.call('group/edit', { gid: id, uid: owner, gname: name }),
        netease: () => sandbox.call('team/update', { tid: id, owner, tname: name }),
      }),
    dissolve: ({ id, owner }) =>
      act({
        tencent: () => sandbox.call('destroy_group', { GroupId: id }),
        iflytek: () => sandbox.call('group/remove', { gid: id, uid: owner }),
        netease: () => sandbox.call('team/remove', { tid: id, owner }),
      }),
  };
}
