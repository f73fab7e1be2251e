// Detects a dump that is cut off between two statements. It is valid SQL, but lacks a closing mark of its tool.

import { say } from '../../../../lang/say.js';
import type { FaultMaker } from '../faults.js';
import type { DumpTool } from '../recognize.js';

/** An opening mark of a dump, and the closing mark that must follow. */
interface MarkPair {
  opens: RegExp;
  closes: RegExp;
  missing: string;
  /** The tools known to always write the closing mark, by their opening comment. */
  only?: RegExp;
  /** Each opening needs its own closing, as when dumps are joined into one file. */
  counted?: true;
}

const PAIRS: readonly MarkPair[] = [
  { opens: /^-- (?:MySQL|MariaDB) dump /, closes: /^-- Dump completed/, missing: '"-- Dump completed"', counted: true },
  ...['database', 'database cluster'].map((what) => ({
    opens: new RegExp(`^-- PostgreSQL ${what} dump[\r\n]`),
    closes: new RegExp(`^-- PostgreSQL ${what} dump complete`),
    missing: `"-- PostgreSQL ${what} dump complete"`,
    counted: true as const,
  })),
  { opens: /^SET @OLD_SQL_MODE\b/i, closes: /^SET SQL_MODE ?=.*@OLD_SQL_MODE/i, missing: 'SET SQL_MODE=@OLD_SQL_MODE' },
  {
    opens: /^SET @OLD_CHARACTER_SET_CLIENT\b/,
    closes: /^SET CHARACTER_SET_CLIENT=@OLD/,
    missing: 'SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT',
    only: /phpMyAdmin SQL Dump\s+-- version [4-9]/,
  },
  {
    opens: /^SET FOREIGN_KEY_CHECKS = 0/,
    closes: /^SET FOREIGN_KEY_CHECKS ?= ?1/,
    missing: 'SET FOREIGN_KEY_CHECKS = 1',
    only: /Navicat Premium/,
  },
  { opens: /^(?:BEGIN|START TRANSACTION)\b/i, closes: /^(?:COMMIT|END)\b/i, missing: 'COMMIT' },
];

export class DumpEnding {
  /** A mark that appears only at the end of a dump follows the last rows. */
  proven = false;
  private readonly pairs: { pair: MarkPair; open: number; isInner: boolean }[];
  private tables = 0;

  constructor(dumpTool: DumpTool) {
    const pairs = PAIRS.filter(({ only }) => only?.test(dumpTool.comments) ?? true);
    this.pairs = pairs.map((pair) => ({ pair, open: 0, isInner: false }));
  }

  /** Takes the start of a comment or a statement. */
  see(text: string): void {
    for (const state of this.pairs) {
      const { pair } = state;
      if (pair.opens.test(text)) {
        state.open = pair.counted ? state.open + 1 : 1;
        // Navicat wraps each table's rows in a transaction, so its COMMIT does not prove that the dump is complete.
        state.isInner = this.tables > 0 && !pair.counted;
      } else if (state.open > 0 && pair.closes.test(text)) {
        state.open--;
        this.proven ||= !state.isInner;
      }
    }
  }

  seeTable(): void {
    this.tables++;
    this.proven = false;
  }

  check(fault: FaultMaker, line: number): void {
    const unclosed = this.pairs.find(({ open }) => open > 0);
    if (!unclosed) return;
    const remedy = say('dumps.end.dumpOrRestoreMark');
    throw fault('truncated', say('dumps.end.lacksMark', { mark: unclosed.pair.missing }), remedy, line);
  }
}
