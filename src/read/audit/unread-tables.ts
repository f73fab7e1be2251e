// Reports the tables that no input reads.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { someNames } from '../containers/some-names.js';
import { listsContacts } from '../infer/tables/choose-contacts.js';
import type { ChosenTables } from '../infer/tables/choose-tables.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { isIgnored } from '../infer/tables/table-names.js';
import type { InputSettings } from '../input-settings.js';
import { keyOf } from '../options.js';
import type { Asked } from '../questions/open-question.js';
import { foldName } from '../values/words.js';
import { marksMessages } from './audit-messages.js';

/** One opened path: the tables found in it, and the tables that each of its inputs reads. */
export interface SourceListing {
  label: string;
  found: JudgedTable[];
  inputs: { settings: InputSettings; choice: ChosenTables }[];
}

/** The unread tables, except database tables named like a read column: `--ignore role` would ignore both. */
export function unreadTables({ found, inputs }: SourceListing): JudgedTable[] {
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const columns = new Set(read.flatMap(({ profile }) => profile.columns.map(({ name }) => foldName(name))));
  const tables = new Set(read.map((table) => table.found));
  return found.filter((table) => !tables.has(table.found) && !(table.inDatabase && columns.has(foldName(table.name))));
}

export function pathOrName({ isWholeFile, path, name }: JudgedTable): string {
  return (isWholeFile && path) || name;
}

const isPart = ({ inDatabase, isWholeFile }: JudgedTable): boolean => !inDatabase && !isWholeFile;

/** Warnings about the unread tables, or a question under `strict`. */
export function reportUnreadTables(listing: SourceListing): Finding[] | Asked {
  const all = listing.inputs.map(({ settings }) => settings);
  // A query may read any table.
  if (listing.inputs.some(({ choice, settings }) => choice.question ?? settings.input.query)) return [];
  const isGuessed = all.some(({ tables }) => !tables);
  const closed = all.some(({ input }) => input.read !== undefined);
  // Apps add tables often, so a reviewed config stops only for a new table that may hold records.
  const readsContacts = listing.inputs.some(({ choice }) => choice.tables.some(listsContacts));
  const mayHoldRecords = (table: JudgedTable): boolean =>
    table.messages === 'messages'
      ? all.some(({ messages }) => messages)
      : listsContacts(table)
        ? readsContacts
        : (table.holdsRecords ?? (table.holds !== 'other' && table.holds !== 'unknown'));
  // A single file of contacts or messages is already reported as lost, and has no other table to choose.
  const isLost = (table: JudgedTable): boolean =>
    (listsContacts(table) || table.messages !== undefined) && Boolean(table.isWholeFile) && !table.path;
  const unread = unreadTables(listing).filter(
    (table) =>
      !isLost(table) &&
      (isGuessed || !marksMessages(table)) &&
      !all.some((settings) => isIgnored(table, settings)) &&
      (isGuessed || (closed && mayHoldRecords(table))),
  );
  if (unread.length === 0 || !all[0]) return [];
  const [names, file] = [unread.map(pathOrName), listing.label];
  if (all.some(({ strict }) => strict))
    return { subject: { about: 'unnamed', what: 'table', names, closed }, input: keyOf(all[0].input), file };
  const warning = (tables: JudgedTable[], { file, line }: { file: string; line?: number | undefined }): Finding => {
    const unread = someNames(tables.map(pathOrName));
    const message = say('tables.unread', { unread, isHidden: Boolean(tables[0]?.isHidden) });
    return { code: 'unread-content', severity: 'warning', file, line, message, remedy: say('tables.nameToRead') };
  };
  // Each sheet or list gets its own warning, with its own location.
  const [parts, rest] = [unread.filter(isPart), unread.filter((table) => !isPart(table))];
  return [...parts.map((table) => warning([table], table)), ...(rest.length > 0 ? [warning(rest, { file })] : [])];
}
