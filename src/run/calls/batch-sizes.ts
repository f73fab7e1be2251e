import type { Capabilities, Limits } from '../../model/capabilities.js';
import type { Checkpoint } from '../../state/checkpoint/checkpoint.js';

export type BatchName = keyof Limits['batch'];

const LARGEST_TAKEN = 'batch.add.taken';

/** The size of each kind of batch: the default or the user's, or a smaller one if the vendor has refused that. */
export class BatchSizes {
  readonly sizes: Limits['batch'];
  /** The most members that one call of this run has added, or that every version of the documents allows. */
  private proven: number;
  private isOnTrial = false;
  private waiting: { size: number; wake(): void }[] = [];

  constructor(
    private readonly capabilities: Capabilities,
    private readonly checkpoint: Checkpoint,
  ) {
    this.sizes = { ...capabilities.limits.batch };
    for (const name of Object.keys(this.sizes) as BatchName[]) {
      this.sizes[name] = Math.min(this.sizes[name], Number(checkpoint.setting(`batch.${name}`) ?? Infinity));
    }
    this.proven = capabilities.batchSteps.at(-1) ?? Infinity;
  }

  /** The most members that a call is known to add, from this run or an earlier one. */
  get largestTaken(): number {
    return Math.max(this.proven, Number(this.checkpoint.setting(LARGEST_TAKEN) ?? 0));
  }

  isProven(name: BatchName, size: number): boolean {
    return name !== 'add' || size <= this.proven;
  }

  noteTaken(name: BatchName, size: number): void {
    if (this.isProven(name, size)) return;
    if (size > this.largestTaken) this.checkpoint.saveSetting(LARGEST_TAKEN, String(size));
    this.proven = size;
    this.wakeAll();
  }

  sizeBelow(refused: number): number {
    return this.capabilities.batchSteps.find((step) => step < refused) ?? Math.ceil(refused / 2);
  }

  /** Steps below a size that was refused as too big, and remembers that. */
  stepBelow(name: BatchName, refused: number): void {
    const smaller = this.sizeBelow(refused);
    if (smaller >= this.sizes[name]) return;
    this.sizes[name] = smaller;
    this.checkpoint.saveSetting(`batch.${name}`, String(smaller));
    this.wakeAll();
  }

  /** Tests a size with one batch. If another test is under way, waits until the sizes change and returns false. */
  async tryAlone(size: number, send: () => Promise<void>): Promise<boolean> {
    if (this.isOnTrial) return new Promise((resolve) => this.waiting.push({ size, wake: () => resolve(false) }));
    this.isOnTrial = true;
    try {
      await send();
      return true;
    } finally {
      this.isOnTrial = false;
      this.wakeAll();
    }
  }

  /** The largest goes first, as a size that works proves the smaller ones too. */
  private wakeAll(): void {
    for (const { wake } of this.waiting.splice(0).sort((a, b) => b.size - a.size)) wake();
  }
}
