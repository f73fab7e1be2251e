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

export type TriedPoint = { point: Message } & Observation;

export interface ProbeFacts {
  /** Only where a ceiling was hit: one more was refused or cut. */
  limits: MeasuredLimits;
  /** The largest size tried, where no ceiling was hit. It is never saved. */
  atLeast: MeasuredLimits;
  /** Why a limit is in neither, by its name. */
  unmeasured: Record<string, Message>;
  /** Whether the app can make each type that was tried. */
  groupTypes: Record<string, boolean>;
  assumptions: TriedPoint[];
  /** Only where the vendor imports messages. */
  history?: TriedPoint[];
}

export interface DoctorResult
  extends Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy' | 'source'>,
    Partial<ProbeFacts> {
  command: 'doctor';
  target?: { vendor: Vendor; title: Message };
  checks: Check[];
  /** `errors` and `warnings` count checks. */
  findings: { errors: number; warnings: number; fixed: number };
  /** A probe plans its ceiling. */
  requests: { planned: number; sent: number };
  /** What the probe said beforehand. */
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
