import { say } from '../lang/say.js';
import { type Capabilities, type GroupKind, kindOf, memberCap } from '../model/capabilities.js';
import { type KnownGroup, type KnownGroupWithMembers, mayBePresent } from '../model/known.js';
import type { Message } from '../model/message.js';
import { IMPLIED_POLICIES, isMoreClosed } from '../model/policies.js';
import type { GroupValues, MemberValues } from '../model/records.js';
import type { WantedGroup } from '../model/wanted.js';
import { type CheckContext, flag } from './context.js';
import type { MergedGroup, MergedMember } from './merge-group.js';

export type JoinPolicy = NonNullable<GroupValues['join_policy']>;

/** Private and discussion groups take no applications, whatever a leftover setting says. */
export function statedPolicy({ group_type, join_policy }: GroupValues): JoinPolicy | undefined {
  return group_type && IMPLIED_POLICIES[group_type].join_policy === 'closed' ? 'closed' : join_policy;
}

/** The most closed of the target's types that supports the group's roles. */
function bestKind(capabilities: Capabilities, { values, members }: MergedGroup): string | undefined {
  const candidates = capabilities.kindsFor(values.group_type, statedPolicy(values));
  const hasAdmins = members.some((member) => member.values.role === 'admin');
  return candidates.find((name) => !hasAdmins || kindOf(capabilities, name).admins) ?? candidates[0];
}

/** Chooses the group's type on the target. An existing group keeps its type. */
export function chooseKind(context: CheckContext, group: MergedGroup, known: KnownGroup | undefined): string {
  const { capabilities, ledger } = context;
  const type = group.values.group_type;
  const candidates = capabilities.kindsFor(type, statedPolicy(group.values));
  const best = bestKind(capabilities, group);
  if (best === undefined) {
    const message = say('checks.type.unsupported', { vendor: capabilities.title, type, group: group.groupKey });
    flag(ledger, group, 'error', { code: 'type-unsupported', message, field: 'group_type', value: type });
    return (context.holds && known?.kind) ?? '';
  }
  const name = known?.kind ?? best;
  const kind = kindOf(capabilities, name);
  if (type && !candidates.includes(name)) {
    const message = say('checks.type.stays', { group: group.groupKey, type, held: kind.type });
    flag(ledger, group, 'warning', { code: 'cannot-change', message, field: 'group_type', value: type });
  } else if (type && type !== kind.type)
    ledger.lose('group_type', say('checks.lost.type', { type, becomes: kind.type }));
  if (kind.notice) ledger.notice(kind.notice);
  return name;
}

/** The join policy to send: the source's, else the most closed. None where the type itself decides. */
export function choosePolicy(context: CheckContext, group: MergedGroup, kind: GroupKind): JoinPolicy | undefined {
  const stated = statedPolicy(group.values);
  const imposed = kind.joinPolicy;
  const { join_policy: given, group_type: type } = group.values;
  if (given && stated !== given) context.ledger.lose('join_policy', say('checks.lost.policyClosed', { given, type }));
  const report = (severity: 'error' | 'warning', message: Message, remedy?: Message): void =>
    flag(context.ledger, group, severity, { code: 'policy-unsupported', message, remedy, field: 'join_policy' });
  if (!imposed) {
    if (kind.looseJoinPolicy && stated && stated !== 'open')
      report('warning', say('checks.policy.notEnforced', { group: group.groupKey, stated, type: kind.type }));
    return stated ?? 'closed';
  }
  if (!stated || stated === imposed) return undefined;
  if (imposed === 'open') {
    const message = say('checks.policy.opened', { group: group.groupKey, stated, type: kind.type });
    report('error', message, say('checks.policy.openedRemedy'));
  } else if (isMoreClosed('join_policy', stated, imposed))
    report('warning', say('checks.policy.takesApplications', { group: group.groupKey, stated }));
  context.ledger.lose('join_policy', say('checks.lost.policyImposed', { stated, imposed }));
  return undefined;
}

/** How open the group is, compared with the source. Undefined for a type that can be closed. */
export function opennessOf(
  { capabilities }: CheckContext,
  group: MergedGroup,
  kindName: string,
): WantedGroup['openness'] {
  const { joinPolicy, looseJoinPolicy } = kindOf(capabilities, kindName);
  const enforced = looseJoinPolicy ? 'open' : (joinPolicy ?? 'closed');
  if (enforced === 'closed') return undefined;
  const stated = statedPolicy(group.values) ?? 'open';
  const isTooOpen = isMoreClosed('join_policy', stated, enforced);
  return { stated, isTooOpen, fitsOtherKind: isTooOpen && bestKind(capabilities, group) !== kindName };
}

/** Reports surprising results of valid values: a change that cannot be made, or a group that nobody can join. */
export function checkOutcome(
  { ledger }: CheckContext,
  group: MergedGroup,
  kind: GroupKind,
  values: GroupValues,
  known: KnownGroup | undefined,
): void {
  if (known) {
    const [wanted, held] = [values.support_topic ?? 'off', known.values.support_topic ?? 'off'];
    if (!group.values.support_topic || wanted === held) return;
    const message = say('checks.type.topicsFixed', { group: group.groupKey, wanted });
    flag(ledger, group, 'warning', { code: 'cannot-change', message, field: 'support_topic', value: wanted });
    return;
  }
  const invitations = values.invite_policy ?? kind.defaults?.invite_policy;
  if ((values.join_policy ?? kind.joinPolicy) === 'closed' && invitations === 'none')
    ledger.notice(say('checks.policy.sealed'));
}

/** A member's values, without those that the group's type or the owner's role does not allow. */
export function withinKind(context: CheckContext, member: MergedMember, kind: GroupKind): MemberValues {
  const { ledger, capabilities, now } = context;
  const { userKey, groupKey, values } = member;
  if (values.role === 'admin' && !kind.admins) {
    const message = say('checks.type.adminUnsupported', { user: userKey, group: groupKey, type: kind.type });
    flag(ledger, member, 'warning', { code: 'admin-unsupported', message, field: 'role', value: 'admin' });
    ledger.lose('role', say('checks.lost.admins', { type: kind.type }));
    return withinKind(context, { ...member, values: { ...values, role: 'member' } }, kind);
  }
  if ((values.muted_until ?? 0) <= now || !capabilities.fields.muted_until) return values;
  if (kind.lacks.includes('muted_until')) {
    const message = say('checks.type.muteUnsupported', { user: userKey, group: groupKey, type: kind.type });
    flag(ledger, member, 'warning', { code: 'mute-unsupported', message, field: 'muted_until' });
  } else if (values.role === 'owner') {
    ledger.lose('muted_until', say('checks.lost.ownerMute'));
    return { ...values, muted_until: undefined };
  }
  return values;
}

/** A group's member cap. Where no call sets a capacity, it is the capacity that the target shows. */
function capOf(capabilities: Capabilities, kindName: string, known: KnownGroup | undefined): number {
  return (capabilities.fields.max_members ? undefined : known?.seen?.capacity) ?? memberCap(capabilities, kindName);
}

/** Holds back the new members who do not fit in an existing group. */
export function holdOverflow(
  { capabilities, ledger }: CheckContext,
  group: MergedGroup,
  known: KnownGroupWithMembers,
): void {
  const cap = capOf(capabilities, known.kind, known);
  const valid = group.members.length > cap ? group.members.filter(({ error }) => !error) : [];
  const size = valid.length;
  if (size <= cap) return;
  const newcomers = valid.filter(
    ({ userKey }) => !mayBePresent(known.members.get(userKey)) && userKey !== group.values.owner,
  );
  const message = say('checks.size.tooLarge', { group: group.groupKey, size, vendor: capabilities.title, cap });
  for (const member of newcomers.slice(cap - size)) flag(ledger, member, 'error', { code: 'group-too-large', message });
}

/** Checks the group's size. Returns the source's capacity, adjusted to what the target accepts. */
export function checkSize(
  context: CheckContext,
  group: MergedGroup,
  kindName: string,
  size: number,
  known: KnownGroup | undefined,
): number | undefined {
  const { capabilities, ledger } = context;
  const cap = capOf(capabilities, kindName, known);
  const stated = group.values.max_members;
  if (size > cap) {
    const message = say('checks.size.tooLarge', { group: group.groupKey, size, vendor: capabilities.title, cap });
    flag(ledger, group, 'error', { code: 'group-too-large', message, value: String(size) });
  }
  if (!stated || !capabilities.fields.max_members || size > cap) return stated;
  const capacity = Math.min(cap, Math.max(stated, size, 2));
  if (capacity !== stated) {
    const message = say('checks.size.capacityChanged', { group: group.groupKey, from: stated, to: capacity });
    flag(ledger, group, 'warning', { code: 'capacity-changed', message, field: 'max_members', value: String(stated) });
    ledger.lose('max_members', say('checks.lost.capacity'));
  }
  return capacity;
}
