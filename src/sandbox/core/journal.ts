import { appendFileSync, closeSync, ftruncateSync, mkdirSync, openSync, readSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { reasonOf, say } from '../../lang/say.js';
import { KnownError, StopError, UsageError } from '../../model/errors.js';
import type { SandboxVendor } from '../types.js';
import type { State, StateChange } from './state.js';

const FORMAT = 'im-migrate-sandbox';
const VERSION = 1;
const NEWLINE = 0x0a;
const headerSchema = z.object({ format: z.literal(FORMAT), version: z.number(), vendor: z.string() });

/** The store file: a header, then one line for each call that changed something, so no call is stored in part. */
export class Journal {
  private constructor(
    private readonly path: string,
    private readonly file: number,
  ) {}

  /** Opens or makes the file and replays it into `state`. */
  static open(path: string, vendor: SandboxVendor, state: State): Journal {
    let journal: Journal | undefined;
    try {
      mkdirSync(dirname(path), { recursive: true });
      journal = new Journal(path, openSync(path, 'a+', 0o600));
      journal.load(vendor, state);
      return journal;
    } catch (error) {
      journal?.close();
      throw error instanceof KnownError ? error : unwritable(path, error);
    }
  }

  append(changes: StateChange[]): void {
    try {
      appendFileSync(this.file, `${JSON.stringify(changes)}\n`);
    } catch (error) {
      throw unwritable(this.path, error);
    }
  }

  close(): void {
    closeSync(this.file);
  }

  private load(vendor: SandboxVendor, state: State): void {
    const header = JSON.stringify({ format: FORMAT, version: VERSION, vendor });
    let lineNumber = 0;
    const { completeBytes, tail } = readLines(this.file, (line) => {
      if (++lineNumber === 1) this.checkHeader(line, vendor);
      else this.replay(line, lineNumber, state);
    });
    // An unrelated one-line file must not be mistaken for an incomplete header and truncated.
    if (lineNumber === 0 && !header.startsWith(tail)) throw this.notAStore();
    if (tail) ftruncateSync(this.file, completeBytes);
    if (lineNumber === 0) appendFileSync(this.file, `${header}\n`);
  }

  private checkHeader(line: string, vendor: SandboxVendor): void {
    let header: z.infer<typeof headerSchema>;
    try {
      header = headerSchema.parse(JSON.parse(line));
    } catch {
      throw this.notAStore();
    }
    if (header.version > VERSION) {
      throw new UsageError(say('sandbox.store.newer', { path: this.path }), say('sandbox.store.upgrade'));
    }
    if (header.vendor !== vendor) {
      const reason = say('sandbox.store.otherVendor', { path: this.path, held: header.vendor, vendor });
      throw new UsageError(reason, say('sandbox.store.nameAnother'));
    }
  }

  private replay(line: string, lineNumber: number, state: State): void {
    try {
      for (const change of JSON.parse(line) as StateChange[]) state.replay(change);
    } catch {
      const reason = say('sandbox.store.damaged', { path: this.path, line: lineNumber });
      throw new StopError(reason, say('sandbox.store.deleteIt'));
    }
  }

  private notAStore(): UsageError {
    return new UsageError(say('sandbox.store.foreign', { path: this.path }), say('sandbox.store.nameNew'));
  }
}

function unwritable(path: string, error: unknown): StopError {
  const reason = reasonOf(error);
  return new StopError(say('sandbox.store.unwritable', { path, reason }), say('sandbox.store.checkPath'));
}

/** Reads in pieces, as the file can be larger than the largest string. `tail` is the text after the last newline. */
function readLines(file: number, onLine: (line: string) => void): { completeBytes: number; tail: string } {
  const piece = Buffer.allocUnsafe(1 << 20);
  let rest = Buffer.alloc(0);
  let completeBytes = 0;
  for (;;) {
    const length = readSync(file, piece, 0, piece.length, completeBytes + rest.length);
    if (length === 0) return { completeBytes, tail: rest.toString() };
    rest = Buffer.concat([rest, piece.subarray(0, length)]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      onLine(rest.toString('utf8', 0, end));
      completeBytes += end + 1;
      rest = rest.subarray(end + 1);
    }
  }
}
