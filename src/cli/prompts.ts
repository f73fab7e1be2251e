// Puts the questions of `init` to someone at a terminal, and turns the answers into options.
import * as clack from '@clack/prompts';
import { KnownError } from '../model/errors.js';
import type { Question } from '../model/questions.js';
import type { Role } from '../model/records.js';
import { plural } from '../model/values.js';
import type { InputOptions } from '../read/options.js';
import { createZone } from '../read/values/zone.js';
import { printable } from '../report/safe-text.js';

type About<K> = Extract<Question, { about: K }>;
type Answer = Promise<InputOptions | undefined>;
type Choice = readonly [value: string, label: string, hint?: string];

const INTERRUPTED = 130;
/** No column has these names. */
const [IGNORE, ONE_GROUP, NONE] = ['\0ignore', '\0one', '\0none'];
const IGNORE_IT: Choice = [IGNORE, 'Nothing: the column is about something else'];

async function answered<T>(asking: Promise<T>): Promise<Exclude<T, symbol>> {
  const answer = await asking;
  if (clack.isCancel(answer)) throw new KnownError('Cancelled; nothing was written', undefined, INTERRUPTED);
  return answer as Exclude<T, symbol>;
}

function optionsOf(choices: readonly Choice[]): { value: string; label: string; hint?: string }[] {
  return choices.map(([value, label, hint]) => ({ value, label: printable(label), hint: hint && printable(hint) }));
}

function one(message: string, choices: readonly Choice[], initialValue?: string): Promise<string> {
  return answered(clack.select({ message: printable(message), options: optionsOf(choices), initialValue }));
}

function some(
  message: string,
  choices: readonly Choice[],
  initialValues: string[],
  required: boolean,
): Promise<string[]> {
  const text = printable(`${message} (space marks, enter confirms)`);
  return answered(clack.multiselect({ message: text, options: optionsOf(choices), initialValues, required }));
}

function typed(message: string, initialValue: string | undefined, accepts: (text: string) => unknown): Promise<string> {
  const validate = (text = ''): string | undefined => (accepts(text.trim()) ? undefined : 'That cannot be used.');
  return answered(clack.text({ message: printable(message), initialValue, validate })).then((text) => text.trim());
}

const plain = (words: readonly string[]): Choice[] => words.map((word) => [word, word]);
const shown = (value: string): string => (value === '' ? '(empty)' : value);

function counted({ values }: About<'presence' | 'rank' | 'rows'>): Choice[] {
  return values.map(({ value, count }) => [value, `${shown(value)} (${plural(count, 'row')})`]);
}

async function askPresence(question: About<'presence'>): Answer {
  const { column, likelyGone, mayIgnore } = question;
  const purpose: Choice[] = [['marks', 'Who has left, or what is dissolved or deleted'], IGNORE_IT];
  if (mayIgnore && (await one(`What does "${column}" say?`, purpose)) === IGNORE) return { ignore: [column] };
  if (question.isTime) return { map: { deleted: column } };
  // With nothing marked at the start, a hasty Enter must not let everyone in.
  const choices: Choice[] = [...counted(question), [NONE, 'None of these']];
  const gone = await some('Which values mean gone, or not yet in the group?', choices, likelyGone, true);
  return { gone: { [column]: gone.filter((value) => value !== NONE) } };
}

async function askRank(question: About<'rank'>): Answer {
  const { column, open, flag, mayIgnore, isMapped } = question;
  const reading: Choice = flag ? ['reads', `It gives ${flag}`] : ['reads', "Each member's role"];
  if ((flag || mayIgnore) && (await one(`What does "${column}" say?`, [reading, IGNORE_IT])) === IGNORE) {
    return isMapped ? { map: { role: '-' } } : { ignore: [column] };
  }
  if (flag) return { map: { [flag]: column } };
  const roleMap: Record<string, Role> = {};
  const gone: string[] = [];
  for (const [value, label] of counted(question).filter(([value]) => open.includes(value))) {
    const role = await one(`${column} = ${label} is`, [
      ...plain(['member', 'admin', 'owner']),
      ['gone', 'not in the group'],
    ]);
    if (role === 'gone') gone.push(value);
    else roleMap[value] = role as Role;
  }
  return {
    roleMap,
    ...(isMapped ? {} : { map: { role: column } }),
    ...(gone.length > 0 ? { gone: { [column]: gone } } : {}),
  };
}

async function askIds({ fields, columns, likely, halfKnown, table }: About<'ids'>): Answer {
  const map: Record<string, string> = {};
  const set: Record<string, string> = {};
  for (const field of fields) {
    const free = columns.filter(({ name, isId }) => !isId && !Object.values(map).some((taken) => taken.endsWith(name)));
    const choices: Choice[] = free.map(({ name, samples, comment }) => [
      name,
      (comment ? `${name} (${comment})` : name) + (samples.length > 0 ? `: ${samples.join(', ')}` : ''),
    ]);
    if (field === 'group_id') choices.push([ONE_GROUP, 'None: all are in one group']);
    if (halfKnown || fields.length > 1) choices.push([NONE, 'None: these are not memberships']);
    if (table !== undefined) choices.push([IGNORE, `None: leave out the table "${table}"`]);
    const listed = field === 'user_id' ? likely.members : undefined;
    const column = await one(`Which column gives ${field}?`, choices, likely[field] ?? listed);
    if (column === IGNORE) return { ignore: [table ?? ''] };
    if (column === ONE_GROUP) set.group_id = await typed("The group's id", undefined, Boolean);
    else if (column === NONE) map[field] = '-';
    else map[column === listed ? 'members' : field] = table === undefined ? column : `${table}.${column}`;
  }
  return { map, set };
}

async function askCodes({ column, open, choices }: About<'codes'>): Answer {
  const codes: Record<string, string> = {};
  for (const value of open) codes[value] = await one(`${column} = ${value} means`, plain(choices));
  return { values: { [column]: codes } };
}

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

async function askSetting({ option, current, choices }: About<'setting'>): Answer {
  if (choices) return { [option]: await one('Which comes first: the day (dmy) or the month (mdy)?', plain(choices)) };
  const isZone = option === 'timezone';
  return {
    [option]: await typed(isZone ? 'The time zone' : 'The encoding', current, isZone ? createZone : isEncoding),
  };
}

export async function prompt(question: Question): Answer {
  clack.log.step(printable(`${question.file}: ${question.message}`));
  switch (question.about) {
    case 'presence':
      return question.values.length > 0 ? askPresence(question) : undefined;
    case 'rank':
      return askRank(question);
    case 'rows':
      return {
        where: {
          [question.column]: await some('Which rows are to be read?', counted(question), question.likelyKept, true),
        },
      };
    case 'tables': {
      if (question.isFile) {
        const answer = await one('Who is in this file?', [IGNORE_IT, ['members', 'Present members']]);
        return answer === IGNORE ? { ignore: question.candidates } : { table: question.candidates };
      }
      const chosen = await some(
        `Which hold the ${question.of ?? 'present members'}?`,
        plain(question.candidates),
        question.likely,
        true,
      );
      return { table: [...chosen, ...question.settled] };
    }
    case 'key':
      return { map: { [question.field]: await one(`Which gives ${question.field}?`, plain(question.candidates)) } };
    case 'ids':
      return askIds(question);
    case 'codes':
      return askCodes(question);
    case 'setting':
      return askSetting(question);
    case 'unnamed':
      return undefined;
  }
}
