import type { VendorError } from './calls.js';
import type { ContactAction } from './contacts.js';
import type { Message } from './message.js';
import type { ContactKind, ContactValues, GroupValues, MemberValues, UserValues } from './records.js';

// Everything here is in the target's terms: its ids, its group kinds, and values as it stores them.

export interface Account {
  id: string;
  values: UserValues;
}

export interface Membership {
  id: string;
  values: MemberValues;
}

/** A group on the target. An empty field is '' or 0; one that the target does not show is left out. */
export interface GroupState {
  id: string;
  kind: string;
  values: GroupValues;
  /** By user id. Holds at least those of the queried ids who are members. */
  members: Map<string, MemberValues>;
  /** How many messages it holds, notices included, where the target tells. */
  messages?: number;
}

export interface GroupQuery {
  id: string;
  kind: string;
  size: number;
  /** Accounts that may be able to read the group, most likely first, for targets that need an acting user. */
  readers: string[];
  /** The values that will be compared, which tell the target what to fetch. */
  values: GroupValues;
  members: Membership[];
  /** List everyone, not only `members`. */
  whole: boolean;
  /** Some targets take a further call to confirm that a group is gone. */
  expectedGone?: true;
  /** Our group's creation time, or an upper bound. A group with another date has only reused its id. */
  made?: { createdAt?: number; createdBy?: number };
}

export interface GroupDraft {
  /** Left out when the server assigns it. */
  id?: string;
  kind: string;
  values: GroupValues;
  members: string[];
}

/** One kind of write to one group. */
export type Step =
  | { op: 'add'; members: Membership[] }
  | { op: 'promote' | 'demote' | 'remove'; members: Membership[] }
  | { op: 'transfer'; to: string }
  // In both edits `values` holds only what changes.
  | { op: 'edit-member'; id: string; values: MemberValues }
  | { op: 'edit-group'; values: GroupValues }
  | { op: 'dissolve' };

export type ItemResult = { outcome: 'already' } | { outcome: 'refused'; reason: Message };

/** By id, the items of a call that were already there or were refused. */
export type ItemResults = Map<string, ItemResult>;

export interface ListedGroup {
  id: string;
  name: string;
  owner: string;
  size?: number;
}

export interface CreatedGroup {
  id: string;
  results: ItemResults;
  /** Where the caller chooses ids: an upper bound on the creation time, by the vendor's clock. */
  createdBy?: number;
}

/** Follows the progress of a write, so that a run after a crash knows what was sent. */
export interface WriteWatcher {
  /** A call is about to go out: for the whole step, or for this member of it. */
  onSend(memberId?: string): void;
  /** This member is in the group, although the step goes on with others. */
  onJoined?(memberId: string): void;
}

export interface Contact {
  id: string;
  values: ContactValues;
}

/** An entry in a contact list on the target. An empty text is ''. */
export interface ContactState {
  values: ContactValues;
  /** Whether it has im-migrate's mark, where the vendor stores one. */
  isMarked?: boolean | undefined;
  /** Its creation time, by the vendor's clock and in its unit. Set where our writes cannot set that time. */
  madeAt?: number | undefined;
}

/** Whose list has the other person. */
export type ContactSides = Record<'own' | 'theirs', boolean>;

export interface ContactTarget {
  /** A whole list by id, or undefined if its owner has no account. Ids in `expected` keep that spelling. */
  read(kind: ContactKind, owner: string, expected?: string[]): Promise<Map<string, ContactState> | undefined>;
  /** By id, those of `others` who are on the list of `owner`, or have `owner` on theirs. */
  between(kind: ContactKind, owner: string, others: string[]): Promise<Map<string, ContactSides>>;
  /**
   * One call, which is never retried automatically. An edit holds only what changes. Returns the items that the vendor
   * did not confirm. The outcome of an item with `retry` is unknown.
   */
  write(
    kind: ContactKind,
    action: ContactAction,
    owner: string,
    contacts: Contact[],
    onSend?: () => void,
  ): Promise<Map<string, VendorError>>;
}

/** A message as a call carries it. `body` is JSON text in the target's own form, and `time` is in seconds. */
export interface SentMessage {
  from: string;
  time: number;
  random: number;
  body: string;
}

/** The target stores one message for each time, `random` and `seq`. `seq` also orders those of one second. */
export type DirectMessage = SentMessage & { seq: number };

export interface StoredMessage extends SentMessage {
  /** In a group: its position among all messages that the group has had, starting at 1. */
  seq: number;
  /** A `placeholder` has expired, was deleted or was never stored. Only `ordinary` is sure to show its body. */
  state: 'ordinary' | 'recalled' | 'notice' | 'placeholder';
  /** The target's key for a one-to-one message. */
  key: string;
}

export interface HistoryTarget {
  /** Unix seconds by the vendor's clock. */
  now(): number;
  /**
   * One call, which is never retried automatically. Returns each message's `seq` or why it was refused, or undefined if
   * the reply does not say. The last call adds the group to its members' lists of conversations.
   */
  append(
    group: Pick<GroupState, 'id' | 'kind'>,
    messages: SentMessage[],
    call: { isLast: boolean; onSend?(): void },
  ): Promise<(number | VendorError)[] | undefined>;
  /** One page, newest first, from `seq` down or from the newest. */
  readGroup(groupId: string, seq?: number): Promise<StoredMessage[]>;
  setUnread(groupId: string, member: string, count: number): Promise<void>;
  /** Safe to repeat: the target stores a key once. */
  sendDirect(to: string, message: DirectMessage, onSend?: () => void): Promise<void>;
  /** All that `reader` sees of a conversation from one second to another, both included. */
  readDirect(reader: string, peer: string, first: number, last: number): Promise<StoredMessage[]>;
  /** One call, which hides messages from `reader` alone. */
  hideDirect(reader: string, peer: string, keys: string[]): Promise<void>;
}

/** Translates operations into a vendor's calls. It neither paces nor retries: its gateway does. */
export interface Target {
  /** Absent where the vendor has neither friends nor blocks. */
  contacts?: ContactTarget;
  /** Absent where the vendor has no call that imports messages. */
  history?: HistoryTarget;
  /** Makes one harmless call, to distinguish an outage from a record that the vendor cannot handle. */
  ping(): Promise<void>;
  /** Returns the accounts that exist, with their profiles on request. Absent if the vendor has no such call. */
  readAccounts?(ids: string[], withProfiles: boolean): Promise<Map<string, UserValues>>;
  createAccounts(accounts: Account[]): Promise<ItemResults>;
  /** Changes the given fields, and no other. */
  updateAccount(account: Account): Promise<void>;
  /** An account's groups, or undefined if the vendor says it does not exist. For servers that assign group ids. */
  listJoined?(account: string): Promise<ListedGroup[] | undefined>;
  createGroup(draft: GroupDraft, onSend?: () => void): Promise<CreatedGroup>;
  apply(group: GroupState, step: Step, watcher?: WriteWatcher): Promise<ItemResults>;
  /** Approves or cancels any invitations by `inviter` that are still open. Present where adding only invites. */
  settleInvitations?(group: GroupState, inviter: string, invitees: string[], how: 'approve' | 'cancel'): Promise<void>;
  /** Returns the groups that exist. */
  readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>>;
}
