import {
  type Field,
  FOREVER,
  type GroupField,
  type GroupValues,
  type MemberField,
  type MemberValues,
} from '../../model/records.js';
import {
  BLANKS,
  fieldsOf,
  formatKeyed,
  isCustomField,
  parseKeyed,
  type Value,
  type Values,
} from '../../model/values.js';
import { TENCENT_WORDS, toModel, toVendor, UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import { itemsOf, numberOf, type Reply, textOf } from '../reply.js';

// Converts between the model's fields and Tencent's.

export const GROUP_NAMES: Partial<Record<GroupField, string>> = {
  group_name: 'Name',
  owner: 'Owner_Account',
  created_at: 'CreateTime',
  introduction: 'Introduction',
  announcement: 'Notification',
  group_avatar: 'FaceUrl',
  max_members: 'MaxMemberNum',
  join_policy: 'ApplyJoinOption',
  invite_policy: 'InviteJoinOption',
  mute_all: 'MuteAllMember',
  group_custom: 'AppDefinedData',
};

/** The fields of a create call. No later call changes topics, and no documented filter shows them. */
export const CREATION_NAMES = { ...GROUP_NAMES, max_members: 'MaxMemberCount', support_topic: 'SupportTopic' };

export const MEMBER_NAMES: Partial<Record<MemberField, string>> = {
  role: 'Role',
  join_time: 'JoinTime',
  name_card: 'NameCard',
  muted_until: 'MuteUntil',
  notify: 'MsgFlag',
  member_custom: 'AppMemberDefinedData',
};

type Names = Partial<Record<Field, string>>;

const OLD_NAMES: Names = { mute_all: 'ShutUpAllMember', muted_until: 'ShutUpUntil' };

export function toBody(names: Names, values: Values): Reply {
  const body: Reply = {};
  for (const field of fieldsOf(values)) {
    const name = names[field];
    if (!name) continue;
    const value = values[field];
    if (isCustomField(field)) body[name] = [...parseKeyed(value)].map(([Key, Value]) => ({ Key, Value }));
    else body[name] = TENCENT_WORDS[field] ? toVendor(TENCENT_WORDS, field, value) : value;
  }
  return body;
}

function readValue(field: Field, given: unknown): Value | undefined {
  if (isCustomField(field)) {
    const entries = itemsOf(given).map(({ Key, Value }): [string, string] => [textOf(Key), textOf(Value)]);
    return formatKeyed(entries.filter(([, value]) => value !== ''));
  }
  if (TENCENT_WORDS[field]) return toModel(TENCENT_WORDS, field, given);
  if (field === 'muted_until') {
    const until = numberOf(given);
    // A permanent mute can come back overflowed, or as now plus its duration.
    return until && (until < 0 || until > FOREVER) ? FOREVER : until;
  }
  return BLANKS[field] === '' || field === 'group_name' || field === 'owner'
    ? textOf(given)
    : numberOf(given) || undefined;
}

function valuesIn<V extends Values>(names: Names, record: Reply, fields: readonly Field[] = fieldsOf(names)): V {
  const values: Values = {};
  for (const field of fields) {
    const value = readValue(field, record[names[field] ?? ''] ?? record[OLD_NAMES[field] ?? '']);
    if (value !== undefined) values[field] = value;
  }
  return values as V;
}

export function kindIn(info: Reply): string {
  return String(
    toVendor(TENCENT_WORDS, 'group_type', toModel(TENCENT_WORDS, 'group_type', info.Type)) ?? textOf(info.Type),
  );
}

export function groupValuesIn(info: Reply): GroupValues {
  const values = valuesIn<GroupValues>(GROUP_NAMES, info);
  return values.owner === UNRESOLVED_ACCOUNT ? { ...values, owner: '' } : values;
}

export function accountIn(record: Reply): string {
  return textOf(record.Member_Account ?? record.Account);
}

/** How many records of a member list have no account, although the group's size counts them. */
export function unresolvedIn(list: unknown): number {
  return itemsOf(list).filter((record) => accountIn(record) === UNRESOLVED_ACCOUNT).length;
}

/** Adds the records of a member list. Skips those with no account, or with no valid role (possibly non-members). */
export function addMembers(
  members: Map<string, MemberValues>,
  list: unknown,
  fields?: readonly Field[],
): Map<string, MemberValues> {
  for (const record of itemsOf(list)) {
    const values = valuesIn<MemberValues>(MEMBER_NAMES, record, fields);
    const account = accountIn(record);
    if (values.role && account !== UNRESOLVED_ACCOUNT) members.set(account, values);
  }
  return members;
}
