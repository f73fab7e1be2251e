import { type KnownGroupWithMembers, mayBePresent } from '../model/known.js';
import { show } from '../model/values.js';
import { type CheckContext, flag, repairable } from './context.js';
import type { MergedGroup, MergedMember } from './merge-group.js';

/** A repaired time stays this far behind our clock, in case the vendor's is slower. */
const CLOCK_MARGIN = 180;

/** The creation time to send: strictly before every join, as no call can mend either later. */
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
    ledger.notice('A group with no creation time is dated one second before its earliest join.');
    return Math.max(beforeAll, 1);
  }
  if (stated > now) {
    const moved = Math.min(beforeAll, now - CLOCK_MARGIN - 1);
    const value = show('created_at', stated);
    const message = `Group "${group.groupKey}" was made at ${value}, which is in the future`;
    const note = { code: 'time-in-future', message, field: 'created_at', value } as const;
    repairable(context, 'times', group, note, `moved to ${show('created_at', moved)}`);
    return moved;
  }
  if (!group.members.some((member) => member !== owner && member.values.join_time === stated)) return stated;
  ledger.notice('Where a member joined in the second of creation, the group is dated one second earlier.');
  return stated - 1;
}

function checkJoin(context: CheckContext, member: MergedMember, joined: number, created: number): void {
  const { now, ledger } = context;
  if (joined > created && joined <= now) return;
  const moved = joined > now ? Math.max(now - CLOCK_MARGIN, created + 1) : created + 1;
  const value = show('join_time', joined);
  const lead = `"${member.userKey}" joined "${member.groupKey}" at ${value}`;
  const note =
    joined > now
      ? ({ code: 'time-in-future', message: `${lead}, which is in the future` } as const)
      : ({
          code: 'join-before-creation',
          message: `${lead}, before it was made at ${show('created_at', created)}`,
        } as const);
  const repair = `moved to ${show('join_time', moved)}`;
  if (joined === created) ledger.lose('join_time', "a join in the second of an existing group's creation moves by one");
  else if (!repairable(context, 'times', member, { ...note, field: 'join_time', value }, repair)) return;
  // Left out, the join is dated now, which is always valid.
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
  if (known && stated && created && stated <= now && Math.abs(stated - created) > 1) {
    const message = `Group "${group.groupKey}" stays dated ${show('created_at', created)}, not ${show('created_at', stated)}`;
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
      const message = `"${member.userKey}" stays joined at ${show('join_time', kept)}, not ${show('join_time', joined)}`;
      flag(ledger, member, 'warning', { code: 'cannot-change', message, field: 'join_time' });
    } else if (member === owner && !known) {
      ledger.lose('join_time', "the owner joins with the group's creation, at a time that the vendor chooses");
      member.values = { ...member.values, join_time: undefined };
    } else checkJoin(context, member, joined, created ?? 0);
  }
  return known ? undefined : created;
}
