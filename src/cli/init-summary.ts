// What `init` prints before its verdict. The lines hold users' text as it is: escape them before printing.

import { type InitOutcome, initAgain } from '../commands/init.js';
import type { Taken } from '../init/interview.js';
import type { SampleGroup } from '../init/sample-group.js';
import type { Language } from '../lang/language.js';
import { CATALOGUES, inWords } from '../lang/words.js';
import type { Question, ValueCount } from '../model/questions.js';
import type { Field } from '../model/records.js';
import type { InputSummary } from '../model/source.js';
import { fieldsOf, type Value, type Values } from '../model/values.js';
import { padEnd, widest } from '../report/columns.js';
import { findingLines, inputLines, section } from '../report/terminal.js';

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

/** A question that offers every column of a table is about the proposed ones only. */
function columnsAskedAbout(question: Question): string[] {
  if ('column' in question) return [question.column];
  return question.about === 'key' ? question.candidates : Object.values(question.proposal?.answer.map ?? {}).flat();
}

/** Whether values look like codes: there are several, and one repeats and does not start like a time or an id. */
function mayBeCodes(values: readonly ValueCount[]): boolean {
  return values.length > 1 && values.some(({ value, count }) => count > 1 && !/^[\d-]{8}/.test(value));
}

/** Keeps the comments of the columns that are asked about, and drops the counts that are not useful. */
function shortened(input: InputSummary, questions: readonly Question[]): InputSummary {
  const asked = questions.filter(({ file }) => file === input.file).flatMap(columnsAskedAbout);
  const isAsked = (column: string): boolean => asked.some((name) => name === column || name.endsWith(`.${column}`));
  return {
    ...input,
    comments: Object.fromEntries(Object.entries(input.comments ?? {}).filter(([column]) => isAsked(column))),
    values: input.values?.filter(
      ({ column, values }) => mayBeCodes(values) || isAsked(column) || !input.ignored.includes(column),
    ),
  };
}

function takenLines(taken: Taken, language: Language): string[] {
  const { common, init } = CATALOGUES[language];
  const { question, flags, evidence } = inWords(taken, language);
  return [common.located(question), `  ${init.took({ flags })}`, `  ${init.evidence({ evidence })}`];
}

function questionLines(asked: Question, language: Language): string[] {
  const { common, init } = CATALOGUES[language];
  const question = inWords(asked, language);
  const { proposal, remedy } = question;
  const meanings =
    question.about === 'codes' ? question.choices.map((code) => init.choice.meaning({ ...question, code })) : [];
  return [
    common.located(question),
    ...(proposal ? [`  ${init.proposed(proposal)}`, `  ${init.evidence(proposal)}`] : []),
    `  -> ${remedy}`,
    ...meanings.map((meaning) => `     ${meaning}`),
  ];
}

function missingLines({ missing, config }: InitOutcome, language: Language): string[] {
  const { init } = CATALOGUES[language];
  const fields = [...new Set(missing.flatMap((question) => (question.about === 'field' ? question.field : [])))];
  if (fields.length === 0 || !config) return [];
  const width = widest(fields.map((field) => init.fieldName({ field })));
  return [
    ...fields.map((field) => `${padEnd(init.fieldName({ field }), width)}  --map ${field}=COLUMN`),
    `-> ${init.mapMissing({ command: initAgain(config.path) })}`,
  ];
}

function contactLines({ contacts, config }: InitOutcome, language: Language): string[] {
  const { init } = CATALOGUES[language].contactTables;
  if (contacts.length === 0 || !config) return [];
  const lists = new Set([config.content.with ?? [], contacts.map(({ list }) => list)].flat());
  const command = `${initAgain(config.path)} --with ${[...lists].join(',')}`;
  return section(init.heading, [...contacts.map(init.found), `-> ${init.optIn({ command })}`]);
}

function messageLines({ messages, config }: InitOutcome, language: Language): string[] {
  const { init } = CATALOGUES[language].messageTables;
  if (messages.length === 0 || !config) return [];
  const command = `${initAgain(config.path)} --with ${[config.content.with ?? [], 'messages'].flat().join(',')}`;
  return section(init.heading, [...messages, `-> ${init.optIn({ command })}`]);
}

export function initLines(result: InitOutcome, language: Language, verbose: boolean): string[] {
  const { inputs, findings, questions, taken, sample } = result;
  const { heading } = CATALOGUES[language].init;
  const asked = [...questions, ...taken.map(({ question }) => question)];
  return [
    ...section(
      heading.input,
      inputs.flatMap((input) => inputLines(verbose ? input : shortened(input, asked), language)),
    ),
    ...section(
      heading.findings,
      findings.kinds.flatMap((kind) => findingLines(kind, verbose, language)),
    ),
    ...section(
      heading.taken,
      taken.flatMap((one) => takenLines(one, language)),
    ),
    ...section(
      heading.questions,
      questions.flatMap((question) => questionLines(question, language)),
    ),
    ...(sample ? sampleLines(sample, language) : []),
    ...section(heading.missing, missingLines(result, language)),
    ...contactLines(result, language),
    ...messageLines(result, language),
  ];
}
