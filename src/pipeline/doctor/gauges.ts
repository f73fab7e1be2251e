// How each kind of limit is asked for.

import type { VendorError } from '../../model/calls.js';
import { type Field, MEMBER_FIELDS } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import type { Values } from '../../model/values.js';
import { type Bench, type MemberBatch, type Prober, refusalOf } from '../../providers/probe.js';
import { type OwnGroups, SMALL_CAPACITY } from './own-groups.js';
import { type Measure, measure } from './search.js';

const LONGEST_TEXT = 10_000;
const LARGEST_BATCH = 2000;
const LARGEST_GROUP = 2_000_000;
/** The smallest batch, so that a message about it is already in the plural. */
const PAIR = 2;

async function isTaken(call: Promise<unknown>): Promise<boolean> {
  const refusal = await refusalOf(call);
  if (refusal?.reaction === 'absent') throw refusal;
  return !refusal;
}

export function measureText(bench: Bench, prober: Prober, field: Field, likely: number[]): Promise<Measure> {
  const { target, group, members, read } = bench;
  const [id] = members;
  const isMembers = MEMBER_FIELDS.some((one) => one === field);
  // A name keeps the mark by which the group is found after a kill.
  const start = { group_name: group.values.group_name, group_avatar: 'https://example.com/' }[field as string] ?? 'a';
  const longest = start.padEnd(LONGEST_TEXT, 'a');
  return measure({
    likely,
    least: start.length,
    most: LONGEST_TEXT,
    write(size) {
      const values = { [field]: longest.slice(0, size) };
      if (isMembers) return isTaken(target.apply(group, { op: 'edit-member', id, values }));
      return isTaken(prober.edit?.(group, values) ?? target.apply(group, { op: 'edit-group', values }));
    },
    async held() {
      const state = await read();
      const values: Values | undefined = isMembers ? state.members.get(id) : state.values;
      const text = values?.[field];
      if (typeof text !== 'string') return undefined;
      return longest.startsWith(text) ? text.length : 0;
    },
  });
}

/** By raising the capacity of a group. */
export function measureCapacity(bench: Bench, group: GroupState, likely: number[]): Promise<Measure> {
  return measure({
    likely,
    least: SMALL_CAPACITY,
    most: LARGEST_GROUP,
    write: (max_members) => isTaken(bench.target.apply(group, { op: 'edit-group', values: { max_members } })),
    held: async () => (await bench.read(group)).values.max_members,
  });
}

/** An import asks for the capacity as it makes a group, where the vendor may be stricter than in an edit. */
export async function confirmCapacity(
  bench: Bench,
  groups: OwnGroups,
  kind: string,
  likely: number[],
  edited: Measure,
): Promise<Measure> {
  const holds = async (max_members: number): Promise<boolean> => {
    const making = groups.make(kind, { max_members }, bench.madeAlone ? [] : bench.members);
    if (!(await isTaken(making))) return false;
    const { values } = await bench.read(await making);
    await groups.dissolve(await making);
    return (values.max_members ?? max_members) >= max_members;
  };
  if ('limit' in edited && (await holds(edited.limit))) return edited;
  const most = 'limit' in edited ? edited.limit - 1 : LARGEST_GROUP;
  const made = await measure({ likely, least: SMALL_CAPACITY, most, write: holds });
  return 'atLeast' in made && 'limit' in edited ? { limit: made.atLeast } : made;
}

/**
 * There are only three accounts, so a batch is filled with ids that nobody has, which a vendor may refuse as well. It
 * is too big if it is refused in another way than a pair is. Failing that, one member is named over and over.
 */
export async function measureBatch(
  { group, members, stranger, read }: Bench,
  prober: Prober,
  batch: MemberBatch,
  likely: number[],
  capacity: number | undefined,
): Promise<Measure> {
  // Made-up ids have no letters, so this drops them with the counts.
  const wording = (refusal: VendorError): string => refusal.message.replace(/\P{L}/gu, '');
  const answer = async (ids: string[]): Promise<string> => {
    const sending = prober.sendBatch(group, batch, ids);
    const refusal = await refusalOf(sending);
    if (refusal?.reaction === 'absent') throw refusal;
    if (!refusal) return (await sending) ? 'taken' : 'taken in part';
    return refusal.reaction === 'full' ? 'full' : `${refusal.details.code} ${wording(refusal)}`;
  };
  const fillers = [(index: number): string => `${stranger}${index}`, (): string => members[0]];
  for (const filler of batch === 'add' ? fillers : fillers.slice(0, 1)) {
    const ids = (size: number): string[] => Array.from({ length: size }, (_, index) => filler(index));
    const usual = await answer(ids(PAIR));
    const answers = new Map<number, string>();
    const write = async (size: number): Promise<boolean> => {
      answers.set(size, await answer(ids(size)));
      return [usual, 'full', 'taken'].includes(answers.get(size) ?? '');
    };
    const found = await measure({ likely, least: PAIR, most: LARGEST_BATCH, write });
    if ('atLeast' in found && filler === fillers[0] && answers.get(found.atLeast) === 'taken') return found;
    if (!('limit' in found)) continue;
    // A group with no room left may be refused in words that we do not know.
    const isNear = batch === 'add' && capacity && found.limit < capacity && found.limit >= capacity - 3;
    const seats = isNear ? capacity - (await read()).members.size : -1;
    if (found.limit !== seats && found.limit !== seats + 1) return found;
  }
  return { unmeasured: 'no size got an answer that is surely about the size' };
}
