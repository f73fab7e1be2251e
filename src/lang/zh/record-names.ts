import type { NamedRecord } from '../en/record-names.js';

export function nameOf({ kind, group_id, user_id }: NamedRecord): string {
  if (kind === 'member') return `群组“${group_id}”的成员“${user_id}”`;
  return kind === 'user' ? `用户“${user_id}”` : `群组“${group_id}”`;
}
