import { type Ask, type InitOutcome, initialize } from '../commands/init.js';
import { askedLanguage } from '../config/asked-language.js';
import type { Options } from '../config/options.js';
import { forPrograms, forStream, type Language } from '../lang/language.js';
import { CATALOGUES, inWords } from '../lang/words.js';
import { EXIT } from '../model/errors.js';
import type { Field } from '../model/records.js';
import { fieldsOf, type Value, type Values } from '../model/values.js';
import type { SampleGroup } from '../pipeline/init/sample-group.js';
import { padEnd, widest } from '../report/columns.js';
import { toJson } from '../report/safe-text.js';
import { findingLines, inputLines, section } from '../report/terminal.js';
import { printSections, printVerdict } from './print.js';

function listed(values: Values): { field: Field; value?: Value }[] {
  return fieldsOf(values).map((field) => ({ field, value: values[field] }));
}

function sampleLines(sample: SampleGroup, language: Language): string[] {
  const words = CATALOGUES[language].init.sample;
  const { target, group_id, values, members, size, departed, lost } = inWords(sample, language);
  const width = widest(members.map(({ user_id }) => user_id));
  return section(words.heading({ target }), [
    words.group({ id: group_id, fields: listed(values) }),
    ...members.map(({ user_id, values: { role = 'member', ...rest } }) =>
      `  ${padEnd(user_id, width)}  ${String(role).padEnd(6)}  ${words.member({ fields: listed(rest) })}`.trimEnd(),
    ),
    ...(size > members.length ? [`  ${words.more({ members: size - members.length })}`] : []),
    ...(departed > 0 ? [words.departed({ people: departed })] : []),
    ...(lost.length > 0 ? [words.lost({ target, fields: lost })] : []),
  ]);
}

function resultLines(
  { inputs, findings, questions, sample }: InitOutcome,
  language: Language,
  verbose: boolean,
): string[] {
  const { common, init } = CATALOGUES[language];
  return [
    ...section(
      init.heading.input,
      inputs.flatMap((input) => inputLines(input, language)),
    ),
    ...section(
      init.heading.findings,
      findings.kinds.flatMap((kind) => findingLines(kind, verbose, language)),
    ),
    ...section(
      init.heading.questions,
      inWords(questions, language).flatMap((question) => [common.located(question), `  -> ${question.remedy}`]),
    ),
    ...(sample ? sampleLines(sample, language) : []),
  ];
}

/** Returns the exit code. */
export async function runInit(flags: Options): Promise<number> {
  const { json, quiet, verbose = false } = flags;
  const lang = askedLanguage(flags);
  const isAttended = process.stdin.isTTY && process.stdout.isTTY && !json && !quiet;
  const ask: Ask = async (question) => (await import('./prompts.js')).prompt(question, forStream(lang, process.stdout));
  const result = await initialize(flags, isAttended ? ask : undefined);
  const failed = result.exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(inWords(result, forPrograms(lang))));
  if ((quiet || json) && !failed) return result.exitCode;
  const stream = failed ? process.stderr : process.stdout;
  if (!json) printSections(stream, resultLines(result, forStream(lang, stream), verbose));
  printVerdict(stream, result, lang);
  return result.exitCode;
}
