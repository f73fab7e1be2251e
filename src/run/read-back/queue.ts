import type { GroupQuery } from '../../model/target.js';
import { ReadPack } from '../../plan/queries.js';
import { Background, forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { type GroupReading, readPack } from './read-groups.js';

const MOST_MEMBERS_HELD = 10_000;

export interface ReadBack {
  query: GroupQuery;
  /** Throws only what must stop the run. */
  finish(reading: GroupReading): Promise<void>;
}

/** Reads written groups back in packs, beside the writes that go on. */
export class ReadBacks {
  private readonly pack: ReadPack<ReadBack>;
  private readonly underWay: Background;
  private readonly held: ReadBack[] = [];
  private roomToHold = MOST_MEMBERS_HELD;

  constructor(private readonly context: RunContext) {
    this.underWay = new Background(context.concurrency);
    this.pack = new ReadPack(context.capabilities.readPack);
  }

  /** Waits only if the reads have fallen far behind. */
  add(item: ReadBack): Promise<void> {
    return this.start(this.pack.add(item, item.query));
  }

  /** Keeps a few large groups, which take many calls to read, for the slots that the last writes leave idle. */
  hold(item: ReadBack): boolean {
    if (item.query.members.length > this.roomToHold) return false;
    this.roomToHold -= item.query.members.length;
    this.held.push(item);
    return true;
  }

  releaseHeld(): void {
    this.roomToHold = -1;
    void this.start(this.held.splice(0));
  }

  /** Reads what is left, unless the run has been stopped, and waits for every read to end. */
  async drain(): Promise<void> {
    await this.start(this.pack.take());
    await this.underWay.drain();
    this.context.gateway.signal.throwIfAborted();
  }

  private async start(items: ReadBack[]): Promise<void> {
    if (items.length > 0)
      await this.underWay.add(this.read(items).catch((error: unknown) => this.context.gateway.halt(error)));
  }

  private async read(items: ReadBack[]): Promise<void> {
    const queries = items.map(({ query }) => query);
    const readings = await readPack(this.context, queries);
    await forEach(items.entries(), this.context.concurrency, ([index, { finish }]) => finish(readings[index]));
  }
}
