import { setTimeout as sleep } from 'node:timers/promises';
import Bottleneck from 'bottleneck';
import type { Limits } from '../../model/capabilities.js';

/** One limiter gives some 380 turns a second at most, so at higher rates a turn lets several calls go. */
const MOST_TURNS_A_SECOND = 200;
/** Calls arrive less evenly than they leave. The vendor's own limits get more room for that than the user's. */
const TOTAL_SPAN_MS = 1006;
const PER_CALL_SPAN_MS = 1060;

/** Turns come a little early, so that a late timer is made up for. The window still holds the rate. */
const TURN_SHARE = 0.99;

/** Allows `limit` calls in any `spanMs`, whatever the timers did. */
class Window {
  private readonly times: number[] = [];
  private oldest = 0;

  constructor(
    private readonly limit: number,
    private readonly spanMs: number,
  ) {}

  static perSecond(rate: number, spanMs: number): Window {
    const limit = Math.max(1, Math.floor(rate));
    return new Window(limit, (spanMs * limit) / rate);
  }

  opensAt(): number {
    return (this.times[this.oldest] ?? -Infinity) + this.spanMs;
  }

  record(now: number): void {
    this.times[this.oldest] = now;
    this.oldest = (this.oldest + 1) % this.limit;
  }
}

interface Waiter {
  windows: Window[];
  go(): void;
  fail(reason: unknown): void;
}

/** Spaces calls evenly under the total rate and each call's own, slows down when throttled, and recovers. */
export class Pacer {
  private readonly metronome = new Bottleneck();
  private readonly total: Window;
  private readonly windowsByCall = new Map<string, Window[]>();
  private readonly waiting: Waiter[] = [];
  private pumping = false;
  private turnMs = 0;
  private pausedUntil = 0;
  private slowed = { to: Infinity, at: -Infinity, recoveryMs: 1 };

  constructor(
    private readonly ceiling: number,
    private readonly rates: Limits['rate'],
    private readonly signal: AbortSignal,
  ) {
    this.total = Window.perSecond(ceiling, TOTAL_SPAN_MS);
    signal.addEventListener('abort', () => {
      for (const waiter of this.waiting.splice(0)) waiter.fail(signal.reason);
    });
  }

  /** Resolves when the call may be sent. */
  turn(name: string): Promise<void> {
    return new Promise((go, fail) => {
      this.signal.throwIfAborted();
      this.waiting.push({ windows: this.windowsOf(name), go, fail });
      if (!this.pumping) void this.pump();
    });
  }

  /** Cuts the rate, which then climbs back to the ceiling within `recoveryMs`. */
  slowDown(factor: number, recoveryMs: number): void {
    const now = performance.now();
    // The calls that were in flight together are throttled together, and count once.
    if (now - this.slowed.at < 200) return;
    const floor = Math.min(this.ceiling, 1);
    this.slowed = { to: Math.max(floor, this.rate(now) * factor), at: now, recoveryMs };
  }

  recover(): void {
    this.slowed.to = Infinity;
  }

  pause(ms: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, performance.now() + ms);
  }

  private rate(now: number): number {
    const { to, at, recoveryMs } = this.slowed;
    return Math.min(this.ceiling, to + (this.ceiling * (now - at)) / recoveryMs);
  }

  private windowsOf(name: string): Window[] {
    let windows = this.windowsByCall.get(name);
    if (!windows) {
      const rate = this.rates[name] ?? Infinity;
      windows = rate <= this.ceiling ? [Window.perSecond(rate, PER_CALL_SPAN_MS)] : [];
      // The total's spacing would let a second's worth of a slower call go at once.
      if (rate < this.ceiling) windows.push(new Window(Math.ceil(rate / 10) + 1, 100));
      this.windowsByCall.set(name, windows);
    }
    return windows;
  }

  /** Asks the limiter for one turn at a time: turns booked ahead would all fall due together after a stall. */
  private async pump(): Promise<void> {
    this.pumping = true;
    while (this.waiting.length > 0) {
      const rate = this.rate(performance.now());
      const callsPerTurn = Math.ceil(rate / MOST_TURNS_A_SECOND);
      const turnMs = (1000 * TURN_SHARE * callsPerTurn) / rate;
      if (turnMs !== this.turnMs) this.metronome.updateSettings({ minTime: turnMs });
      this.turnMs = turnMs;
      await this.metronome.schedule(async () => {});
      for (let released = 0; released < callsPerTurn && this.waiting.length > 0; ) {
        const waitMs = this.releaseOne();
        if (waitMs === 0) released++;
        // Short naps, as a call that is free to go may join the queue meanwhile.
        else await sleep(Math.min(waitMs, 20));
      }
    }
    this.pumping = false;
  }

  /** Lets go the first waiter that every limit allows. Returns 0 if there was one, else the time until there is. */
  private releaseOne(): number {
    const now = performance.now();
    const allOpenAt = Math.max(this.pausedUntil, this.total.opensAt());
    if (allOpenAt > now) return allOpenAt - now;
    let soonest = Infinity;
    for (const [index, { windows, go }] of this.waiting.entries()) {
      const opensAt = Math.max(...windows.map((window) => window.opensAt()));
      soonest = Math.min(soonest, opensAt);
      if (opensAt > now) continue;
      for (const window of [this.total, ...windows]) window.record(now);
      this.waiting.splice(index, 1);
      go();
      return 0;
    }
    return soonest - now;
  }
}
