import { readFileSync, statSync } from 'node:fs';
import { messageOf, UsageError } from '../model/errors.js';

const MOST_BYTES = 64 << 20;

/** A config file or a list, as Notepad or Excel may have saved it. `what` names it in messages. */
export function readSmallFile(path: string, what: string, encoding?: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MOST_BYTES) throw new Error('it is over 64 MB');
    bytes = readFileSync(path);
  } catch (error) {
    throw new UsageError(`${what} ${path} cannot be read: ${messageOf(error)}`, 'Check the path and its permissions.');
  }
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  for (const label of marked ? [marked] : ['utf-8', ...(encoding ? [encoding] : [])]) {
    try {
      const text = new TextDecoder(label, { fatal: true }).decode(bytes);
      if (!text.includes('\0')) return text;
    } catch {
      // Not this encoding.
    }
  }
  throw new UsageError(`${what} ${path} is not UTF-8 text`, 'Save it as UTF-8.');
}

/** One id a line. */
export function readIdList(path: string, what: string, encoding: string | undefined): string[] {
  const ids = readSmallFile(path, what, encoding)
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .trim()
        .replace(/^=?"(.*)"$/, '$1')
        .trim(),
    )
    .filter(Boolean);
  if (ids.length === 0) throw new UsageError(`${what} ${path} is empty`, 'Write one id a line.');
  return [...new Set(ids)];
}
