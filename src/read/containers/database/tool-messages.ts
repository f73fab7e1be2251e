// What a tool prints for its user. `2>&1` and `docker exec -t` save it in the dump, among the statements.

import { statementAt } from './sql/syntax.js';

/** `error` is also any message of the tool that does not call itself a warning. */
export type MessageKind = 'warning' | 'error';

const PROGRAM = String.raw`(?:[A-Z]:\\[^:\n]*\\|[\w./-]*/)?(?:mysqldump|mariadb-dump|pg_dump|pg_dumpall|pg_restore)(?:\.exe)? ?: `;
const BY_PROGRAM = new RegExp(`^${PROGRAM}`);
/** mysqldump lacks the grant to list tablespaces, which costs no rows. It goes on, and exits with 0. */
const NO_TABLESPACES = "Error: '.*' when trying to dump tablespaces";
const WARNING = new RegExp(
  String.raw`^(?:${PROGRAM})*(?:\[(?:warning|note|info)\]|(?:warning|note|notice|info|hint|detail) ?[:!])|^${PROGRAM}(?:deprecated\b|${NO_TABLESPACES})`,
  'i',
);
const ERROR = /^(?:\w+ )?(?:error|fatal)(?: \d+| ?:)/i;
const FAILURE = /\b(?:errors?|fatal|failed|denied)\b/i;
/** A comment, a command of a client, a word that may bring rows, or a line that ends as lines of SQL do. */
const CODE = /^(?:--|#|\/\*|\\|\.dbconfig |(?:delimiter|insert|replace|copy|with)\b)|[;(]\s*$/i;
/** The question has no line end, so the dump may go on right after it. */
export const PROMPT = /^(?:Enter password|Password): /;

/** Whether the first line is a message of a dump tool that does not call itself a warning. */
export function isToolError(text: string): boolean {
  return BY_PROGRAM.test(text) && !WARNING.test(text);
}

/**
 * Judges the first line of `text`, which stands where a statement could start. A line with no label is a message only
 * if `isAmongMessages`, as the second line of a warning is, and if it is not SQL.
 */
export function messageKindOf(text: string, isAmongMessages: boolean): MessageKind | undefined {
  if (WARNING.test(text)) return 'warning';
  if (BY_PROGRAM.test(text) || ERROR.test(text)) return 'error';
  if (!isAmongMessages) return undefined;
  const [line = ''] = text.split('\n', 1);
  // Tools write their keywords in capitals, and a sentence has small letters in its first word.
  if (CODE.test(line) || /^[A-Z]{3,}(?:\s|$)/.test(line) || statementAt(Buffer.from(text), 0)) return undefined;
  return FAILURE.test(line) ? 'error' : 'warning';
}
