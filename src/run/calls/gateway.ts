import { setMaxListeners } from 'node:events';
import { say, sentences } from '../../lang/say.js';
import { type Call, isVendorError, type SendCall, VendorError } from '../../model/calls.js';
import type { Capabilities } from '../../model/capabilities.js';
import { StopError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import { clock } from './clock.js';
import { Pacer, TURNS } from './pacer.js';
import { isDropped } from './rate-limiter.js';
import { RefusalStreak } from './refusal-streak.js';

export interface GatewayOptions {
  capabilities: Capabilities;
  rate: number;
  concurrency: number;
  signal?: AbortSignal;
  /** Called for every reply and failure. */
  onCall?(name: string, attempt: number, ms: number, error?: VendorError): void;
}

/** Until the vendor has accepted one call, only so many go out: wrong credentials must not be tried a hundred times. */
const CALLS_BEFORE_FIRST_REPLY = 4;
const MOST_ATTEMPTS = 7;
const MOST_RENEWALS = 2;
const MOST_PAUSES = 3;
const MOST_THROTTLES = 100;
const LEAST_THROTTLES_TO_JUDGE = 5;
const LONG_PAUSE_FACTOR = 5.5;
/** If this many calls of one name fail with no success between, the service is at fault and not the records. */
const MOST_FAILURES_IN_A_ROW = 8;

/** The failures of the calls of one name since the last one that worked. */
interface RecentFailures {
  count: number;
  throttles: number;
  throttledSince?: number;
  isQuotaUsedUp?: true;
}

/** Every call to a vendor goes through this. It paces, retries and counts them, and ends them when the run stops. */
export class Gateway {
  readonly sent = new Map<string, number>();
  total = 0;
  retried = 0;
  /** Aborts, with the cause, when the run must stop. Calls in flight still finish. */
  readonly signal: AbortSignal;
  /** A harmless call, to tell an outage from a record that makes the vendor fail. */
  ping?: () => Promise<void>;
  private readonly stopper = new AbortController();
  private readonly pacer: Pacer;
  private readonly failures = new Map<string, RecentFailures>();
  private readonly refusals = new RefusalStreak();
  private pauses = { inARow: 0, until: 0 };
  private probing?: Promise<boolean>;
  private accepted = 0;
  /** Since when every call has failed. */
  private silentSince?: number;
  private answeredAt = 0;
  private urgentReads = 0;

  constructor(private readonly options: GatewayOptions) {
    this.signal = AbortSignal.any([this.stopper.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, this.signal);
    const slots = Math.min(options.concurrency, CALLS_BEFORE_FIRST_REPLY);
    this.pacer = new Pacer(options.rate, options.capabilities.limits.rate, slots, this.signal);
    this.signal.addEventListener('abort', () => this.pacer.dropWaiting());
  }

  readonly send: SendCall = async (call) => {
    const tries = { faults: 0, renewals: 0, throttles: 0, accepted: this.accepted };
    for (let attempt = 0; ; attempt++) {
      await call.prepare?.();
      try {
        return await this.attempt(call, attempt);
      } catch (error) {
        if (!isVendorError(error)) throw error;
        // Credentials that have served another call meanwhile were not wrong: they ran out again.
        if (tries.accepted !== this.accepted && attempt < MOST_ATTEMPTS) tries.renewals = 0;
        tries.accepted = this.accepted;
        if (error.reaction === 'slow-down') await this.afterThrottle(error, tries.throttles++);
        else if (error.reaction === 'expired' && tries.renewals < MOST_RENEWALS) await this.backOff(tries.renewals++);
        else if (error.reaction === 'expired') throw this.stop(error.reason, error.details.remedy);
        else if (error.reaction === 'retry') await this.afterFault(call, error, tries.faults++);
        else {
          if (error.reaction === 'refused') await this.countRefusal(call, error);
          throw error;
        }
      }
    }
  };

  isRateLimited(name: string): boolean {
    return this.pacer.isRateLimited(name);
  }

  /** Ends the run: every call that is not yet in flight fails with `reason`. */
  halt(reason: unknown): void {
    this.stopper.abort(reason);
  }

  /** Runs the read that shows whom a call added. An interruption does not end it, or the next run would have to guess. */
  async readUrgently<T>(read: () => Promise<T>): Promise<T> {
    this.urgentReads++;
    try {
      return await read();
    } finally {
      if (--this.urgentReads === 0 && this.signal.aborted) this.pacer.dropWaiting();
    }
  }

  /** Notes a call that was given up, and stops the run if all of its name fail. */
  countFailure(name: string, error: VendorError): void {
    if (++this.failuresOf(name).count < MOST_FAILURES_IN_A_ROW) return;
    throw this.stopForNow(
      say('run.calls.allOfNameFail', { call: name, cause: error.reason }),
      say('run.calls.checkApp'),
    );
  }

  async wait(ms: number): Promise<void> {
    await clock.sleep(ms, this.signal);
    this.signal.throwIfAborted();
  }

  /** Waits before a retry. The wait doubles each round, from a 150th of the retry time, with jitter. */
  backOff(round: number): Promise<void> {
    const firstMs = (this.options.capabilities.limits.seconds.retry * 1000) / 150;
    return this.wait(firstMs * 2 ** Math.min(round, 5) * (0.5 + Math.random() / 2));
  }

  /** Throws if the run must stop, unless this is an urgent read and the cause is an interruption. */
  private throwIfStopped(isUrgent: boolean): void {
    if (!(isUrgent && this.urgentReads > 0 && this.options.signal?.aborted)) this.signal.throwIfAborted();
  }

  private async attempt<T>(call: Call<T>, attempt: number): Promise<T> {
    if (this.failures.get(call.name)?.isQuotaUsedUp) throw this.quotaError();
    const isUrgent = call.name === this.options.capabilities.silentDrops?.shownBy;
    const turn = TURNS[call.effect === 'probe' ? 'probe' : isUrgent ? 'urgent' : 'normal'];
    this.throwIfStopped(isUrgent);
    try {
      return await this.pacer.run(call.name, turn, async () => {
        this.throwIfStopped(isUrgent);
        if (attempt === 0) call.onSend?.();
        return this.sendNow(call, attempt);
      });
    } catch (error) {
      // A stop drops every call that waits. An urgent read then queues again.
      if (isDropped(error)) return this.attempt(call, attempt);
      throw error;
    }
  }

  private async sendNow<T>(call: Call<T>, attempt: number): Promise<T> {
    this.sent.set(call.name, (this.sent.get(call.name) ?? 0) + 1);
    this.total++;
    if (attempt > 0) this.retried++;
    const started = clock.now();
    try {
      const reply = await call.send(attempt);
      if (call.effect !== 'sign-in') this.accepted++;
      this.refusals.end();
      this.noteAnswer();
      if (!this.failures.get(call.name)?.isQuotaUsedUp) this.failures.delete(call.name);
      if (started > this.pauses.until) this.pauses.inARow = 0;
      this.options.onCall?.(call.name, attempt, clock.now() - started);
      return reply;
    } catch (error) {
      if (isVendorError(error)) this.options.onCall?.(call.name, attempt, clock.now() - started, error);
      if (isVendorError(error, 'taken', 'absent', 'too-big', 'full', 'refused')) this.noteAnswer();
      if (isVendorError(error, 'retry')) this.silentSince ??= Math.max(started, this.answeredAt);
      // These two act here, before the slot passes to another call.
      if (isVendorError(error, 'slow-down')) this.slowDown(call, error);
      if (isVendorError(error, 'stop')) throw this.stop(error.reason, error.details.remedy);
      throw error;
    }
  }

  private async countRefusal(call: Call<unknown>, error: VendorError): Promise<void> {
    if (error.details.suspect) this.countFailure(call.name, error);
    if (call.effect !== 'probe' && (await this.refusals.isTotal(error, this.ping)))
      throw this.stopForNow(say('run.calls.allFail', { cause: error.reason }), say('run.calls.checkApp'));
  }

  private slowDown(call: Call<unknown>, error: VendorError): void {
    const { seconds } = this.options.capabilities.limits;
    const now = clock.now();
    if (seconds.pause > 0) {
      if (now < this.pauses.until) return;
      if (this.pauses.inARow >= MOST_PAUSES) throw this.stillThrottled(error);
      const pauseMs = seconds.pause * 1000 * (this.pauses.inARow > 0 ? LONG_PAUSE_FACTOR : 1);
      this.pauses = { inARow: this.pauses.inARow + 1, until: now + pauseMs };
      this.pacer.pause(pauseMs);
      this.pacer.slowDown(0.5, pauseMs * 20);
      return;
    }
    const recent = this.failuresOf(call.name);
    recent.throttledSince ??= now;
    // Two refusals may lie far apart only because the queue between them was long.
    const lastedMs = ++recent.throttles < LEAST_THROTTLES_TO_JUDGE ? 0 : now - recent.throttledSince;
    if (error.details.mayBeQuota && lastedMs > seconds.quota * 1000) {
      recent.isQuotaUsedUp = true;
      this.pacer.recover();
      throw this.quotaError();
    }
    if (lastedMs > seconds.retry * 2000) throw this.stillThrottled(error);
    this.pacer.slowDown(0.75, 10_000);
    if (error.details.retryAfterMs) this.pacer.pause(Math.min(error.details.retryAfterMs, seconds.retry * 2000));
  }

  private async afterThrottle(error: VendorError, round: number): Promise<void> {
    // Where a throttle pauses every call, that is the wait.
    if (this.options.capabilities.limits.seconds.pause > 0) return;
    if (round > MOST_THROTTLES) throw this.stillThrottled(error);
    await this.backOff(Math.min(round, 4));
  }

  private stillThrottled({ reason }: VendorError): Error {
    return this.stopForNow(say('run.calls.stillThrottled', { cause: reason }), say('run.calls.lowerRate'));
  }

  private noteAnswer(): void {
    this.silentSince = undefined;
    this.answeredAt = clock.now();
    this.pacer.slots.concurrency = this.options.concurrency;
  }

  private async afterFault(call: Call<unknown>, error: VendorError, round: number): Promise<void> {
    const { title, limits } = this.options.capabilities;
    if (call.effect === 'probe') return round === 0 ? this.backOff(round) : Promise.reject(error);
    const isLastTry = round + 1 >= MOST_ATTEMPTS;
    // With thousands of calls taking turns, no single one would use up its tries soon enough.
    const isSilent = clock.now() - (this.silentSince ?? Infinity) > limits.seconds.retry * 1000;
    if ((isLastTry || isSilent) && (call.effect === 'sign-in' || !(await this.isUp()))) {
      throw this.stopForNow(
        say('run.calls.notAnswering', { vendor: title, cause: error.reason }),
        error.details.remedy,
      );
    }
    if (call.effect === 'once') throw error;
    if (!isLastTry) return this.backOff(round);
    this.countFailure(call.name, error);
    throw new VendorError('refused', say('run.calls.failedRepeatedly', { cause: error.reason, times: round + 1 }), {
      ...error.details,
      exhausted: true,
    });
  }

  private isUp(): Promise<boolean> {
    if (!this.ping) return Promise.resolve(false);
    this.probing ??= this.ping()
      .then(
        () => true,
        (error: unknown) => isVendorError(error) && error.reaction !== 'retry',
      )
      .finally(() => {
        this.probing = undefined;
      });
    return this.probing;
  }

  private failuresOf(name: string): RecentFailures {
    const recent = this.failures.get(name) ?? { count: 0, throttles: 0 };
    this.failures.set(name, recent);
    return recent;
  }

  private quotaError(): VendorError {
    return new VendorError('quota', say('run.calls.quotaSpent', { vendor: this.options.capabilities.title }));
  }

  private stopForNow(message: Message, advice: Message | undefined): Error {
    return this.stop(message, sentences(advice, say('common.resume')));
  }

  private stop(message: Message, remedy: Message | undefined): Error {
    this.halt(new StopError(message, remedy));
    return this.signal.reason;
  }
}
