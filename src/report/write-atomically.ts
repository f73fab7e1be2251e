import { createWriteStream } from 'node:fs';
import { chmod, lstat, rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const BLOCK_LENGTH = 1 << 16;

function* blocks(pieces: Iterable<string>): Generator<string> {
  let block = '';
  for (const piece of pieces) {
    block += piece;
    if (block.length < BLOCK_LENGTH) continue;
    yield block;
    block = '';
  }
  yield block;
}

/** Leaves the stream open. */
export function writeTo(stream: Writable, pieces: Iterable<string>): Promise<void> {
  return pipeline(blocks(pieces), stream, { end: false });
}

/** Writes under another name and renames, so that no reader ever sees half a file. A `trial` leaves nothing behind. */
export async function writeAtomically(path: string, pieces: Iterable<string>, { trial = false } = {}): Promise<void> {
  // A rename would replace a link, pipe or device instead of writing to it.
  const replaced = await lstat(path).catch(() => undefined);
  if (replaced && !replaced.isFile() && !trial) return pipeline(blocks(pieces), createWriteStream(path));
  const draft = `${path}.${process.pid}.partial`;
  const mode = replaced?.isFile() ? replaced.mode & 0o777 : undefined;
  try {
    await pipeline(blocks(pieces), createWriteStream(draft, { mode }));
    // The umask may have cleared some bits.
    if (mode !== undefined) await chmod(draft, mode);
    if (!trial) await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
