import { setTimeout } from 'node:timers/promises';

/** The time that pacing and retries go by. */
export interface Clock {
  /** Milliseconds since an arbitrary start. It never goes back. */
  now(): number;
  /** Waits that long, or until `signal` aborts. It never rejects. */
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

/** Tests replace its methods, so that they need not wait out a back-off. */
export const clock: Clock = {
  now: () => performance.now(),
  sleep: (ms, signal) => setTimeout(ms, undefined, { signal }).catch(() => {}),
};
