import { say } from '../../lang/say.js';
import { readHalving } from '../../model/calls.js';
import type { GroupQuery, GroupState } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { everyoneQuery, isAnotherGroup, preReadQuery, ReadPack } from '../../plan/queries.js';
import { forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';

/** A group's state, or the failure to read it. Undefined if it does not exist, or if another group has its id. */
export type GroupReading = GroupState | undefined | GroupFailure;

export function readPack({ target, capabilities }: RunContext, queries: GroupQuery[]): Promise<GroupReading[]> {
  const read = async (some: GroupQuery[]): Promise<GroupReading[]> => {
    const states = await target.readGroups(some);
    return some.map((query) => {
      const state = states.get(query.id);
      return state && capabilities.groupIds && isAnotherGroup(query, state) ? undefined : state;
    });
  };
  return readHalving(queries, read, (_, { reason }) => [
    new GroupFailure('target-unread', say('run.group.unread', { cause: reason })),
  ]);
}

export async function readGroup(context: RunContext, query: GroupQuery): Promise<GroupState | undefined> {
  const [reading] = await readPack(context, [query]);
  if (reading instanceof GroupFailure) throw reading;
  return reading;
}

/** Reads groups with all their members, in packs. */
export async function readEach(
  context: RunContext,
  goals: Iterable<Goal>,
  see: (goal: Goal, reading: GroupReading) => void,
): Promise<void> {
  function* packs(): Generator<[Goal, GroupQuery][]> {
    const pack = new ReadPack<[Goal, GroupQuery]>(context.capabilities.readPack);
    for (const goal of goals) {
      const query = everyoneQuery(goal);
      const full = pack.add([goal, query], query);
      if (full.length > 0) yield full;
    }
    yield pack.take();
  }
  await forEach(packs(), context.concurrency, async (pack) => {
    const queries = pack.map(([, query]) => query);
    const readings = await readPack(context, queries);
    for (const [index, [goal]] of pack.entries()) see(goal, readings[index]);
  });
}

/** Reads a group just before it is written to. */
export type PreRead = () => Promise<GroupReading>;

/** Pairs each goal for an existing group with its read before the write. A pack is read when first asked for. */
export function* withPreReads(context: RunContext, goals: Iterable<Goal>): Generator<[Goal, PreRead?]> {
  const limits = context.capabilities.readPack;
  const pack = new ReadPack<[Goal, GroupQuery]>(limits);
  const share = (items: [Goal, GroupQuery][]): [Goal, PreRead][] => {
    const queries = items.map(([, query]) => query);
    let readings: Promise<GroupReading[]> | undefined;
    return items.map(([goal], index) => [
      goal,
      async () => {
        readings ??= readPack(context, queries);
        return (await readings)[index];
      },
    ]);
  };
  for (const goal of goals) {
    if (goal.action === 'create') yield [goal];
    else {
      const query = preReadQuery(goal, limits.largestListed);
      yield* share(pack.add([goal, query], query));
    }
  }
  yield* share(pack.take());
}
