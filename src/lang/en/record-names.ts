import type { CountedKind } from '../../model/records.js';

/** A record, in the source's ids. */
export interface NamedRecord {
  kind: CountedKind;
  message_id?: string;
  group_id?: string;
  user_id?: string;
  other_id?: string;
}

export function nameOf({ kind, group_id, user_id, other_id, message_id }: NamedRecord): string {
  if (kind === 'message') return `message "${message_id}"`;
  if (kind === 'friend') return `friend "${other_id}" of "${user_id}"`;
  if (kind === 'block') return `the block of "${other_id}" by "${user_id}"`;
  return kind === 'member' ? `"${user_id}" in "${group_id}"` : `${kind} "${user_id ?? group_id}"`;
}
