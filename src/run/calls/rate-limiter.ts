import { setMaxListeners } from 'node:events';
import Bottleneck from 'bottleneck';
import { clock } from './clock.js';

/** Turns come a little early, to make up for late timers. The reservoir still holds the rate. */
const TURN_SHARE = 0.99;

/** Bottleneck's order of a job. A job of weight 0 needs no permit, so it never waits for other jobs to end. */
export interface Turn {
  priority: number;
  weight: 0 | 1;
}

/** One rate, held by Bottleneck: calls are evenly spaced, and no span holds more than a second's worth of them. */
export class RateLimiter {
  private readonly limiter: Bottleneck;
  private readonly stopped = new AbortController();
  private readonly spanMs: number;

  /** `secondMs` is a little over 1000, as calls arrive less evenly than they leave. */
  constructor(rate: number, secondMs: number) {
    const reservoir = Math.max(1, Math.floor(rate));
    this.spanMs = (secondMs * reservoir) / rate;
    this.limiter = new Bottleneck({ reservoir, minTime: (1000 * TURN_SHARE) / rate });
    // Bottleneck waits for a timer at each of its own steps, to act like Redis. That would cap the rate: see the docs.
    Object.assign(Reflect.get(this.limiter, '_store'), { yieldLoop: async (): Promise<void> => {} });
    setMaxListeners(0, this.stopped.signal);
  }

  /** Spaces the calls for `rate`, and books only `aheadMs` of turns ahead, as after a stall those leave together. */
  setRate(rate: number, aheadMs = 10): void {
    const maxConcurrent = Math.ceil((rate * aheadMs) / 1000) + 1;
    this.limiter.updateSettings({ minTime: (1000 * TURN_SHARE) / rate, maxConcurrent });
  }

  /** Runs `start` in its turn. It resolves as the call leaves, and the permit comes back one span after that. */
  pass(turn: Turn, start: () => Promise<void>): Promise<void> {
    return this.limiter.schedule(turn, async () => {
      await start();
      void clock.sleep(this.spanMs, this.stopped.signal).then(() => this.limiter.incrementReservoir(turn.weight));
    });
  }

  /** Rejects the calls that wait for a turn, with an error that `isDropped` accepts. */
  stop(): void {
    this.stopped.abort();
    void this.limiter.stop();
  }
}

export function isDropped(error: unknown): boolean {
  return error instanceof Bottleneck.BottleneckError;
}
