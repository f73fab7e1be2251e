import type { ExtraList } from './contacts.js';
import type { Message } from './message.js';
import type { Policies } from './policies.js';
import type { ContactValues, Field, GroupField, GroupValues, MemberValues, UserValues } from './records.js';
import { omit, pick, type Value, type Values } from './values.js';

// What the checkpoint holds. A `key` is the source's id, an `id` the target's. This is a stored format.

/** Whether an account or group exists, or a member is in a group, counts as a field of that record. */
export const PRESENCE = 'presence';
export const [PRESENT, ABSENT] = ['present', 'absent'];

/** A value of the target's that stands against the source's: it won a conflict, or was accepted. */
export interface Override {
  field: Field | typeof PRESENCE;
  base?: Value;
  source?: Value;
  target?: Value;
  accepted?: true;
  /** The target lacks a write of ours that was, or may have been, applied. */
  undone?: true;
}

/** People removed from the target what the source still has. */
export const REMOVED_ON_TARGET = { field: PRESENCE, base: PRESENT, source: PRESENT, target: ABSENT } as const;
/** The target keeps what the source no longer has. */
export const KEPT_ON_TARGET = { field: PRESENCE, base: PRESENT, source: ABSENT, target: PRESENT } as const;

export interface Tracked<V extends Values> {
  /** The base: the source's values when they were last carried over. */
  values: V;
  /** Values that are being written, and that the vendor has not confirmed. The target holds these or the base. */
  sent?: V;
  /** The fields of `sent` for which no call has gone out, or whose call was refused. */
  unsent?: Field[];
  /** The fields whose base is a write that the vendor confirmed, until the record has been read back. */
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
   * `creating`: it may not exist. `editing`: see `sent`. With `remaking` and `updating` it may or does exist, and has
   * no base: all its values are owed.
   */
  status: 'creating' | 'editing' | 'remaking' | 'updating' | 'done';
  /** This tool made the account, or last set its profile. */
  ours: boolean;
  /** The source's id now, where it differs from `key` by case. */
  spelling?: string;
  /** The source marked them as deleted. They stay so if that row is purged and their memberships are not. */
  deleted?: true;
}

export interface KnownMember extends Tracked<MemberValues> {
  key: string;
  id: string;
  /**
   * `planned`: no call to add them has gone out; `adding`: one has, and its outcome is unknown; `missing`: adding
   * failed. `editing`: see `sent` and `confirmed`. With `pending` and `different` they may be or are a member, and
   * have no base: all their values are owed. `left` is kept only for a member whom we had muted, as a mute can outlast
   * leaving and rejoining.
   */
  status: 'planned' | 'adding' | 'missing' | 'editing' | 'pending' | 'different' | 'done' | 'removing' | 'left';
  /** This tool added the member, so it may remove them. */
  ours: boolean;
  /** They were an admin before this tool came, so the role is not ours to take back. */
  foundAsAdmin?: true;
}

/** A line of someone's list of friends or blocks. `key` and `id` are those of the person on it. */
export interface KnownContact extends Tracked<ContactValues> {
  key: string;
  id: string;
  /**
   * `adding`, `removing`: such a call has gone out, and no read has shown its outcome. `missing`: adding was refused.
   * `editing`: see `sent` and `confirmed`. `blocked`: a friendship that a block of ours may have ended.
   */
  status: 'adding' | 'missing' | 'editing' | 'done' | 'blocked' | 'removing';
  /** This tool wrote it, so it may change and remove it. */
  ours: boolean;
  /** When the target says that it was made, where nothing else tells our friendship from one that people made anew. */
  madeAt?: number | undefined;
}

/** A message that was sent to the target, or that never can be. It has no text. */
export interface KnownMessage {
  id: string;
  /** The source's time, in microseconds. */
  sentAt: number;
  /** These three are the target's. In a group, `seq` is 0 until the message is known to be stored. */
  time: number;
  seq: number;
  random: number;
  /** A hash of its sender and content. */
  digest: number;
  /**
   * `sent`: its call has no known outcome. `stored`: confirmed, and not read back. `refused`: not stored, and tried
   * again while its place is open. `missing`, `different`: as the read-back found it. `blocked`: dropped for a block
   * of ours, and tried again once that is lifted. `late`: it came when its place had passed. `accepted`: no longer looked for. `hiding`: a rollback is taking it back.
   */
  status: 'sent' | 'stored' | 'done' | 'refused' | 'missing' | 'different' | 'blocked' | 'late' | 'accepted' | 'hiding';
}

/** What closed a group to history: someone spoke, the vendor posted a notice, or people dissolved it. */
export type Closure = 'message' | 'notice' | 'dissolved';

/** How far the history of a group, or of two people, has come. */
export interface KnownChat {
  chat: string;
  /** A group's cursor: the newest message of ours, and how many messages the group held by then. */
  last?: KnownMessage;
  held?: number;
  /** When its last call was answered, in epoch milliseconds. The next run keeps the group's pace from there. */
  wroteAt?: number;
  closed?: Closure;
  /** How many messages came when their place had passed. */
  late?: number;
  /** A run has planned messages for the group and not finished. By this second all of them will have expired. */
  owesUntil?: number;
  /** An import has reset the unread counts, and they have not been set since. */
  owesUnread?: true;
  /** How often a rollback has hidden these two people's messages. A hidden key cannot be used again. */
  rollbacks?: number;
}

/** Recorded before a create call, so that its group can be recognised if the reply is lost. */
export interface CreateIntent {
  /** Epoch milliseconds. */
  at: number;
  /** The id asked for, where the caller chooses it. */
  id?: string;
  /** The owner's groups of the same name beforehand, where the server chooses it. */
  namesakes: string[];
}

export interface KnownGroup extends Tracked<GroupValues> {
  key: string;
  /** Absent until the group is known to exist. */
  id?: string;
  kind: string;
  status: 'creating' | 'pending' | 'done' | 'failed' | 'dissolving';
  /** The fields that have no base: their values are owed, whatever the target holds. */
  unsettled: GroupField[];
  /** False for an adopted group. */
  ours: boolean;
  intent?: CreateIntent;
  /** Its create call was sent again with an earlier one unanswered, which may yet make a second group like this. */
  repeatedCreate?: Pick<GroupValues, 'owner' | 'group_name'> & Pick<CreateIntent, 'namesakes'>;
  /** The source names no owner: `--fix owners` chose this one, or people on the target did. */
  ownerPicked?: boolean;
  /** Who owned an adopted group before, so that a rollback can hand it back. */
  formerOwner?: string;
  /** Since when the source has lacked it, and when `--grace` ends for it. Epoch milliseconds. */
  missingSince?: number;
  graceEnds?: number;
  /** Its size when `--keep-going` first held it back for losing over half of its members. */
  sizeWhenHeld?: number;
  /** For a type that cannot be closed: the source's last join policy, and whether that has become too closed for it. */
  sourcePolicy?: GroupValues['join_policy'];
  mayStayOpen?: true;
  /** The policies that it has from its type, and that the source does not state. */
  implied?: (keyof Policies)[];
  /** It is dated before its first message, which may be earlier than the source dates it. */
  datedByHistory?: true;
  /** The ids of those who joined on their own and were accepted. */
  acceptedExtras?: string[];
  /** As last read from the target. `createdBy` bounds the creation time until that has been read. */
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

/** What people did to a member or a group, kept for a while after the source has dropped it. Its policies are theirs too. */
export interface Remembered extends Policies {
  /** If the target lacks it, that is people's doing. */
  removed?: true;
  /** The conflict over its absence, if that has been told. */
  overrides?: Override[];
  /** This tool had not added them. */
  notOurs?: true;
  /** A moderator's mute. */
  muted_until?: number;
  /** They did not leave: our hand-over to them may have lifted that mute. */
  asHeir?: true;
  mute_all?: GroupValues['mute_all'];
  /** The id that the group had, and the policies that it had from us or from the vendor. */
  id?: string;
  given?: Policies;
}

/** Stands for the group itself among its remembered members. No user has this key. */
export const WHOLE_GROUP = '';

/** The records beside groups. Planned work on each is noted as a whole. */
export type WorkKind = 'accounts' | ExtraList;

export interface KnownState {
  users(keys: string[]): Map<string, KnownUser>;
  userKeyOf(id: string): string | undefined;
  /** Fetches groups together, and gives them out one by one. */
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

/** The values of the calls that went out and whose outcome is unknown. */
export function unanswered<V extends Values>({ sent, unsent }: Pick<Tracked<V>, 'sent' | 'unsent'>): V | undefined {
  return sent && unsent ? omit(sent, unsent) : sent;
}

export function isConfirmed(record: Pick<Tracked<Values>, 'confirmed'> | undefined, field: Override['field']): boolean {
  return record?.confirmed?.includes(field) === true;
}

/** Whether all of a record's values are owed, whatever the target holds, except those that are confirmed. */
export function hasNoBase({ status }: KnownUser | KnownMember): boolean {
  return status === 'pending' || status === 'different' || status === 'remaking' || status === 'updating';
}

export function confirmedValues<V extends Values>({ values, confirmed = [] }: Tracked<V>): V {
  return pick(
    values,
    confirmed.filter((field) => field !== PRESENCE),
  );
}

export function overrideOf(
  record: Pick<Tracked<Values>, 'overrides'> | undefined,
  field: Override['field'],
): Override | undefined {
  return record?.overrides?.find((override) => override.field === field);
}

/** Whether people on the target removed it, and that was settled or accepted. */
export function staysAbsent(record: Pick<Tracked<Values>, 'overrides'> | undefined): boolean {
  return overrideOf(record, PRESENCE)?.target === ABSENT;
}

export function hasAccount(user: KnownUser): boolean {
  return !staysAbsent(user) && (user.status !== 'creating' || user.reason === undefined);
}

/** A record's overrides without those of some fields, and with others. */
export function replaceOverrides(
  record: Pick<Tracked<Values>, 'overrides'> | undefined,
  isOutdated: (override: Override) => boolean,
  added: Override[] = [],
): Override[] | undefined {
  const kept = record?.overrides?.filter((old) => !isOutdated(old) && !added.some(({ field }) => field === old.field));
  return kept?.length || added.length > 0 ? [...(kept ?? []), ...added] : undefined;
}

/** Whether its removal was settled in the target's favour: a member who owns the group, a group that others joined. */
export function staysPresent(record: Pick<Tracked<Values>, 'overrides'> | undefined): boolean {
  return overrideOf(record, PRESENCE)?.target === PRESENT;
}

/** Whether an earlier run left a field of a user or member to be written. */
export function isUnfinished({ status, sent }: KnownUser | KnownMember, field: Field): boolean {
  return status === 'editing' ? field in (sent ?? {}) : status !== 'done';
}
