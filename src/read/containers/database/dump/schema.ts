// Applies the statements that define or change a table to the catalog.

import { say } from '../../../../lang/say.js';
import { choicesIn, clause, declare, ignoresCaseIn } from '../sql/declarations.js';
import { SqlTokens } from '../sql/tokens.js';
import type { Catalog, DumpTable } from './catalog.js';
import { readAlteration, readDefinition } from './definitions.js';
import type { DumpSession } from './session.js';

const CHANGES = ['INSERT', 'MERGE', 'UPDATE', 'DELETE', 'TRUNCATE'];

export class Schema {
  private readonly enums = new Map<string, string[] | undefined>();
  private readonly ignoresCase = new Map<string | undefined, boolean | undefined>();

  constructor(
    private readonly catalog: Catalog,
    private readonly session: DumpSession,
  ) {}

  /** Returns the table that the statement creates, if any. */
  apply(verb: string, tokens: SqlTokens, line: number): DumpTable | undefined {
    if (verb === 'CREATE') return this.create(tokens, line);
    if (verb === 'ALTER' && tokens.take('TABLE')) this.alter(tokens, line);
    else if (verb === 'DROP' && tokens.take('TABLE', 'VIEW')) this.drop(tokens, line);
    else if (verb === 'COMMENT' && tokens.take('ON')) this.comment(tokens);
    else if (CHANGES.includes(verb)) this.change(verb, tokens, line);
    else if (verb === 'WITH') this.changesWithin(tokens, line);
    else if (verb === 'DO') {
      const block = tokens.item().find(({ kind }) => kind === 'string')?.raw ?? '';
      this.changesWithin(new SqlTokens(Buffer.from(block, 'latin1'), tokens.syntax), line);
    } else if (verb === 'LOAD') {
      tokens.skipTo('TABLE');
      const table = this.named(tokens);
      if (table) table.obstacle ??= { message: say('dumps.obstacle.rowsElsewhere'), line };
    }
    return undefined;
  }

  /** Handles a change of rows, whose result only a server can compute. */
  private change(verb: string, tokens: SqlTokens, line: number): void {
    tokens.skip('LOW_PRIORITY', 'IGNORE', 'FROM', 'TABLE');
    const addsRows = tokens.take('INTO');
    const table = this.named(tokens);
    if (table && (addsRows || table.runs.length > 0))
      table.obstacle ??= { message: say('dumps.obstacle.rowsChanged', { verb }), line };
  }

  private changesWithin(tokens: SqlTokens, line: number): void {
    while (!tokens.ended) {
      const { key } = tokens.next();
      if (CHANGES.includes(key)) this.change(key, tokens, line);
    }
  }

  private named(tokens: SqlTokens): DumpTable | undefined {
    tokens.skip('IF', 'EXISTS', 'ONLY');
    return this.catalog.find(this.session.locate(tokens.path()));
  }

  /** Handles a CREATE of a unique index, a database or an enum type, which all affect columns. */
  private createOther(tokens: SqlTokens): undefined {
    if (tokens.peek().key === 'UNIQUE') {
      const item = tokens.item();
      const rest = clause(item, tokens, 'ON');
      const table = rest && this.named(rest);
      if (table) declare(item, tokens, table);
    } else if (tokens.take('DATABASE', 'SCHEMA')) {
      tokens.skip('IF', 'NOT', 'EXISTS');
      this.ignoresCase.set(tokens.name(), ignoresCaseIn(tokens.item(), tokens));
    } else if (tokens.take('TYPE')) {
      const name = this.session.locate(tokens.path()).join().toLowerCase();
      if (tokens.take('AS') && tokens.take('ENUM')) this.enums.set(name, choicesIn(tokens.group(), tokens));
    }
  }

  private create(tokens: SqlTokens, line: number): DumpTable | undefined {
    tokens.skip('OR', 'REPLACE', 'UNLOGGED');
    if (!tokens.take('TABLE')) return this.createOther(tokens);
    const keepsOld = tokens.take('IF') && tokens.take('NOT') && tokens.take('EXISTS');
    const path = this.session.locate(tokens.path());
    const old = this.catalog.exactly(path);
    if (old?.runs.length && !old.droppedAt) {
      if (!keepsOld) old.obstacle ??= { message: say('dumps.obstacle.createdTwice'), line };
      return undefined;
    }
    const table = this.catalog.add(path, line);
    table.defined = true;
    table.ignoresCase = this.ignoresCase.get(path.at(-2));
    table.isPartition = tokens.take('PARTITION') && tokens.take('OF');
    let parents: string[][] = [];
    if (table.isPartition) parents = [tokens.path()];
    else if (tokens.take('(')) parents = readDefinition(tokens, table);
    else table.obstacle = { message: say('dumps.obstacle.derived'), line };
    for (const parent of parents.toReversed().map((name) => this.catalog.find(this.session.locate(name)))) {
      if (!parent || parent === table) continue;
      if (table.isPartition) parent.children.push(table);
      else table.parents = [...(table.parents ?? []), parent.path];
      const inherited = new Set(parent.columns.map(({ name }) => name));
      const own = table.columns.filter(({ name }) => !inherited.has(name));
      table.columns = [...parent.columns.map((column) => ({ ...column })), ...own];
    }
    for (const column of table.columns)
      column.choices ??= this.enums.get(this.session.locate(column.type.split('.')).join().toLowerCase());
    this.catalog.count('columns', table.columns.length, line);
    return table;
  }

  private alter(tokens: SqlTokens, line: number): void {
    const table = this.named(tokens);
    if (!table) return;
    if (tokens.take('ATTACH') && tokens.take('PARTITION')) {
      const path = tokens.path();
      const partition = this.catalog.find(this.session.locate(path));
      if (!partition) {
        table.strayPartition = path.join('.');
        return;
      }
      partition.isPartition = true;
      table.children.push(partition);
    } else if (!readAlteration(tokens, table)) table.obstacle ??= { message: say('dumps.obstacle.altered'), line };
  }

  /** Dumps create an empty table in place of each view, and drop it later. */
  private drop(tokens: SqlTokens, line: number): void {
    do {
      tokens.skip('IF', 'EXISTS');
      const table = this.catalog.exactly(this.session.locate(tokens.path()));
      if (table?.runs.length) table.droppedAt = line;
      else if (table) this.catalog.remove(table);
    } while (tokens.take(','));
  }

  private comment(tokens: SqlTokens): void {
    const { key } = tokens.next();
    if (key !== 'TABLE' && key !== 'COLUMN') return;
    const path = tokens.path();
    const column = key === 'COLUMN' ? path.pop() : undefined;
    const table = this.catalog.find(this.session.locate(path));
    const subject = key === 'TABLE' ? table : table?.columns.find(({ name }) => name === column);
    tokens.skip('IS', 'E');
    if (subject && tokens.peek().kind === 'string') subject.comment = tokens.text(tokens.next());
  }
}
