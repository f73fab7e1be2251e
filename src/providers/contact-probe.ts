// The experiments on friends and blocks. Each sets up what it needs, so it can run again after a fault.

import { say } from '../lang/say.js';
import type { ContactAction } from '../model/contacts.js';
import type { CallOutcome } from '../model/doctor.js';
import type { Message } from '../model/message.js';
import type { ContactKind } from '../model/records.js';
import type { Contact, ContactState } from '../model/target.js';
import { type Observation, observed, untested } from './probe.js';

/** Every remark that the probe writes starts with this. */
export const PROBE_REMARK = 'im-migrate probe';
const DAY = 86_400;

/** One row of a friend or block list: the list's owner, and the user on it. */
export type ListEntry = [from: string, to: string];

/** Two accounts that had no friendship and no block. `row` defaults to the owner's row for the other. */
export interface ProbePair {
  owner: string;
  other: string;
  /** An id that no account has. */
  stranger: string;
  list(kind: ContactKind, owner: string): Promise<Map<string, ContactState>>;
  find(kind: ContactKind, row?: ListEntry): Promise<ContactState | undefined>;
  /** Adds or removes the row if needed, and throws if a read does not show the change. */
  arrange(kind: ContactKind, isListed: boolean, row?: ListEntry): Promise<void>;
  /** Makes one call. A temporary fault proves nothing, so it is thrown. */
  send(kind: ContactKind, action: ContactAction, contacts?: Contact[], from?: string): Promise<CallOutcome>;
}

/** An `Assumption` that is tested on a pair of accounts. */
export interface ContactAssumption {
  point: Message;
  test: Message | ((pair: ProbePair) => Promise<Observation>);
}

export interface ContactProber {
  /** Used instead of the target's deletion, where that would erase a remark left by an earlier friendship. */
  unfriend?(owner: string, other: string): Promise<unknown>;
  /** In the order in which they are tried. */
  assumptions: ContactAssumption[];
}

/** Sends a write that should change nothing. */
async function repeated(pair: ProbePair, kind: ContactKind, action: 'add' | 'remove'): Promise<Observation> {
  await pair.arrange(kind, action === 'add');
  const answer = await pair.send(kind, action);
  const isListed = !!(await pair.find(kind));
  return observed(isListed === (action === 'add'), say('probe.contacts.seen.listed', { ...answer, isListed }));
}

/** Adds the other account as a friend, in a call that is deliberately invalid. */
export async function invalidAdd(
  pair: ProbePair,
  contacts: Contact[],
): Promise<{ answer: CallOutcome; row?: ContactState }> {
  await pair.arrange('friend', false);
  return { answer: await pair.send('friend', 'add', contacts), row: await pair.find('friend') };
}

/** Writes the text, and then empties it. */
export async function clearing(pair: ProbePair, field: 'remark' | 'friend_group', text: string): Promise<Observation> {
  await pair.arrange('friend', true);
  for (const value of [text, '']) {
    const answer = await pair.send('friend', 'edit', [{ id: pair.other, values: { [field]: value } }]);
    if ((await pair.find('friend'))?.values[field] !== value)
      return observed(false, say(`probe.contacts.seen.${value ? 'notStored' : 'notCleared'}`, answer));
  }
  return observed(true, say('probe.contacts.seen.cleared'));
}

export async function futureTime(pair: ProbePair, now: number): Promise<Observation> {
  const added_at = Math.floor(now) + DAY;
  const { answer, row } = await invalidAdd(pair, [{ id: pair.other, values: { added_at } }]);
  const isStored = row?.values.added_at === added_at;
  return observed(answer.code ? !row : isStored, say('probe.contacts.seen.time', { ...answer, isStored }));
}

export const BLOCK_POINTS: ContactAssumption[] = [
  {
    point: say('probe.contacts.points.blockedFriend'),
    async test(pair) {
      const back: ListEntry = [pair.other, pair.owner];
      await pair.arrange('block', false);
      for (const row of [undefined, back]) await pair.arrange('friend', true, row);
      await pair.arrange('block', true);
      const rows = [await pair.find('friend'), await pair.find('friend', back)].filter(Boolean).length;
      return observed(rows !== 1, say('probe.contacts.seen.afterBlock', { rows }));
    },
  },
  { point: say('probe.contacts.points.repeatedBlock'), test: (pair) => repeated(pair, 'block', 'add') },
  {
    point: say('probe.contacts.points.acrossBlock'),
    async test(pair) {
      const add = async (from: string, id: string): Promise<CallOutcome> => {
        await pair.arrange('block', true);
        await pair.arrange('friend', false, [from, id]);
        return pair.send('friend', 'add', [{ id, values: {} }], from);
      };
      const [blocker, blocked] = [await add(pair.owner, pair.other), await add(pair.other, pair.owner)];
      const isKept = !!(await pair.find('block'));
      return observed(
        isKept,
        say('probe.contacts.seen.acrossBlock', { blocker: blocker.code, blocked: blocked.code, isKept }),
      );
    },
  },
  { point: say('probe.contacts.points.repeatedUnblock'), test: (pair) => repeated(pair, 'block', 'remove') },
];

/** A block may end a friendship and leave its remark behind, so these come after the blocks. */
export const FRIEND_POINTS: ContactAssumption[] = [
  {
    point: say('probe.contacts.points.emptyRemark'),
    async test(pair) {
      await pair.arrange('block', false);
      await pair.arrange('friend', true);
      const rows = [await pair.find('friend'), await pair.find('friend', [pair.other, pair.owner])];
      return rows.some(theirRemark)
        ? untested(say('probe.contacts.untried.oldRemark'))
        : clearing(pair, 'remark', PROBE_REMARK);
    },
  },
  {
    point: say('probe.contacts.points.editStranger'),
    async test(pair) {
      await pair.arrange('friend', true);
      // The vendor may store the remark without showing it, so send the one that was there.
      const remark = theirRemark(await pair.find('friend'));
      await pair.arrange('friend', false);
      const answer = await pair.send('friend', 'edit', [{ id: pair.other, values: { remark } }]);
      const isListed = !!(await pair.find('friend'));
      return observed(!isListed, say('probe.contacts.seen.listed', { ...answer, isListed }));
    },
  },
  { point: say('probe.contacts.points.repeatedDelete'), test: (pair) => repeated(pair, 'friend', 'remove') },
  {
    point: say('probe.contacts.points.oneself'),
    async test(pair) {
      const add = async (kind: ContactKind): Promise<number | undefined> => {
        await pair.arrange(kind, false, [pair.owner, pair.owner]);
        return (await pair.send(kind, 'add', [{ id: pair.owner, values: {} }])).code;
      };
      return observed(
        true,
        say('probe.contacts.seen.oneself', { friend: await add('friend'), block: await add('block') }),
      );
    },
  },
  { point: say('probe.contacts.points.fullList'), test: say('probe.contacts.untried.needsMany') },
  { point: say('probe.contacts.points.emptyList'), test: say('probe.untried.safeEitherWay') },
  { point: say('probe.contacts.points.notices'), test: say('probe.contacts.untried.needsClient') },
];

export const repeatedAdd = (pair: ProbePair): Promise<Observation> => repeated(pair, 'friend', 'add');

/** The row's remark, unless the probe wrote it. */
function theirRemark(row: ContactState | undefined): string {
  const remark = row?.values.remark ?? '';
  return remark.startsWith(PROBE_REMARK) ? '' : remark;
}
