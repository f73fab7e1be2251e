import { setTimeout as sleep } from 'node:timers/promises';
import Bottleneck from 'bottleneck';
import type { Limits } from '../../model/capabilities.js';

/** One limiter gives some 380 turns a second at most, so at higher rates a turn lets several calls go. */
const MOST_TURNS_A_SECOND = 200;
/** Calls arrive less evenly than they leave. The vendor's own limits get more room for that than the user's. */
const TOTAL_SPAN_MS = 1006;
const PER_CALL_SPAN_MS = 1035;

/** Turns come a little early, so that a late timer is made up for. The window still holds the rate. */
const TURN_SHARE = 0.99;
const [PROBE, FIRST] = [0, 1];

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
  /** Lower goes first. */
  order: number;
  go(): void;
  fail(reason: unknown): void;
}

/** The calls of one name. They wait here, holding no slot, so that a backlog of one kind delays no other. */
interface Lane {
  windows: Window[];
  waiting: Waiter[];
}

/** Spaces calls evenly under the total rate and each call's own, bounds those in flight, and slows down when throttled. */
export class Pacer {
  private readonly metronome = new Bottleneck();
  private readonly total: Window;
  private readonly lanes = new Map<string, Lane>();
  private readonly counts = { asked: FIRST, waiting: 0, probes: 0, inFlight: 0 };
  private pumping = false;
  private turnMs = 0;
  private pausedUntil = 0;
  private slowed = { to: Infinity, at: -Infinity, recoveryMs: 1 };

  constructor(
    private readonly ceiling: number,
    private readonly rates: Limits['rate'],
    /** How many calls may be in flight. */
    public slots: number,
    /** The name of the call that goes before all others. */
    private readonly urgent?: string,
  ) {
    this.total = Window.perSecond(ceiling, TOTAL_SPAN_MS);
  }

  /** Fails the calls that wait, except those with the name `spared`. */
  cancel(reason: unknown, spared?: string): void {
    for (const [name, { waiting }] of this.lanes) {
      for (const { order, fail } of name === spared ? [] : waiting.splice(0)) {
        this.counts.waiting--;
        this.counts.probes -= Number(order === PROBE);
        fail(reason);
      }
    }
  }

  /** Resolves when the call may be sent; `done` must follow. A probe never queues behind the very calls that fail. */
  turn(name: string, isProbe: boolean): Promise<void> {
    return new Promise((go, fail) => {
      const { counts } = this;
      const { waiting } = this.laneOf(name);
      if (isProbe) waiting.unshift({ order: PROBE, go, fail });
      else waiting.push({ order: name === this.urgent ? FIRST : ++counts.asked, go, fail });
      counts.waiting++;
      counts.probes += Number(isProbe);
      if (!this.pumping) void this.pump();
    });
  }

  done(): void {
    this.counts.inFlight--;
    if (!this.pumping) void this.pump();
  }

  /** Whether the vendor allows fewer of these calls than of all together. */
  isScarce(name: string): boolean {
    return (this.rates[name] ?? Infinity) < this.ceiling;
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

  private laneOf(name: string): Lane {
    let lane = this.lanes.get(name);
    if (!lane) {
      const rate = this.rates[name] ?? Infinity;
      lane = { windows: rate <= this.ceiling ? [Window.perSecond(rate, PER_CALL_SPAN_MS)] : [], waiting: [] };
      // The total's spacing would let a second's worth of a slower call go at once. This leaves room to catch up after a stall.
      if (this.isScarce(name)) lane.windows.push(new Window(Math.ceil(rate / 7) + 1, 100));
      this.lanes.set(name, lane);
    }
    return lane;
  }

  private get hasCallToSend(): boolean {
    const { waiting, probes, inFlight } = this.counts;
    return probes > 0 || (waiting > 0 && inFlight < this.slots);
  }

  /** Asks the limiter for one turn at a time: turns booked ahead would all fall due together after a stall. */
  private async pump(): Promise<void> {
    this.pumping = true;
    while (this.hasCallToSend) {
      const rate = this.rate(performance.now());
      const callsPerTurn = Math.ceil(rate / MOST_TURNS_A_SECOND);
      const turnMs = (1000 * TURN_SHARE * callsPerTurn) / rate;
      if (turnMs !== this.turnMs) this.metronome.updateSettings({ minTime: turnMs });
      this.turnMs = turnMs;
      await this.metronome.schedule(async () => {});
      for (let released = 0; released < callsPerTurn && this.hasCallToSend; ) {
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
    const { counts } = this;
    let soonest = Infinity;
    let first: Lane | undefined;
    for (const lane of this.lanes.values()) {
      const order = lane.waiting[0]?.order;
      if (order === undefined || (order !== PROBE && counts.inFlight >= this.slots)) continue;
      const opensAt = Math.max(...lane.windows.map((window) => window.opensAt()));
      soonest = Math.min(soonest, opensAt);
      if (opensAt <= now && order < (first?.waiting[0]?.order ?? Infinity)) first = lane;
    }
    const waiter = first?.waiting.shift();
    if (!first || !waiter) return soonest - now;
    for (const window of [this.total, ...first.windows]) window.record(now);
    counts.waiting--;
    counts.probes -= Number(waiter.order === PROBE);
    counts.inFlight++;
    waiter.go();
    return 0;
  }
}
