import { FIELDS, type RecordKind, type UserValues } from '../model/records.js';
import type { GroupSnapshot } from '../model/source.js';
import { CSV_BOM, type FlatValues, flatGroupRow, flatHeader, flatRow } from './flat-csv.js';
import { FORMAT_NAME, FORMAT_VERSION, LIST_COLUMN } from './format.js';

/** Turns records into text. One instance serves one export, from `header` to `footer`. */
export interface ExportFormat {
  header(): string;
  user(userId: string, values: UserValues): string;
  group(group: GroupSnapshot): Iterable<string>;
  footer(): string;
}

interface LineFormat extends Pick<ExportFormat, 'header' | 'footer'> {
  record(kind: RecordKind, values: FlatValues, list?: 'complete' | 'incomplete'): string;
}

/** Fixes the order of keys, so that equal models give equal bytes. */
const JSON_KEYS = ['type', ...FIELDS, LIST_COLUMN];

function jsonLines(): LineFormat {
  let records = 0;
  return {
    header: () => `${JSON.stringify({ type: 'header', format: FORMAT_NAME, version: FORMAT_VERSION })}\n`,
    record(type, values, list) {
      records++;
      return `${JSON.stringify({ type, ...values, [LIST_COLUMN]: list }, JSON_KEYS)}\n`;
    },
    footer: () => `${JSON.stringify({ type: 'end', records })}\n`,
  };
}

const flatCsv: LineFormat = {
  header: () => CSV_BOM + flatHeader(),
  record: (kind, values, list) => (list ? flatGroupRow(values, list) : flatRow(kind, values)),
  footer: () => '',
};

export function createExportFormat(format: 'jsonl' | 'csv'): ExportFormat {
  const { header, record, footer } = format === 'csv' ? flatCsv : jsonLines();
  return {
    header,
    footer,
    user: (userId, values) => record('user', { ...values, user_id: userId }),
    *group({ groupId, values, members, listComplete }) {
      yield record('group', { ...values, group_id: groupId }, listComplete ? 'complete' : 'incomplete');
      for (const member of members) {
        yield record('member', { ...member.values, group_id: groupId, user_id: member.userId });
      }
    },
  };
}
