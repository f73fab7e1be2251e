import { isVendorError, type VendorError } from '../../model/calls.js';
import type { Capabilities, Limits } from '../../model/capabilities.js';
import { chunks } from '../../model/values.js';
import type { Checkpoint } from '../../state/checkpoint/checkpoint.js';
import { forEach } from './pool.js';

export type BatchName = keyof Limits['batch'];

/** The size of each kind of batch: the table's or the user's, or a smaller one that the vendor has shown it wants. */
export class BatchSizes {
  readonly sizes: Limits['batch'];

  constructor(
    private readonly capabilities: Capabilities,
    private readonly checkpoint: Checkpoint,
  ) {
    this.sizes = { ...capabilities.limits.batch };
    for (const name of Object.keys(this.sizes) as BatchName[]) {
      this.sizes[name] = Math.min(this.sizes[name], Number(checkpoint.setting(`batch.${name}`) ?? Infinity));
    }
  }

  /** Steps below a size that was refused as too big, and remembers that. */
  stepBelow(name: BatchName, refused: number): void {
    const smaller = this.capabilities.batchSteps.find((step) => step < refused) ?? Math.ceil(refused / 2);
    if (smaller >= this.sizes[name]) return;
    this.sizes[name] = smaller;
    this.checkpoint.saveSetting(`batch.${name}`, String(smaller));
  }
}

export interface BatchWork<T> {
  name: BatchName;
  workers: number;
  /** `untouched` is false once an earlier, failed call may have written some of these items. */
  send(items: T[], untouched: boolean): Promise<void>;
  /** After a failed call: the items that are still worth sending. */
  remaining?(items: T[], error: VendorError): Promise<T[]>;
  fail(item: T, error: VendorError): void;
}

/** Sends items in batches. A batch that is too big is cut down, and a refused one is halved to find the item at fault. */
export function sendInBatches<T>(batches: BatchSizes, items: T[], work: BatchWork<T>): Promise<void> {
  const sendAll = (all: T[], size: number, untouched: boolean): Promise<void> =>
    forEach(chunks(all, size), work.workers, (batch) => sendOne(batch, untouched));

  async function sendOne(batch: T[], untouched: boolean): Promise<void> {
    const size = batches.sizes[work.name];
    if (batch.length > size) return sendAll(batch, size, untouched);
    try {
      await work.send(batch, untouched);
    } catch (error) {
      if (!isVendorError(error, 'too-big', 'refused', 'full', 'retry')) throw error;
      if (error.reaction === 'too-big' && batch.length > 1) {
        batches.stepBelow(work.name, batch.length);
        return sendOne(batch, untouched);
      }
      const left = (await work.remaining?.(batch, error)) ?? batch;
      if (batch.length > 1 && !error.details.exhausted) return sendAll(left, Math.ceil(batch.length / 2), false);
      for (const item of left) work.fail(item, error);
    }
  }

  return sendAll(items, batches.sizes[work.name], true);
}
