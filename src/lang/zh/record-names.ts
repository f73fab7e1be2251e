import type { NamedRecord } from '../en/record-names.js';

export function nameOf({ kind, group_id, user_id, other_id, message_id }: NamedRecord): string {
  if (kind === 'message') return `消息“${message_id}”`;
  if (kind === 'friend') return `“${user_id}”的好友“${other_id}”`;
  if (kind === 'block') return `“${user_id}”对“${other_id}”的拉黑`;
  if (kind === 'member') return `群组“${group_id}”的成员“${user_id}”`;
  return kind === 'user' ? `用户“${user_id}”` : `群组“${group_id}”`;
}
