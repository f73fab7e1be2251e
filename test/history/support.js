import { stringify } from 'csv-stringify/sync';
import { expect } from 'vitest';
import { people } from '../support/people.js';
import { project } from '../support/project.js';

export { expectExit } from '../contacts/support.js';

export const NOW = Math.floor(Date.now() / 1000);
export const HOUR_AGO = NOW - 3600;
export const DAY = 86_400;
const COLUMNS = ['message_id', 'sender_id', 'group_id', 'recipient_id', 'sent_at', 'text'];
const CREATED = NOW - 100 * DAY;

/** `ann#team` goes to a group, and `ann>bob` to a person. `second` counts from an hour ago, and the text is the id's. */
export function message(id, route, second, more = {}) {
  const [sender_id, to] = route.split(/[#>]/);
  const sent_at = new Date(Math.round((HOUR_AGO + second) * 1000)).toISOString();
  const place = route.includes('#') ? { group_id: to } : { recipient_id: to };
  return { message_id: id, sender_id, ...place, sent_at, text: `secret ${id}`, ...more };
}

/** Messages with the ids `first`, `first + 1` and so on, ten seconds apart. */
export function series(route, count, first = 1) {
  return Array.from({ length: count }, (_, index) => message(first + index, route, (first + index) * 10));
}

export const texts = (...ids) => ids.flat().map((id) => `secret ${id.message_id ?? id}`);
export const textOf = ({ body }) => body.map(({ MsgContent }) => MsgContent.Text).join('|');

export const TEAM = [
  { group_id: 'team', user_id: 'ann', role: 'owner', created_at: CREATED, join_time: CREATED + 1 },
  { group_id: 'team', user_id: 'bob', role: 'member', created_at: CREATED, join_time: CREATED + 1 },
  { group_id: 'team', user_id: 'cat', role: 'member', created_at: CREATED, join_time: CREATED + 1 },
];
export const teamWith = (changes) => TEAM.map((row) => ({ ...row, ...changes[row.user_id], ...changes.all }));

function csv(rows, always = []) {
  return stringify(rows, { header: true, columns: [...new Set([...always, ...rows.flatMap(Object.keys)])] });
}

/**
 * A sandbox and the commands that run against it. A source is `{ messages, members, more }`; the members default to
 * `TEAM`.
 */
export async function chat(settings = {}, vendor = 'tencent', onFinished = undefined) {
  const lag = vendor === 'tencent' && { directReadLagMs: 0 };
  const target = await project(vendor, { rateLimits: false, ...lag, ...settings }, undefined, onFinished);
  const { sandbox } = target;
  const filesOf = ({ messages, members = TEAM, more = {} }) => [
    ...(members.length > 0 ? [target.write('members.csv', csv(members))] : []),
    ...(messages ? [target.write('messages.csv', csv(messages, COLUMNS))] : []),
    ...Object.entries(more).map(([name, content]) => target.write(name, content)),
  ];
  const withSource = (command) => (source, options) =>
    target[command](undefined, {
      files: filesOf(source),
      with: ['messages'],
      report: target.path('report'),
      ...options,
    });
  const scene = {
    ...target,
    filesOf,
    people: people(sandbox, vendor),
    import: withSource('import'),
    sync: withSource('sync'),
    stored: (group = 'team') => sandbox.history().groups[group] ?? [],
    inGroup: (group) =>
      scene
        .stored(group)
        .filter(({ kind }) => kind === 'imported')
        .map(textOf),
    /** The one-to-one messages that someone sees. */
    seenBy: (user) =>
      sandbox
        .history()
        .direct.filter(({ from, to, hiddenFrom }) => [from, to].includes(user) && !hiddenFrom.includes(user))
        .map(textOf),
    async expectSettled(source, options) {
      expect(await scene.sync(source, options)).toMatchObject({ exitCode: 0, requests: { sent: 0 }, news: undefined });
    },
    /** Ends a run at the `nth` call of a name, as Ctrl-C does. */
    stopAt(name, nth) {
      const stopper = new AbortController();
      let seen = 0;
      sandbox.onCall = (call) => call.name === name && ++seen === nth && stopper.abort();
      return { signal: stopper.signal };
    },
    /** Gives the `nth` call of a name a fault. */
    failAt(name, nth, fault) {
      let seen = 0;
      sandbox.intercept = (call) => (call.name === name && ++seen === nth ? fault : undefined);
    },
  };
  return scene;
}
