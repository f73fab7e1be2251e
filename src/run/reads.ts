import { isVendorError } from '../model/calls.js';
import type { GroupQuery, GroupState } from '../model/target.js';
import type { RunContext } from './context.js';
import { GroupFailure } from './failures.js';

/** A group as read: its state, nothing if it does not exist, or why it could not be read. */
export type Reading = GroupState | undefined | GroupFailure;

/** Reads a pack of groups. One that is refused is halved, so that a single group cannot spoil the rest. */
export async function readPack(context: RunContext, queries: GroupQuery[]): Promise<Reading[]> {
  if (queries.length === 0) return [];
  try {
    const states = await context.target.readGroups(queries);
    return queries.map(({ id }) => states.get(id));
  } catch (error) {
    if (!isVendorError(error)) throw error;
    if (queries.length === 1) return [new GroupFailure('target-unread', `it could not be read (${error.message})`)];
    const half = Math.ceil(queries.length / 2);
    return [...(await readPack(context, queries.slice(0, half))), ...(await readPack(context, queries.slice(half)))];
  }
}

export async function readGroup(context: RunContext, query: GroupQuery): Promise<GroupState | undefined> {
  const [reading] = await readPack(context, [query]);
  if (reading instanceof GroupFailure) throw reading;
  return reading;
}
