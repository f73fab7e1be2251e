// The tables of a dump, and where their rows are.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { FaultMaker } from '../faults.js';
import { DUMP_LIMITS } from '../limits.js';
import type { DeclaredColumn } from '../sql/declarations.js';
import type { Syntax } from '../sql/syntax.js';

export interface DumpColumn extends DeclaredColumn {
  /** The default, if it is a constant. A row that omits the column gets this value. */
  fallback?: string | undefined;
  generated?: boolean;
  /** How a row with no value here is numbered: after the highest so far, or by a sequence that ignores given ids. */
  counter?: 'highest' | 'sequence';
}

/** A run of rows: a byte range of the dump with rows of one table, all written in the same way. */
export interface RowRun {
  start: number;
  end: number;
  line: number;
  /** In the order of the values. */
  columns: readonly DumpColumn[];
  syntax: Syntax;
  zone: string | undefined;
  firstId?: DumpTable['firstId'];
  /** Absent for COPY. Each statement starts with `headLength` bytes, the last of which opens its first row. */
  insert?: { headLength: number; delimiter: Buffer };
}

/** A table as the first pass finds it. */
export interface DumpTable {
  path: string[];
  columns: DumpColumn[];
  primaryKey: string[];
  comment?: string | undefined;
  /** It has a CREATE TABLE. */
  defined: boolean;
  unnamed?: boolean;
  /** The default for text columns that declare no collation. */
  ignoresCase?: boolean | undefined;
  /** The first id that auto-increment gives. */
  firstId?: bigint | undefined;
  /** The line of a DROP that came after its rows. A later CREATE TABLE replaces it. */
  droppedAt?: number | undefined;
  runs: RowRun[];
  /** Its partitions, whose rows are this table's too. */
  children: DumpTable[];
  /** The paths of the tables that it inherits from, unless it is their partition. */
  parents?: string[][];
  isPartition?: boolean;
  /** A partition that is attached, and that the dump does not define as a table, as with a foreign one. */
  strayPartition?: string;
  /** Why the rows cannot be read without running the dump. It is an error only if the table is read. */
  obstacle?: { message: Message; line: number } | undefined;
}

/** The tables found so far in a dump, by path. */
export class Catalog {
  private readonly byPath = new Map<string, DumpTable>();
  private readonly byFoldedPath = new Map<string, DumpTable>();
  private readonly counts = { tables: 0, columns: 0, runs: 0 };

  constructor(private readonly fault: FaultMaker) {}

  get tables(): DumpTable[] {
    return [...this.byPath.values()];
  }

  exactly(path: string[]): DumpTable | undefined {
    return this.byPath.get(path.join('\0'));
  }

  find(path: string[]): DumpTable | undefined {
    return this.exactly(path) ?? this.byFoldedPath.get(path.join('\0').toLowerCase());
  }

  add(path: string[], line: number): DumpTable {
    this.count('tables', 1, line);
    const table: DumpTable = { path, columns: [], primaryKey: [], defined: false, runs: [], children: [] };
    this.byPath.set(path.join('\0'), table);
    this.byFoldedPath.set(path.join('\0').toLowerCase(), table);
    return table;
  }

  remove({ path }: DumpTable): void {
    this.byPath.delete(path.join('\0'));
    this.byFoldedPath.delete(path.join('\0').toLowerCase());
  }

  count(what: keyof Catalog['counts'], more: number, line: number): void {
    this.counts[what] += more;
    if (this.counts[what] <= DUMP_LIMITS[what]) return;

    const message = say('dumps.tooMany', { what, limit: DUMP_LIMITS[what] });
    throw this.fault('too-large', message, say('dumps.dumpFewer'), line);
  }
}

/** The table with its partitions, each once. */
export function familyOf(table: DumpTable): DumpTable[] {
  const family = new Set([table]);
  for (const member of family) for (const child of member.children) family.add(child);
  return [...family];
}
