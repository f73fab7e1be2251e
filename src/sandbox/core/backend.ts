import type { Body, CallRecord, Fault, InterceptedCall, Interception, SandboxOptions } from '../types.js';
import { FaultSource } from './faults.js';
import { Journal } from './journal.js';
import { encode, plain } from './json.js';
import {
  type Admitted,
  type BackendView,
  type HttpRequest,
  Refusal,
  type Service,
  type VendorModel,
} from './service.js';
import { type CommonSettings, parseSettings } from './settings.js';
import { State } from './state.js';

const REMEMBERED_REQUESTS = 100_000;

/** A call that has arrived, and whether it was admitted or refused on arrival. */
export interface Arrival {
  name: string;
  at: number;
  write: boolean;
  admission: Admitted | Refusal;
  fault?: Fault | 'outage';
  /** Tells the service that the call has ended. */
  end?: () => void;
}

export interface BackendReply {
  record: CallRecord;
  status: number;
  text: string;
}

interface Outcome {
  code: number;
  status: number;
  body: Body | string;
  notified: boolean;
}

/** The sandbox without its HTTP server: settings, contents, faults and the vendor's rules. */
export class Backend<S extends CommonSettings> implements BackendView<S> {
  readonly state = new State();
  readonly service: Service<S>;
  settings: S;
  private given: Record<string, unknown>;
  private readonly faults = new FaultSource();
  private readonly answered = new Map<string, Body>();
  private readonly journal: Journal | undefined;
  private storeFailure: unknown;

  constructor(
    private readonly vendor: VendorModel<S>,
    options: SandboxOptions,
  ) {
    this.given = { ...options.settings };
    this.settings = parseSettings(vendor.settings, this.given);
    this.faults.restart(this.settings.seed);
    this.service = vendor.create(this, options.credentials ?? {});
    this.journal = options.store === undefined ? undefined : Journal.open(options.store, vendor.name, this.state);
  }

  now(): number {
    return Math.floor(Date.now() / 1000 + this.settings.clockSkewSeconds);
  }

  configure(changes: Record<string, unknown>): void {
    const given = { ...this.given, ...changes };
    this.settings = parseSettings(this.vendor.settings, given);
    this.given = given;
    if ('seed' in changes) this.faults.restart(this.settings.seed);
    if ('dropCreateReplyEvery' in changes) this.faults.restartCreations();
  }

  arrive(request: HttpRequest, intercept?: (call: InterceptedCall) => Interception): Arrival {
    const at = performance.now();
    const name = this.service.nameOf(request.path);
    const write = this.service.operations.get(name)?.write ?? false;
    let fault: Arrival['fault'];
    try {
      if (this.settings.outage) return { name, at, write, admission: badGateway(), fault: 'outage' };
      const admitted = this.service.admit(name, request);
      this.service.pace(name, at);
      const chosen = intercept?.({ name, write, body: admitted.body }) ?? this.faults.draw(this.settings);
      if (typeof chosen === 'object') throw new Refusal(chosen.code, chosen.message ?? 'refused by the sandbox');
      fault = chosen;
      if (fault === 'expire') {
        this.service.expireCredentials();
        this.service.admit(name, request);
      }
      const faultRefusal = this.faultRefusal(name, fault);
      if (faultRefusal) throw faultRefusal;
      return { name, at, write, admission: admitted, fault, end: this.service.begin?.(name, admitted.body) };
    } catch (error) {
      if (error instanceof Refusal) return { name, at, write, admission: error, fault };
      throw error;
    }
  }

  answer({ name, at, write, admission, fault, end }: Arrival): BackendReply {
    end?.();
    const { code, status, body, notified } =
      admission instanceof Refusal ? this.refuse(name, admission) : this.applyOnce(name, write, admission);
    const record: CallRecord = { name, at, write, code, notified };
    if (fault) record.fault = fault;
    const created = code === this.service.successCode && this.service.creations.includes(name);
    if (created && this.faults.dropsCreationReply(this.settings)) record.fault = 'lost-reply';
    return { record, status, text: typeof body === 'string' ? body : encode(body) };
  }

  call(name: string, body: Body): Body {
    if (!this.service.operations.has(name)) throw new Error(`The ${this.vendor.name} sandbox has no call ${name}.`);
    const outcome = this.apply(name, body, true);
    return typeof outcome.body === 'string' ? { status: outcome.status } : plain(outcome.body);
  }

  close(): void {
    this.journal?.close();
  }

  /** The refusal for a fault that stops the call from being applied. */
  private faultRefusal(name: string, fault: Fault | undefined): Refusal | undefined {
    if (fault === 'bad-gateway') return badGateway();
    if (fault === 'internal') return new Refusal(this.service.internalCode(name), 'internal error');
    if (fault === 'throttle') return this.service.throttled();
    if (fault === 'hang' && !this.faults.hangApplies()) return new Refusal(-1, 'never answered');
    return undefined;
  }

  private applyOnce(name: string, write: boolean, { body, once }: Admitted): Outcome {
    if (!once || !write) return this.apply(name, body, false);
    const success = this.service.successCode;
    const first = this.answered.get(once.id);
    if (first && once.refusal) return this.refuse(name, once.refusal);
    if (first) return { code: success, status: 200, body: first, notified: false };
    const outcome = this.apply(name, body, false);
    if (this.answered.size >= REMEMBERED_REQUESTS) this.answered.clear();
    if (outcome.code === success && typeof outcome.body === 'object') this.answered.set(once.id, outcome.body);
    return outcome;
  }

  private apply(name: string, body: Body, direct: boolean): Outcome {
    // After a failed save, memory has changes that the store lacks, so no further call is answered.
    if (this.storeFailure) throw this.storeFailure;
    const context = { state: this.state, settings: this.settings, now: this.now(), direct, notified: false };
    try {
      const reply = this.service.run(name, context, body);
      return { code: this.service.successCode, status: 200, body: reply, notified: context.notified };
    } catch (error) {
      if (error instanceof Refusal) return { ...this.refuse(name, error), notified: context.notified };
      throw error;
    } finally {
      this.save();
    }
  }

  private save(): void {
    const changes = this.state.takeUnsaved();
    try {
      if (changes.length > 0) this.journal?.append(changes);
    } catch (error) {
      this.storeFailure = error;
      throw error;
    }
  }

  private refuse(name: string, refusal: Refusal): Outcome {
    const { code, status, message } = refusal;
    return { code, status, body: status === 200 ? this.service.refusalBody(refusal, name) : message, notified: false };
  }
}

function badGateway(): Refusal {
  return Refusal.http(502, 'Bad Gateway');
}
