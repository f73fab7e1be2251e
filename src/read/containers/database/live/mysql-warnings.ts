// MySQL and MariaDB end some results early, or cut a value, and say so only in a warning.
import type { DatabaseRow } from '../database.js';
import { type RunSql, TruncatedResultError } from './connection.js';

const TRUNCATIONS: ReadonlySet<number> = new Set([
  1931, // MariaDB's limits on the rounds of a recursion, and on the rows examined
  1969, // max_statement_time
  3024, // max_execution_time
  1317, // an interruption
  1260, // group_concat_max_len
  1301, // max_allowed_packet
  1265, // a value too long for its column of a recursive query
  1406,
  1139, // a regular expression that gave up, and matched nothing
]);

/** 1292 is a cast that cuts text, but also a harmless comparison. Only the cast names a type with a length. */
function isTruncation([level, code, text]: DatabaseRow): boolean {
  if (level === 'Error' || TRUNCATIONS.has(Number(code))) return true;
  return code === '1292' && /\b(?:CHAR|BINARY)\(\d+\)/.test(text ?? '');
}

/** Throws if the last result was truncated. Other warnings are about single values, such as a failed comparison. */
export async function checkWarnings(all: RunSql, isMariadb: boolean): Promise<void> {
  const listed = await all('SHOW WARNINGS');
  const [, code, text] = listed.find(isTruncation) ?? [];
  if (code) throw new TruncatedResultError({ code: Number(code), text: text ?? '' });
  // The list of warnings has a limit. MySQL's is low and cannot be raised, but MySQL fails if it drops rows.
  if (!isMariadb || listed.length === 0) return;
  const [[count] = []] = await all('SHOW COUNT(*) WARNINGS');
  if (Number(count) > listed.length) throw new TruncatedResultError(undefined);
}
