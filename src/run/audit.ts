import type { Finding } from '../model/findings.js';
import type { KnownGroupWithMembers, KnownUser } from '../model/known.js';
import type { Origin } from '../model/source.js';
import type { GroupState } from '../model/target.js';
import { fieldsOf, nowSeconds, pick, type Values } from '../model/values.js';
import { compareGroup, countMendable, type Difference, describe, isMendable, overlay } from '../plan/differences.js';
import { asGoalMember, type Goal, type GoalSink, goalFor } from '../plan/goal.js';
import { findingAt, nameOf, type Place } from '../plan/next-values.js';
import { believedState } from '../plan/steps.js';
import { profileDifferences, readAccounts } from './accounts.js';
import type { RunContext } from './context.js';
import { GroupFailure, groupRow, reportFailure, reportGroupFailure } from './failures.js';
import { readEach } from './reads.js';
import { reportTwins } from './twins.js';

/** Compares the target with the checkpoint. Without `repairs` each difference is a failure. */
export class Audit {
  private readonly at: Origin;

  constructor(
    private readonly context: RunContext,
    private readonly repairs: GoalSink | undefined,
  ) {
    this.at = { file: context.checkpoint.path, line: 0 };
  }

  async users(users: KnownUser[]): Promise<void> {
    const { context, at } = this;
    const { ledger, tallies } = context;
    const reads = await readAccounts(
      context,
      users.map(({ id }) => id),
    );
    ledger.count('user', users.length);
    for (const user of users) {
      const { key, id, values } = user;
      const place: Place = { kind: 'user', user_id: key, at };
      const unread = reads?.unread.get(id);
      if (unread) {
        tallies.verification.unread++;
        reportFailure(context, place, values, unread, 'target-unread');
        continue;
      }
      if (reads) tallies.verification.checked.users++;
      const actual = reads?.found.get(id);
      const missing = reads ? !actual : user.status === 'creating';
      // An account that was being made when a run ended may be someone else's.
      const isOurs = user.ours && user.status !== 'creating';
      const differences = actual && isOurs ? profileDifferences(context, user, actual) : [];
      this.noteUnshown(values, actual ?? (missing ? values : {}));
      if (this.judge(place, values, missing ? undefined : differences)) {
        this.repairs?.addUser({ action: missing ? 'create' : 'update', key, id, values, at });
      }
    }
  }

  async groups(groups: Iterable<KnownGroupWithMembers>): Promise<void> {
    const { context, at } = this;
    const expected = new WeakMap<Goal, Set<string>>();
    const repeated: Goal[] = [];
    const unmade = (goal: Goal): void =>
      reportGroupFailure(
        context,
        goal,
        new GroupFailure('write-failed', goal.group.reason ?? 'it has not been made yet'),
      );
    function* goals(): Generator<Goal> {
      for (const known of groups) {
        const members = [...known.members.values()].filter(({ status }) => status !== 'left');
        const goal: Goal = { ...goalFor(known), from: known.values, fields: fieldsOf(known.values), whole: true, at };
        goal.members = members.filter(({ status }) => status !== 'removing').map((member) => asGoalMember(member, at));
        expected.set(goal, new Set(members.map(({ id }) => id)));
        context.ledger.count('group', 1);
        context.ledger.count('member', goal.members.length);
        if (known.id === undefined) unmade(goal);
        else yield goal;
      }
    }
    await readEach(context, goals(), (goal, reading) => {
      if (reading instanceof GroupFailure) {
        context.tallies.verification.unread++;
        return reportGroupFailure(context, goal, reading);
      }
      context.tallies.verification.checked.groups++;
      context.tallies.verification.checked.members += goal.members.length;
      if (reading && goal.group.repeatedCreate) repeated.push(goal);
      if (reading) this.compare(goal, reading, expected.get(goal));
      else this.remake(goal);
    });
    await reportTwins(context, repeated);
  }

  private remake(goal: Goal): void {
    const { context, repairs } = this;
    const { group } = goal;
    if (!repairs) {
      context.tallies.verification.missing++;
      reportGroupFailure(context, goal, new GroupFailure('target-missing', 'it is not on the target'));
      return;
    }
    this.judge({ kind: 'group', group_id: group.key, at: this.at }, {}, undefined, goal.members.length);
    const values = { group_name: group.key, created_at: group.seen?.createdAt, ...group.values };
    if (!context.capabilities.fields.created_at || !values.created_at) delete values.created_at;
    // An owner who comes with the group gets the vendor's own join time.
    const members = goal.members.map(({ from: _, ...member }) => ({
      ...member,
      values:
        member.id === values.owner
          ? pick(
              member.values,
              fieldsOf(member.values).filter((field) => field !== 'join_time'),
            )
          : member.values,
      ours: true,
    }));
    repairs.addGoal({
      ...goal,
      action: 'create',
      group: { ...group, values, ours: true, seen: undefined, repeatedCreate: undefined },
      from: {},
      fields: fieldsOf(values),
      members,
      lookFirst: false,
    });
  }

  private compare(goal: Goal, read: GroupState, expected: ReadonlySet<string> | undefined): void {
    const { context, at } = this;
    const group_id = goal.group.key;
    const state = overlay(believedState(goal), read);
    const differences = compareGroup(context.capabilities, goal, state, nowSeconds());
    const missing = new Set(differences.missing);
    this.noteUnshown(goal.group.values, read.values);
    const mendsProfile = this.judge({ kind: 'group', group_id, at }, groupRow(context, goal), differences.profile);
    const members = goal.members.filter((member) => {
      this.noteUnshown(member.values, read.members.get(member.id) ?? member.values);
      const found = missing.has(member) ? undefined : (differences.different.get(member) ?? []);
      return this.judge({ kind: 'member', group_id, user_id: member.key, at }, member.values, found);
    });
    for (const id of read.members.keys()) {
      // An adopted group had people of its own from the start.
      if (expected?.has(id) || !goal.group.ours) continue;
      context.tallies.verification.extra++;
      context.ledger.finding({
        code: 'target-extra',
        severity: 'warning',
        message: `"${id}" is in "${group_id}"`,
        group_id,
        user_id: id,
      });
    }
    if (countMendable(differences) === 0) return;
    this.repairs?.addGoal({
      ...goal,
      from: state.values,
      fields: goal.fields.filter((field) =>
        differences.profile.some((found) => found.field === field && isMendable(found)),
      ),
      members: members.map((member) => ({ ...member, from: state.members.get(member.id) })),
      whole: false,
      lookFirst: context.capabilities.readBeforeChange,
      at: mendsProfile ? at : undefined,
    });
  }

  /** Accounts for one record, which is missing if it has no `differences` at all. Returns whether it is to be mended. */
  private judge(place: Place, values: Values, differences: Difference[] | undefined, members?: number): boolean {
    const { ledger, tallies } = this.context;
    if (differences?.length === 0) {
      ledger.settle(place.kind, 'already', 1);
      return false;
    }
    const code: Finding['code'] = differences ? 'target-different' : 'target-missing';
    const reason = differences ? describe(differences) : 'not on the target';
    if (!this.repairs || differences?.some(isMendable) === false) {
      tallies.verification[differences ? 'different' : 'missing']++;
      reportFailure(this.context, place, values, reason, code);
      return false;
    }
    const { at: _, ...record } = place;
    ledger.finding(findingAt(place, { code, severity: 'fixed', message: `${nameOf(place)}: ${reason}` }));
    if (!differences) ledger.change({ action: 'add', ...record, members });
    for (const { field, actual, wanted } of differences?.filter(isMendable) ?? []) {
      ledger.change({ action: 'change', ...record, field, from: actual, to: wanted });
    }
    return true;
  }

  private noteUnshown(wanted: Values, shown: Values): void {
    const { notShown } = this.context.tallies.verification;
    for (const field of fieldsOf(wanted))
      if (shown[field] === undefined && !notShown.includes(field)) notShown.push(field);
  }
}
