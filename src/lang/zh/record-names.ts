import type { NamedRecord } from '../en/record-names.js';

export function nameOf({ kind, group_id, user_id }: NamedRecord): string {
  if (kind === 'member') return `群组“${group_id}”的成员“${user_id}”`;
  return kind === 'user' ? `用户“${user_id}”` : `群组“${group_id}”`;
}

/** A name that Chinese follows: 腾讯云 IM needs a space, and 网易云信 none. */
export function spaceAfter(name: string): string {
  return /\w$/.test(name) ? `${name} ` : name;
}

/** The same for a value that follows Chinese, which may be a bare number or a quoted text. */
export function spaceBefore(value: string): string {
  return /^[\w-]/.test(value) ? ` ${value}` : value;
}
