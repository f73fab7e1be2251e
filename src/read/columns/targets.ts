import { FIELDS, type Field, GROUP_FIELDS, MEMBER_FIELDS, type RecordKind, USER_FIELDS } from '../../model/records.js';

/** In `--map` and `--columns`: no column, or no field. */
export const SKIP = '-';

/** Columns that are not fields of the model but say something about its records. */
const EXTRAS = ['members', 'admins', 'groups', 'is_owner', 'is_admin', 'visibility', 'deleted', 'valid'] as const;

/** What only a recognised dump or an export can say. */
type Statement = 'record' | 'member_list' | 'member_count' | 'version' | 'stale';

/** What a column can be read as. */
export type Target = Field | (typeof EXTRAS)[number] | Statement;

export const TARGETS: readonly Target[] = [...FIELDS, ...EXTRAS];

/** Columns whose cells list ids. */
export const LIST_TARGETS: ReadonlySet<Target> = new Set(['members', 'admins', 'groups']);

export function isTarget(name: string): name is Target {
  return TARGETS.includes(name as Target);
}

const OWNERS = new Map<Target, RecordKind>([
  ...[...USER_FIELDS, 'groups' as const].map((target) => [target, 'user'] as const),
  ...[...GROUP_FIELDS, ...(['members', 'admins', 'visibility'] as const)].map((target) => [target, 'group'] as const),
  ...[...MEMBER_FIELDS, ...(['is_owner', 'is_admin'] as const)].map((target) => [target, 'member'] as const),
]);

/** The record that a target describes. Ids and marks such as `deleted` belong to none. */
export function recordOf(target: Target): RecordKind | undefined {
  return OWNERS.get(target);
}

const STATED: Partial<Record<Target, readonly Field[]>> = {
  members: ['user_id'],
  admins: ['user_id', 'role'],
  groups: ['group_id'],
  is_owner: ['role'],
  is_admin: ['role'],
  visibility: ['group_type', 'join_policy'],
};

export function fieldsStatedBy(target: Target): readonly Field[] {
  return STATED[target] ?? FIELDS.filter((field) => field === target);
}
