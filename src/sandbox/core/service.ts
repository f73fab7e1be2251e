import type { IncomingHttpHeaders } from 'node:http';
import type { z } from 'zod';
import type { Body, Credentials, History, SandboxVendor } from '../types.js';
import type { SettingsSchema } from './settings.js';
import type { State } from './state.js';

/** A refused call. With an HTTP status other than 200, the web server refused it and the reply is not JSON. */
export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly status = 200,
  ) {
    super(message);
  }

  static http(status: number, message: string): Refusal {
    return new Refusal(status, message, status);
  }
}

export interface HttpRequest {
  method: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  text: string;
}

export function header(request: HttpRequest, name: string): string {
  return String(request.headers[name] ?? '');
}

/** What a vendor's rules can see. */
export interface BackendView<S> {
  readonly state: State;
  readonly settings: S;
  /** The server's clock, in Unix seconds. */
  now(): number;
}

export interface CallContext<S> {
  readonly state: State;
  readonly settings: S;
  readonly now: number;
  /** True for `Sandbox.call`, which may also do what only a vendor's client SDK can. */
  readonly direct: boolean;
  /** An operation sets this when users would see a notice. */
  notified: boolean;
}

export interface Operation<S> {
  write: boolean;
  /** Returns the reply's payload, or throws a `Refusal`. A body of the wrong shape throws zod's error. */
  run(context: CallContext<S>, body: Body): Body;
}

type Define<S> = <T>(
  schema: z.ZodType<T>,
  run: (context: CallContext<S>, input: T) => Body | undefined,
) => Operation<S>;

/** Makes the two functions with which a vendor defines its calls. */
export function operationsFor<S>(): { read: Define<S>; write: Define<S> } {
  const define =
    (write: boolean): Define<S> =>
    (schema, run) => ({ write, run: (context, body) => run(context, schema.parse(body)) ?? {} });
  return { read: define(false), write: define(true) };
}

export function describeIssue(error: z.ZodError): string {
  const [issue] = error.issues;
  return [issue?.path.join('.'), issue?.message].filter(Boolean).join(': ');
}

/** A request that passed the checks of its route, credentials and encoding. */
export interface Admitted {
  body: Body;
  /** Set if the server de-duplicates: the request's id, and the refusal for a repeat if the reply is not replayed. */
  once?: { id: string; refusal?: Refusal };
}

/** One vendor's transport and rules. */
export interface Service<S> {
  operations: ReadonlyMap<string, Operation<S>>;
  /** The calls that make a group. */
  creations: readonly string[];
  successCode: number;
  env(url: string): Record<string, string>;
  nameOf(path: string): string;
  /** Checks the route, the credentials and the encoding, or throws a `Refusal`. */
  admit(name: string, request: HttpRequest): Admitted;
  /** Counts a call against the rate limits, and throws a `Refusal` if it is over one. */
  pace(name: string, at: number): void;
  throttled(): Refusal;
  /** The code with which a call reports an internal error. */
  internalCode(name: string): number;
  /** Marks a call as in progress until the returned function runs. Throws a `Refusal` if it conflicts with another. */
  begin?(name: string, body: Body): (() => void) | undefined;
  /** Runs an operation and wraps its payload as a successful reply, or throws a `Refusal`. */
  run(name: string, context: CallContext<S>, body: Body): Body;
  refusalBody(refusal: Refusal, name: string): Body;
  expireCredentials(): void;
  history?(): History;
}

/** A vendor as the sandbox imitates it: its settings, and how to create its service. */
export interface VendorModel<S> {
  name: SandboxVendor;
  settings: SettingsSchema<S>;
  create(backend: BackendView<S>, credentials: Credentials): Service<S>;
}
