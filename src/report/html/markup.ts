import { count } from '../../lang/format.js';
import { escaped, printable } from '../safe-text.js';

const LONGEST_TEXT = 600;
/** Invisible marks that change the text direction. `printable` covers the stronger controls. */
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/g;

/** Text that is known to be safe HTML. Anything else is escaped on its way into the page. */
export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` show nothing, so that a part can be written as `condition && html`...``. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

export function clip(text: string, longest = LONGEST_TEXT): string {
  return text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text;
}

function escapeText(text: string): string {
  return printable(clip(text))
    .replace(DIRECTION_MARKS, escaped)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return count(content);
  return typeof content === 'string' ? escapeText(content) : content.map(sourceOf).join('');
}

/** Escapes and shortens every string put into it, and writes numbers with thousands separators. */
export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  const pieces = literals.map((literal, index) => literal.replace(/\n\s*/g, '\n') + sourceOf(contents[index]));
  return new Markup(pieces.join(''));
}
