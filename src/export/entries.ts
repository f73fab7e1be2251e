import type { ContactKind, ContactValues, UserValues } from '../model/records.js';
import type { GroupSnapshot } from '../model/source.js';
import type { ExportFormat } from './index.js';

/** A checked record on temporary disk. It is formatted later, as a CSV's columns depend on the rest of the export. */
export type ExportEntry =
  | { kind: 'user'; userId: string; values: UserValues }
  | { kind: 'group'; group: GroupSnapshot }
  | { kind: ContactKind; userId: string; others: [otherId: string, values: ContactValues][] }
  | { kind: 'contactsIncomplete' };

export function textOf(entry: ExportEntry, writer: ExportFormat): string {
  if (entry.kind === 'user') return writer.user(entry.userId, entry.values);
  if (entry.kind === 'group') return [...writer.group(entry.group)].join('');
  if (entry.kind === 'contactsIncomplete') return writer.contactsIncomplete();
  return entry.others.map(([otherId, values]) => writer.contact(entry.kind, entry.userId, otherId, values)).join('');
}
