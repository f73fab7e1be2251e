// Checks for damage. SQLite trusts any page that looks valid, so swapped pages or lost cells silently drop rows.

import type Sqlite from 'libsql';
import { messageOf } from '../../../../model/errors.js';
import type { DatabaseRow } from '../database.js';
import { selectRows } from './rows.js';

/** SQLite's own message for damage, so that both are reported in the same way. */
const MALFORMED = 'database disk image is malformed';
/** The start of a message about damaged pages. Other messages are about constraints, and no rows are lost. */
const ABOUT_PAGES = '*** in database';

const DEFINITIONS =
  "SELECT name, iif(type = 'view', sql, NULL) FROM sqlite_schema WHERE type = 'view' OR (type = 'table' AND rootpage)";

/** The text's words, each between spaces, so that quotes and case do not matter. */
function wordsOf(text: string): string {
  return ` ${text.toLowerCase()} `.replace(/[^\p{L}\p{N}_]+/gu, ' ');
}

/** The tables that a statement may read, directly or through views. It goes by names, so it may list too many. */
function tablesOf(select: string, definitions: readonly DatabaseRow[]): string[] {
  const texts = new Set([wordsOf(select)]);
  const tables = new Set<string>();
  for (const words of texts) {
    for (const [name, view] of definitions) {
      if (!name || !words.includes(wordsOf(name))) continue;
      if (view) texts.add(wordsOf(view));
      else tables.add(name);
    }
  }
  return [...tables];
}

function isDamaged(db: Sqlite.Database, table: string): boolean {
  try {
    return (
      db.prepare('SELECT 1 FROM pragma_quick_check(?) WHERE instr(quick_check, ?)').all([table, ABOUT_PAGES]).length > 0
    );
  } catch (error) {
    // The check cannot run on a table that uses the application's own collation or function.
    if (/no such|unknown function/.test(messageOf(error))) return false;
    throw error;
  }
}

/** Returns a function that throws if a table behind a statement is damaged. Each table is checked once. */
export function damageCheck(db: Sqlite.Database, encoding: string): (select: string) => void {
  const definitions = [...selectRows(db, DEFINITIONS, 2, encoding, false)];
  const sound = new Set<string>();
  return (select) => {
    for (const table of tablesOf(select, definitions)) {
      if (!sound.has(table) && isDamaged(db, table)) throw new Error(MALFORMED);
      sound.add(table);
    }
  };
}
