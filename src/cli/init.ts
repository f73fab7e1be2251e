import { type InitOptions, type InitResult, init } from '../commands/init.js';
import { EXIT } from '../model/errors.js';
import { fieldsOf, plural, show, type Values } from '../model/values.js';
import type { SampleGroup } from '../pipeline/init/sample-group.js';
import { toJson } from '../report/safe-text.js';
import { findingLines, inputLines, section } from '../report/terminal.js';
import { placeOf } from '../report/wording.js';
import { printSections, printVerdict } from './print.js';

function described(values: Values): string[] {
  return fieldsOf(values).map((field) => `${field} ${show(field, values[field])}`);
}

function sampleLines({ target, group_id, values, members, size, departed, lost }: SampleGroup): string[] {
  const width = Math.max(...members.map(({ user_id }) => user_id.length));
  return section(`One group, as it would arrive on ${target}`, [
    [`group ${group_id}`, ...described(values)].join(', '),
    ...members.map(({ user_id, values: { role = 'member', ...rest } }) =>
      `  ${user_id.padEnd(width)}  ${String(role).padEnd(6)}  ${described(rest).join(', ')}`.trimEnd(),
    ),
    ...(size > members.length ? [`  and ${plural(size - members.length, 'more member')}`] : []),
    ...(departed > 0 ? [`left out as gone: ${plural(departed, 'person').replace(/persons$/, 'people')}`] : []),
    ...(lost.length > 0 ? [`${target} cannot hold: ${lost.join(', ')}`] : []),
  ]);
}

function resultLines({ inputs, findings, questions, sample }: InitResult, verbose: boolean): string[] {
  return [
    ...section('Input', inputs.flatMap(inputLines)),
    ...section(
      'Findings',
      findings.kinds.flatMap((kind) => findingLines(kind, verbose)),
    ),
    ...section(
      'Questions',
      questions.flatMap((question) => [`${placeOf(question)}: ${question.message}`, `  -> ${question.remedy}`]),
    ),
    ...(sample ? sampleLines(sample) : []),
  ];
}

/** Returns the exit code. */
export async function runInit(flags: InitOptions): Promise<number> {
  const { json, quiet, verbose = false } = flags;
  const isAttended = process.stdin.isTTY && process.stdout.isTTY && !json && !quiet;
  const ask: InitOptions['ask'] = async (question) => (await import('./prompts.js')).prompt(question);
  const result = await init({ ...flags, ask: isAttended ? ask : undefined });
  const failed = result.exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(result));
  if ((quiet || json) && !failed) return result.exitCode;
  const stream = failed ? process.stderr : process.stdout;
  if (!json) printSections(stream, resultLines(result, verbose));
  printVerdict(stream, result);
  return result.exitCode;
}
