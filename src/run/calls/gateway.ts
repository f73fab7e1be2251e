import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { say, sentences } from '../../lang/say.js';
import { type Call, isVendorError, type SendCall, VendorError } from '../../model/calls.js';
import type { Capabilities } from '../../model/capabilities.js';
import { StopError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import { Pacer } from './pacer.js';
import { RefusalStreak } from './refusal-streak.js';

export interface GatewayOptions {
  capabilities: Capabilities;
  rate: number;
  concurrency: number;
  signal?: AbortSignal;
  /** Told of every reply and failure. */
  onCall?(name: string, attempt: number, ms: number, error?: VendorError): void;
}

/** Until the vendor has accepted one call, only so many go out: wrong credentials must not be tried a hundred times. */
const CALLS_BEFORE_FIRST_REPLY = 4;
const MOST_ATTEMPTS = 7;
const MOST_RENEWALS = 2;
const MOST_PAUSES = 3;
const LEAST_THROTTLES_TO_JUDGE = 5;
const LONG_PAUSE_FACTOR = 5.5;
/** So many calls of one name failing alike, with no success between, are the service's fault and not the records'. */
const MOST_FAILURES_IN_A_ROW = 8;

/** How the calls of one name have fared since the last that worked. */
interface Trouble {
  failures: number;
  throttles: number;
  throttledSince?: number;
  quotaSpent?: true;
}

/** The one way out to a vendor: it paces, retries and counts every call, and ends them all when the run must stop. */
export class Gateway {
  readonly sent = new Map<string, number>();
  total = 0;
  retried = 0;
  /** Aborts, with the cause, when the run must stop. Calls in flight still finish. */
  readonly signal: AbortSignal;
  /** Tells an outage from a record that the vendor chokes on. */
  ping?: () => Promise<void>;
  private readonly stopper = new AbortController();
  private readonly pacer: Pacer;
  private readonly troubles = new Map<string, Trouble>();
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
    const { limits, silentDrops } = options.capabilities;
    this.pacer = new Pacer(options.rate, limits.rate, slots, silentDrops?.shownBy);
    this.signal.addEventListener('abort', () => this.cancelWaiting());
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
        if (error.reaction === 'slow-down') await this.afterThrottle(call, error, tries.throttles++);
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

  isScarce(name: string): boolean {
    return this.pacer.isScarce(name);
  }

  /** Ends the run: every call that is not yet in flight fails with `reason`. */
  halt(reason: unknown): void {
    this.stopper.abort(reason);
  }

  /** For the read that shows whom a call has added. It outlasts an interruption, or the next run would have to guess. */
  async readUrgently<T>(read: () => Promise<T>): Promise<T> {
    this.urgentReads++;
    try {
      return await read();
    } finally {
      this.urgentReads--;
      if (this.signal.aborted) this.cancelWaiting();
    }
  }

  /** Notes a call that was given up, and stops the run if all of its name fail. */
  countFailure(name: string, error: VendorError): void {
    if (++this.troubleOf(name).failures < MOST_FAILURES_IN_A_ROW) return;
    throw this.stopForNow(
      say('run.calls.allOfNameFail', { call: name, cause: error.reason }),
      say('run.calls.checkApp'),
    );
  }

  async wait(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.signal }).catch(() => this.signal.throwIfAborted());
  }

  /** Doubles each time, from a 150th of the retry time, with jitter. */
  backOff(round: number): Promise<void> {
    const firstMs = (this.options.capabilities.limits.seconds.retry * 1000) / 150;
    return this.wait(firstMs * 2 ** Math.min(round, 5) * (0.5 + Math.random() / 2));
  }

  /** The name of the call that may still go out although the run has to stop. */
  private get sparedCall(): string | undefined {
    const { signal, capabilities } = this.options;
    return this.urgentReads > 0 && signal?.aborted ? capabilities.silentDrops?.shownBy : undefined;
  }

  private cancelWaiting(): void {
    this.pacer.cancel(this.signal.reason, this.sparedCall);
  }

  private async attempt<T>(call: Call<T>, attempt: number): Promise<T> {
    if (this.troubles.get(call.name)?.quotaSpent) throw this.quotaError();
    if (call.name !== this.sparedCall) this.signal.throwIfAborted();
    await this.pacer.turn(call.name, call.effect === 'probe');
    try {
      if (attempt === 0) call.onSend?.();
      return await this.sendNow(call, attempt);
    } finally {
      this.pacer.done();
    }
  }

  private async sendNow<T>(call: Call<T>, attempt: number): Promise<T> {
    this.sent.set(call.name, (this.sent.get(call.name) ?? 0) + 1);
    this.total++;
    if (attempt > 0) this.retried++;
    const started = performance.now();
    try {
      const reply = await call.send(attempt);
      if (call.effect !== 'sign-in') this.accepted++;
      this.refusals.end();
      this.noteAnswer();
      if (!this.troubles.get(call.name)?.quotaSpent) this.troubles.delete(call.name);
      if (started > this.pauses.until) this.pauses.inARow = 0;
      this.options.onCall?.(call.name, attempt, performance.now() - started);
      return reply;
    } catch (error) {
      if (isVendorError(error)) this.options.onCall?.(call.name, attempt, performance.now() - started, error);
      if (isVendorError(error, 'taken', 'absent', 'too-big', 'full', 'refused')) this.noteAnswer();
      if (isVendorError(error, 'retry')) this.silentSince ??= Math.max(started, this.answeredAt);
      // Here, before the slot passes to another call.
      if (isVendorError(error, 'stop')) throw this.stop(error.reason, error.details.remedy);
      throw error;
    }
  }

  private async countRefusal(call: Call<unknown>, error: VendorError): Promise<void> {
    if (error.details.suspect) this.countFailure(call.name, error);
    if (call.effect !== 'probe' && (await this.refusals.isTotal(error, this.ping)))
      throw this.stopForNow(say('run.calls.allFail', { cause: error.reason }), say('run.calls.checkApp'));
  }

  private async afterThrottle(call: Call<unknown>, error: VendorError, round: number): Promise<void> {
    const { seconds } = this.options.capabilities.limits;
    const now = performance.now();
    const giveUp = (): Error =>
      this.stopForNow(say('run.calls.stillThrottled', { cause: error.reason }), say('run.calls.lowerRate'));
    if (seconds.pause > 0) {
      if (now < this.pauses.until) return;
      if (this.pauses.inARow >= MOST_PAUSES) throw giveUp();
      const pauseMs = seconds.pause * 1000 * (this.pauses.inARow > 0 ? LONG_PAUSE_FACTOR : 1);
      this.pauses = { inARow: this.pauses.inARow + 1, until: now + pauseMs };
      this.pacer.pause(pauseMs);
      return this.pacer.slowDown(0.5, pauseMs * 20);
    }
    const trouble = this.troubleOf(call.name);
    trouble.throttledSince ??= now;
    // Two refusals may lie far apart only because the queue between them was long.
    const lastedMs = ++trouble.throttles < LEAST_THROTTLES_TO_JUDGE ? 0 : now - trouble.throttledSince;
    if (error.details.mayBeQuota && lastedMs > seconds.quota * 1000) {
      trouble.quotaSpent = true;
      this.pacer.recover();
      throw this.quotaError();
    }
    if (lastedMs > seconds.retry * 2000 || round > 100) throw giveUp();
    this.pacer.slowDown(0.75, 10_000);
    if (error.details.retryAfterMs) this.pacer.pause(Math.min(error.details.retryAfterMs, seconds.retry * 2000));
    await this.backOff(Math.min(round, 4));
  }

  private noteAnswer(): void {
    this.silentSince = undefined;
    this.answeredAt = performance.now();
    this.pacer.slots = this.options.concurrency;
  }

  private async afterFault(call: Call<unknown>, error: VendorError, round: number): Promise<void> {
    const { title, limits } = this.options.capabilities;
    if (call.effect === 'probe') return round === 0 ? this.backOff(round) : Promise.reject(error);
    const isSpent = round + 1 >= MOST_ATTEMPTS;
    // With thousands of calls taking turns, no single one would use up its tries soon enough.
    const isSilent = performance.now() - (this.silentSince ?? Infinity) > limits.seconds.retry * 1000;
    if ((isSpent || isSilent) && (call.effect === 'sign-in' || !(await this.isUp()))) {
      throw this.stopForNow(
        say('run.calls.notAnswering', { vendor: title, cause: error.reason }),
        error.details.remedy,
      );
    }
    if (call.effect === 'once') throw error;
    if (!isSpent) return this.backOff(round);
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

  private troubleOf(name: string): Trouble {
    const trouble = this.troubles.get(name) ?? { failures: 0, throttles: 0 };
    this.troubles.set(name, trouble);
    return trouble;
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
