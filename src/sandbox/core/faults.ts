import type { Fault } from '../types.js';
import type { CommonSettings } from './settings.js';

/** Decides which calls go wrong. The same seed and the same calls give the same faults. */
export class FaultSource {
  private position = 0;
  private creations = 0;

  restart(seed: number): void {
    this.position = seed | 0;
  }

  restartCreations(): void {
    this.creations = 0;
  }

  draw({ faultRate, faults }: CommonSettings): Fault | undefined {
    if (faultRate === 0 || this.random() >= faultRate) return undefined;
    return faults[Math.floor(this.random() * faults.length)];
  }

  hangApplies(): boolean {
    return this.random() < 0.5;
  }

  /** Counts a created group, and returns whether to drop the reply. */
  dropsCreationReply({ dropCreateReplyEvery }: CommonSettings): boolean {
    return dropCreateReplyEvery > 0 && ++this.creations % dropCreateReplyEvery === 0;
  }

  /** A counter passed through an integer hash. */
  private random(): number {
    this.position = (this.position + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.position ^ (this.position >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }
}
