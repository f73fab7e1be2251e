// Finds the tables and columns that a query names, from its tokens alone. SQLite does the real parsing.
import type { Database, DatabaseColumn, DatabaseTable } from './database.js';
import { quoteName } from './select.js';
import { UTF8 } from './sql/charsets.js';
import { SqlTokens } from './sql/tokens.js';
import { findTable, hasTable } from './tables.js';

export class QueryNames {
  /** The query's text, cut at the start of each token. */
  readonly pieces: string[] = [];
  /** Each token in lower case. A string keeps its quotes. */
  readonly words: string[] = [];
  /** The tables after FROM and JOIN, each with its name and aliases. */
  readonly tables = new Map<DatabaseTable, (string | undefined)[]>();

  constructor(query: string, source: Pick<Database, 'label' | 'tables'>) {
    const bytes = Buffer.from(query);
    const tokens = new SqlTokens(bytes, { dialect: 'sqlite', backslashes: false, charset: UTF8 });
    // For each open bracket, whether it is inside a FROM clause.
    const inFrom = [false];
    while (!tokens.ended) {
      const token = tokens.peek();
      const ahead = tokens.from(token);
      const name = inFrom.at(-1) && /^(?:from|join|[,(])$/.test(this.words.at(-1) ?? '') ? ahead.path().join('.') : '';
      if (token.kind !== 'mark' && hasTable(source, name)) {
        const table = findTable(source, name);
        tokens.path();
        ahead.take('AS');
        const aliases = [table.name.toLowerCase(), ahead.name().toLowerCase()];
        this.tables.set(table, [...(this.tables.get(table) ?? []), ...aliases]);
        this.pieces.push(`${quoteName(table.name, 'sqlite')} `);
        this.words.push('');
        continue;
      }
      const { key, kind } = tokens.next();
      if (key === '(') inFrom.push(inFrom.at(-1) === true && /^(?:from|join|[,(])$/.test(this.words.at(-1) ?? ''));
      else if (key === ')') inFrom.pop();
      else if (/^(?:FROM|SELECT|WHERE|GROUP|ORDER)$/.test(key)) inFrom.splice(-1, 1, key === 'FROM');
      this.pieces.push(bytes.toString('utf8', token.start, tokens.peek().start));
      this.words.push((kind === 'string' ? `'${token.raw}'` : tokens.text(token)).toLowerCase());
    }
  }

  /** The columns that the name at this token may mean, with or without its table before it. */
  columnsAt(start: number): DatabaseColumn[] {
    const { words } = this;
    const at = words[start + 1] === '.' ? start + 2 : start;
    const all = [...this.tables];
    const owners = words[at - 1] === '.' ? all.filter(([, aliases]) => aliases.includes(words[at - 2])) : [];
    const isAll = words[at] === '*' && /^(?:select|distinct|all|[,.])$/.test(words[at - 1] ?? '');
    const columns = (owners.length > 0 ? owners : all).flatMap(([table]) => table.columns);
    return columns.filter(({ name }) => isAll || words[at] === 'natural' || (name && name.toLowerCase() === words[at]));
  }

  /** The sets of columns that the query matches with each other. */
  joins(): DatabaseColumn[][] {
    const sets = this.words.map((word, at) => {
      if (word === 'using') return this.columnsAt(at + 2);
      const isSubquery = word === 'in' && this.words[at + 2] === 'select';
      const other = isSubquery ? at + (this.words[at + 3] === 'distinct' ? 4 : 3) : at + 1;
      const sides = word === '=' || isSubquery ? [this.columnsAt(at - 1), this.columnsAt(other)] : [];
      return sides.every((side) => side.length > 0) ? sides.flat() : [];
    });
    return sets.filter((set) => set.length > 1);
  }
}
