import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';

const CHUNK = 64 * 1024;

/** Lets a pipe be read more than once, by copying what was read to a nameless temporary file. */
export class PipeCopy {
  private readonly chunks: AsyncIterator<Buffer>;
  private copy: FileHandle | undefined;
  private size = 0;
  /** A read that is in progress. A reader that stops early may leave one behind. */
  private pending: Promise<boolean> | undefined;

  constructor(private readonly pipe: Readable) {
    this.chunks = pipe[Symbol.asyncIterator]();
  }

  async *read(): AsyncGenerator<Buffer> {
    for (let at = 0; at < this.size || (await this.more()); ) {
      const length = Math.min(CHUNK, this.size - at);
      const chunk = Buffer.allocUnsafe(length);
      const bytes = (await this.copy?.read(chunk, 0, length, at))?.bytesRead ?? 0;
      at += bytes;
      yield chunk.subarray(0, bytes);
    }
  }

  async close(): Promise<void> {
    this.pipe.destroy();
    await this.copy?.close();
  }

  private more(): Promise<boolean> {
    this.pending ??= this.copyNext().finally(() => {
      this.pending = undefined;
    });
    return this.pending;
  }

  private async copyNext(): Promise<boolean> {
    const { done, value } = await this.chunks.next();
    if (done) return false;
    if (!this.copy) {
      const folder = await mkdtemp(join(tmpdir(), 'im-migrate-pipe-'));
      this.copy = await open(join(folder, 'pipe'), 'a+');
      await rm(folder, { recursive: true });
    }
    await this.copy.appendFile(value);
    this.size += Buffer.byteLength(value);
    return true;
  }
}
