import type { Message } from '../../model/message.js';
import type { Problem } from '../../model/source.js';

/** Text that is used exactly as it is: not trimmed, and not read as NULL or a formula. */
export class Literal {
  constructor(readonly text: string) {}
}

/** An unreadable value with the reason, before its field is known. */
export class Flaw {
  constructor(
    readonly code: Problem['code'],
    readonly value: string,
    readonly message: Message,
    readonly remedy?: Message,
  ) {}
}

/** A spreadsheet number that is usable as a time or as text, but cannot be the id that was typed. */
export class Numeral extends Flaw {
  /** `exact` is the day number of a date, including fractions of a second. */
  constructor(
    text: string,
    message: Message,
    readonly exact?: string,
  ) {
    super('ruined-id', text, message);
  }
}

/** Null is a stated NULL; undefined is a cell that the row does not have. */
export type Cell = string | Literal | Flaw | null | undefined;

const NULL_WORDS: ReadonlySet<string> = new Set([
  'NULL',
  'null',
  '\\N',
  '(null)',
  '(NULL)',
  '(Null)',
  '<null>',
  '[NULL]',
  '#N/A',
]);
/** These could be somebody's nickname, so they count as empty only where text is not expected. */
const PLACEHOLDER = /^(?:-+|—|\/|n\/?a|nan|nat|none|nil|null|undefined|unknown|无|未知|空)$/i;
const PADDING = /^[\s\u200b\u200e\u200f\u202a-\u202e\u2060]$/;

export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** Trims whitespace, and the invisible characters that are often pasted with an id. */
export function trimPadding(text: string): string {
  const isPadding = (at: number): boolean => {
    const code = text.charCodeAt(at);
    return (code <= 32 || code >= 0xa0) && PADDING.test(text.charAt(at));
  };
  let start = 0;
  let end = text.length;
  while (start < end && isPadding(start)) start++;
  while (end > start && isPadding(end - 1)) end--;
  return text.slice(start, end);
}

/** Undoes what database clients and spreadsheet exporters do to a cell: NULL words, `="007"` and protective tabs. */
export function tableCell(raw: string): string | null {
  const text = raw.charCodeAt(0) === 9 || raw.charCodeAt(raw.length - 1) === 9 ? raw.trim() : raw;
  if (text.length <= 6 && NULL_WORDS.has(text)) return null;
  if (text.charCodeAt(0) === 61 && /^="[^"]*(?:""[^"]*)*"$/.test(text.slice(0, 4096))) {
    return text.slice(2, -1).replaceAll('""', '"');
  }
  return text;
}

export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return cell instanceof Literal ? cell.text : (cell?.value ?? '');
}
