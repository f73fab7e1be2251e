import { stringify } from 'csv-stringify/sync';
import { expect } from 'vitest';
import { people } from '../support/people.js';
import { project } from '../support/project.js';

export const HOLDERS = ['tencent', 'netease'];
export const PRUNE = { prune: true, maxRemovals: '100%' };
const FRIEND_COLUMNS = ['user_id', 'friend_id', 'remark', 'friend_group', 'added_at'];

/** `ann>bob` is one row, and `ann=bob` is both. A row's values may follow it in a list. */
function rowsOf(entries) {
  return entries.flatMap((entry) => {
    const [text, values = {}] = [entry].flat();
    const [user_id, friend_id] = text.split(/[>=]/);
    return [
      { user_id, friend_id, ...values },
      ...(text.includes('=') ? [{ user_id: friend_id, friend_id: user_id }] : []),
    ];
  });
}

/** A sandbox and the commands that run against it. A source is `{ friends, blocks }`, each a list of rows as above. */
export async function social(vendor, settings = {}) {
  const target = await project(vendor, { rateLimits: false, ...settings });
  const { sandbox } = target;
  const filesOf = ({ friends, blocks, more = {} }) => [
    ...(friends
      ? [target.write('friends.csv', stringify(rowsOf(friends), { header: true, columns: FRIEND_COLUMNS }))]
      : []),
    ...(blocks
      ? [
          target.write(
            'blocks.csv',
            `user_id,blocked_id\n${blocks.map((row) => `${row.replace('>', ',')}\n`).join('')}`,
          ),
        ]
      : []),
    ...Object.entries(more).map(([name, content]) => target.write(name, content)),
  ];
  const withSource = (command) => (source, options) =>
    target[command](undefined, {
      files: filesOf(source),
      with: [source.friends && 'friends', source.blocks && 'blocks'].filter(Boolean),
      report: target.path('report'),
      ...options,
    });
  const listed = (lists) =>
    Object.entries(lists)
      .flatMap(([owner, list]) => (Array.isArray(list) ? list : Object.keys(list)).map((other) => `${owner}>${other}`))
      .sort();
  const scene = {
    ...target,
    plain: target,
    filesOf,
    people: people(sandbox, vendor),
    import: withSource('import'),
    sync: withSource('sync'),
    export: withSource('export'),
    friends: () => listed(sandbox.contents().friends),
    blocks: () => listed(sandbox.contents().blocks),
    friend: (owner, other) => sandbox.contents().friends[owner]?.[other],
    /** Makes accounts, as an earlier migration or the app itself would have. */
    signUp: (...ids) => {
      for (const id of ids)
        sandbox.call(...(vendor === 'tencent' ? ['account_import', { UserID: id }] : ['user/create', { accid: id }]));
    },
    async expectSettled(source, options) {
      expect(await scene.sync(source, options)).toMatchObject({ exitCode: 0, requests: { sent: 0 }, news: undefined });
    },
  };
  return scene;
}

export async function imported(vendor, source, settings) {
  const scene = await social(vendor, settings);
  expectExit(await scene.import(source), 0);
  return scene;
}

export function expectExit(result, code) {
  const examples = result.findings.kinds.flatMap((kind) => kind.examples.map(({ message }) => message));
  expect(result.exitCode, [result.message, ...examples].join('\n')).toBe(code);
  return result;
}

/** The rows of some mutual friendships, as `friends()` gives them. */
export const both = (...pairs) =>
  pairs.flatMap((pair) => [pair.replace('=', '>'), pair.split('=').reverse().join('>')]).sort();
