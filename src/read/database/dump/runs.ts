// Reads the start of an INSERT or a COPY, after the table's name. A string says why the rows cannot be read.
import { quote } from '../../../model/values.js';
import type { Tokens } from '../sql/tokens.js';
import type { DumpColumn, DumpTable, Run } from './catalog.js';
import type { Statement } from './splitter.js';

function listedColumns(names: string[], table: DumpTable): readonly DumpColumn[] | string {
  if (table.unnamed) return 'only some of its statements name their columns';
  const exact = new Map(table.columns.map((column) => [column.name, column]));
  const folded = new Map(table.columns.map((column) => [column.name.toLowerCase(), column]));
  const columns: DumpColumn[] = [];
  for (const name of names) {
    let column = exact.get(name) ?? folded.get(name.toLowerCase());
    if (!column) {
      if (table.defined) return `its rows have a column ${quote(name)} that its definition lacks`;
      column = { name, type: '' };
      table.columns.push(column);
    }
    columns.push(column);
  }
  // A script may have very many runs, which then share one list.
  const last = table.runs.at(-1)?.columns;
  return last?.length === columns.length && last.every((column, at) => column === columns[at]) ? last : columns;
}

/** Takes the first row's values. Some tools leave generated columns out without saying so. */
function impliedColumns(tokens: Tokens, table: DumpTable): DumpColumn[] | string {
  if (table.columns.length > 0 && !table.columns.some(({ generated }) => generated)) return table.columns;
  let width = 0;
  do width += tokens.item().length > 0 ? 1 : 0;
  while (tokens.take(','));
  if (table.columns.length === 0) {
    if (width === 0 || tokens.ended) return 'its first row does not show how many columns it has';
    table.unnamed = true;
    table.columns = Array.from({ length: width }, (_, index) => ({ name: `column${index + 1}`, type: '' }));
  }
  return width < table.columns.length ? table.columns.filter(({ generated }) => !generated) : table.columns;
}

export function insertRun(
  tokens: Tokens,
  table: DumpTable,
  statement: Statement,
  zone: string | undefined,
): Run | string {
  const names = tokens.take('(') ? tokens.names() : undefined;
  if (tokens.take('OVERRIDING')) {
    tokens.next();
    tokens.next();
  }
  if (!tokens.take('VALUES', 'VALUE') || tokens.peek().key !== '(') return 'an INSERT has no list of VALUES';
  const insert = { headLength: tokens.next().start + 1, delimiter: statement.delimiter };
  const columns = names ? listedColumns(names, table) : impliedColumns(tokens, table);
  if (typeof columns === 'string') return columns;
  const { start, end, line } = statement;
  return { start, end, line, columns, syntax: tokens.syntax, zone, insert };
}

export function copyRun(tokens: Tokens, table: DumpTable, { end, endLine }: Statement): Run | string {
  const names = tokens.take('(') ? tokens.names() : undefined;
  if (!tokens.take('FROM') || !tokens.take('STDIN')) return 'its rows are in another file';
  if (!tokens.ended) return 'its COPY has options';
  if (!names && !table.defined) return 'its COPY names no columns';
  const columns = names ? listedColumns(names, table) : table.columns.filter(({ generated }) => !generated);
  if (typeof columns === 'string') return columns;
  return {
    start: end,
    end,
    line: endLine,
    columns,
    syntax: { ...tokens.syntax, dialect: 'postgres' },
    zone: undefined,
  };
}
