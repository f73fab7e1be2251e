// Reads the start of an INSERT or a COPY, after the table's name. A returned message says why the rows are unreadable.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { Syntax } from '../sql/syntax.js';
import type { SqlTokens } from '../sql/tokens.js';
import type { DumpColumn, DumpTable, RowRun } from './catalog.js';
import type { Statement } from './splitter.js';

/** SQLite's hidden id of a row, which `.recover` and `.dump --preserve-rowids` write. Its values are not read. */
const ROW_ID: DumpColumn = { name: '', type: '' };

/** A column that is the INTEGER PRIMARY KEY is the row id under another name. */
function rowIdOf({ columns, primaryKey }: DumpTable, listed: string[]): DumpColumn {
  const key = primaryKey.join().toLowerCase();
  if (listed.some((name) => name.toLowerCase() === key)) return ROW_ID;
  return columns.find(({ name, type }) => type === 'integer' && name.toLowerCase() === key) ?? ROW_ID;
}

function listedColumns(names: string[], table: DumpTable, { dialect }: Syntax): readonly DumpColumn[] | Message {
  if (table.unnamed) return say('dumps.obstacle.someUnnamed');
  const exact = new Map(table.columns.map((column) => [column.name, column]));
  const folded = new Map(table.columns.map((column) => [column.name.toLowerCase(), column]));
  const columns: DumpColumn[] = [];
  for (const name of names) {
    let column = exact.get(name) ?? folded.get(name.toLowerCase());
    if (!column && table.defined && dialect === 'sqlite' && /^(?:rowid|_rowid_|oid)$/i.test(name))
      column = rowIdOf(table, names);
    if (!column) {
      if (table.defined) return say('dumps.obstacle.unknownColumn', { name });
      column = { name, type: '' };
      table.columns.push(column);
    }
    columns.push(column);
  }
  // A script may have very many runs, which then share one list.
  const last = table.runs.at(-1)?.columns;
  return last?.length === columns.length && last.every((column, at) => column === columns[at]) ? last : columns;
}

/** The columns of an INSERT that names none. It counts the first row's values, as some tools omit generated columns. */
function impliedColumns(tokens: SqlTokens, table: DumpTable): DumpColumn[] | Message {
  if (table.columns.length > 0 && !table.columns.some(({ generated }) => generated)) return table.columns;
  let width = 0;
  do width += tokens.item().length > 0 ? 1 : 0;
  while (tokens.take(','));
  if (table.columns.length === 0) {
    if (width === 0 || tokens.ended) return say('dumps.obstacle.unknownWidth');
    table.unnamed = true;
    table.columns = Array.from({ length: width }, (_, index) => ({ name: `column${index + 1}`, type: '' }));
  }
  return width < table.columns.length ? table.columns.filter(({ generated }) => !generated) : table.columns;
}

export function insertRun(
  tokens: SqlTokens,
  table: DumpTable,
  statement: Statement,
  zone: string | undefined,
): RowRun | Message {
  const names = tokens.take('(') ? tokens.names() : undefined;
  if (tokens.take('OVERRIDING')) {
    tokens.next();
    tokens.next();
  }
  if (!tokens.take('VALUES', 'VALUE') || tokens.peek().key !== '(') return say('dumps.obstacle.noValues');
  const insert = { headLength: tokens.next().start + 1, delimiter: statement.delimiter };
  const columns = names ? listedColumns(names, table, tokens.syntax) : impliedColumns(tokens, table);
  if ('says' in columns) return columns;
  const { start, end, line } = statement;
  return { start, end, line, columns, syntax: tokens.syntax, zone, insert };
}

export function copyRun(tokens: SqlTokens, table: DumpTable, { end, endLine }: Statement): RowRun | Message {
  const names = tokens.take('(') ? tokens.names() : undefined;
  if (!tokens.take('FROM') || !tokens.take('STDIN')) return say('dumps.obstacle.rowsElsewhere');
  if (!tokens.ended) return say('dumps.obstacle.copyOptions');
  if (!names && !table.defined) return say('dumps.obstacle.copyUnnamed');
  const columns = names
    ? listedColumns(names, table, tokens.syntax)
    : table.columns.filter(({ generated }) => !generated);
  if ('says' in columns) return columns;
  const syntax: Syntax = { ...tokens.syntax, dialect: 'postgres' };
  return { start: end, end, line: endLine, columns, syntax, zone: undefined };
}
