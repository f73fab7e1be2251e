import { type DoctorResult, doctorWith } from '../commands/doctor.js';
import type { Settings } from '../config/options.js';
import { EXIT } from '../model/errors.js';
import { flatLimits } from '../pipeline/doctor/verdict.js';
import { toJson } from '../report/safe-text.js';
import { section } from '../report/terminal.js';
import { print, printSections, printVerdict } from './print.js';
import { abortOnSignals } from './signals.js';

function aligned(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `${name.padEnd(width)}  ${text}`);
}

function checkLines({ checks }: DoctorResult): string[] {
  const lines = aligned(checks.map(({ name, outcome, detail }) => [`${outcome.padEnd(7)}  ${name}`, detail]));
  return checks.flatMap(({ remedy }, index) => [lines[index] ?? '', ...(remedy ? [`         -> ${remedy}`] : [])]);
}

function resultLines(result: DoctorResult): string[] {
  const { target, limits, atLeast, unmeasured = {}, groupTypes = {}, assumptions = [] } = result;
  return [
    ...section(`Checks for ${target?.title}`, checkLines(result)),
    ...section(
      'Limits',
      aligned([
        ...flatLimits(limits).map(([name, value]): [string, string] => [name, String(value)]),
        ...flatLimits(atLeast).map(([name, value]): [string, string] => [name, `at least ${value}`]),
        ...Object.entries(unmeasured).map(([name, why]): [string, string] => [name, `not measured: ${why}`]),
      ]),
    ),
    ...section(
      'Group types',
      aligned(Object.entries(groupTypes).map(([kind, works]) => [kind, works ? 'available' : 'not available'])),
    ),
    ...section(
      'Assumptions',
      aligned(assumptions.map(({ point, outcome, detail }) => [outcome, `${point}: ${detail}`])),
    ),
  ];
}

/** Returns the exit code. */
export async function runDoctor(settings: Settings): Promise<number> {
  const { json, quiet, verbose, dryRun } = settings;
  const log = (line: string): void => print(process.stderr, [line]);
  const signal = abortOnSignals(() =>
    log("Dissolving the probe's groups, if any. Press Ctrl-C again to leave at once."),
  );
  const result = await doctorWith({
    ...settings,
    signal,
    onFirstWrite: quiet ? undefined : (line) => print(json ? process.stderr : process.stdout, [line]),
    onCall: verbose ? log : undefined,
  });
  const failed = result.exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(result));
  if ((quiet || json) && !failed) return result.exitCode;
  if (!json) {
    const plan = result.plan ? [...(dryRun ? result.plan : []), ''] : [];
    print(quiet ? process.stderr : process.stdout, plan);
    printSections(quiet ? process.stderr : process.stdout, resultLines(result));
  }
  // A check's remedy stands under its line.
  const isSaid = !json && result.checks.some(({ remedy }) => remedy === result.remedy);
  printVerdict(failed ? process.stderr : process.stdout, { ...result, remedy: isSaid ? undefined : result.remedy });
  return result.exitCode;
}
