// Ways to bound and order work.

import { setImmediate } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';

/**
 * Works through items with so many at once. It takes an item only when a worker is free, so they can stream from disk.
 * After a failure no new item starts; the first failure is thrown once those under way have ended.
 */
export async function forEach<T>(items: Iterable<T>, workers: number, work: (item: T) => Promise<void>): Promise<void> {
  const limit = pLimit(workers);
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  const underWay = new Set<Promise<void>>();
  const takeNext = async (): Promise<void> => {
    try {
      const next = failures.length === 0 && iterator.next();
      if (!next || next.done) return;
      queueNext();
      await work(next.value);
    } catch (error) {
      failures.push(error);
    }
  };
  const queueNext = (): void => {
    const task: Promise<void> = limit(takeNext).finally(() => underWay.delete(task));
    underWay.add(task);
  };
  queueNext();
  // The loop also visits the tasks that are added meanwhile.
  for (const task of underWay) await task;
  if (failures.length > 0) throw failures[0];
}

/** Runs work that shares a key one piece after another. */
export class KeyedQueue {
  private readonly limits = new Map<string, LimitFunction>();

  run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const limit = this.limits.get(key) ?? pLimit(1);
    this.limits.set(key, limit);
    return limit(() => work().finally(() => limit.pendingCount === 0 && this.limits.delete(key)));
  }
}

const oneAtATime = pLimit(1);

/**
 * Resolves in a turn of the event loop that no other caller shares. Work that would otherwise run back to back then
 * lets the pacer's timers in between, so that no turn goes unused.
 */
export function ownTurn(): Promise<void> {
  return oneAtATime(() => setImmediate());
}

/** Calls `done` when an item is asked for after the last. Under `forEach`, every item has been started by then. */
export function* andThen<T>(items: Iterable<T>, done: () => void): Generator<T> {
  yield* items;
  done();
}

/** Work that has started and given up its worker. It is bounded by load, which p-limit cannot weigh. It must not fail. */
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
