export const SECOND = 1000;
export const MINUTE = 60_000;

// Evenly paced calls do not arrive quite evenly; a client that sends at exactly the limit should pass.
const JITTER_MS = 20;

/** Rate limits, as sliding windows by name. A refused call does not count. */
export class Rates {
  private readonly arrivals = new Map<string, number[]>();

  allows(name: string, at: number, limit: number, windowMs = SECOND): boolean {
    const recent = this.recent(name, at, windowMs);
    if (recent.length >= limit) return false;
    recent.push(at);
    return true;
  }

  /** How many were allowed in the last second. */
  used(name: string, at: number): number {
    return this.recent(name, at, SECOND).length;
  }

  /** The app-wide `rate` setting, where 0 means none. */
  allowsApp(at: number, rate: number): boolean {
    return rate === 0 || this.allows('app', at, rate);
  }

  private recent(name: string, at: number, windowMs: number): number[] {
    const recent = this.arrivals.get(name) ?? [];
    this.arrivals.set(name, recent);
    while ((recent[0] ?? at) <= at - windowMs + JITTER_MS) recent.shift();
    return recent;
  }
}
