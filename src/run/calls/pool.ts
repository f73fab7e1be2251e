import { setImmediate } from 'node:timers/promises';

/**
 * Works through items with so many at once, taking each only when a worker is free, so that they can stream from disk.
 * After a failure no new item starts; the first failure is thrown once those under way have ended.
 */
export async function forEach<T>(items: Iterable<T>, workers: number, work: (item: T) => Promise<void>): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  let exhausted = false;
  const worker = async (): Promise<void> => {
    try {
      while (failures.length === 0) {
        const next = iterator.next();
        exhausted = next.done === true;
        if (exhausted) return;
        await work(next.value);
      }
    } catch (error) {
      failures.push(error);
    }
  };
  const running: Promise<void>[] = [];
  while (running.length < workers && !exhausted) running.push(worker());
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}

/** Runs work that shares a key one piece after another. */
export class KeyedQueue {
  private readonly tails = new Map<string, Promise<unknown>>();

  async run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const tail = (this.tails.get(key) ?? Promise.resolve()).then(work, work);
    this.tails.set(key, tail);
    try {
      return await tail;
    } finally {
      if (this.tails.get(key) === tail) this.tails.delete(key);
    }
  }
}

let lastTurn: Promise<unknown> = Promise.resolve();

/**
 * Resolves in a turn of the event loop that no other caller shares. Work that would otherwise run back to back then
 * lets the pacer's timers in between, so that no slot goes unused.
 */
export function ownTurn(): Promise<unknown> {
  lastTurn = lastTurn.then(() => setImmediate());
  return lastTurn;
}

/** Calls `done` when an item is asked for after the last. Under `forEach`, every item has been started by then. */
export function* andThen<T>(items: Iterable<T>, done: () => void): Generator<T> {
  yield* items;
  done();
}

/** Work that goes on beside the workers, so that they can start on more. Its failures must be handled within it. */
export class Background {
  private readonly underWay = new Set<Promise<void>>();
  private load = 0;

  constructor(private readonly mostLoad: number) {}

  /** Waits only while too much is under way. */
  async add(work: Promise<void>, load = 1): Promise<void> {
    const tracked: Promise<void> = work.finally(() => {
      this.load -= load;
      this.underWay.delete(tracked);
    });
    this.load += load;
    this.underWay.add(tracked);
    while (this.load >= this.mostLoad) await Promise.race(this.underWay);
  }

  async drain(): Promise<void> {
    await Promise.all(this.underWay);
  }
}
