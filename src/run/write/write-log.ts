import { hasNoBase, type KnownMember, PRESENCE } from '../../model/known.js';
import type { GroupValues, MemberValues } from '../../model/records.js';
import type { GroupState, Step } from '../../model/target.js';
import { fieldsOf, isCustomField, pick, type Values } from '../../model/values.js';
import { CREATE_ONLY_FIELDS } from '../../plan/differences.js';
import type { Goal, GoalMember } from '../../plan/goal.js';
import { type WriteProgress, whenConfirmed, whenRefused, whenSent } from '../../plan/progress.js';
import type { RunContext } from '../context.js';
import { asAdded, asPlanned } from './intents.js';

function idsOf(step: Step): string[] {
  if (step.op === 'transfer') return [step.to];
  return 'members' in step ? step.members.map(({ id }) => id) : step.op === 'edit-member' ? [step.id] : [];
}

/** Updates a group's records, in the goal and in the checkpoint, when each call is sent and when it is answered. */
export class WriteLog {
  private byId?: Map<string, GoalMember>;

  constructor(
    private readonly context: RunContext,
    private readonly goal: Goal,
  ) {}

  member(id: string): GoalMember | undefined {
    if (!this.byId) {
      this.byId = new Map();
      for (const members of [this.goal.members, this.goal.removals])
        for (const one of members) this.byId.set(one.id, one);
    }
    return this.byId.get(id);
  }

  /** Whether a write may have to be repeated. */
  get hasUnconfirmed(): boolean {
    const { base, members } = this.goal;
    return base.sent !== undefined || members.some(({ known }) => known?.status === 'adding' || known?.sent);
  }

  sent(step: Step): void {
    if (step.op === 'add') this.update(idsOf(step), (member) => this.asAdding(member));
    else if (step.op === 'remove') this.update(idsOf(step), ({ known }) => known && asRemoving(known, undefined));
    else this.follow(step, whenSent);
  }

  /** The vendor has answered that nothing was changed. */
  refused(step: Exclude<Step, { members: unknown }>): void {
    this.follow(step, whenRefused);
  }

  /** An add is confirmed through `added`. */
  confirmed(step: Step): void {
    if (step.op === 'remove') this.update(idsOf(step), ({ known }) => known && asRemoving(known, [PRESENCE]));
    else this.follow(step, (progress, written) => whenConfirmed(progress, this.provedByReply(written)));
  }

  /** A transfer has made the old owner an ordinary member. A role that is due for them stays due. */
  demoted(id: string): void {
    this.update([id], ({ known }) => {
      if (known?.values.role !== 'owner' || (known.status !== 'editing' && known.status !== 'done')) return undefined;
      const role = { role: 'member' } as const;
      const isDue = known.sent?.role === 'admin';
      return {
        ...known,
        ...(isDue ? { values: { ...known.values, ...role } } : whenConfirmed(known, role)),
        status: 'editing',
      };
    });
  }

  /** With `hasRole`, the call that added them also gave them their role. */
  added(ids: string[], hasRole: boolean): void {
    this.update(ids, (member) => asAdded(this.context.capabilities, member, hasRole));
  }

  /** A read confirms the adds whose outcome was unknown. */
  seen({ members }: GroupState): void {
    const found = this.goal.members.filter(({ id, known }) => known?.status === 'adding' && members.has(id));
    const ids = found.map(({ id }) => id);
    this.added(ids, false);
    // A large group needs the memory for its read-back, and seldom has more to write.
    this.byId = undefined;
  }

  /** Leaves out custom data, as a key that the app has not declared may be silently dropped. */
  private provedByReply<V extends Values>(written: V): V {
    if (!this.context.capabilities.customKeys) return written;
    const proved = fieldsOf(written).filter((field) => !isCustomField(field));
    return pick(written, proved);
  }

  private asAdding(member: GoalMember): KnownMember {
    const record = asPlanned(member);
    const { addCarriesRole } = this.context.capabilities;
    const isCarried = (field: keyof MemberValues): boolean =>
      field === 'role' ? addCarriesRole || member.values.role === 'member' : CREATE_ONLY_FIELDS.includes(field);
    const unsent = fieldsOf(member.values).filter((field) => !isCarried(field));
    record.status = 'adding';
    if (unsent.length > 0) record.unsent = unsent;
    return record;
  }

  /** Updates the progress of the fields that an edit, a role change or a transfer writes. */
  private follow(
    step: Step,
    move: <V extends Values>(progress: WriteProgress<V>, written: V) => WriteProgress<V>,
  ): void {
    if (step.op === 'edit-group' || step.op === 'transfer') {
      const { goal } = this;
      const fields = step.op === 'transfer' ? (['owner'] as const) : fieldsOf(step.values);
      goal.base = move<GroupValues>(goal.base, pick(goal.group.values, fields));
      goal.group.unsettled = goal.group.unsettled.filter((field) => !goal.base.confirmed?.includes(field));
      this.context.checkpoint.saveGroup({ ...goal.group, ...goal.base, status: 'pending', reason: undefined });
      // A transfer also replaces the role that the new owner had.
      if (step.op === 'edit-group') return;
    }
    const fields = step.op === 'edit-member' ? fieldsOf(step.values) : (['role'] as const);
    this.update(idsOf(step), ({ known, values }) => {
      if (!known || known.status === 'planned' || known.status === 'adding') return undefined;
      const status = hasNoBase(known) ? known.status : 'editing';
      return { ...known, ...move(known, pick(values, fields)), status };
    });
  }

  private update(ids: string[], next: (member: GoalMember) => KnownMember | undefined): void {
    const records: KnownMember[] = [];
    for (const id of ids) {
      const member = this.member(id);
      const record = member && next(member);
      if (!record) continue;
      member.known = record;
      records.push(record);
    }
    this.context.checkpoint.saveProgress(this.goal.group.key, records);
  }
}

function asRemoving(known: KnownMember, confirmed: KnownMember['confirmed']): KnownMember {
  return { ...known, status: 'removing', leftSource: true, reason: undefined, confirmed };
}
