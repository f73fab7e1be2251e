// Repairs UTF-8 that an application stored in MySQL's latin1 columns, where each byte became a character.
import { isUtf8 } from 'node:buffer';

export const DOUBLE_ENCODED = 'utf8-in-latin1';

/** The bytes 0x80 to 0x9f in MySQL's latin1: windows-1252, whose five gaps stand for themselves. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const LATIN1 = new RegExp(`^[\\0-\\x7f\\xa0-\\xff${HIGH}]*$`);

/** Returns the text unchanged unless all of it maps back to bytes that are valid UTF-8. */
export function undoDoubleEncoding(text: string): string {
  if (!/[\xc2-\xf4]/.test(text) || !LATIN1.test(text)) return text;
  const raw = text.replace(/[\u0100-\uffff]/g, (character) => String.fromCharCode(0x80 + HIGH.indexOf(character)));
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}
