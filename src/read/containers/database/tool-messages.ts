// Recognizes the messages of dump tools. `2>&1` and `docker exec -t` save them in the dump, among the statements.

import { statementAt } from './sql/syntax.js';

/** Any message of the tool that is not labelled as a warning is an `error`. */
export type MessageKind = 'warning' | 'error';

const PROGRAM = String.raw`(?:[A-Z]:\\[^:\n]*\\|[\w./-]*/)?(?:mysqldump|mariadb-dump|pg_dump|pg_dumpall|pg_restore)(?:\.exe)? ?: `;
const BY_PROGRAM = new RegExp(`^${PROGRAM}`);
/** mysqldump lacks the grant to list tablespaces. No rows are lost: it continues, and exits with 0. */
const NO_TABLESPACES = "Error: '.*' when trying to dump tablespaces";
const WARNING = new RegExp(
  String.raw`^(?:${PROGRAM})*(?:\[(?:warning|note|info)\]|(?:warning|note|notice|info|hint|detail) ?[:!])|^${PROGRAM}(?:deprecated\b|${NO_TABLESPACES})`,
  'i',
);
const ERROR = /^(?:\w+ )?(?:error|fatal)(?: \d+| ?:)/i;
const FAILURE = /\b(?:errors?|fatal|failed|denied)\b/i;
/** A comment, a command of a client, a word that may bring rows, or a line that ends as lines of SQL do. */
const CODE = /^(?:--|#|\/\*|\\|\.dbconfig |(?:delimiter|insert|replace|copy|with)\b)|[;(]\s*$/i;
/** The password prompt has no line end, so the dump may continue right after it. */
export const PROMPT = /^(?:Enter password|Password): /;

/** Whether the first line is a dump tool's message that is not labelled as a warning. */
export function isToolError(text: string): boolean {
  return BY_PROGRAM.test(text) && !WARNING.test(text);
}

/**
 * Classifies the first line of `text`, at a position where a statement could start. A line without a label is a message
 * only if it is not SQL and `isAmongMessages` is set, as for the second line of a warning.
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
