import { z } from 'zod';

/** The `muted_until` of a mute that never ends. */
export const FOREVER = 4294967295;

const id = z.string().min(1);
const text = z.string().optional();
/** Unix seconds. An unknown time is left out, never 0. */
const time = z.int().positive().optional();
const whoMay = z.enum(['admins', 'all']).optional();

export const roleSchema = z.enum(['owner', 'admin', 'member']);

export const groupTypeSchema = z.enum([
  'private',
  'public',
  'chatroom',
  'community',
  'avchatroom',
  'bchatroom',
  'discussion',
  'advanced',
  'super',
]);

export const userSchema = z.object({
  user_id: id,
  user_name: text,
  user_avatar: text,
  user_custom: text,
});

export const groupSchema = z.object({
  group_id: id,
  group_name: text,
  group_type: groupTypeSchema.optional(),
  owner: id.optional(),
  created_at: time,
  introduction: text,
  announcement: text,
  group_avatar: text,
  max_members: z.int().positive().optional(),
  /** How a stranger gets in: at will, by an approved application, or not at all. */
  join_policy: z.enum(['open', 'approval', 'closed']).optional(),
  /** Who may invite: any member, any member subject to approval, admins alone, or nobody. */
  invite_policy: z.enum(['all', 'approval', 'admins', 'none']).optional(),
  mute_all: z.enum(['none', 'members', 'all']).optional(),
  group_custom: text,
  /** A second extension field, which only the server may write. */
  group_server_custom: text,
  invitee_consent: z.enum(['needed', 'none']).optional(),
  /** Who may edit the profile. */
  update_policy: whoMay,
  /** Who may edit `group_custom`. */
  custom_policy: whoMay,
  /** Whether a community is divided into topics. */
  support_topic: z.enum(['on', 'off']).optional(),
});

export const memberSchema = z.object({
  group_id: id,
  user_id: id,
  role: roleSchema.optional(),
  join_time: time,
  name_card: text,
  muted_until: time,
  /** What alerts the member: everything, nothing, admins' messages, mentions; `discard` also stops delivery. */
  notify: z.enum(['all', 'none', 'admins', 'mentions', 'discard']).optional(),
  unread: z.int().positive().optional(),
  member_custom: text,
});

export const friendSchema = z.object({
  user_id: id,
  friend_id: id,
  /** What `user_id` calls the friend. Nobody else sees it. */
  remark: text,
  /** The folder that `user_id` keeps the friend in, or a JSON list of several. */
  friend_group: text,
  added_at: time,
});

export const blockSchema = z.object({ user_id: id, blocked_id: id });

export type Role = z.infer<typeof roleSchema>;
export type GroupType = z.infer<typeof groupTypeSchema>;
export type User = z.infer<typeof userSchema>;
export type Group = z.infer<typeof groupSchema>;
export type Member = z.infer<typeof memberSchema>;
export type Friend = z.infer<typeof friendSchema>;
export type Block = z.infer<typeof blockSchema>;

export type UserValues = Omit<User, 'user_id'>;
export type GroupValues = Omit<Group, 'group_id'>;
export type MemberValues = Omit<Member, 'group_id' | 'user_id'>;

/** The values of a friend. A block has none. */
export type ContactValues = Omit<Friend, 'user_id' | 'friend_id'>;
export type UserField = keyof UserValues;
export type GroupField = keyof GroupValues;
export type MemberField = keyof MemberValues;
export type ContactField = keyof ContactValues;
export type MessageField = (typeof MESSAGE_FIELDS)[number];
export type Field = keyof User | keyof Group | keyof Member | keyof Friend | keyof Block | MessageField;
/** The kinds that every run migrates. */
export type RecordKind = 'user' | 'group' | 'member';
export type ContactKind = 'friend' | 'block';
/** The kinds that are compared with the target and kept in sync. */
export type AnyKind = RecordKind | ContactKind;
/** Messages are counted like those, but are only ever appended. */
export type CountedKind = AnyKind | 'message';

export const USER_FIELDS: readonly UserField[] = userSchema.omit({ user_id: true }).keyof().options;
export const GROUP_FIELDS: readonly GroupField[] = groupSchema.omit({ group_id: true }).keyof().options;
export const MEMBER_FIELDS: readonly MemberField[] = memberSchema
  .omit({ group_id: true, user_id: true })
  .keyof().options;

/** Every field of users, groups and members, in the column order of a flat table. */
export const FIELDS: readonly Field[] = ['group_id', 'user_id', ...MEMBER_FIELDS, ...USER_FIELDS, ...GROUP_FIELDS];

/** The fields of each kind of contact, beside `user_id`. */
export const CONTACT_FIELDS: Readonly<Record<ContactKind, readonly Field[]>> = {
  friend: friendSchema.omit({ user_id: true }).keyof().options,
  block: blockSchema.omit({ user_id: true }).keyof().options,
};

/** The fields of a chat message. It has either `group_id` or `recipient_id`. */
export const MESSAGE_FIELDS = [
  'message_id',
  'sender_id',
  'group_id',
  'recipient_id',
  'sent_at',
  'text',
  'message_type',
  'media_url',
  'body',
] as const;

// Sets of strings, so that a column's name can be looked up before it is known to be a field.
export const ID_FIELDS: ReadonlySet<string> = new Set<Field>([
  'group_id',
  'user_id',
  'owner',
  'friend_id',
  'blocked_id',
  'message_id',
  'sender_id',
  'recipient_id',
]);
export const TIME_FIELDS: ReadonlySet<string> = new Set<Field>(['created_at', 'join_time', 'muted_until', 'added_at']);
