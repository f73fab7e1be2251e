import pLimit, { type LimitFunction } from 'p-limit';
import type { Limits } from '../../model/capabilities.js';
import { clock } from './clock.js';
import { RateLimiter, type Turn } from './rate-limiter.js';

/** The vendor's own limits get a wider margin than the user's. */
const TOTAL_SECOND_MS = 1010;
const PER_CALL_SECOND_MS = 1035;
/** How much of a stall a quota makes up for. */
const QUOTA_AHEAD_MS = 30;

export const TURNS = {
  /** A call that checks whether the vendor is up. It must not queue behind the very calls that fail. */
  probe: { priority: 0, weight: 0 },
  urgent: { priority: 1, weight: 1 },
  normal: { priority: 5, weight: 1 },
} satisfies Record<string, Turn>;

/** Decides when a call leaves. It waits for its own quota, then for the total rate, and only then takes a slot. */
export class Pacer {
  /** The calls in flight. */
  readonly slots: LimitFunction;
  private total: RateLimiter;
  private readonly quotas = new Map<string, RateLimiter>();
  private pausedUntil = 0;
  private slowed = { to: Infinity, at: -Infinity, recoveryMs: 1 };
  private rate = 0;

  constructor(
    private readonly ceiling: number,
    private readonly rates: Limits['rate'],
    slots: number,
    /** Ends a pause early. */
    private readonly signal?: AbortSignal,
  ) {
    this.slots = pLimit(slots);
    this.total = new RateLimiter(ceiling, TOTAL_SECOND_MS);
    this.updateRate();
  }

  /** Runs `send` once every limit allows it. */
  run<T>(name: string, turn: Turn, send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const start = (): Promise<void> =>
        new Promise((started) => {
          const leave = async (): Promise<void> => {
            await this.pauseEnd();
            this.updateRate();
            started();
            await send().then(resolve, reject);
          };
          void (turn === TURNS.probe ? leave() : this.slots(leave));
        });
      const passTotal = (): Promise<void> => this.total.pass(turn, start);
      (this.quotaOf(name)?.pass(turn, passTotal) ?? passTotal()).catch(reject);
    });
  }

  /** Drops the calls that wait for a turn. A limiter cannot start again, so any later call gets new ones. */
  dropWaiting(): void {
    for (const limiter of [this.total, ...this.quotas.values()]) limiter.stop();
    this.quotas.clear();
    this.total = new RateLimiter(this.ceiling, TOTAL_SECOND_MS);
    this.total.setRate(this.rate);
  }

  /** Whether the vendor allows fewer of these calls than of all together. */
  isRateLimited(name: string): boolean {
    return (this.rates[name] ?? Infinity) < this.ceiling;
  }

  /** Cuts the rate, which then climbs back to the ceiling within `recoveryMs`. */
  slowDown(factor: number, recoveryMs: number): void {
    const now = clock.now();
    // The calls that were in flight together are throttled together, and count once.
    if (now - this.slowed.at < 200) return;
    this.slowed = { to: Math.max(Math.min(this.ceiling, 1), this.rateAt(now) * factor), at: now, recoveryMs };
    this.updateRate();
  }

  recover(): void {
    this.slowed.to = Infinity;
  }

  pause(ms: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, clock.now() + ms);
  }

  private async pauseEnd(): Promise<void> {
    const { signal } = this;
    while (this.pausedUntil > clock.now() && !signal?.aborted)
      await clock.sleep(this.pausedUntil - clock.now(), signal);
  }

  private rateAt(now: number): number {
    const { to, at, recoveryMs } = this.slowed;
    return Math.min(this.ceiling, to + (this.ceiling * (now - at)) / recoveryMs);
  }

  private updateRate(): void {
    const rate = this.rateAt(clock.now());
    if (rate !== this.rate) this.total.setRate(rate);
    this.rate = rate;
  }

  /** A quota above the total rate needs no limiter. */
  private quotaOf(name: string): RateLimiter | undefined {
    const rate = this.rates[name] ?? Infinity;
    if (rate > this.ceiling || this.quotas.has(name)) return this.quotas.get(name);
    const quota = new RateLimiter(rate, PER_CALL_SECOND_MS);
    // The total rate would let a burst of these through. Its calls would arrive late, and count for the next second.
    if (this.isRateLimited(name)) quota.setRate(rate, QUOTA_AHEAD_MS);
    this.quotas.set(name, quota);
    return quota;
  }
}
