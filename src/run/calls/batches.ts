import { isVendorError, type VendorError } from '../../model/calls.js';
import { chunks } from '../../model/values.js';
import type { BatchName, BatchSizes } from './batch-sizes.js';
import { forEach } from './pool.js';

export interface BatchWork<T> {
  name: BatchName;
  workers: number;
  /** `untouched` is false once an earlier, failed call may have written some of these items. */
  send(items: T[], untouched: boolean): Promise<'unsent' | undefined>;
  /** After a failed call: the items that are still worth sending. */
  remaining?(items: T[], error: VendorError): Promise<T[]>;
  fail(item: T, error: VendorError): void;
}

/**
 * Sends items in batches. A size is tested by one call before many use it, a batch that is too big is cut down, and a
 * refused one is halved to find the item at fault.
 */
export function sendInBatches<T>(batches: BatchSizes, items: T[], work: BatchWork<T>): Promise<void> {
  const { name } = work;
  let failures = 0;

  /** While a batch size is untested, sends its parts one at a time. `onTrial` means that this call is the test. */
  function sendAll(all: T[], size: number, untouched: boolean, onTrial: boolean): Promise<void> {
    const workers = onTrial && !batches.isProven(name, size) ? 1 : work.workers;
    return forEach(chunks(all, size), workers, (batch) => admit(batch, untouched, onTrial));
  }

  async function admit(batch: T[], untouched: boolean, onTrial: boolean): Promise<void> {
    for (;;) {
      if (batch.length > batches.sizes[name]) return sendAll(batch, batches.sizes[name], untouched, onTrial);
      if (onTrial || batches.isProven(name, batch.length)) return sendOne(batch, untouched, onTrial);
      if (await batches.tryAlone(batch.length, () => sendOne(batch, untouched, true))) return;
    }
  }

  async function sendOne(batch: T[], untouched: boolean, onTrial: boolean): Promise<void> {
    try {
      if ((await work.send(batch, untouched)) !== 'unsent') batches.noteTaken(name, batch.length);
    } catch (error) {
      if (!isVendorError(error, 'too-big', 'refused', 'full', 'retry')) throw error;
      if (error.reaction === 'too-big' && batch.length > 1) {
        batches.stepBelow(name, batch.length);
        return admit(batch, untouched, onTrial);
      }
      const left = (await work.remaining?.(batch, error)) ?? batch;
      if (error.details.mayBeTooBig && !batches.isProven(name, batch.length)) {
        const before = failures;
        await sendAll(left, batches.sizeBelow(batch.length), false, onTrial);
        // The same items went through in smaller calls, so none of them was the cause.
        if (failures === before) batches.stepBelow(name, batch.length);
      } else if (batch.length > 1 && !error.details.exhausted) {
        await sendAll(left, Math.ceil(batch.length / 2), false, onTrial);
      } else {
        failures += left.length;
        for (const item of left) work.fail(item, error);
      }
    }
  }

  return sendAll(items, batches.sizes[name], true, false);
}
