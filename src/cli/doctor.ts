import { doctorWith } from '../commands/doctor.js';
import type { Settings } from '../config/options.js';
import { flatLimits } from '../doctor/conclusion.js';
import type { DoctorResult, TestedAssumption } from '../doctor/result.js';
import { forPrograms, forStream, type Language } from '../lang/language.js';
import { say, verbatim } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { EXIT } from '../model/errors.js';
import { keyOfMessage, type Message } from '../model/message.js';
import { padEnd, widest } from '../report/columns.js';
import { toJson } from '../report/safe-text.js';
import { print, printVerdict } from './print.js';
import { abortOnSignals } from './signals.js';

const COLOURS = {
  ok: 'green',
  warning: 'yellow',
  failed: 'red',
  skipped: undefined,
  confirmed: 'green',
  differs: 'yellow',
  'not tested': undefined,
} as const;
type Outcome = keyof typeof COLOURS;

interface Row {
  label: Message;
  text: Message;
  outcome?: Outcome;
  remedy?: Message;
}

function nameOf(outcome: Outcome): Message {
  return say(`doctor.outcomes.${outcome === 'not tested' ? 'untested' : outcome}`);
}

function printRows(stream: NodeJS.WriteStream, language: Language, title: Message, rows: Row[]): void {
  if (rows.length === 0) return;
  const worded = inWords(rows, language);
  const width = widest(worded.map(({ label }) => label));
  const indent = ' '.repeat(outcomeWidth(language));
  print(stream, [inWords(title, language)], () => 'bold');
  for (const { label, text, outcome, remedy } of worded) {
    print(stream, [`  ${padEnd(label, width)}  ${text}`], () => outcome && COLOURS[outcome]);
    if (remedy) print(stream, [`  ${indent}  -> ${remedy}`]);
  }
  print(stream, ['']);
}

/** The width of the outcome column. It does not depend on what the checks found. */
function outcomeWidth(language: Language): number {
  return widest(inWords((['ok', 'warning', 'failed', 'skipped'] as const).map(nameOf), language));
}

function checkRows({ checks }: DoctorResult, language: Language): Row[] {
  return checks.map(({ name, outcome, detail, remedy }) => {
    const first = padEnd(inWords(nameOf(outcome), language), outcomeWidth(language));
    const second = inWords(say('doctor.screen.checkName', { check: name }), language);
    return { label: verbatim(`${first}  ${second}`), text: detail, outcome, remedy };
  });
}

function limitRows({ limits, atLeast, unmeasured = {} }: DoctorResult): Row[] {
  const labelOf = (name: string): Message => {
    const kind = /^type (.*)/.exec(name)?.[1];
    return kind ? say('doctor.screen.groupType', { kind }) : verbatim(name);
  };
  return [
    ...flatLimits(limits).map(([name, size]) => ({ label: verbatim(name), text: verbatim(String(size)) })),
    ...flatLimits(atLeast).map(([name, size]) => ({ label: verbatim(name), text: say('probe.atLeast', { size }) })),
    ...Object.entries(unmeasured).map(([name, reason]) => ({
      label: labelOf(name),
      text: say('doctor.screen.unmeasured', { reason }),
    })),
  ];
}

function printFindings(stream: NodeJS.WriteStream, language: Language, result: DoctorResult): void {
  const { target, groupTypes = {}, assumptions = [], history = [] } = result;
  const types = Object.entries(groupTypes).map(([kind, works]) => ({
    label: verbatim(kind),
    text: say(works ? 'doctor.screen.available' : 'doctor.screen.unavailable'),
  }));
  const tried = (points: TestedAssumption[]): Row[] =>
    points.map(({ point, outcome, detail }) => ({
      label: nameOf(outcome),
      text: say('doctor.screen.assumption', { point, detail }),
      outcome,
    }));
  printRows(stream, language, say('doctor.screen.checks', { title: target?.title ?? '' }), checkRows(result, language));
  printRows(stream, language, say('doctor.screen.limits'), limitRows(result));
  printRows(stream, language, say('doctor.screen.groupTypes'), types);
  printRows(stream, language, say('doctor.screen.assumptions'), tried(assumptions));
  printRows(stream, language, say('doctor.screen.history'), tried(history));
}

/** Returns the exit code. */
export async function runDoctor(settings: Settings): Promise<number> {
  const { json, quiet, verbose, dryRun, lang } = settings;
  const show = (stream: NodeJS.WriteStream, lines: Message[]): void =>
    print(stream, inWords(lines, forStream(lang, stream)));
  const log = (line: Message): void => show(process.stderr, [line]);
  const signal = abortOnSignals(() => log(say('probe.dissolving')));
  const result = await doctorWith({
    ...settings,
    signal,
    onFirstWrite: quiet ? undefined : (line) => show(json ? process.stderr : process.stdout, [line]),
    onCall: verbose ? log : undefined,
  });
  const { remedy, exitCode, plan, checks } = result;
  const failed = exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(inWords(result, forPrograms(lang))));
  if ((quiet || json) && !failed) return exitCode;
  if (!json) {
    const stream = quiet ? process.stderr : process.stdout;
    if (plan) show(stream, [...(dryRun ? plan : []), verbatim('')]);
    printFindings(stream, forStream(lang, stream), result);
  }
  // A check's remedy is already printed under its line.
  const isSaid =
    !json && remedy && checks.some((one) => one.remedy && keyOfMessage(one.remedy) === keyOfMessage(remedy));
  printVerdict(failed ? process.stderr : process.stdout, { ...result, remedy: isSaid ? undefined : remedy }, lang);
  return exitCode;
}
