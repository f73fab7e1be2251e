// Puts the questions of `init` to someone at a terminal, and turns the answers into options.

import * as clack from '@clack/prompts';
import type { Language } from '../lang/language.js';
import { say, verbatim } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { KnownError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { Question } from '../model/questions.js';
import type { Role } from '../model/records.js';
import type { InputOptions } from '../read/options.js';
import { kindsSought } from '../read/questions/wording.js';
import { createZone } from '../read/values/zone.js';
import { printable } from '../report/safe-text.js';

type About<K> = Extract<Question, { about: K }>;
type Answer = Promise<InputOptions | undefined>;
type Choice = readonly [value: string, label: Message];

const INTERRUPTED = 130;
/** No column has these names. */
const [IGNORE, ONE_GROUP, NONE] = ['\0ignore', '\0one', '\0none'];
const IGNORE_IT: Choice = [IGNORE, say('init.choice.unrelated')];

async function answered<T>(asking: Promise<T>): Promise<Exclude<T, symbol>> {
  const answer = await asking;
  if (clack.isCancel(answer)) throw new KnownError(say('init.cancelled'), undefined, INTERRUPTED);
  return answer as Exclude<T, symbol>;
}

/** The three kinds of prompt, in one language. */
class Prompter {
  /** Clack's own help for the keys, and its complaint about an empty choice, are English and cannot be replaced. */
  private readonly usesClacksWords: boolean;

  constructor(private readonly language: Language) {
    this.usesClacksWords = language === 'en';
  }

  text(message: Message): string {
    return printable(inWords(message, this.language));
  }

  one(question: Message, choices: readonly Choice[], initialValue?: string): Promise<string> {
    return answered(
      clack.select({ ...this.menu(say('init.ask.withKeysForOne', { question }), choices), initialValue }),
    );
  }

  /** At least one. */
  async some(question: Message, choices: readonly Choice[], initialValues: string[]): Promise<string[]> {
    const menu = this.menu(say('init.ask.withKeysForSome', { question }), choices);
    const chosen = await answered(clack.multiselect({ ...menu, initialValues, required: this.usesClacksWords }));
    if (chosen.length > 0) return chosen;
    // Takes back the "none" that clack has just shown.
    process.stdout.moveCursor(0, -1);
    process.stdout.clearLine(0);
    clack.log.warn(this.text(say('init.ask.required')));
    return this.some(question, choices, []);
  }

  async typed(
    question: Message,
    initialValue: string | undefined,
    accepts: (text: string) => unknown,
  ): Promise<string> {
    const validate = (text = ''): string | undefined =>
      accepts(text.trim()) ? undefined : this.text(say('init.ask.unusable'));
    return (await answered(clack.text({ message: this.text(question), initialValue, validate }))).trim();
  }

  private menu(question: Message, choices: readonly Choice[]) {
    const options = choices.map(([value, label]) => ({ value, label: this.text(label) }));
    return { message: this.text(question), options, showInstructions: this.usesClacksWords };
  }
}

const plain = (words: readonly string[]): Choice[] => words.map((word) => [word, verbatim(word)]);

function counted({ values }: About<'presence' | 'rank' | 'rows'>): Choice[] {
  return values.map(({ value, count }) => [value, say('init.choice.value', { value, rows: count })]);
}

async function askPresence(question: About<'presence'>, ask: Prompter): Answer {
  const { column, likelyGone, mayIgnore } = question;
  const purpose: Choice[] = [['marks', say('init.choice.marksGone')], IGNORE_IT];
  if (mayIgnore && (await ask.one(say('init.ask.purpose', { column }), purpose)) === IGNORE)
    return { ignore: [column] };
  if (question.isTime) return { map: { deleted: column } };
  // With nothing marked at the start, a hasty Enter must not let everyone in.
  const choices: Choice[] = [...counted(question), [NONE, say('init.choice.noValue')]];
  const gone = await ask.some(say('init.ask.goneValues'), choices, likelyGone);
  return { gone: { [column]: gone.filter((value) => value !== NONE) } };
}

async function askRank(question: About<'rank'>, ask: Prompter): Answer {
  const { column, open, flag, mayIgnore, isMapped } = question;
  const reading: Choice = flag
    ? ['reads', say('init.choice.givesField', { field: flag })]
    : ['reads', say('init.choice.givesRoles')];
  if ((flag || mayIgnore) && (await ask.one(say('init.ask.purpose', { column }), [reading, IGNORE_IT])) === IGNORE) {
    return isMapped ? { map: { role: '-' } } : { ignore: [column] };
  }
  if (flag) return { map: { [flag]: column } };
  const roleMap: Record<string, Role> = {};
  const gone: string[] = [];
  for (const [value, label] of counted(question).filter(([value]) => open.includes(value))) {
    const role = await ask.one(say('init.ask.role', { column, value: label }), [
      ...(['member', 'admin', 'owner'] as const).map((name): Choice => [name, say(`init.choice.${name}`)]),
      ['gone', say('init.choice.outside')],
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

async function askIds({ fields, columns, likely, halfKnown, table }: About<'ids'>, ask: Prompter): Answer {
  const map: Record<string, string> = {};
  const set: Record<string, string> = {};
  for (const field of fields) {
    const free = columns.filter(({ name, isId }) => !isId && !Object.values(map).some((taken) => taken.endsWith(name)));
    const choices: Choice[] = free.map(({ name, samples, comment }) => [
      name,
      say('init.choice.column', { name, samples, comment }),
    ]);
    if (field === 'group_id') choices.push([ONE_GROUP, say('init.choice.oneGroup')]);
    if (halfKnown || fields.length > 1) choices.push([NONE, say('init.choice.notMemberships')]);
    if (table !== undefined) choices.push([IGNORE, say('init.choice.skipTable', { table })]);
    const listed = field === 'user_id' ? likely.members : undefined;
    const column = await ask.one(say('init.ask.idColumn', { field }), choices, likely[field] ?? listed);
    if (column === IGNORE) return { ignore: [table ?? ''] };
    if (column === ONE_GROUP) set.group_id = await ask.typed(say('init.ask.groupId'), undefined, Boolean);
    else if (column === NONE) map[field] = '-';
    else map[column === listed ? 'members' : field] = table === undefined ? column : `${table}.${column}`;
  }
  return { map, set };
}

async function askCodes({ column, open, choices }: About<'codes'>, ask: Prompter): Answer {
  const codes: Record<string, string> = {};
  for (const value of open) codes[value] = await ask.one(say('init.ask.code', { column, value }), plain(choices));
  return { values: { [column]: codes } };
}

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

async function askSetting({ option, current, choices }: About<'setting'>, ask: Prompter): Answer {
  if (choices) return { [option]: await ask.one(say('init.ask.dateOrder'), plain(choices)) };
  const isZone = option === 'timezone';
  return {
    [option]: await ask.typed(
      say(isZone ? 'init.ask.timezone' : 'init.ask.encoding'),
      current,
      isZone ? createZone : isEncoding,
    ),
  };
}

export async function prompt(question: Question, language: Language): Answer {
  const ask = new Prompter(language);
  clack.log.step(ask.text(say('common.located', { file: question.file, message: question.message })));
  switch (question.about) {
    case 'presence':
      return question.values.length > 0 ? askPresence(question, ask) : undefined;
    case 'rank':
      return askRank(question, ask);
    case 'rows':
      return {
        where: {
          [question.column]: await ask.some(say('init.ask.rows'), counted(question), question.likelyKept),
        },
      };
    case 'tables': {
      if (question.isFile) {
        const answer = await ask.one(say('init.ask.file'), [IGNORE_IT, ['members', say('init.choice.presentMembers')]]);
        return answer === IGNORE ? { ignore: question.candidates } : { table: question.candidates };
      }
      const chosen = await ask.some(
        question.of ? say('init.ask.tables', { kinds: kindsSought(question) }) : say('init.ask.memberTables'),
        plain(question.candidates),
        question.likely,
      );
      return { table: [...chosen, ...question.settled] };
    }
    case 'key':
      return {
        map: {
          [question.field]: await ask.one(say('init.ask.key', { field: question.field }), plain(question.candidates)),
        },
      };
    case 'ids':
      return askIds(question, ask);
    case 'codes':
      return askCodes(question, ask);
    case 'setting':
      return askSetting(question, ask);
    case 'direct':
    case 'field':
    case 'unnamed':
      return undefined;
  }
}
