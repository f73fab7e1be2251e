import { say } from '../lang/say.js';
import { type GroupKind, kindOf } from '../model/capabilities.js';
import { intended, type KnownGroupWithMembers, type KnownState, mayBePresent } from '../model/known.js';
import type { GroupField, GroupValues } from '../model/records.js';
import type { StagedSource } from '../model/staged.js';
import { fieldsOf } from '../model/values.js';
import { hasLeft, type PresenceOf, type WantedGroup, type WantedMember } from '../model/wanted.js';
import { type CheckContext, flag } from './context.js';
import { CutNames } from './cut-names.js';
import { fitValues } from './fit-values.js';
import { flagUnclear, holdFields, keepKnown, noteHolds } from './holds.js';
import { chooseId, LIKE_REPLACEMENT, replacementId } from './ids.js';
import { applySetPolicies, impliedPolicies, withdrawnPolicies } from './implied-policies.js';
import { checkOutcome, checkSize, chooseKind, choosePolicy, holdOverflow, opennessOf, withinKind } from './kind.js';
import type { MergedGroup, MergedMember } from './merge-group.js';
import { skipInvalid } from './merge-source.js';
import { chooseOwner } from './owners.js';
import { cutToFit } from './text.js';
import { checkTimes, moveBeforeHistory } from './times.js';
import type { Accounts } from './users.js';

export interface GroupCheckerOptions {
  source: StagedSource;
  known: KnownState;
  accounts: Accounts;
  /** The users on rows with no group id, who may belong to any group. '' means anyone. */
  ungrouped: ReadonlySet<string>;
  prunes: boolean;
}

/** Turns merged groups into what the target should hold, and reports every problem. */
export class GroupChecker {
  private readonly lookalikes: ReadonlySet<string>;
  private readonly cutNames = new CutNames();
  private readonly groupsByOwner = new Map<string, number>();

  constructor(
    private readonly context: CheckContext,
    private readonly options: GroupCheckerOptions,
  ) {
    this.lookalikes = new Set(context.fixes.has('ids') ? options.source.idsLike('group', LIKE_REPLACEMENT) : []);
  }

  /** `known` is the checkpoint's record of a group that exists on the target. */
  check(group: MergedGroup, known: KnownGroupWithMembers | undefined): WantedGroup | undefined {
    const { context } = this;
    const { accounts } = this.options;
    if (context.holds) for (const record of [group, ...group.members]) flagUnclear(context, record);
    for (const member of group.members) member.userKey = accounts.keyOf(member.userKey);
    group.values.owner &&= accounts.keyOf(group.values.owner);
    if (!group.error) applySetPolicies(context, group);
    if (context.holds) this.holdMerged(group, known);
    const ids = this.accountIds(group);
    const presenceOf = this.presences(group);
    if (context.holds && known) holdOverflow(context, group, known);
    const { owner, picked } = chooseOwner(
      context,
      group,
      known,
      (key) => this.options.prunes && hasLeft(presenceOf(key)) && !known?.members.get(key)?.corrected,
    );
    if (owner) owner.values = { ...owner.values, role: 'owner' };
    const kindName = chooseKind(context, group, known);
    const kind = kindOf(context.capabilities, kindName);
    const id = known?.id ?? this.newId(group, kind);
    const dated = checkTimes(context, group, known, owner);
    const created = known ? dated : moveBeforeHistory(context, group.groupKey, dated);
    const members = group.members
      .map((member, index) => this.fitMember(member, ids[index] ?? '', kind, known))
      .filter((member) => member !== undefined);
    if (owner?.error && !known && !group.error) {
      const message = say('checks.owners.invalid', {
        group: group.groupKey,
        owner: owner.userKey,
        cause: owner.error.message,
      });
      flag(context.ledger, group, 'error', { code: 'owner-invalid', message, field: 'owner', value: owner.userKey });
    }
    // Not a spread: one that is followed by further keys is many times slower.
    const chosen: GroupValues = Object.assign({}, group.values, {
      group_type: undefined,
      owner: members.find((member) => member.key === owner?.userKey)?.id,
      created_at: created,
      join_policy: choosePolicy(context, group, kind),
      max_members: checkSize(context, group, kindName, members.length, known),
    });
    const values = fitValues(context, group, chosen, kind);
    if (group.errors)
      keepKnown(context, values, holdFields(context, group, known !== undefined), known && intended(known));
    if (context.holds) for (const record of [group, ...group.members]) noteHolds(context, record);
    const assumed: GroupField[] = [];
    if (values.join_policy && !group.values.join_policy && !group.values.group_type) assumed.push('join_policy');
    if (!values.group_name) assumed.push('group_name');
    values.group_name ??= cutToFit(context.capabilities, 'group_name', group.groupKey);
    if (values.owner) this.countOwned(group, values.owner);

    if (skipInvalid(context.ledger, group)) return undefined;
    this.cutNames.check(context, group, values.group_name);
    const typed = { source: group.values, kind, fitted: values };
    const policies = known ? withdrawnPolicies(typed, known) : impliedPolicies(context, group.groupKey, typed);
    Object.assign(values, policies);
    const implied = known ? known.implied?.filter((field) => !group.values[field]) : fieldsOf(policies);
    if (!known) assumed.push(...fieldsOf(policies));
    checkOutcome(context, group, kind, values, known);
    for (const member of known || context.history?.firstTimes.has(group.groupKey) ? [] : members)
      if (member.values.unread) context.ledger.lose('unread', say('common.noMessages'));
    return {
      key: group.groupKey,
      id,
      kind: kindName,
      values,
      assumed,
      implied: implied?.length ? implied : undefined,
      members,
      presenceOf,
      openness: opennessOf(context, group, kindName),
      absentCreator: group.absentCreator && accounts.keyOf(group.absentCreator),
      ownerPicked: picked,
      datedByHistory: created !== dated || undefined,
      at: group.at,
    };
  }

  /** The account id of each member. A member with no account gets the user's error, which is not reported again. */
  private accountIds(group: MergedGroup): string[] {
    return group.members.map((member) => {
      const id = member.error && !member.userKey ? '' : this.options.accounts.idOf(member.userKey);
      if (typeof id === 'string') return id;
      member.error ??= { ...id, file: member.at.file, line: member.at.line || undefined };
      return '';
    });
  }

  /** The presence of any user in a checked group. */
  presences(group: MergedGroup): PresenceOf {
    const { ungrouped, source, accounts } = this.options;
    let listed: Set<string> | undefined;
    let marked: Set<string> | undefined;
    return (userKey) => {
      listed ??= new Set(group.members.map((member) => member.userKey));
      marked ??= new Set(group.marked?.map((key) => accounts.keyOf(key)));
      if (listed.has(userKey)) return 'listed';
      if (marked.has(userKey) || source.isDeleted(userKey)) return 'gone';
      const mayBeAnyone = listed.has('') || ungrouped.has('');
      return group.list === 'complete' && !mayBeAnyone && !ungrouped.has(userKey) ? 'missing' : 'doubtful';
    };
  }

  /** Holds back the fields with errors from reading and merging, before the checks that depend on them. */
  private holdMerged(group: MergedGroup, known: KnownGroupWithMembers | undefined): void {
    const { context } = this;
    const keepsOwner = holdFields(context, group, known !== undefined).includes('owner');
    if (keepsOwner) delete group.values.owner;
    for (const member of group.members) {
      const before = known?.members.get(member.userKey);
      const role = mayBePresent(before) ? intended(before).role : undefined;
      holdFields(context, member, role !== undefined);
      // Everyone named as the owner keeps their current role. The current owner gets that role back later.
      if (keepsOwner && (member.values.role === 'owner' || role === 'owner'))
        member.values = { ...member.values, role: role === 'owner' ? undefined : (role ?? 'member') };
    }
  }

  private fitMember(
    member: MergedMember,
    id: string,
    kind: GroupKind,
    known: KnownGroupWithMembers | undefined,
  ): WantedMember | undefined {
    const { context } = this;
    const values = fitValues(context, member, withinKind(context, member, kind), kind);
    if (member.errors) {
      const before = known?.members.get(member.userKey);
      const migrated = mayBePresent(before) ? intended(before) : undefined;
      keepKnown(context, values, holdFields(context, member, migrated !== undefined), migrated);
    }
    if (member.error) return undefined;
    const wanted: WantedMember = { key: member.userKey, id, values, at: member.at };
    if (!values.role) wanted.roleAssumed = true;
    values.role ??= 'member';
    return wanted;
  }

  private newId(group: MergedGroup, { idPrefix = '' }: GroupKind): string | undefined {
    const { context } = this;
    const { known, source } = this.options;
    const general = context.capabilities.groupIds;
    if (!general) return undefined;
    const key = group.groupKey;
    const natural = key.startsWith(idPrefix) ? key : idPrefix + key;
    const rules = idPrefix ? (general.prefixed ?? general) : general;
    const other = known.groupKeyOf(natural) ?? (natural !== key && source.hasGroup(natural) ? natural : undefined);
    const isTaken = (id: string): boolean =>
      this.lookalikes.has(id) || this.lookalikes.has(idPrefix + id) || known.groupKeyOf(idPrefix + id) !== undefined;
    const replacement = (): string => idPrefix + replacementId(key, isTaken);
    if (natural !== key) context.ledger.notice(say('checks.ids.prefixed', { prefix: idPrefix }));
    return chooseId(context, group, { field: 'group_id', key, natural, rules, holder: other, replacement });
  }

  private countOwned(group: MergedGroup, owner: string): void {
    const most = this.context.capabilities.limits.count.groupsPerOwner;
    if (most === Infinity) return;
    const owned = (this.groupsByOwner.get(owner) ?? 0) + 1;
    this.groupsByOwner.set(owner, owned);
    if (owned !== most + 1) return;
    const message = say('checks.size.ownsTooMany', { owner, most });
    flag(this.context.ledger, group, 'warning', { code: 'plan-limit', message, field: 'owner', value: owner });
  }
}
