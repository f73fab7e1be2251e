import { shownNumber } from '../lang/format.js';
import { say } from '../lang/say.js';
import { type KnownGroupWithMembers, mayBePresent } from '../model/known.js';
import { type CheckContext, flag, flagRepairable, type Note } from './context.js';
import type { MergedGroup, MergedMember } from './merge-group.js';

/** A repaired time stays this far behind our clock, in case the vendor's is slower. */
export const CLOCK_MARGIN = 180;

/** The creation time to send. It must be before every join, as no call can change either time later. */
function creationTime(context: CheckContext, group: MergedGroup, owner: MergedMember | undefined): number | undefined {
  const { now, ledger } = context;
  const stated = group.values.created_at;
  let beforeAll = Infinity;
  for (const member of group.members) {
    const time = member.values.join_time;
    if (time) beforeAll = Math.min(beforeAll, (time > now ? now - CLOCK_MARGIN : time) - 1);
  }
  if (!stated) {
    if (beforeAll === Infinity) return undefined;
    ledger.notice(say('checks.times.datedByJoin'));
    return Math.max(beforeAll, 1);
  }
  if (stated > now) {
    const moved = Math.min(beforeAll, now - CLOCK_MARGIN - 1);
    const value = shownNumber('created_at', stated);
    const message = say('checks.times.madeInFuture', { group: group.groupKey, created: stated });
    const note = { code: 'time-in-future', message, field: 'created_at', value } as const;
    flagRepairable(context, 'times', group, note, say('checks.times.moved', { to: moved }));
    return moved;
  }
  if (!group.members.some((member) => member !== owner && member.values.join_time === stated)) return stated;
  ledger.notice(say('checks.times.datedEarlier'));
  return stated - 1;
}

/** Moves a creation time before the group's first message. */
export function moveBeforeHistory(
  { history, ledger, now }: CheckContext,
  groupKey: string,
  created: number | undefined,
): number | undefined {
  if (!history) return created;
  const first = history.firstTimes.get(groupKey);
  // If it were created with the current time, it would refuse messages that the source gains before the next sync.
  if (first === undefined) return created ?? Math.max(history.oldest - 1, 1);
  if (created !== undefined && created < first) return created;
  ledger.notice(say('history.datedByMessage'));
  return Math.min(first, now - CLOCK_MARGIN) - 1;
}

function checkJoin(context: CheckContext, member: MergedMember, joined: number, created: number): void {
  const { now, ledger } = context;
  if (joined > created && joined <= now) return;
  const moved = joined > now ? Math.max(now - CLOCK_MARGIN, created + 1) : created + 1;
  if (joined === created) ledger.lose('join_time', say('checks.lost.joinAtCreation'));
  else {
    const join = { user: member.userKey, group: member.groupKey, joined };
    const fault: Note =
      joined > now
        ? { code: 'time-in-future', message: say('checks.times.joinedInFuture', join) }
        : { code: 'join-before-creation', message: say('checks.times.joinedTooEarly', { ...join, created }) };
    const note: Note = { ...fault, field: 'join_time', value: shownNumber('join_time', joined) };
    if (!flagRepairable(context, 'times', member, note, say('checks.times.moved', { to: moved }))) return;
  }
  // Without a time, the join gets the current time, which is always valid.
  member.values = { ...member.values, join_time: moved < now ? moved : undefined };
}

/** Checks the join times of the members still to be added, and returns the creation time to send for a new group. */
export function checkTimes(
  context: CheckContext,
  group: MergedGroup,
  known: KnownGroupWithMembers | undefined,
  owner: MergedMember | undefined,
): number | undefined {
  const { ledger, capabilities, now } = context;
  if (!capabilities.fields.created_at) return group.values.created_at;
  const created = known ? (known.seen?.createdAt ?? known.values.created_at) : creationTime(context, group, owner);
  const stated = group.values.created_at;
  if (known && !known.datedByHistory && stated && created && stated <= now && Math.abs(stated - created) > 1) {
    const message = say('checks.times.creationStays', { group: group.groupKey, kept: created, stated });
    flag(ledger, group, 'warning', { code: 'cannot-change', message, field: 'created_at' });
  }
  for (const member of group.members) {
    const joined = member.values.join_time;
    if (!joined) continue;
    const before = known?.members.get(member.userKey);
    if (mayBePresent(before)) {
      const kept = before.values.join_time;
      // A time that was repaired on the way in is not a change.
      if (!kept || kept === joined || joined > now || joined <= (created ?? 0)) continue;
      const message = say('checks.times.joinStays', { user: member.userKey, kept, stated: joined });
      flag(ledger, member, 'warning', { code: 'cannot-change', message, field: 'join_time' });
    } else if (member === owner && !known) {
      ledger.lose('join_time', say('checks.lost.ownerJoinTime'));
      member.values = { ...member.values, join_time: undefined };
    } else checkJoin(context, member, joined, created ?? 0);
  }
  return known ? undefined : created;
}
