// Tests the crash campaign's judge against a scripted faulty client. The campaign finds only what its judge detects.
import { expect, test } from 'vitest';
import { markedCsv } from '../../bench/campaign/cells.js';
import { Judge } from '../../bench/campaign/judge.js';
import { people } from '../support/people.js';
import { project } from '../support/project.js';
import { World } from '../support/world.js';

const plain = () => ({ admin: false, card: '', muted: false });

/** A script is steps such as `person kick U2`, `product join U2`, `source card U2 New`, `run`, `read`, `write`, `kill`, `done`. */
async function judged(script) {
  const target = await project('netease');
  const world = new World(1, { groups: 0, users: 5 });
  const members = new Map(['U1', 'U2', 'U3', 'U4'].map((user) => [user, plain()]));
  const group = { id: 'g', name: 'Old', isPrivate: false, announcement: '', owner: 'U1', owners: new Set(), members };
  world.groups.push(group);
  const judge = new Judge('netease', target.sandbox);
  judge.begin(world);
  await target.import(markedCsv(world));
  judge.observe('product');
  judge.end();
  judge.settle(world);
  expect(judge.problems).toEqual([]);

  const acts = people(target.sandbox, 'netease', () => target.groups()[0].id);
  const edits = {
    add: (user) => members.set(user, plain()),
    drop: (user) => members.delete(user),
    card: (user, card) => Object.assign(members.get(user), { card }),
    mute: (user, muted) => Object.assign(members.get(user), { muted: muted === 'on' }),
    admin: (user) => Object.assign(members.get(user), { admin: true }),
    owner: (owner) => Object.assign(group, { owner }),
  };
  const events = {
    run: () => judge.begin(world),
    read: () => judge.reads('g'),
    write: () => judge.writes('g'),
    kill: () => judge.end(),
    done: () => [judge.end(true), judge.settle(world)],
    source: (edit, ...args) => edits[edit](...args),
  };
  for (const [who, act, ...args] of script.split('; ').map((step) => step.split(' '))) {
    if (events[who]) events[who](act, ...args);
    else {
      acts[act]('g', ...args.map((arg) => arg.replace(/^U/, 'u')));
      judge.observe(who);
    }
  }
  return judge.problems.length > 0 ? 'fault' : (Object.keys(judge.tally).find((kind) => judge.tally[kind]) ?? 'clean');
}

const ADMIN_U3 = 'source admin U3; run; read; product promote U3; done';
const MUTED_U2 = 'source mute U2 on; run; read; product mute U2; done';
const HEIR_KICKED = 'person kick U2; source owner U2; run; read; done';
const LISTED_AND_DROPPED = 'source add U2; run; read; done; source drop U2; run; read; done';
const REMOVED_AND_BACK = 'product kick U2; done; source add U2; run; read; product join U2';

test.each([
  ['clean', 'source card U2 New; person promote U2; run; read; product setCard U2 New; done'],
  ['clean', 'source card U2 New; person kick U2; run; read; done'],
  ['clean', 'source owner U2; person handOver U3; run; read; done'],
  ['clean', 'source drop U2; person handOver U2; run; read; done'],
  ['overruled', 'source card U2 New; person setCard U2 Mine; run; read; product setCard U2 New; done'],
  ['raced', 'source owner U2; run; read; person handOver U3; product handOver U2; done'],
  ['raced', `${ADMIN_U3}; source owner U2; run; read; person handOver U3; product handOver U2; done`],
  ['fault', `${ADMIN_U3}; source owner U2; run; read; product handOver U3; product handOver U2; done`],
  ['unrecorded', 'source add U5; run; product join U5; kill; person kick U5; run; read; product join U5; kill'],
  [
    'unrecorded',
    'source mute U2 on; run; read; kill; person mute U2; source mute U2 off; run; read; product unmute U2; kill',
  ],
  [
    'fault',
    'source admin U3; run; read; product promote U3; read; kill; person demote U3; run; read; product promote U3',
  ],
  ['fault', 'source add U5; run; read; product join U5; read; write; kill; person kick U5; run; read; product join U5'],
  ['raced', `person mute U2; source drop U2; run; read; person unmute U2; ${REMOVED_AND_BACK}; product mute U2; done`],
  ['fault', `person mute U2; person unmute U2; source drop U2; run; read; ${REMOVED_AND_BACK}; product mute U2; done`],
  ['clean', `${MUTED_U2}; person unmute U2; person mute U2; source mute U2 off; run; read; done`],
  ['fault', `${MUTED_U2}; source mute U2 off; run; read; done`],
  ['clean', 'person kick U2; source drop U2; run; read; done; source add U2; run; read; done'],
  ['fault', 'person kick U2; source drop U2; run; read; done; source add U2; run; read; product join U2; kill'],
  [
    'fault',
    'person mute U2; source drop U2; run; read; product kick U2; done; source add U2; run; read; product join U2; done',
  ],
  ['fault', 'source mute U2 on; run; kill; person mute U2; source mute U2 off; run; read; product unmute U2; kill'],
  ['fault', 'run; read; kill; person mute U2; run; read; product unmute U2; kill'],
  ['raced', `${HEIR_KICKED}; source owner U3; run; read; person handOver U4; product handOver U3; kill`],
  ['fault', `${HEIR_KICKED}; source owner U3; run; person handOver U4; read; product handOver U3; kill`],
  ['clean', `source drop U2; run; person kick U2; read; kill; person join U2; ${LISTED_AND_DROPPED}`],
  ['fault', `source drop U2; run; kill; person kick U2; person join U2; ${LISTED_AND_DROPPED}`],
  ['fault', 'source card U2 New; run; done'],
  ['fault', 'source drop U2; run; done'],
  ['fault', 'source card U2 New; run; product setCard U2 New; kill; source card U2 Newer; run; done'],
  ['fault', 'source card U2 New; person kick U2; run; read; product join U2; kill'],
  ['fault', 'source card U2 New; run; read; person mute U2; product unmute U2; kill'],
  ['fault', 'source card U2 New; run; read; person kick U3; product join U3; kill'],
  ['fault', 'source owner U2; run; person handOver U3; read; product handOver U2; kill'],
  ['fault', 'person rename Mine; run; read; product rename Old; kill'],
  ['fault', 'person join U5; run; read; product kick U5; kill'],
  ['fault', 'run; read; product dissolve; kill'],
  ['fault', 'run; product promote U2; done'],
])('%s: %s', async (verdict, script) => {
  expect(await judged(script)).toBe(verdict);
});
