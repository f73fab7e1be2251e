import { skip } from '../check/context.js';
import type { JoinPolicy } from '../check/kind.js';
import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import {
  type KnownGroupWithMembers,
  type KnownMember,
  presentMembers,
  staysAbsent,
  staysPresent,
} from '../model/known.js';
import { isMoreClosed } from '../model/policies.js';
import { hasLeft, type PresenceOf, type WantedGroup } from '../model/wanted.js';
import type { Goal, GoalSink, PlanContext } from '../plan/goal.js';
import { planKnownGroup, planNewGroup, unlistedMembers } from '../plan/groups.js';
import { dissolutionPostponed, mayStayOpen, ownerDeleted } from '../plan/open-findings.js';
import { notePostponed, planAbsentGroup, planLeavers, recordOf } from '../plan/removals.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import type { AbsentUsers } from './absent-users.js';
import type { Brakes } from './brakes.js';
import type { SyncNotes } from './sync-notes.js';

interface Parts {
  absentUsers: AbsentUsers;
  checkpoint: Checkpoint;
  brakes: Brakes;
  notes: SyncNotes;
  sink: GoalSink;
  keepsGoing: boolean;
}

/** Plans each group, whether new, known, invalid or absent, and reports its goal to the brakes. */
export class GroupPlanner {
  /** The groups that are held back for losing over half of their members. */
  private readonly halved: Finding[] = [];
  private deletedAccounts?: Map<string, string>;

  constructor(
    private readonly context: PlanContext,
    private readonly parts: Parts,
  ) {}

  planNew(wanted: WantedGroup): void {
    const { context } = this;
    this.deletedAccounts ??= new Map(
      [...this.parts.checkpoint.outstanding.notedUsers()].filter(staysAbsent).map(({ id, key }) => [id, key]),
    );
    const owner = context.onConflict === 'source' ? undefined : this.deletedAccounts.get(wanted.values.owner ?? '');
    if (owner === undefined) {
      this.take(planNewGroup(context, wanted));
      return;
    }
    const finding = ownerDeleted(wanted.key, owner);
    context.ledger.finding(finding);
    context.noteOpen(finding);
    context.ledger.tally('group', 'already', 1);
    context.ledger.tally('member', 'already', wanted.members.length);
  }

  planKnown(wanted: WantedGroup, known: KnownGroupWithMembers): void {
    const { context } = this;
    const { brakes, keepsGoing } = this.parts;
    const { key: groupKey, values, members, presenceOf, at } = wanted;
    const leavers = keepsGoing ? unlistedMembers(wanted, known).filter(({ key }) => hasLeft(presenceOf(key))) : [];
    const cause = this.holdIfHalved(known, leavers, presenceOf, values.owner);
    if (cause) {
      this.noteIfHeldOpen(known, values.join_policy ?? wanted.openness?.stated);
      skip(context.ledger, { groupKey, values: {}, at, error: cause }, cause);
      for (const member of members) skip(context.ledger, { ...member, groupKey, userKey: member.key }, cause);
      return;
    }
    const goal = planKnownGroup(context, wanted, known);
    if (context.updates) brakes.leftOut.noteCreator(wanted, known, goal);
    this.take(goal, known);
  }

  /** Plans a group that has an error. Nothing is written to it, but members who have left may still be removed. */
  planInvalid(known: KnownGroupWithMembers, presenceOf: PresenceOf, policy: JoinPolicy | undefined): void {
    const { context } = this;
    this.noteIfHeldOpen(known, policy);
    const absent = context.updates ? presentMembers(known).filter(({ key }) => presenceOf(key) !== 'listed') : [];
    const goes = ({ key }: KnownMember): boolean =>
      this.parts.keepsGoing ? hasLeft(presenceOf(key)) : presenceOf(key) === 'gone';
    const leavers = absent.filter(goes);
    if (this.holdIfHalved(known, leavers, presenceOf)) return;
    const staying = absent.filter((member) => !goes(member));
    notePostponed(context, known, staying, 'invalid');
    this.take(planLeavers(context, known, leavers), known);
  }

  /**
   * Plans a group that is not in the source. `why`: it is marked as dissolved, or missing, or the source is incomplete
   * and may lack it by accident. `marked` are the members of a dissolved group who are marked as gone themselves.
   */
  planAbsent(
    known: KnownGroupWithMembers,
    why: 'marked' | 'missing' | 'doubtful',
    marked?: ReadonlySet<string>,
  ): Goal | undefined {
    const { context } = this;
    const members = presentMembers(known);
    const deletedKeys = this.parts.absentUsers.deletedAmong(members.map(({ key }) => key));
    // Some systems mark every member when they dissolve a group. Those marks do not mean that the members left.
    const areOwnMarks = members.filter(({ key }) => marked?.has(key)).length * 2 <= members.length;
    const gone = members.filter(({ key }) => deletedKeys.has(key) || (areOwnMarks && marked?.has(key)));
    if (why === 'doubtful' && this.holdIfHalved(known, gone, () => 'gone')) return undefined;
    if (why === 'doubtful' && context.prunesGroups && known.ours && !known.leftSource && !staysAbsent(known))
      context.noteOpen(dissolutionPostponed(known.key));
    const goal =
      why === 'doubtful' ? planLeavers(context, known, gone) : planAbsentGroup(context, known, why === 'marked', gone);
    if (goal || why !== 'doubtful') this.take(goal, known);
    return goal;
  }

  /** Reports the groups that were held back. Only now is it known how many removals would have to be allowed. */
  finish(): void {
    const remedy = say('verdicts.releaseBrake', { flags: `--max-removals ${this.parts.brakes.removals.total}` });
    for (const finding of this.halved) {
      this.context.ledger.finding({ ...finding, remedy });
      this.parts.notes.add([[{ ...finding, remedy }, undefined]]);
    }
  }

  /** Warns of a held-back group that the source has closed, as it stays open on the target. */
  private noteIfHeldOpen(known: KnownGroupWithMembers, policy: JoinPolicy | undefined): void {
    const migrated = known.values.join_policy ?? known.sourcePolicy;
    const hasTurned = isMoreClosed('join_policy', policy, migrated);
    if (hasTurned && this.context.updates && !known.mayStayOpen && !staysAbsent(known))
      this.context.noteOpen({ ...mayStayOpen(known.key), remedy: say('plan.held.staysOpen') });
  }

  /** Holds back a group that would lose over half its members, and returns why. A few marked as gone still leave. */
  private holdIfHalved(
    known: KnownGroupWithMembers,
    leavers: KnownMember[],
    presenceOf: PresenceOf,
    owner?: string,
  ): Finding | undefined {
    if (!this.isHalved(known, leavers, owner)) return undefined;
    const gone = leavers.filter(({ key }) => presenceOf(key) === 'gone');
    const going = this.isHalved(known, gone) ? [] : gone;
    const staying = going.length > 0 ? leavers.filter(({ key }) => presenceOf(key) !== 'gone') : leavers;
    notePostponed(this.context, known, staying, 'brake');
    this.parts.brakes.removals.weighHeld(removable(known, staying, owner).length);
    const size = presentMembers(known).length;
    const message = say('plan.held.halved', { leaving: leavers.length, size });
    const cause: Finding = { code: 'group-held', severity: 'error', message, group_id: known.key };
    this.halved.push(cause);
    const held = { ...known, sizeWhenHeld: known.sizeWhenHeld ?? size };
    this.take(planLeavers(this.context, held, going) ?? (known.sizeWhenHeld ? undefined : recordOf(held)), known);
    return cause;
  }

  /** Members removed while the group was held back still count, or it could be emptied a few at a time. */
  private isHalved(known: KnownGroupWithMembers, leavers: KnownMember[], owner?: string): boolean {
    if (leavers.length === 0 || !this.parts.keepsGoing || !this.context.prunesMembers || staysAbsent(known))
      return false;
    const size = presentMembers(known).length;
    const removed = Math.max(0, (known.sizeWhenHeld ?? size) - size);
    const leaving = removable(known, leavers, owner).length;
    return leaving > 0 && this.parts.brakes.removals.losesHalf(leaving + removed, size + removed);
  }

  private take(goal: Goal | undefined, known?: KnownGroupWithMembers): void {
    const { brakes, sink } = this.parts;
    // A group that was dissolved on the target has nothing left to lose.
    if (known && this.context.updates && !staysAbsent(known)) {
      const size = presentMembers(known).length;
      brakes.removals.weigh(size, goal);
      brakes.changes.weigh(known, size, goal);
    }
    if (goal) sink.addGoal(goal);
  }
}

/** The leavers whom `--prune` would remove. */
function removable(known: KnownGroupWithMembers, leavers: KnownMember[], owner = known.values.owner): KnownMember[] {
  return leavers.filter((member) => member.ours && member.id !== owner && !staysPresent(member));
}
