// Sends the doctor's calls. Unlike the gateway of a migration, it gives up within seconds and has a budget of calls.

import { capabilitiesOf, rateOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { type Call, isVendorError, type SendCall, type VendorError } from '../model/calls.js';
import type { Capabilities } from '../model/capabilities.js';
import { type KnownError, StopError } from '../model/errors.js';
import type { Vendor } from '../model/result.js';
import { interruptionFor } from '../pipeline/interruption.js';
import { clock } from '../run/calls/clock.js';
import { Pacer, TURNS } from '../run/calls/pacer.js';

export const MOST_CALLS = 100;
/** Extra calls, if the vendor has friends and blocks. */
export const CONTACT_CALLS = 150;
/** Extra calls, if the vendor imports messages. */
export const HISTORY_CALLS = 30;
/** Calls reserved for dissolving the probe's groups. */
const RESERVE = 8;
const MOST_TRIES = 4;
const FIRST_WAIT_MS = 100;
const TIMEOUT_SECONDS = 5;

export class CallsUsedUpError extends StopError {
  constructor(calls = MOST_CALLS) {
    super(say('probe.callsSpent', { calls }), say('probe.runAgain'));
  }
}

/** The vendor cannot be reached or used, so further calls would fail too. */
export class ConnectionLostError extends StopError {
  constructor(override readonly cause: VendorError) {
    super(cause.reason, cause.details.remedy);
  }
}

/** Counts and limits the calls of one run, to the source and to the target. */
export class CallBudget {
  sent = 0;
  private most = MOST_CALLS;
  private reserve = RESERVE;
  private isCleaningUp = false;

  constructor(private readonly signal: AbortSignal | undefined) {}

  get left(): number {
    return this.most - this.sent - (this.isCleaningUp ? 0 : this.reserve);
  }

  get interruption(): KnownError | undefined {
    if (!this.signal?.aborted) return undefined;
    return interruptionFor(this.signal.reason);
  }

  take(): void {
    if (this.interruption && !this.isCleaningUp) throw this.interruption;
    if (this.left <= 0) throw new CallsUsedUpError(this.most);
    this.sent++;
  }

  /** Frees the reserved calls. From here on, an interruption waits for the clean-up. */
  startCleanUp(): void {
    this.isCleaningUp = true;
  }

  extend(calls: number): void {
    this.most += calls;
  }

  /** Ends the clean-up, and reserves calls for the next one. */
  resume(reserve: number): void {
    this.reserve = reserve;
    this.isCleaningUp = false;
  }
}

/** The vendor's capabilities, with a short timeout unless the user has set one. */
export function withShortTimeout(vendor: Vendor, settings: Settings, role: 'target' | 'source'): Capabilities {
  const limits = { ...settings.limits, seconds: { timeout: TIMEOUT_SECONDS, ...settings.limits?.seconds } };
  const shared = role === 'source' && {
    [vendor]: { ...limits[vendor], seconds: { timeout: TIMEOUT_SECONDS, ...limits[vendor]?.seconds } },
  };
  return capabilitiesOf(vendor, { ...settings, limits: { ...limits, ...shared } }, role);
}

export class ProbeClient {
  /** How long each answered call took, in milliseconds. */
  readonly times: number[] = [];
  readonly pacer: Pacer;

  constructor(
    private readonly settings: Settings,
    private readonly capabilities: Capabilities,
    private readonly budget: CallBudget,
  ) {
    this.pacer = new Pacer(rateOf(capabilities, settings), capabilities.limits.rate, Infinity);
  }

  readonly send: SendCall = async (call) => {
    const startedAt = clock.now();
    for (let attempt = 0; ; attempt++) {
      await call.prepare?.();
      try {
        return await this.pacer.run(call.name, TURNS.normal, () => this.attempt(call, attempt));
      } catch (error) {
        if (!isVendorError(error, 'retry', 'slow-down', 'expired', 'stop')) throw error;
        if (error.reaction === 'retry' && call.effect === 'once') throw error;
        const waitMs = this.waitAfter(error, attempt, clock.now() - startedAt);
        // If the vendor answers, only this call fails: the next one may work.
        const isAnswering = error.reaction !== 'expired' && error.details.code !== undefined;
        if (waitMs === undefined) throw isAnswering ? error : new ConnectionLostError(error);
        await clock.sleep(waitMs);
      }
    }
  };

  /** How long to wait before the next try, or undefined to give up. */
  private waitAfter({ reaction, details }: VendorError, attempt: number, spentMs: number): number | undefined {
    const { pause, timeout } = this.capabilities.limits.seconds;
    if (reaction === 'stop' || attempt + 1 >= MOST_TRIES) return undefined;
    // One retry is enough to renew a token or learn the vendor's clock, and repeating wrong keys gets an app locked.
    if (reaction === 'expired') return attempt < (this.times.length > 1 ? 2 : 1) ? 0 : undefined;
    if (reaction === 'slow-down' && pause > 0) return attempt === 0 ? pause * 1000 : undefined;
    if (reaction === 'slow-down') return Math.min(details.retryAfterMs ?? 3 * FIRST_WAIT_MS * 2 ** attempt, 3000);
    const retryForMs = timeout * 1000 * (this.times.length > 0 ? 1.5 : 0.8);
    return spentMs < retryForMs ? FIRST_WAIT_MS * 2 ** attempt : undefined;
  }

  private async attempt<T>(call: Call<T>, attempt: number): Promise<T> {
    this.budget.take();
    const sentAt = clock.now();
    let failure: VendorError | undefined;
    try {
      return await call.send(attempt);
    } catch (error) {
      if (isVendorError(error)) failure = error;
      throw error;
    } finally {
      const ms = clock.now() - sentAt;
      if (!failure || failure.details.code !== undefined) this.times.push(ms);
      this.settings.onCall?.(say('doctor.called', { call: call.name, failure: failure?.reason, ms: Math.round(ms) }));
    }
  }
}
