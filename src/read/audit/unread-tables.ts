// Accounts for the tables that no input reads.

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

/** The inputs that name one path, with what it holds and what each of them reads. */
export interface SourcePlan {
  label: string;
  found: JudgedTable[];
  inputs: { wishes: InputSettings; choice: ChosenTables }[];
}

/** To ignore a table called `role` would be to ignore such a column too, so it needs no naming. */
export function unreadTables({ found, inputs }: SourcePlan): JudgedTable[] {
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const columns = new Set(read.flatMap(({ profile }) => profile.columns.map(({ name }) => foldName(name))));
  const tables = new Set(read.map((table) => table.found));
  return found.filter((table) => !tables.has(table.found) && !(table.inDatabase && columns.has(foldName(table.name))));
}

export function pathOrName({ isWholeFile, path, name }: JudgedTable): string {
  return (isWholeFile && path) || name;
}

const isPart = ({ inDatabase, isWholeFile }: JudgedTable): boolean => !inDatabase && !isWholeFile;

/** Warnings; or under `strict`, a question. */
export function accountForTables(plan: SourcePlan): Finding[] | Asked {
  const all = plan.inputs.map(({ wishes }) => wishes);
  // A query may read any table.
  if (plan.inputs.some(({ choice, wishes }) => choice.question ?? wishes.input.query)) return [];
  const isGuessed = all.some(({ tables }) => !tables);
  const closed = all.some(({ input }) => input.read !== undefined);
  // An app gains tables all the time, so a reviewed config stops only for one that may hold records.
  const readsContacts = plan.inputs.some(({ choice }) => choice.tables.some(listsContacts));
  const mayHoldRecords = (table: JudgedTable): boolean =>
    table.messages === 'messages'
      ? all.some(({ messages }) => messages)
      : listsContacts(table)
        ? readsContacts
        : (table.holdsRecords ?? (table.holds !== 'other' && table.holds !== 'unknown'));
  // A file of contacts that is an input by itself is named as lost, and has no other table beside it to choose.
  const isLost = (table: JudgedTable): boolean =>
    (listsContacts(table) || table.messages !== undefined) && Boolean(table.isWholeFile) && !table.path;
  const unread = unreadTables(plan).filter(
    (table) =>
      !isLost(table) &&
      (isGuessed || !marksMessages(table)) &&
      !all.some((wishes) => isIgnored(table, wishes)) &&
      (isGuessed || (closed && mayHoldRecords(table))),
  );
  if (unread.length === 0 || !all[0]) return [];
  const [names, file] = [unread.map(pathOrName), plan.label];
  if (all.some(({ strict }) => strict))
    return { subject: { about: 'unnamed', what: 'table', names, closed }, input: keyOf(all[0].input), file };
  const warning = (tables: JudgedTable[], place: { file: string; line?: number | undefined }): Finding => {
    const message = say('tables.unread', {
      unread: someNames(tables.map(pathOrName)),
      isHidden: Boolean(tables[0]?.isHidden),
    });
    return {
      code: 'unread-content',
      severity: 'warning',
      file: place.file,
      line: place.line,
      message,
      remedy: say('tables.nameToRead'),
    };
  };
  // A sheet or a list has a place of its own.
  const [parts, rest] = [unread.filter(isPart), unread.filter((table) => !isPart(table))];
  return [...parts.map((table) => warning([table], table)), ...(rest.length > 0 ? [warning(rest, { file })] : [])];
}
