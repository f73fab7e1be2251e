import type { ExtraList } from './contacts.js';
import type { Message } from './message.js';
import type { Policies } from './policies.js';
import type { ContactValues, Field, GroupField, GroupValues, MemberValues, UserValues } from './records.js';
import { omit, pick, type Value, type Values } from './values.js';

// What the checkpoint holds. A `key` is the source's id, an `id` the target's. This is a stored format.

/** A pseudo-field: whether an account or group exists, or a member is in a group. */
export const PRESENCE = 'presence';
export const [PRESENT, ABSENT] = ['present', 'absent'];

/** A target value that is kept in place of the source's, because it won a conflict or was accepted. */
export interface Override {
  field: Field | typeof PRESENCE;
  base?: Value;
  source?: Value;
  target?: Value;
  accepted?: true;
  /** One of our writes was, or may have been, applied, but the target does not show it. */
  undone?: true;
}

/** Someone removed it on the target, and the source still has it. */
export const REMOVED_ON_TARGET = { field: PRESENCE, base: PRESENT, source: PRESENT, target: ABSENT } as const;
/** The target keeps what the source no longer has. */
export const KEPT_ON_TARGET = { field: PRESENCE, base: PRESENT, source: ABSENT, target: PRESENT } as const;

/** What the checkpoint tracks for a user, group, member or contact. */
export interface Tracked<V extends Values> {
  /** The base: the source's values when they were last migrated. */
  values: V;
  /** Values that are being written, and that the vendor has not confirmed. The target holds these or the base. */
  sent?: V;
  /** The fields of `sent` for which no call has gone out, or whose call was refused. */
  unsent?: Field[];
  /** The fields whose write the vendor has confirmed. Cleared when the record is read back. */
  confirmed?: Override['field'][];
  overrides?: Override[];
  /** It has left the source, and was not removed from the target. */
  leftSource?: true;
  /** It came from a corrected rejected.csv, so the source may hold it as an invalid row. */
  corrected?: true;
  /** Why the last write failed. */
  reason?: Message;
}

export interface KnownUser extends Tracked<UserValues> {
  key: string;
  id: string;
  /**
   * `creating`: it may not exist yet. `editing`: see `sent`. `remaking` (it may exist) and `updating` (it exists) have
   * no base, so all values must be written.
   */
  status: 'creating' | 'editing' | 'remaking' | 'updating' | 'done';
  /** im-migrate created the account, or last set its profile. In the code, "ours" always means written by us. */
  ours: boolean;
  /** The source's id now, where it differs from `key` by case. */
  spelling?: string;
  /** The source marked the user as deleted. This stays if that row is purged but the memberships are not. */
  deleted?: true;
}

export interface KnownMember extends Tracked<MemberValues> {
  key: string;
  id: string;
  /**
   * `planned`: no add call was sent. `adding`: one was, and its outcome is unknown. `missing`: adding failed.
   * `editing`: see `sent` and `confirmed`. `pending` (may be a member) and `different` (is one) have no base, so all
   * values must be written. `left` is kept only for a member we had muted, as a mute can outlast leaving and rejoining.
   */
  status: 'planned' | 'adding' | 'missing' | 'editing' | 'pending' | 'different' | 'done' | 'removing' | 'left';
  /** im-migrate added the member, so it may remove them. */
  ours: boolean;
  /** They were already an admin when im-migrate found them, so it must not take the role away. */
  foundAsAdmin?: true;
}

/** An entry in a user's list of friends or blocks. `key` and `id` are those of the listed user. */
export interface KnownContact extends Tracked<ContactValues> {
  key: string;
  id: string;
  /**
   * `adding`, `removing`: the call was sent, and no read has shown its outcome. `missing`: adding was refused.
   * `editing`: see `sent` and `confirmed`. `blocked`: a friendship that one of our blocks may have ended.
   */
  status: 'adding' | 'missing' | 'editing' | 'done' | 'blocked' | 'removing';
  /** im-migrate wrote it, so it may change and remove it. */
  ours: boolean;
  /** Its creation time on the target, where only that shows whether users have since created it again. */
  madeAt?: number | undefined;
}

/** A message that was sent to the target, or that can never be sent. Its text is not stored. */
export interface KnownMessage {
  id: string;
  /** The source's time, in microseconds. */
  sentAt: number;
  /** These three are as on the target. In a group, `seq` is 0 until the message is known to be stored. */
  time: number;
  seq: number;
  random: number;
  /** A hash of its sender and content. */
  digest: number;
  /**
   * `sent`: the outcome is unknown. `stored`: confirmed, but not read back. `refused`: retried while it still fits in
   * order. `missing`, `different`: what the read-back found. `blocked`: dropped by one of our blocks, and retried after
   * that is lifted. `late`: too late to fit in order. `accepted`: not checked any more. `hiding`: being rolled back.
   */
  status: 'sent' | 'stored' | 'done' | 'refused' | 'missing' | 'different' | 'blocked' | 'late' | 'accepted' | 'hiding';
}

/** Why a group takes no more history: someone sent a message, the vendor posted a notice, or it was dissolved. */
export type Closure = 'message' | 'notice' | 'dissolved';

/** The progress of the history import for a group, or for two users. */
export interface KnownChat {
  chat: string;
  /** A group's cursor: our newest message, and how many messages the group had at that point. */
  last?: KnownMessage;
  held?: number;
  /** When its last call was answered, in epoch milliseconds. The next run paces the group from that time. */
  wroteAt?: number;
  closed?: Closure;
  /** How many messages came too late to fit in order. */
  late?: number;
  /** Set while the group has planned messages that are not imported: the second by which all will have expired. */
  owesUntil?: number;
  /** An import has reset the unread counts, and they have not been set since. */
  owesUnread?: true;
  /** How often a rollback has hidden these two users' messages. A hidden key cannot be used again. */
  rollbacks?: number;
}

/** Recorded before a create call, so that its group can be recognised if the reply is lost. */
export interface CreateIntent {
  /** Epoch milliseconds. */
  at: number;
  /** The requested id, where the caller chooses ids. */
  id?: string;
  /** Where the server chooses ids: the groups of the same name that the owner had before the call. */
  namesakes: string[];
}

export interface KnownGroup extends Tracked<GroupValues> {
  key: string;
  /** Absent until the group is known to exist. */
  id?: string;
  kind: string;
  status: 'creating' | 'pending' | 'done' | 'failed' | 'dissolving';
  /** The fields that have no base: they must be written, whatever the target holds. */
  unsettled: GroupField[];
  /** False for an adopted group. */
  ours: boolean;
  intent?: CreateIntent;
  /** Its create call was repeated after one got no reply. The earlier call may still create a duplicate. */
  repeatedCreate?: Pick<GroupValues, 'owner' | 'group_name'> & Pick<CreateIntent, 'namesakes'>;
  /** The source names no owner: `--fix owners` or someone on the target chose this one. */
  ownerPicked?: boolean;
  /** Who owned an adopted group before, so that a rollback can hand it back. */
  formerOwner?: string;
  /** Since when the source has lacked it, and when `--grace` ends for it. Epoch milliseconds. */
  missingSince?: number;
  graceEnds?: number;
  /** Its size when `--keep-going` first held it back for losing over half of its members. */
  sizeWhenHeld?: number;
  /** For a type that cannot be closed: the source's last join policy, and whether it has become too closed. */
  sourcePolicy?: GroupValues['join_policy'];
  mayStayOpen?: true;
  /** The policies that its type implies, and that the source does not state. */
  implied?: (keyof Policies)[];
  /** Its creation time was set before its first message, so it may be earlier than the source's. */
  datedByHistory?: true;
  /** The ids of those who joined on their own and were accepted. */
  acceptedExtras?: string[];
  /** As last read from the target. `createdBy` is an upper bound on the creation time, until that is read. */
  seen?: {
    createdAt?: number;
    createdBy?: number;
    capacity?: number;
    owner?: string;
    joinPolicy?: GroupValues['join_policy'];
  };
}

export interface KnownGroupWithMembers extends KnownGroup {
  members: Map<string, KnownMember>;
}

/** Changes made on the target to a member or group, policies included. Kept for a while after it leaves the source. */
export interface Remembered extends Policies {
  /** If the target lacks it, someone there removed it. */
  removed?: true;
  /** The conflict over its absence, if that was reported. */
  overrides?: Override[];
  /** im-migrate had not added them. */
  notOurs?: true;
  /** A moderator's mute. */
  muted_until?: number;
  /** They did not leave: we made them the owner, which may have lifted that mute. */
  asHeir?: true;
  mute_all?: GroupValues['mute_all'];
  /** The id that the group had, and the policies that it had from us or from the vendor. */
  id?: string;
  given?: Policies;
}

/** The key of the group itself among its remembered members. No user has this key. */
export const WHOLE_GROUP = '';

/** The kinds of record other than groups. Planned work is tracked per kind, not per record. */
export type WorkKind = 'accounts' | ExtraList;

export interface KnownState {
  users(keys: string[]): Map<string, KnownUser>;
  userKeyOf(id: string): string | undefined;
  /** Fetches groups in one batch, and returns a lookup by key. */
  groups(keys: string[]): (key: string) => KnownGroupWithMembers | undefined;
  groupKeyOf(id: string): string | undefined;
}

/** Whether the member is, or may be, on the target. */
export function mayBePresent(member: KnownMember | undefined): member is KnownMember {
  return member !== undefined && member.status !== 'missing' && member.status !== 'left';
}

export function presentMembers({ members }: KnownGroupWithMembers): KnownMember[] {
  return [...members.values()].filter(mayBePresent);
}

/** What the record was last meant to hold. */
export function intended<V extends Values>({ values, sent }: Tracked<V>): V {
  return sent ? { ...values, ...sent } : values;
}

/** The values that were sent, and whose outcome is unknown. */
export function unanswered<V extends Values>({ sent, unsent }: Pick<Tracked<V>, 'sent' | 'unsent'>): V | undefined {
  return sent && unsent ? omit(sent, unsent) : sent;
}

export function isConfirmed(record: Pick<Tracked<Values>, 'confirmed'> | undefined, field: Override['field']): boolean {
  return record?.confirmed?.includes(field) === true;
}

/** Whether all values must be written, whatever the target holds, except those that are confirmed. */
export function hasNoBase({ status }: KnownUser | KnownMember): boolean {
  return status === 'pending' || status === 'different' || status === 'remaking' || status === 'updating';
}

export function confirmedValues<V extends Values>({ values, confirmed = [] }: Tracked<V>): V {
  const fields = confirmed.filter((field) => field !== PRESENCE);
  return pick(values, fields);
}

export function overrideOf(
  record: Pick<Tracked<Values>, 'overrides'> | undefined,
  field: Override['field'],
): Override | undefined {
  return record?.overrides?.find((override) => override.field === field);
}

/** Whether someone on the target removed it, and that was settled or accepted. */
export function staysAbsent(record: Pick<Tracked<Values>, 'overrides'> | undefined): boolean {
  return overrideOf(record, PRESENCE)?.target === ABSENT;
}

export function hasAccount(user: KnownUser): boolean {
  return !staysAbsent(user) && (user.status !== 'creating' || user.reason === undefined);
}

/** A record's overrides, minus the outdated ones and plus `added`. */
export function replaceOverrides(
  record: Pick<Tracked<Values>, 'overrides'> | undefined,
  isOutdated: (override: Override) => boolean,
  added: Override[] = [],
): Override[] | undefined {
  const kept = record?.overrides?.filter((old) => !isOutdated(old) && !added.some(({ field }) => field === old.field));
  return kept?.length || added.length > 0 ? [...(kept ?? []), ...added] : undefined;
}

/** Whether the target won over its removal, as for a member who owns the group, or a group that others joined. */
export function staysPresent(record: Pick<Tracked<Values>, 'overrides'> | undefined): boolean {
  return overrideOf(record, PRESENCE)?.target === PRESENT;
}

/** Whether an earlier run left a field of a user or member to be written. */
export function isUnfinished({ status, sent }: KnownUser | KnownMember, field: Field): boolean {
  return status === 'editing' ? field in (sent ?? {}) : status !== 'done';
}
