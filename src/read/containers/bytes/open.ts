import { createReadStream, type Stats, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { reasonOf, say } from '../../../lang/say.js';
import { KnownError } from '../../../model/errors.js';
import type { Message } from '../../../model/message.js';
import { LIMITS, unpacksTooFar } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import { PipeCopy } from './pipe-copy.js';
import { isGzip } from './signatures.js';

export const STDIN = '-';

const REASONS: Record<string, Message> = {
  ENOENT: say('files.noSuchFile'),
  EACCES: say('files.denied'),
};

/** A file, a pipe or an entry of a zip. */
export interface ByteSource {
  /** Each call starts from the first byte. */
  open(): Readable;
  close?(): Promise<void>;
  /** A regular file, with its state before it was read. */
  file?: { path: string; before: Stats } | undefined;
  /** Its path in its folder or zip, and the size of any file there. */
  location?: { path: string; sizeOf(path: string): number | undefined };
}

/** An open file, pipe or zip entry. */
export interface OpenInput {
  /** Unpacked, if the input is gzip. */
  bytes: AsyncIterable<Buffer>;
  /** The path of a file with the same bytes, for random access. */
  path: string | undefined;
  /** Unpacks a gzipped file again. */
  reopen: (() => AsyncIterable<Buffer>) | undefined;
  checkUnchanged(): Promise<void>;
  close(): Promise<void>;
}

export function unreadable(error: unknown, log: FileLog): KnownError {
  if (error instanceof KnownError) return error;
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error);
  return log.fault('file-unreadable', undefined, reason);
}

async function* chunksOf(stream: Readable, log: FileLog): AsyncGenerator<Buffer> {
  const { signal } = log.options;
  try {
    for await (const chunk of stream) {
      signal?.throwIfAborted();
      yield chunk as Buffer;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw unreadable(error, log);
  }
}

async function* gunzip(packed: AsyncIterable<Buffer>, log: FileLog): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: 64 * 1024 });
  // A failure on either side reaches the loop below through the inflater.
  pipeline(Readable.from(packed, { objectMode: false }), inflater, () => {});
  let size = 0;
  try {
    for await (const chunk of inflater as AsyncIterable<Buffer>) {
      log.options.signal?.throwIfAborted();
      size += chunk.length;
      if (unpacksTooFar(size, inflater.bytesWritten)) {
        const message = say('files.gzip.tooLarge', { ratio: LIMITS.unpackRatio });
        throw log.fault('input-too-large', undefined, message, say('files.gzip.unpackIfExpected'));
      }
      yield chunk;
    }
  } catch (error) {
    log.options.signal?.throwIfAborted();
    if (error instanceof KnownError) throw error;
    const message = say('files.gzip.breaksOff', { offset: inflater.bytesWritten, cause: reasonOf(error) });
    throw log.fault('file-truncated', undefined, message);
  }
}

function sameFile(before: Stats, after: Stats | undefined): boolean {
  return before.size === after?.size && before.mtimeMs === after.mtimeMs && before.ino === after.ino;
}

function pipeSource(pipe: Readable, { options: { signal } }: FileLog): ByteSource {
  // A pipe may never send another chunk, so an abort must not wait for one.
  const copy = new PipeCopy(signal ? addAbortSignal(signal, pipe) : pipe);
  return { open: () => Readable.from(copy.read(), { objectMode: false }), close: () => copy.close() };
}

export async function fileSource(path: string, log: FileLog): Promise<ByteSource> {
  if (path === STDIN) return pipeSource(process.stdin, log);
  const before = await stat(path).catch((error: unknown) => Promise.reject(unreadable(error, log)));
  if (!before.isFile()) return pipeSource(createReadStream(path), log);
  return {
    open: () => createReadStream(path),
    file: { path, before },
    location: { path, sizeOf: (other) => statSync(other, { throwIfNoEntry: false })?.size },
  };
}

export async function openInput(source: ByteSource, log: FileLog): Promise<OpenInput> {
  const { file } = source;
  const stream = source.open();
  const closed = new Promise((resolve) => stream.once('close', resolve));
  const { head, all } = await peek(chunksOf(stream, log), 2);
  const packed = isGzip(Buffer.concat(head));
  async function* reopen(): AsyncGenerator<Buffer> {
    const again = await openInput(source, log);
    try {
      yield* again.bytes;
    } finally {
      await again.close();
    }
  }
  return {
    bytes: packed ? gunzip(all, log) : all,
    path: packed ? undefined : file?.path,
    reopen: packed && file ? reopen : undefined,
    async close() {
      stream.destroy();
      if (file) await closed;
    },
    async checkUnchanged() {
      if (!file || sameFile(file.before, await stat(file.path).catch(() => undefined))) return;
      throw log.fault('file-changed', undefined, say('files.changed'));
    },
  };
}

/** Reads ahead at least `size` bytes or characters, or to the end. `all` still starts at the beginning. */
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
