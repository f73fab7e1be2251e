import type { Capabilities } from '../../model/capabilities.js';
import { EXIT, InterruptedError, type KnownError, statusOf } from '../../model/errors.js';
import { plural } from '../../model/values.js';
import type { MeasuredLimits } from '../../providers/probe.js';
import { type Check, type DoctorResult, warned } from './result.js';

export function blankResult(): DoctorResult {
  return {
    command: 'doctor',
    status: 'done',
    exitCode: EXIT.done,
    message: '',
    checks: [],
    source: { users: 0, groups: 0, members: 0 },
    findings: { errors: 0, warnings: 0, fixed: 0 },
    requests: { planned: 0, sent: 0 },
  };
}

/** As `section.name`, with their values. */
export function flatLimits(limits: MeasuredLimits = {}): [string, number][] {
  return Object.entries(limits).flatMap(([section, values]) =>
    Object.entries(values).map(([name, value]): [string, number] => [`${section}.${name}`, value]),
  );
}

export function differingLimits(measured: MeasuredLimits, { limits }: Capabilities): Check[] {
  const inForce = new Map(flatLimits(limits));
  const names = flatLimits(measured).flatMap(([name, value]) => (inForce.get(name) === value ? [] : [name]));
  const remedy = 'Run it again with --save, or put the values under limits in the config file.';
  return names.length > 0 ? [warned('limits', `a migration would use others for ${names.join(', ')}`, remedy)] : [];
}

export function concluded(result: DoctorResult, sent: number, stop: KnownError | undefined): DoctorResult {
  const named = (outcome: Check['outcome']): string[] =>
    result.checks.flatMap((check) => (check.outcome === outcome ? [check.name] : []));
  const [failures, warnings] = [named('failed'), named('warning').length];
  const counted = {
    ...result,
    findings: { errors: failures.length, warnings, fixed: 0 },
    requests: { planned: result.requests.planned || sent, sent },
  };
  if (stop) {
    const { exitCode, message, remedy } = stop;
    const words = stop instanceof InterruptedError ? { message: 'Interrupted' } : { message, remedy };
    return { ...counted, status: statusOf(exitCode), exitCode, ...words };
  }
  if (failures.length > 0) {
    const message = `${plural(failures.length, 'check')} failed: ${failures.join(', ')}`;
    const remedy = result.checks.find(({ outcome }) => outcome === 'failed')?.remedy;
    return { ...counted, status: 'stopped', exitCode: EXIT.stopped, message, remedy };
  }
  const passed = warnings > 0 ? `No check failed, with ${plural(warnings, 'warning')}` : 'Every check passed';
  const wrote = result.limits ? '' : ', none of them a write';
  const saved = result.saved ? `. The limits are saved in ${result.saved}` : '';
  return { ...counted, message: `${passed}: ${plural(sent, 'call')}${wrote}${saved}` };
}
