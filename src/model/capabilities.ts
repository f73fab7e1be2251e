import type { ContactAction, ContactList } from './contacts.js';
import type { Message } from './message.js';
import type { ContactField, ContactKind, Field, GroupField, GroupType, GroupValues } from './records.js';
import type { GroupQuery, Step } from './target.js';
import type { Values } from './values.js';

/** The numbers that depend on the app's pricing plan. The config file can override each one. */
export interface Limits {
  /** Longest text by field. For keyed custom data it is the longest value. */
  text: Partial<Record<Field, number>>;
  /** Most items in one call. `create` is the members, besides the owner, that come with a new group. */
  batch: Record<'accounts' | 'accountReads' | 'create' | 'add' | 'roles' | 'remove', number>;
  /** Calls per second. `default` applies without --rate, `total` caps --rate, and the rest are by call name. */
  rate: { default: number; total: number; [call: string]: number };
  count: Record<
    'membersPerGroup' | 'membersPerLargeGroup' | 'groupsPerUser' | 'groupsPerOwner' | 'groupsPerDay',
    number
  > &
    Partial<Record<`${ContactList}PerUser`, number>>;
  seconds: {
    /** How long every worker waits once throttled. */
    pause: number;
    /** How long throttling must last before it counts as a used-up quota. */
    quota: number;
    /** How long one call may take. */
    timeout: number;
    /** How long every call may fail before the run stops. The waits between tries scale with it. */
    retry: number;
    /** How late a create call with no reply may still take effect. */
    settle: number;
  };
}

/** One of the target's own group types. */
export interface GroupKind {
  /** Its name in our model. */
  type: GroupType;
  admins: boolean;
  lacks: readonly Field[];
  /** The policy that the type itself imposes. */
  joinPolicy?: GroupValues['join_policy'];
  /** The join policy is sent, but the vendor does not promise to keep or enforce it. */
  looseJoinPolicy?: true;
  /** The default values of a new group or member, where they differ from the usual blank. */
  defaults?: Values;
  /** It has a separate member cap, which is also its default capacity. */
  large?: true;
  idPrefix?: string;
  /** Members see the messages from before they joined, with no change of settings. */
  showsEarlierHistory?: true;
  /** What the operator should know before making groups of this type. */
  notice?: Message;
}

export interface IdRules {
  accepted: RegExp;
  /** Accepted ids outside this pattern get a warning. */
  usual?: RegExp;
  /** The rule in words. */
  rule: Message;
}

/** How a target stores friends and blocks. Their caps and text limits are in its `limits`. */
export interface ContactRules {
  /** One call makes or ends a friendship for both people. */
  mutual: boolean;
  /** The fields that come with a new friend. The others take an edit. */
  addCarries: readonly ContactField[];
  mostFolders?: number;
  /** The most people in one call. `page` is that of a list, and `checks` are those of `between`. */
  batch: Record<ContactAction | 'page' | 'checks', number>;
  /** Without a `check`, `between` reads the owner's list, and for blocks also that of each other person. */
  calls: Record<ContactKind, Partial<Record<ContactAction | 'read' | 'check', string>>>;
}

/** A message body that the source gives in the target's own format, after validation. */
export interface ReadyBody {
  /** '' if it has no content. */
  body: string;
  /** The addresses of its media. */
  links: string[];
}

/** How a target imports history. `limits.text.body` is the longest body, `limits.rate.groupMessages` the rate. */
export interface HistoryRules {
  /** The most messages in one call. That of `readDirect` is what usually fits in a reply. */
  batch: Record<'append' | 'readGroup' | 'readDirect' | 'hideDirect', number>;
  calls: Record<'append' | 'readGroup' | 'setUnread' | 'sendDirect' | 'readDirect' | 'hideDirect', string>;
  /** The bytes of a one-to-one request besides the body and the two ids. They count against the body's limit. */
  directOverheadBytes: number;
  bodyOf(text: string): string;
  /** Returns the checked body, or why it is not valid. The reason never quotes the body. */
  checkBody(json: string): ReadyBody | Message;
  /** The same body with its media as links, if it has any that a group may refuse. */
  withMediaAsLinks(body: string): string | undefined;
  /** The part of a body that does not change when the target stores and returns it. */
  canonicalBody(body: string): string;
  /** The setting that shows members what was sent before they joined. */
  earlierHistorySwitch: Message;
}

/** What a target can hold and what its calls cost. Checks, plans, estimates and the docs all read this one table. */
export interface Capabilities {
  title: Message;
  limits: Limits;
  textUnit: 'bytes' | 'characters';
  /** Fields measured in bytes although the rest are in characters. */
  byteFields: readonly Field[];
  userIds: IdRules & { lowerCased: boolean };
  /** Absent when the server assigns group ids. `prefixed` is for the kinds that have an id prefix. */
  groupIds?: IdRules & { prefixed?: IdRules };
  needsOwner: boolean;
  /** A field that is not listed is lost. `unread` ones are written, but no call shows them. */
  fields: Partial<Record<Field, 'read' | 'unread'>>;
  /** For a value that the target lacks, the nearest one that is no more open. */
  nearest: Partial<Record<Field, Record<string, string>>>;
  /** Fallbacks: when a field is empty, it takes the value of this other field, which the target lacks. */
  fallbacks: Partial<Record<Field, Field>>;
  /** Set when custom data is a set of keys and values rather than one text. */
  customKeys?: { pattern: RegExp; most: Partial<Record<Field, number>> };
  timedMutes: boolean;
  canClearText: boolean;
  kinds: Record<string, GroupKind>;
  /** The kinds to try for each source type, most closed first. None means that the type cannot be imported. */
  kindsFor(type: GroupType | undefined, policy: GroupValues['join_policy']): readonly string[];
  /** Up to `assumed` members a group needs no explicit capacity. Above that, it gets the first step that fits. */
  capacity: { assumed: number; steps: readonly number[] };
  /** The documented sizes of a batch of new members, largest first. They are tried in turn when one is too big. */
  batchSteps: readonly number[];
  createCarries: readonly GroupField[];
  /** An admin is added as one, rather than promoted afterwards. */
  addCarriesRole: boolean;
  /** Creating an account overwrites the profile of one that exists, so accounts with a profile are looked up first. */
  accountsOverwrite: boolean;
  /** An account with no profile needs no read-back if one of its memberships is read back. */
  provedByMembership: boolean;
  /** A failed batch may be applied in part and refuse any repeat, so the group is read before the rest is sent. */
  rereadsAfterFailure: boolean;
  /** The kinds of group in which adding members may silently skip some, and the call that shows who was added. */
  silentDrops?: { kinds: readonly string[]; shownBy: string };
  /** A hand-over may take the former owner out of the group. */
  transferMayEvict: boolean;
  /** The vendor documents that a hand-over leaves the former owner an ordinary member. */
  transferDemotes: boolean;
  /** A hand-over may lift the new owner's mute. */
  transferMayUnmute: boolean;
  parallelWrites: boolean;
  /** The most groups and bytes in one read-back, and the largest group whose members come with it. */
  readPack: { groups: number; bytes: number; largestListed: number };
  calls: CallCosts;
  /** Absent where the vendor has neither friends nor blocks. */
  contacts?: ContactRules;
  /** Absent where the vendor has no call that imports messages. */
  history?: HistoryRules;
  /** The calls that notify users, with what the users see. */
  notifies: Record<string, Message>;
}

/** The calls that each operation makes when nothing goes wrong. */
export interface CallCosts {
  signIn: readonly string[];
  readAccounts?: string;
  readProfiles?: string;
  createAccounts: string;
  updateAccount: string;
  listJoined?: string;
  createGroup: string;
  forStep(step: Step, kind: string): string[];
  forRead(queries: readonly GroupQuery[]): string[];
  /** Whether a step notifies nobody, although its call is listed in `notifies`. */
  isSilent?(step: Step): boolean;
}

export function kindOf(capabilities: Capabilities, name: string): GroupKind {
  // An adopted group can have a type that im-migrate never creates.
  return capabilities.kinds[name] ?? { type: 'advanced', admins: true, lacks: [] };
}

export function mayDropMembers({ silentDrops }: Capabilities, kind: string): boolean {
  return silentDrops?.kinds.includes(kind) === true;
}

export function memberCap(capabilities: Capabilities, kind: string): number {
  const { membersPerGroup, membersPerLargeGroup } = capabilities.limits.count;
  return kindOf(capabilities, kind).large ? membersPerLargeGroup : membersPerGroup;
}

/** The most entries in each kind of list. */
export function contactCaps({ limits: { count } }: Capabilities): Partial<Record<ContactKind, number>> {
  return { friend: count.friendsPerUser, block: count.blocksPerUser };
}
