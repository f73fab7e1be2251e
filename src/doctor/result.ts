// What `doctor` returns and `--json` prints. This is public: add, never rename.

import { say } from '../lang/say.js';
import type { CheckName } from '../model/doctor.js';
import type { Message } from '../model/message.js';
import type { Result, Vendor } from '../model/result.js';
import type { MeasuredLimits, Observation } from '../providers/probe.js';

export interface Check<Name extends CheckName = CheckName> {
  name: Name;
  outcome: 'ok' | 'warning' | 'failed' | 'skipped';
  detail: Message;
  remedy?: Message;
}

/** An assumption about the vendor, and what its test showed. */
export type TestedAssumption = { point: Message } & Observation;

export interface ProbeFacts {
  /** The limits that were found: one more was refused or truncated. */
  limits: MeasuredLimits;
  /** The largest size tried, if no limit was found. It is never saved. */
  atLeast: MeasuredLimits;
  /** For each other limit, by name, why it was not measured. */
  unmeasured: Record<string, Message>;
  /** Whether the app can make each type that was tried. */
  groupTypes: Record<string, boolean>;
  assumptions: TestedAssumption[];
  /** Only where the vendor imports messages. */
  history?: TestedAssumption[];
}

export interface DoctorResult
  extends Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy' | 'source'>,
    Partial<ProbeFacts> {
  command: 'doctor';
  target?: { vendor: Vendor; title: Message };
  checks: Check[];
  /** `errors` and `warnings` count checks. */
  findings: { errors: number; warnings: number; fixed: number };
  /** For a probe, `planned` is its budget of calls. */
  requests: { planned: number; sent: number };
  /** The steps that the probe announced before it started. */
  plan?: Message[];
  /** The config file that `--save` wrote to. */
  saved?: string;
}

export function passed<Name extends CheckName>(name: Name, detail: Message): Check<Name> {
  return { name, outcome: 'ok', detail };
}

export function skipped<Name extends CheckName>(name: Name, detail: Message): Check<Name> {
  return { name, outcome: 'skipped', detail };
}

export function warned<Name extends CheckName>(name: Name, detail: Message, remedy: Message): Check<Name> {
  return { name, outcome: 'warning', detail, remedy };
}

export function failed<Name extends CheckName>(name: Name, detail: Message, remedy: Message | undefined): Check<Name> {
  return { name, outcome: 'failed', detail, remedy: remedy ?? say('doctor.checkApp') };
}

export function hasFailure(checks: Check[]): boolean {
  return checks.some(({ outcome }) => outcome === 'failed');
}
