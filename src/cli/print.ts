import { styleText } from 'node:util';
import { forPrograms, forStream, type Language } from '../lang/language.js';
import { say } from '../lang/say.js';
import { CATALOGUES, inWords } from '../lang/words.js';
import { EXIT, statusOf } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { printable, toJson } from '../report/safe-text.js';
import { newsLines, quietLines, summaryLines } from '../report/terminal.js';

export interface Style {
  /** The language that was asked for. */
  lang?: Language;
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

type Colour = 'red' | 'yellow' | 'green' | 'bold';

const marks = (): [start: string, Colour][] => [
  ['-', 'red'],
  ['~', 'yellow'],
  ['+', 'green'],
  ...Object.values(CATALOGUES).flatMap(({ terminal: { severities } }): [string, Colour][] => [
    [severities.error, 'red'],
    [severities.warning, 'yellow'],
    [severities.fixed, 'green'],
  ]),
];

function colourOf(line: string): Colour | undefined {
  return /^\S/.test(line) ? 'bold' : marks().find(([start]) => line.startsWith(`  ${start} `))?.[1];
}

/** Prints lines. Use it for all terminal output, so that user data is always escaped. */
export function print(
  stream: NodeJS.WriteStream,
  lines: string[],
  colour: (line: string) => Colour | undefined = () => undefined,
): void {
  const paint = (line: string): string => {
    const chosen = stream.isTTY && stream.hasColors() ? colour(line) : undefined;
    return chosen ? styleText(chosen, printable(line), { validateStream: false }) : printable(line);
  };
  stream.write(lines.map((line) => `${paint(line)}\n`).join(''));
}

export function printSections(stream: NodeJS.WriteStream, lines: string[]): void {
  print(stream, lines, colourOf);
}

type Ending = Pick<Result, 'message' | 'remedy' | 'exitCode'>;

export function printVerdict(
  stream: NodeJS.WriteStream,
  { message, remedy, exitCode }: Ending,
  asked: Language | undefined,
): void {
  const language = forStream(asked, stream);
  const colour = exitCode === EXIT.done ? 'green' : exitCode === EXIT.partial ? 'yellow' : 'red';
  print(stream, [inWords(say('summary.sentence', { text: message }), language)], () => colour);
  if (remedy) print(stream, [inWords(remedy, language)]);
}

/** `stdoutIsTaken`: an export was written to standard output. */
export function printResult(
  result: Result,
  { lang, json, quiet, verbose = false }: Style,
  stdoutIsTaken: boolean,
): void {
  const failed = result.exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(inWords(result, forPrograms(lang))));
  if ((quiet || json) && !failed) {
    if (quiet && !json) printSections(process.stderr, newsLines(result, forStream(lang, process.stderr)));
    return;
  }
  const stream = stdoutIsTaken || quiet ? process.stderr : process.stdout;
  // An error about a whole file is already the verdict, so it is not printed twice.
  const verdict = inWords(result.message, 'en');
  const kinds = result.findings.kinds.filter(
    ({ count, examples: [first] }) => count > 1 || !first || !verdict.endsWith(inWords(first.message, 'en')),
  );
  const [shown, language] = [{ ...result, findings: { ...result.findings, kinds } }, forStream(lang, stream)];
  if (!json) printSections(stream, quiet ? quietLines(shown, language) : summaryLines(shown, verbose, language));
  printVerdict(failed ? process.stderr : stream, result, lang);
}

/** For failures before there is a result. It has the keys that every JSON output has. */
export function printJsonFailure({ message, remedy, exitCode }: Worded<Ending>): void {
  const nothing = {
    source: { users: 0, groups: 0, members: 0 },
    findings: { errors: 0, warnings: 0, fixed: 0 },
    requests: { planned: 0, sent: 0 },
  };
  process.stdout.write(toJson({ status: statusOf(exitCode), exitCode, message, remedy, ...nothing }));
}
