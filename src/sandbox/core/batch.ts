import type { Refusal } from './service.js';

/**
 * What one bad item does to its batch: `batch` fails the call with nothing written, `partial` fails it after writing
 * the items before it, and `skip` leaves the item out of a call that succeeds.
 */
export type BatchFailure = 'skip' | 'batch' | 'partial';

export interface Batch<T> {
  mode: BatchFailure;
  /** `ahead` is the number of items already accepted, none of which is written yet. */
  check(item: T, ahead: number): Refusal | undefined;
  apply(item: T): void;
}

/** Returns the items that were skipped. */
export function applyBatch<T>(items: Iterable<T>, { mode, check, apply }: Batch<T>): T[] {
  const accepted: T[] = [];
  const skipped: T[] = [];
  for (const item of items) {
    const refusal = check(item, accepted.length);
    if (refusal && mode !== 'skip') {
      if (mode === 'partial') for (const earlier of accepted) apply(earlier);
      throw refusal;
    }
    (refusal ? skipped : accepted).push(item);
  }
  for (const item of accepted) apply(item);
  return skipped;
}

/** Reorders a reply's items. No vendor promises to keep the order, so a client that matches by position must fail. */
export function unordered<T>(items: readonly T[]): T[] {
  return items.toReversed();
}
