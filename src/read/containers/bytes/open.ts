import { createReadStream, type Stats, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { reasonOf, say } from '../../../lang/say.js';
import { KnownError } from '../../../model/errors.js';
import type { Message } from '../../../model/message.js';
import { LIMITS, unpacksTooFar } from '../../limits.js';
import type { Reading } from '../../reading.js';
import { isGzip } from './signatures.js';

export const STDIN = '-';

const REASONS: Record<string, Message> = {
  ENOENT: say('files.noSuchFile'),
  EACCES: say('files.denied'),
};

/** A file, a pipe or an entry of a zip. */
export interface ByteSource {
  open(): Readable;
  /** A regular file, with its state before it was read. */
  file?: { path: string; before: Stats } | undefined;
  /** Its path in its folder or zip, and the size of any file there. */
  place?: { path: string; sizeOf(path: string): number | undefined };
}

export interface OpenInput {
  /** Unpacked, if the input is gzip. */
  bytes: AsyncIterable<Buffer>;
  /** Where the same bytes can be had, in any order. */
  path: string | undefined;
  /** Unpacks a gzipped file again. */
  reopen: (() => AsyncIterable<Buffer>) | undefined;
  checkUnchanged(): Promise<void>;
  close(): Promise<void>;
}

export function unreadable(error: unknown, reading: Reading): KnownError {
  if (error instanceof KnownError) return error;
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error);
  return reading.fault('file-unreadable', undefined, reason);
}

async function* chunksOf(stream: Readable, reading: Reading): AsyncGenerator<Buffer> {
  const { signal } = reading.settings;
  try {
    for await (const chunk of stream) {
      signal?.throwIfAborted();
      yield chunk as Buffer;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw unreadable(error, reading);
  }
}

async function* gunzip(packed: AsyncIterable<Buffer>, reading: Reading): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: 64 * 1024 });
  // A failure on either side reaches the loop below through the inflater.
  pipeline(Readable.from(packed, { objectMode: false }), inflater, () => {});
  let size = 0;
  try {
    for await (const chunk of inflater as AsyncIterable<Buffer>) {
      reading.settings.signal?.throwIfAborted();
      size += chunk.length;
      if (unpacksTooFar(size, inflater.bytesWritten)) {
        const message = say('files.gzip.tooLarge', { ratio: LIMITS.unpackRatio });
        throw reading.fault('input-too-large', undefined, message, say('files.gzip.unpackIfExpected'));
      }
      yield chunk;
    }
  } catch (error) {
    reading.settings.signal?.throwIfAborted();
    if (error instanceof KnownError) throw error;
    const message = say('files.gzip.breaksOff', { offset: inflater.bytesWritten, cause: reasonOf(error) });
    throw reading.fault('file-truncated', undefined, message);
  }
}

function sameFile(before: Stats, after: Stats | undefined): boolean {
  return before.size === after?.size && before.mtimeMs === after.mtimeMs && before.ino === after.ino;
}

export async function fileSource(path: string, reading: Reading): Promise<ByteSource> {
  if (path === STDIN) return { open: () => process.stdin };
  const before = await stat(path).catch((error: unknown) => Promise.reject(unreadable(error, reading)));
  return {
    open: () => createReadStream(path),
    file: before.isFile() ? { path, before } : undefined,
    place: { path, sizeOf: (other) => statSync(other, { throwIfNoEntry: false })?.size },
  };
}

export async function openInput(source: ByteSource, reading: Reading): Promise<OpenInput> {
  const { file } = source;
  const stream = source.open();
  // A pipe may never send another chunk, so an abort must not wait for one.
  if (reading.settings.signal) addAbortSignal(reading.settings.signal, stream);
  const closed = new Promise((resolve) => stream.once('close', resolve));
  const { head, all } = await peek(chunksOf(stream, reading), 2);
  const packed = isGzip(Buffer.concat(head));
  async function* reopen(): AsyncGenerator<Buffer> {
    const again = await openInput(source, reading);
    try {
      yield* again.bytes;
    } finally {
      await again.close();
    }
  }
  return {
    bytes: packed ? gunzip(all, reading) : all,
    path: packed ? undefined : file?.path,
    reopen: packed && file ? reopen : undefined,
    async close() {
      stream.destroy();
      if (file) await closed;
    },
    async checkUnchanged() {
      if (!file || sameFile(file.before, await stat(file.path).catch(() => undefined))) return;
      throw reading.fault('file-changed', undefined, say('files.changed'));
    },
  };
}

/** Reads at least `size` units ahead, if there are so many. `all` still starts at the beginning. */
export async function peek<T extends { length: number }>(
  source: AsyncIterable<T>,
  size: number,
): Promise<{ head: T[]; all: AsyncIterable<T> }> {
  const iterator = source[Symbol.asyncIterator]();
  const head: T[] = [];
  for (let length = 0; length < size; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    length += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: all() };
}
