import type { RecordKind } from '../../model/records.js';

/** A record, in the source's ids. */
export interface NamedRecord {
  kind: RecordKind;
  group_id?: string;
  user_id?: string;
}

export function nameOf({ kind, group_id, user_id }: NamedRecord): string {
  return kind === 'member' ? `"${user_id}" in "${group_id}"` : `${kind} "${user_id ?? group_id}"`;
}
