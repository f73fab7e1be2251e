import {
  CONTACT_FIELDS,
  FIELDS,
  type Field,
  FOREVER,
  GROUP_FIELDS,
  MEMBER_FIELDS,
  MESSAGE_FIELDS,
  type RecordKind,
  USER_FIELDS,
} from '../model/records.js';
import type { Values } from '../model/values.js';

/** In `--map` and `--columns`: no column, or no field. */
export const SKIP = '-';

/** Targets that are not fields of the model, but give information about a record. */
const EXTRAS = [
  'creator',
  'members',
  'admins',
  'owners',
  'outsiders',
  'groups',
  'member_count',
  'is_owner',
  'is_admin',
  'visibility',
  'deleted',
  'valid',
  'deactivated',
  'user_alias',
  'group_alias',
  'friends',
  'blocks',
] as const;

/** Extra targets for a row of friends or blocks. */
const CONTACT_EXTRAS = ['folder_id', 'reverse_remark', 'blocker', 'actor'] as const;

/** Extra targets for the row of a message or of a private conversation. */
const MESSAGE_EXTRAS = ['conversation_id', 'participant_id', 'chat_type', 'payload', 'recalled'] as const;

const OWN_MESSAGE_FIELDS = MESSAGE_FIELDS.filter((field) => field !== 'group_id');

/** Every field that an input may state. */
export const ALL_FIELDS: readonly Field[] = [
  ...FIELDS,
  ...CONTACT_FIELDS.friend,
  ...CONTACT_FIELDS.block,
  ...OWN_MESSAGE_FIELDS,
];

/** Metadata that exports give about their records. Users need not type these, but `init` writes the first three. */
const STATEMENTS = ['record', 'member_list', 'list_total', 'version', 'stale'] as const;

/** A target: anything that a column can be read as. */
export type Mappable =
  | Field
  | (typeof EXTRAS)[number]
  | (typeof CONTACT_EXTRAS)[number]
  | (typeof MESSAGE_EXTRAS)[number]
  | (typeof STATEMENTS)[number];

export const MAPPABLE: readonly Mappable[] = [...ALL_FIELDS, ...EXTRAS, ...CONTACT_EXTRAS, ...MESSAGE_EXTRAS];

const OF_CONTACTS = new Set<Mappable>([...CONTACT_FIELDS.friend, ...CONTACT_FIELDS.block, ...CONTACT_EXTRAS]);

/** Whether the target belongs only in a table of friends, blocks or folders. */
export function isOfContacts(target: Mappable): boolean {
  return OF_CONTACTS.has(target);
}

const OF_MESSAGES = new Set<Mappable>([...OWN_MESSAGE_FIELDS, ...MESSAGE_EXTRAS]);

/** Whether the target belongs only in a table of messages or of conversation participants. */
export function isOfMessages(target: Mappable): boolean {
  return OF_MESSAGES.has(target);
}

/** Whether the target is a list of a user's friends or blocked users. */
export function isContactList(target: Mappable): boolean {
  return target === 'friends' || target === 'blocks';
}

/** Columns whose cells list ids. */
export const LIST_TARGETS: ReadonlySet<Mappable> = new Set(['members', 'admins', 'owners', 'groups']);

/** The values that the name of a list implies for every member in it. */
export const LISTED_AS: Readonly<Partial<Record<string, Values>>> = {
  admins: { role: 'admin' },
  owners: { role: 'owner' },
  owner: { role: 'owner' },
  mutes: { muted_until: FOREVER },
};

export function isMappable(name: string): name is Mappable {
  return [...MAPPABLE, ...STATEMENTS.slice(0, 3)].includes(name as Mappable);
}

const OWNERS = new Map<Mappable, RecordKind>([
  ...[...USER_FIELDS, ...(['groups', 'friends', 'blocks'] as const)].map((target) => [target, 'user'] as const),
  ...[...GROUP_FIELDS, ...(['creator', 'members', 'admins', 'owners', 'visibility'] as const)].map(
    (target) => [target, 'group'] as const,
  ),
  ...[...MEMBER_FIELDS, ...(['is_owner', 'is_admin'] as const)].map((target) => [target, 'member'] as const),
]);

/** The record that a target describes. Ids and marks such as `deleted` belong to none. */
export function recordOf(target: Mappable): RecordKind | undefined {
  return OWNERS.get(target);
}

const STATED: Partial<Record<Mappable, readonly Field[]>> = {
  creator: ['owner'],
  members: ['user_id'],
  admins: ['user_id', 'role'],
  owners: ['user_id', 'role'],
  groups: ['group_id'],
  friends: ['friend_id'],
  blocks: ['blocked_id'],
  blocker: ['blocked_id'],
  reverse_remark: ['remark'],
  payload: ['text', 'media_url'],
  is_owner: ['role'],
  is_admin: ['role'],
  visibility: ['group_type', 'join_policy'],
};

/** The model fields that a column of this target provides. */
export function fieldsStatedBy(target: Mappable): readonly Field[] {
  return STATED[target] ?? ALL_FIELDS.filter((field) => field === target);
}
