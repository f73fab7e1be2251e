export type SandboxVendor = 'tencent' | 'iflytek' | 'netease';

export const FAULTS = [
  'lost-reply',
  'bad-gateway',
  'bad-gateway-applied',
  'hang',
  'cut-off',
  'not-json',
  'internal',
  'throttle',
  'expire',
] as const;
export type Fault = (typeof FAULTS)[number];

export type Body = Record<string, unknown>;
export type Credentials = Record<string, string | undefined>;

export interface SandboxOptions {
  /** Default: any free port. The address is always 127.0.0.1. */
  port?: number;
  /** A journal file that keeps the contents between runs. */
  store?: string;
  /** Values may be given as text, as they come from a command line. */
  settings?: Record<string, unknown>;
  /** Where the vendor's id and key are both given, they replace the made-up ones. */
  credentials?: Credentials;
}

export interface CallRecord {
  name: string;
  /** `performance.now()` on arrival. */
  at: number;
  write: boolean;
  /** The vendor's code; the HTTP status where the call never reached the vendor; -1 for a hang that did nothing. */
  code: number;
  /** Whether users would have seen a notice. */
  notified: boolean;
  fault?: string;
}

export interface InterceptedCall {
  name: string;
  write: boolean;
  body: Body;
}

export type Interception = Fault | { code: number; message?: string } | undefined;

export type Role = 'owner' | 'admin' | 'member';
/** Tencent keeps custom data by key; the others keep one text. */
export type CustomData = string | Record<string, string>;

export interface UserContents {
  name: string;
  avatar: string;
  custom: string;
}

export interface MemberContents {
  role: Role;
  joinTime: number;
  nameCard: string;
  /** Seconds; 0 when not muted, 4294967295 when muted forever. */
  mutedUntil: number;
  notify: string | number;
  custom: CustomData;
}

export interface GroupContents {
  id: string;
  type: string;
  name: string;
  owner: string;
  introduction: string;
  announcement: string;
  avatar: string;
  capacity: number;
  createdAt: number;
  /** By the vendor's own field names. */
  settings: Record<string, number | CustomData>;
  /** Users whose invitation or application is still open. */
  invited: string[];
  members: Record<string, MemberContents>;
}

export interface FriendContents {
  remark: string;
  folders: string[];
  /** Seconds. */
  addedAt: number;
  /** Tencent's `AddSource`; empty on NetEase. */
  source: string;
}

export interface Contents {
  users: Record<string, UserContents>;
  groups: GroupContents[];
  /** By owner, then by friend. Like `blocks`, it holds only the owners who have any. */
  friends: Record<string, Record<string, FriendContents>>;
  blocks: Record<string, string[]>;
}

export interface GroupMessageContents {
  seq: number;
  from: string;
  /** Seconds. */
  time: number;
  random: number;
  /** The `MsgBody`, even of a message that reads no longer show. Empty for a notice. */
  body: Body[];
  kind: 'imported' | 'live' | 'notice';
  isRecalled: boolean;
  isExpired: boolean;
}

export interface DirectMessageContents {
  from: string;
  to: string;
  /** Seconds. */
  time: number;
  seq: number;
  random: number;
  body: Body[];
  /** The `CloudCustomData`. */
  custom: string;
  kind: 'imported' | 'live';
  isRecalled: boolean;
  /** The sides that no longer see it, sorted. An expired message is hidden from both. */
  hiddenFrom: string[];
}

export interface History {
  /** Every group, with its messages by seq. */
  groups: Record<string, GroupMessageContents[]>;
  /** By time, then seq. */
  direct: DirectMessageContents[];
  /** By group, then by member, zeros included. */
  unread: Record<string, Record<string, number>>;
}

export interface Sandbox {
  url: string;
  /** Every variable that a client needs. */
  env: Record<string, string>;
  /** Merges settings while running; `undefined` restores a default. */
  configure(settings: Record<string, unknown>): void;
  contents(): Contents;
  /** Empty for a vendor that keeps no messages. */
  history(): History;
  calls: CallRecord[];
  /** Runs after a call took effect and before its reply is sent. */
  onCall?: (call: CallRecord) => void;
  /** Picks a fault or an error code for a call that passed the credential and rate checks. */
  intercept?: (call: InterceptedCall) => Interception;
  /** Applies a call with no HTTP, credentials, rate, fault or log entry. 64-bit numbers come back as text. */
  call(name: string, body: Body): Body;
  expireCredentials(): void;
  /** Rejects if the store could not be written or a hook threw. */
  close(): Promise<void>;
}
