// What `doctor` returns and `--json` prints. This is public: add, never rename.

import type { Result, Vendor } from '../../model/result.js';
import type { MeasuredLimits, Observation } from '../../providers/probe.js';

export interface Check {
  name: string;
  outcome: 'ok' | 'warning' | 'failed' | 'skipped';
  detail: string;
  remedy?: string;
}

export interface ProbeFacts {
  /** Only where a ceiling was hit: one more was refused or cut. */
  limits: MeasuredLimits;
  /** The largest size tried, where no ceiling was hit. It is never saved. */
  atLeast: MeasuredLimits;
  /** Why a limit is in neither, by its name. */
  unmeasured: Record<string, string>;
  /** Whether the app can make each type that was tried. */
  groupTypes: Record<string, boolean>;
  assumptions: ({ point: string } & Observation)[];
}

export interface DoctorResult
  extends Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy' | 'source'>,
    Partial<ProbeFacts> {
  command: 'doctor';
  target?: { vendor: Vendor; title: string };
  checks: Check[];
  /** `errors` and `warnings` count checks. */
  findings: { errors: number; warnings: number; fixed: number };
  /** A probe plans its ceiling. */
  requests: { planned: number; sent: number };
  /** What the probe said beforehand. */
  plan?: string[];
  /** The config file that `--save` wrote to. */
  saved?: string;
}

export function passed(name: string, detail: string): Check {
  return { name, outcome: 'ok', detail };
}

export function skipped(name: string, detail: string): Check {
  return { name, outcome: 'skipped', detail };
}

export function warned(name: string, detail: string, remedy: string): Check {
  return { name, outcome: 'warning', detail, remedy };
}

export function failed(name: string, detail: string, remedy: string | undefined): Check {
  return { name, outcome: 'failed', detail, remedy: remedy ?? 'Check the app in the console, and run again.' };
}

export function hasFailure(checks: Check[]): boolean {
  return checks.some(({ outcome }) => outcome === 'failed');
}
