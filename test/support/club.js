import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { expect } from 'vitest';
import { HASTE } from './cli.js';
import { people } from './people.js';
import { project } from './project.js';

/** The vendors that hold name cards and mutes, and show profiles. */
export const RICH = ['tencent', 'netease'];
export const ASSIGNS_IDS = ['iflytek', 'netease'];
export const NO_BRAKE = ['--max-changes', '100%', '--max-removals', '100%'];

/** A group's rows. The first person owns it, and the next `admins` are its admins. */
export function club(id, users = ['ann', 'bob', 'cat', 'dan', 'eve'], admins = 1) {
  return users.map((user, index) => ({
    group_id: id,
    group_name: `Club ${id}`,
    group_type: 'public',
    join_policy: 'approval',
    announcement: 'Old notice',
    user_id: user,
    user_name: `Old ${user}`,
    user_avatar: 'https://example.com/old.png',
    role: index === 0 ? 'owner' : index <= admins ? 'admin' : 'member',
    name_card: '',
    muted_until: '',
  }));
}

export const crowd = (count, prefix = 'u') => Array.from({ length: count }, (_, index) => `${prefix}${index}`);

/** A flat table. A place in it is `group`, `group/user` or `/user`. */
export class Source {
  constructor(rows) {
    this.rows = rows.flat().map((row) => ({ ...row }));
  }

  at(place) {
    const [group, user] = place.split('/');
    const rows = this.rows.filter((row) => (!group || row.group_id === group) && (!user || row.user_id === user));
    if (rows.length === 0) throw new Error(`the source has no ${place}`);
    return rows;
  }

  set(place, values) {
    for (const row of this.at(place)) Object.assign(row, values);
  }

  add(place, values) {
    const [group, user] = place.split('/');
    const blank = { role: 'member', name_card: '', muted_until: '' };
    this.rows.push({ ...this.at(group)[0], ...blank, user_id: user, user_name: `Old ${user}`, ...values });
  }

  drop(place) {
    const dropped = this.at(place);
    this.rows = this.rows.filter((row) => !dropped.includes(row));
  }

  handOver(group, heir) {
    this.at(group).find(({ role }) => role === 'owner').role = 'member';
    this.set(`${group}/${heir}`, { role: 'owner' });
  }

  toCsv() {
    return stringify(this.rows, { header: true });
  }
}

/** A sandbox, a source and a config file that names both, with nothing imported yet. */
export async function stage(vendor, rows, { settings, limits, store } = {}) {
  const target = await project(vendor, settings, store);
  const { sandbox } = target;
  const source = new Source(rows);
  const config = { ...HASTE, limits: { ...HASTE.limits, ...limits } };
  target.write('im-migrate.json', { ...config, to: vendor, state: 'state.db', report: 'report' });
  const ids = new Map();
  // A group is known by the name that it first had.
  const idOf = (key) => {
    for (const { id, name } of target.groups()) if (!ids.has(name)) ids.set(name, id);
    return ids.get(`Club ${key}`) ?? key;
  };
  const start = (...args) => {
    sandbox.calls.length = 0;
    return target.spawn(args.flat());
  };
  const run = async (...args) => {
    idOf();
    sandbox.calls.length = 0;
    const ended = await target.cli(args.flat());
    expect(ended.text).not.toMatch(/Unexpected failure|unknown option/);
    return ended;
  };
  const file = () => target.write('source.csv', source.toCsv());
  const scene = {
    ...target,
    vendor,
    source,
    file,
    start,
    run,
    people: people(sandbox, vendor, idOf),
    group: (key) => target.groups().find(({ id }) => id === idOf(key)),
    member: (key, user) => scene.group(key).members[user],
    user: (id) => sandbox.contents().users[id],
    import: (...flags) => run('import', file(), ...flags),
    sync: (...flags) => run('sync', file(), ...flags),
    cron: (...flags) => scene.sync('--prune', '--quiet', ...flags),
    verify: (...flags) => run('verify', ...flags),
    status: async () => JSON.parse((await run('status', '--json')).stdout),
    /** The findings of the last command. */
    findings: (code) =>
      parse(readFileSync(target.path('report/findings.csv')), { bom: true, columns: true }).filter(
        (finding) => finding.code === code,
      ),
    /** Brings the target to where a test begins, through the library. */
    async prepare(options, exitCode = 0) {
      const result = await target.sync(source.toCsv(), { ...config, report: target.path('report'), ...options });
      expect(result.exitCode, result.message).toBe(exitCode);
      idOf();
    },
    /** Starts a command, and kills it once a call that `isLast` accepts has taken effect. */
    async kill(args, isLast = ({ write }) => write) {
      const running = start(args);
      sandbox.onCall = (call) => isLast(call) && running.child.kill('SIGKILL');
      const ended = await running;
      sandbox.onCall = undefined;
      expect(ended.signal, ended.text).toBe('SIGKILL');
      return ended;
    },
    async expectSettled(...flags) {
      const { code, text } = await scene.cron(...flags);
      expect({ code, text, calls: sandbox.calls.map(({ name }) => name) }).toEqual({ code: 0, text: '', calls: [] });
    },
  };
  return scene;
}

export async function imported(vendor, rows = club('a'), options = {}) {
  const scene = await stage(vendor, rows, options);
  await scene.prepare();
  return scene;
}

export function expectExit({ code, text }, expected) {
  expect(code, text).toBe(expected);
}

/**
 * Imports a group for each case that applies, so that one run can judge them all. A case has `before`, `source` and
 * `target`, which each get the scene and the group's key, and `vendors`. `KEY-zed` is in that group alone.
 */
export async function playCases(vendor, table, options) {
  const cases = Object.entries(table)
    .map(([title, entry], index) => ({ ...entry, title, key: `g${index}` }))
    .filter(({ vendors }) => vendors?.includes(vendor) ?? true);
  const rows = cases.map(({ key }) => club(key, ['ann', 'bob', 'cat', 'dan', `${key}-zed`]));
  const scene = await stage(vendor, rows, options);
  for (const { before, key } of cases) before?.(scene.source, key);
  await scene.prepare();
  for (const { source, target, key } of cases) {
    target(scene.people, key);
    source(scene.source, key);
  }
  return { scene, cases };
}

/** A group as the tables of cases describe it: `null` for what is not there. */
export function outline(scene, key) {
  const group = scene.group(key);
  if (!group) return { exists: false };
  const members = Object.fromEntries(['ann', 'bob', 'cat', 'dan', 'new', 'local'].map((id) => [id, null]));
  return { ...group, ...members, ...group.members, exists: true, zed: scene.user(`${key}-zed`) };
}
