// Gives random access to the bytes of a dump, for the second pass.
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { reasonOf, say } from '../../../../lang/say.js';
import type { FileSource } from '../database.js';
import type { FaultMaker } from '../faults.js';
import { copyFailed, temporaryFolder } from '../temporary.js';

export interface DumpStore {
  /** Takes each chunk of the first pass. A `bulky` chunk is not copied if it can be read again. */
  add(chunk: Buffer, bulky: boolean): Promise<void>;
  /** At least one byte, and at most `length`. */
  read(offset: number, length: number): Promise<Buffer>;
  checkUnchanged(): Promise<void>;
  close(): Promise<void>;
}

const BLOCK = 1024 * 1024;
const CHANGED = say('files.changed');

async function readAt(file: FileHandle, offset: number, length: number, fault: FaultMaker): Promise<Buffer> {
  const { buffer, bytesRead } = await file
    .read(Buffer.allocUnsafe(length), 0, length, offset)
    .catch((error: unknown) => Promise.reject(fault('unreadable', reasonOf(error))));
  if (bytesRead === 0) throw fault('changed', CHANGED);
  return buffer.subarray(0, bytesRead);
}

async function fileStore(path: string, fault: FaultMaker): Promise<DumpStore> {
  const file = await open(path).catch((error: unknown) => Promise.reject(fault('unreadable', reasonOf(error))));
  const before = await file.stat();
  return {
    add: () => Promise.resolve(),
    read: (offset, length) => readAt(file, offset, length, fault),
    async checkUnchanged() {
      const after = await file.stat();
      if (after.size !== before.size || after.mtimeMs !== before.mtimeMs) throw fault('changed', CHANGED);
    },
    close: () => file.close(),
  };
}

/** Seeks in a stream that can only restart from the beginning. A forward seek does not restart it. */
class Replay {
  private chunks: AsyncIterator<Buffer> | undefined;
  private chunk: Buffer = Buffer.alloc(0);
  private offset = 0;

  constructor(private readonly reopen: () => AsyncIterable<Buffer>) {}

  async read(offset: number, length: number): Promise<Buffer | undefined> {
    if (!this.chunks || offset < this.offset) {
      await this.close();
      this.chunks = this.reopen()[Symbol.asyncIterator]();
      this.chunk = Buffer.alloc(0);
      this.offset = 0;
    }
    while (this.offset + this.chunk.length <= offset) {
      const next = await this.chunks.next();
      if (next.done) return undefined;
      this.offset += this.chunk.length;
      this.chunk = next.value;
    }
    return this.chunk.subarray(offset - this.offset, offset - this.offset + length);
  }

  async close(): Promise<void> {
    await this.chunks?.return?.();
  }
}

async function spoolStore(reopen: FileSource['reopen'], fault: FaultMaker): Promise<DumpStore> {
  const failed = (error: unknown): Promise<never> => Promise.reject(copyFailed(error, fault));
  const folder = await temporaryFolder().catch(failed);
  const file = await open(join(folder, 'dump'), 'w+', 0o600).catch(failed);
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // A deleted file that is still open is freed however the process ends. Windows may refuse until it is closed.
  await remove().catch(() => {});
  const replay = reopen && new Replay(reopen);
  const stretches: { start: number; end: number; savedAt: number | undefined }[] = [];
  let saved = 0;
  return {
    async add(chunk, bulky) {
      const omitted = bulky && replay !== undefined;
      const last = stretches.at(-1);
      const start = last?.end ?? 0;
      if (last && (last.savedAt === undefined) === omitted) last.end += chunk.length;
      else stretches.push({ start, end: start + chunk.length, savedAt: omitted ? undefined : saved });
      if (omitted) return;
      saved += chunk.length;
      await file.writeFile(chunk).catch(failed);
    },
    async read(offset, length) {
      const stretch = stretches.find(({ end }) => offset < end);
      if (stretch?.savedAt !== undefined) {
        return readAt(file, stretch.savedAt + offset - stretch.start, Math.min(length, stretch.end - offset), fault);
      }
      return (await replay?.read(offset, length)) ?? Promise.reject(fault('changed', CHANGED));
    },
    checkUnchanged: () => Promise.resolve(),
    async close() {
      await replay?.close();
      await file.close();
      await remove();
    },
  };
}

export async function openStore({ path, reopen }: FileSource, fault: FaultMaker): Promise<DumpStore> {
  const store = await (path ? fileStore(path, fault) : spoolStore(reopen, fault));
  let block: Buffer = Buffer.alloc(0);
  let start = 0;
  return {
    ...store,
    async read(offset, length) {
      if (offset < start || offset >= start + block.length) [block, start] = [await store.read(offset, BLOCK), offset];
      return block.subarray(offset - start, offset - start + length);
    },
  };
}
