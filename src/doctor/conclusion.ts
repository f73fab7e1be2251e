import { say, verbatim } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import type { CheckName } from '../model/doctor.js';
import { EXIT, type KnownError, statusOf } from '../model/errors.js';
import { InterruptedError } from '../pipeline/interruption.js';
import type { MeasuredLimits } from '../providers/probe.js';
import { type Check, type DoctorResult, warned } from './result.js';

export function blankResult(): DoctorResult {
  return {
    command: 'doctor',
    status: 'done',
    exitCode: EXIT.done,
    message: verbatim(''),
    checks: [],
    source: { users: 0, groups: 0, members: 0 },
    findings: { errors: 0, warnings: 0, fixed: 0 },
    requests: { planned: 0, sent: 0 },
  };
}

/** Lists the limits as `[section.name, value]`. */
export function flatLimits(limits: MeasuredLimits = {}): [string, number][] {
  return Object.entries(limits).flatMap(([section, values]) =>
    Object.entries(values).map(([name, value]): [string, number] => [`${section}.${name}`, value]),
  );
}

export function differingLimits(measured: MeasuredLimits, { limits }: Capabilities): Check[] {
  const configured = new Map(flatLimits(limits));
  const names = flatLimits(measured).flatMap(([name, value]) => (configured.get(name) === value ? [] : [name]));
  const remedy = say('probe.save.advice');
  return names.length > 0 ? [warned('limits', say('probe.save.differing', { fields: names }), remedy)] : [];
}

/** Completes the result with its counts, status and closing message. */
export function conclude(result: DoctorResult, sent: number, stop: KnownError | undefined): DoctorResult {
  const named = (outcome: Check['outcome']): CheckName[] =>
    result.checks.flatMap((check) => (check.outcome === outcome ? [check.name] : []));
  const [failures, warnings] = [named('failed'), named('warning').length];
  const counted = {
    ...result,
    findings: { errors: failures.length, warnings, fixed: 0 },
    requests: { planned: result.requests.planned || sent, sent },
  };
  if (stop) {
    const { exitCode, reason: message, remedy } = stop;
    const words =
      stop instanceof InterruptedError ? { message: say('doctor.verdict.interrupted') } : { message, remedy };
    return { ...counted, status: statusOf(exitCode), exitCode, ...words };
  }
  if (failures.length > 0) {
    const message = say('doctor.verdict.failed', { checks: failures });
    const remedy = result.checks.find(({ outcome }) => outcome === 'failed')?.remedy;
    return { ...counted, status: 'stopped', exitCode: EXIT.stopped, message, remedy };
  }
  const message = say('doctor.verdict.passed', { warnings, sent, wrote: !!result.limits, saved: result.saved });
  return { ...counted, message };
}
