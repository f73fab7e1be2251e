import { readFileSync, statSync } from 'node:fs';
import { reasonOf, say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';

const MOST_MEGABYTES = 64;

/** A config file or a list, as Notepad or Excel may have saved it. `what` names it in messages. */
export function readSmallFile(path: string, what: string, encoding?: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MOST_MEGABYTES << 20)
      throw new UsageError(say('config.file.tooLarge', { megabytes: MOST_MEGABYTES }));
    bytes = readFileSync(path);
  } catch (error) {
    throw new UsageError(
      say('config.file.unreadable', { what, path, cause: reasonOf(error) }),
      say('config.file.checkPath'),
    );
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
  throw new UsageError(say('config.file.notText', { what, path }), say('config.file.saveAsUtf8'));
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
  if (ids.length === 0) throw new UsageError(say('config.file.empty', { what, path }), say('config.file.oneIdALine'));
  return [...new Set(ids)];
}
