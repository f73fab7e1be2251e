// Checks the marks that mysqldump writes before and after each table's rows. With --force, it continues after a table
// fails and ends as usual, so a missing mark is the only sign of the failure.

import { say } from '../../../../lang/say.js';
import type { FaultMaker } from '../faults.js';
import type { SqlTokens } from '../sql/tokens.js';
import type { DumpSession } from './session.js';

interface Mark {
  opens: RegExp;
  closes: RegExp;
  missing: string;
  /** The statement's third token starts the name of a table. */
  isNamed?: true;
  /** Several tables may be open at once, and each has its own closing. */
  isPerTable?: true;
}

interface Opening {
  mark: Mark;
  table: string;
  line: number;
}

const LOCK: Mark = { opens: /^LOCK TABLES /i, closes: /^UNLOCK TABLES/i, missing: 'UNLOCK TABLES', isNamed: true };
const MARKS: readonly Mark[] = [
  LOCK,
  {
    opens: /^ALTER TABLE .+ DISABLE KEYS\b/,
    closes: /^ALTER TABLE .+ ENABLE KEYS\b/i,
    missing: 'ENABLE KEYS',
    isNamed: true,
    isPerTable: true,
  },
  { opens: /^(?:set autocommit=0$|SET @OLD_AUTOCOMMIT=)/, closes: /^COMMIT\b/i, missing: 'COMMIT' },
];
/** Only dump tools save the settings that they change. A hand-written script may leave a mark open. */
const BY_TOOL = /^SET @(?:OLD_|saved_cs_client)/;

export class DataMarks {
  /** The tables that a mark has named, each as its path joined by zero bytes. */
  readonly opened = new Set<string>();
  private readonly open = new Map<string, Opening>();
  private isByTool = false;

  constructor(
    private readonly session: DumpSession,
    private readonly fault: FaultMaker,
  ) {}

  /** Takes the start of a statement, and its first tokens if they are needed. */
  see(text: string, tokensOf: () => SqlTokens, line: number): void {
    this.isByTool ||= BY_TOOL.test(text);
    const mark = MARKS.find(({ opens, closes }) => opens.test(text) || closes.test(text));
    if (!mark) return;
    const opens = mark.opens.test(text);
    const path = mark.isNamed && (opens || mark.isPerTable) ? this.tableIn(tokensOf()) : [];
    const id = path.join('\0');
    const key = mark.isPerTable ? `${mark.missing}\0${id}` : mark.missing;
    const earlier = this.open.get(key);
    if (opens && earlier && this.isByTool) throw this.unclosed(earlier);
    if (opens) this.open.set(key, { mark, table: path.at(-1) ?? '', line });
    else this.open.delete(key);
    if (opens && id) this.opened.add(id);
  }

  /** Call this after the last statement. */
  check(): void {
    const opening = [...this.open.values()].find(({ mark }) => this.isByTool || mark === LOCK);
    if (opening) throw this.unclosed(opening);
  }

  private tableIn(tokens: SqlTokens): string[] {
    tokens.next();
    tokens.next();
    return this.session.locate(tokens.path());
  }

  private unclosed({ mark, table, line }: Opening): Error {
    const message = say('dumps.end.tableCut', { table, mark: mark.missing });
    return this.fault('truncated', message, say('dumps.end.dumpWithoutForce'), line);
  }
}
