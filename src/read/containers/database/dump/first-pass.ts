// The first pass over a dump. It collects the tables and the positions of their rows, but does not parse the rows.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { DatabaseOptions } from '../database.js';
import type { FaultMaker } from '../faults.js';
import { DUMP_LIMITS } from '../limits.js';
import type { DumpTool } from '../recognize.js';
import type { Syntax } from '../sql/syntax.js';
import { SqlTokens } from '../sql/tokens.js';
import { RoutineBodies } from './bodies.js';
import { Catalog, type DumpTable, type RowRun } from './catalog.js';
import { DataMarks } from './data-marks.js';
import { DumpEnding } from './ending.js';
import { copyRun, insertRun } from './runs.js';
import { Schema } from './schema.js';
import { Sections } from './sections.js';
import { DumpSession } from './session.js';
import type { FollowingData, SplitterListener, Statement } from './splitter.js';

const RESTART = /\bsetval\s*\(|^alter\s[^;]*\brestart\b|\bincrement\s+by\s+(?!1\b)/i;
/** Enough bytes for the longest table name and the keywords around it. */
const OPENING_BYTES = 320;
const ROW_MODIFIERS = ['LOW_PRIORITY', 'HIGH_PRIORITY', 'DELAYED', 'IGNORE', 'OR', 'REPLACE', 'INTO'];

/** Whether the start of an INSERT or COPY has a space that SQL takes for a letter, as text from a web page does. */
function hasFalseSpace(bytes: Buffer): boolean {
  const opening = bytes.toString('utf8', 0, OPENING_BYTES).replace(/`[^`]*`|"[^"]*"|\[[^\]]*\]|\/\*.*?\*\//gs, '');
  return /^\W*(?:insert|replace|copy)\b/i.test(opening) && /^[^'(]*[^\S\t-\r ]/.test(opening);
}

export class FirstPass implements SplitterListener {
  readonly preamble: number;
  readonly catalog: Catalog;
  readonly ending: DumpEnding;
  readonly sections: Sections;
  /** The run of rows that is being skipped, if any. */
  run: RowRun | undefined;
  /** Statements that set a sequence, whose later ids are then unknown. */
  readonly restarts: { text: string; line: number }[] = [];
  private readonly session: DumpSession;
  private readonly schema: Schema;
  private readonly marks: DataMarks;
  private readonly bodies = new RoutineBodies();
  private head: Buffer | undefined;

  constructor(
    dumpTool: DumpTool,
    options: DatabaseOptions,
    private readonly fault: FaultMaker,
  ) {
    this.preamble = dumpTool.preamble;
    this.catalog = new Catalog(fault);
    this.ending = new DumpEnding(dumpTool);
    this.session = new DumpSession(dumpTool, options, fault);
    this.marks = new DataMarks(this.session, fault);
    this.sections = new Sections(dumpTool, this.catalog, this.session, this.marks.opened);
    this.schema = new Schema(this.catalog, this.session);
  }

  get syntax(): Syntax {
    return this.session.syntax;
  }

  comment(line: Buffer): void {
    const text = line.toString();
    this.ending.see(text);
    this.sections.see(text);
    const database = /^\\c(?:onnect)? +(?:-\S+ +)?(?:"dbname='(.*)'"|"(.*)"|(\S+))/.exec(text);
    if (database) this.session.database = database[1] ?? database[2] ?? database[3];
  }

  extend(end: number): void {
    if (this.run) this.run.end = end;
  }

  statement(statement: Statement): FollowingData {
    const { bytes, line } = statement;
    // The splitter misses a repeated INSERT whose start is split between two chunks.
    if (this.run && this.head?.equals(bytes.subarray(0, this.head.length))) {
      if (this.run.insert?.delimiter === statement.delimiter && statement.start - this.run.end < 3) {
        this.extend(statement.end);
        return this.head;
      }
    }
    this.run = undefined;
    this.head = undefined;
    if (this.bodies.holds(statement, this.syntax)) return undefined;
    const text = bytes.toString('latin1', 0, OPENING_BYTES);
    this.ending.see(text);
    // Its rows would otherwise be skipped in silence, as an unknown statement or as those of another table.
    if (hasFalseSpace(bytes)) throw this.fault('bad-dump', say('dumps.falseSpace'), say('dumps.replaceSpaces'), line);
    const tokens = new SqlTokens(bytes, this.syntax);
    const verb = tokens.next().key;
    if (verb === 'INSERT' || verb === 'REPLACE') return this.insert(tokens, statement);
    if (verb === 'COPY') return this.copy(tokens, statement);
    const tokensOf = (): SqlTokens => new SqlTokens(bytes, this.syntax);
    this.marks.see(text, tokensOf, line);
    this.sections.seeStatement(text, tokensOf);
    if (RESTART.test(bytes.toString()))
      this.restarts.push({ text: bytes.toString('utf8', 0, 400).toLowerCase(), line });
    if (verb === 'SET') this.session.set(tokens, line);
    else if (verb === 'USE') this.session.database = tokens.name();
    else if (verb === 'ROLLBACK') {
      const remedy = say('dumps.end.repairDatabase');
      throw this.fault('truncated', say('dumps.end.rolledBack'), remedy, line);
    } else {
      const created = this.schema.apply(verb, tokens, line);
      if (created) this.ending.seeTable();
      if (created && bytes.length >= DUMP_LIMITS.definition) {
        created.obstacle = { message: say('dumps.obstacle.longDefinition'), line };
      }
    }
    return undefined;
  }

  finish(line: number): void {
    if (this.bodies.openedAt) {
      throw this.fault('truncated', say('dumps.end.inRoutine'), undefined, this.bodies.openedAt);
    }
    this.ending.check(this.fault, line);
    this.marks.check();
  }

  private insert(tokens: SqlTokens, statement: Statement): FollowingData {
    tokens.skip(...ROW_MODIFIERS);
    const table = this.tableOf(tokens, statement.line);
    const run = this.add(table, statement, () => insertRun(tokens, table, statement, this.session.zone));
    this.head = run?.insert && Buffer.from(statement.bytes.subarray(0, run.insert.headLength));
    return this.head;
  }

  private copy(tokens: SqlTokens, statement: Statement): FollowingData {
    const table = this.tableOf(tokens, statement.line);
    this.add(table, statement, () => copyRun(tokens, table, statement));
    return /\bFROM\s+stdin\b/i.test(statement.bytes.toString('latin1')) ? 'copy' : undefined;
  }

  private tableOf(tokens: SqlTokens, line: number): DumpTable {
    const path = this.session.locate(tokens.path());
    return this.catalog.find(path) ?? this.catalog.add(path, line);
  }

  private add(table: DumpTable, { line }: Statement, read: () => RowRun | Message): RowRun | undefined {
    const width = table.columns.length;
    const run = read();
    this.ending.seeTable();
    this.catalog.count('columns', table.columns.length - width, line);
    if ('says' in run) table.obstacle ??= { message: run, line };
    else {
      this.catalog.count('runs', 1, line);
      run.firstId = table.firstId;
      table.runs.push(run);
      this.run = run;
    }
    return this.run;
  }
}
