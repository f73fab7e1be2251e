import { createReadStream, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { MigrationError, messageOf } from '../../model/errors.js';
import { LIMITS, unpacksTooFar } from '../limits.js';
import type { Reading } from '../reading.js';
import { isGzip } from './signatures.js';

export const STDIN = '-';

const REASONS: Record<string, string> = {
  ENOENT: 'There is no such file',
  EACCES: 'Permission to read it is denied',
  EISDIR: 'This is a folder; name the files in it',
};

export interface OpenInput {
  /** Unpacked, if the input is gzip. */
  bytes: AsyncIterable<Buffer>;
  /** The same bytes can be had from the path, in any order. */
  seekable: boolean;
  checkUnchanged(): Promise<void>;
  close(): void;
}

function unreadable(error: unknown, reading: Reading): MigrationError {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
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
        const message = `It unpacks to over ${LIMITS.unpackRatio} times its size, or to over 64 GB`;
        throw reading.fault('input-too-large', undefined, message, 'If it is what you expect, unpack it first.');
      }
      yield chunk;
    }
  } catch (error) {
    reading.settings.signal?.throwIfAborted();
    if (error instanceof MigrationError) throw error;
    const message = `The gzip data breaks off near byte ${inflater.bytesWritten}: ${messageOf(error)}`;
    throw reading.fault('file-truncated', undefined, message);
  }
}

function sameFile(before: Stats, after: Stats | undefined): boolean {
  return before.size === after?.size && before.mtimeMs === after.mtimeMs && before.ino === after.ino;
}

export async function openInput(path: string, reading: Reading): Promise<OpenInput> {
  const before =
    path === STDIN ? undefined : await stat(path).catch((error: unknown) => Promise.reject(unreadable(error, reading)));
  const stream = before ? createReadStream(path) : process.stdin;
  // A pipe may never send another chunk, so an abort must not wait for one.
  if (reading.settings.signal) addAbortSignal(reading.settings.signal, stream);
  const { head, all } = await peek(chunksOf(stream, reading), 2);
  const packed = isGzip(Buffer.concat(head));
  return {
    bytes: packed ? gunzip(all, reading) : all,
    seekable: !packed && before?.isFile() === true,
    close: () => stream.destroy(),
    async checkUnchanged() {
      if (!before?.isFile() || sameFile(before, await stat(path).catch(() => undefined))) return;
      throw reading.fault('file-changed', undefined, 'The file changed while it was being read');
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
