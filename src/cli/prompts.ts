// Asks the questions of `init` at a terminal, and turns the answers into options.

import type { FoundContacts } from '../commands/init.js';
import type { InitAnswer } from '../init/answers.js';
import type { Offer } from '../init/interview.js';
import type { Language } from '../lang/language.js';
import { say, verbatim } from '../lang/say.js';
import { type ContactList, type Friendship, OTHER_FIELDS } from '../model/contacts.js';
import type { Message } from '../model/message.js';
import type { ColumnSample, Question } from '../model/questions.js';
import type { Role } from '../model/records.js';
import { kindsSought } from '../read/questions/wording.js';
import { createZone } from '../read/values/zone.js';
import { type Choice, LeftOpen, Prompter } from './prompter.js';

type About<K> = Extract<Question, { about: K }>;
type Answer = Promise<InitAnswer | undefined>;

/** No column has these names. */
const [IGNORE, ONE_GROUP, NONE] = ['\0ignore', '\0one', '\0none'];
const IGNORE_IT: Choice = [IGNORE, say('init.choice.unrelated')];

const plain = (words: readonly string[]): Choice[] => words.map((word) => [word, verbatim(word)]);

function explained(field: string, codes: readonly string[]): Choice[] {
  return codes.map((code) => [code, say('init.choice.meaning', { field, code })]);
}

function counted({ values }: About<'presence' | 'rank' | 'rows' | 'direct'>): Choice[] {
  return values.map(({ value, count }) => [value, say('init.choice.value', { value, rows: count })]);
}

function sampled(columns: readonly ColumnSample[]): Choice[] {
  return columns.map(({ name, samples, comment }) => [name, say('init.choice.column', { name, samples, comment })]);
}

/** A guess is labelled, but never chosen in advance: only a proposal has enough evidence for that. */
function withLikely(choices: readonly Choice[], likely: readonly (string | undefined)[]): Choice[] {
  return choices.map(([value, label]) => [
    value,
    likely.includes(value) ? say('init.choice.likely', { label }) : label,
  ]);
}

async function askPresence(question: About<'presence'>, ask: Prompter): Answer {
  const { column, likelyGone, mayIgnore, isTime } = question;
  const purpose: Choice[] = [['marks', say('init.choice.marksGone')], ...(mayIgnore ? [IGNORE_IT] : [])];
  if ((mayIgnore || isTime) && (await ask.one(say('init.ask.purpose', { column }), purpose)) === IGNORE)
    return { ignore: [column] };
  if (isTime) return { map: { deleted: column } };
  const choices: Choice[] = [...withLikely(counted(question), likelyGone), [NONE, say('init.choice.noValue')]];
  const gone = await ask.some(say('init.ask.goneValues'), choices);
  return { gone: { [column]: gone.filter((value) => value !== NONE) } };
}

async function askRows(question: About<'rows'>, ask: Prompter): Answer {
  const kept = await ask.some(say('init.ask.rows'), withLikely(counted(question), question.likelyKept));
  return { where: { [question.column]: kept } };
}

async function askDirect(question: About<'direct'>, ask: Prompter): Answer {
  const { column, likelyDirect } = question;
  const choices: Choice[] = [...withLikely(counted(question), likelyDirect), [NONE, say('init.choice.noDirect')]];
  const direct = (await ask.some(say('init.ask.direct', { column }), choices)).filter((value) => value !== NONE);
  if (direct.length > 0) return { direct: { [column]: direct } };
  return question.isName ? { map: { group_name: column } } : { ignore: [column] };
}

async function askField({ field, columns }: About<'field'>, ask: Prompter): Answer {
  const choices: Choice[] = [...sampled(columns), [NONE, say('init.choice.noValue')]];
  const column = await ask.one(say('init.ask.field', { field }), choices);
  return { map: { [field]: column === NONE ? '-' : column } };
}

async function askTables(question: About<'tables'>, ask: Prompter): Answer {
  const { candidates, likely, settled } = question;
  if (question.isFile) {
    const answer = await ask.one(say('init.ask.file'), [IGNORE_IT, ['members', say('init.choice.presentMembers')]]);
    return answer === IGNORE ? { ignore: candidates } : { table: candidates };
  }
  const chosen = await ask.some(
    question.of ? say('init.ask.tables', { kinds: kindsSought(question) }) : say('init.ask.memberTables'),
    withLikely(plain(candidates), likely),
  );
  return { table: [...chosen, ...settled] };
}

async function askRank(question: About<'rank'>, ask: Prompter): Answer {
  const { column, open, flag, mayIgnore, isMapped } = question;
  const reading: Choice = flag
    ? ['reads', say('init.choice.givesField', { field: flag })]
    : ['reads', say('init.choice.givesRoles')];
  // With no value to ask about, this prompt is the only chance to say no.
  const asksPurpose = flag || mayIgnore || open.length === 0;
  if (asksPurpose && (await ask.one(say('init.ask.purpose', { column }), [reading, IGNORE_IT])) === IGNORE) {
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
    const choices = sampled(free);
    if (field === 'group_id') choices.push([ONE_GROUP, say('init.choice.oneGroup')]);
    if (halfKnown || fields.length > 1) choices.push([NONE, say('init.choice.notMemberships')]);
    if (table !== undefined) choices.push([IGNORE, say('init.choice.skipTable', { table })]);
    const listed = field === 'user_id' ? likely.members : undefined;
    const column = await ask.one(say('init.ask.idColumn', { field }), withLikely(choices, [likely[field] ?? listed]));
    if (column === IGNORE) return { ignore: [table ?? ''] };
    if (column === ONE_GROUP) set.group_id = await ask.typed(say('init.ask.groupId'), undefined, Boolean);
    else if (column === NONE) map[field] = table === undefined ? '-' : `${table}.-`;
    else map[column === listed ? 'members' : field] = table === undefined ? column : `${table}.${column}`;
  }
  return { map, set };
}

async function askCodes({ column, field, open, choices }: About<'codes'>, ask: Prompter): Answer {
  const codes: Record<string, string> = {};
  for (const value of open)
    codes[value] = await ask.one(say('init.ask.code', { column, value }), explained(field, choices));
  return { values: { [column]: codes } };
}

async function askStates({ column, open, choices }: About<'states'>, ask: Prompter): Answer {
  const meanings = choices.map((code): Choice => [code, say('contactTables.init.state', { code })]);
  const codes: Record<string, string> = {};
  for (const value of open) {
    codes[value] = await ask.one(say('init.ask.code', { column, value }), [...meanings, IGNORE_IT]);
    if (codes[value] === IGNORE) return { ignore: [column] };
  }
  return { values: { [column]: codes } };
}

async function askPair({ table, kind, columns, likely }: About<'pair'>, ask: Prompter): Answer {
  const skip: Choice = [IGNORE, say('init.choice.skipTable', { table })];
  const owner = await ask.one(say('contactTables.init.owner', { kind }), [
    ...withLikely(sampled(columns), [likely.user_id]),
    skip,
  ]);
  if (owner === IGNORE) return { ignore: [table] };
  const field = OTHER_FIELDS[kind];
  const rest = sampled(columns.filter(({ name }) => name !== owner));
  const other = await ask.one(say('contactTables.init.other', { kind }), withLikely(rest, [likely[field]]));
  return { map: { user_id: `${table}.${owner}`, [field]: `${table}.${other}` } };
}

async function askMessageCodes({ column, open, choices, mayIgnore }: About<'messageCodes'>, ask: Prompter): Answer {
  const meanings = choices.map((code): Choice => [code, say('messageTables.init.word', { code })]);
  const codes: Record<string, string> = {};
  for (const value of open) {
    codes[value] = await ask.one(
      say('init.ask.code', { column, value }),
      mayIgnore ? [...meanings, IGNORE_IT] : meanings,
    );
    if (codes[value] === IGNORE) return { ignore: [column] };
  }
  return { values: { [column]: codes } };
}

async function askMessageFields({ table, fields, columns, wrapper }: About<'messageFields'>, ask: Prompter): Answer {
  const choices: Choice[] = [...sampled(columns), [IGNORE, say('init.choice.skipTable', { table })]];
  const map: Record<string, string> = {};
  for (const given of fields) {
    const field =
      given === 'recipient_id' ? await askPlaceField(['group_id', 'recipient_id', 'conversation_id'], ask) : given;
    const column =
      field === 'text' && wrapper
        ? `${wrapper}.${await ask.typed(say('messageTables.init.key', { column: wrapper }), undefined, Boolean)}`
        : await ask.one(say('init.ask.idColumn', { field }), choices);
    if (column === IGNORE) return { ignore: [table] };
    map[field] = `${table}.${column}`;
  }
  return { map };
}

function askPlaceField(fields: readonly string[], ask: Prompter): Promise<string> {
  return ask.one(
    say('messageTables.init.place'),
    fields.map((code): Choice => [code, say('messageTables.init.word', { code })]),
  );
}

async function askFriendship(ask: Prompter): Answer {
  const choices = (['mutual', 'directed'] as const).map((word): Choice => [word, say(`contactTables.init.${word}`)]);
  return { friendship: (await ask.one(say('contactTables.init.friendship'), choices)) as Friendship };
}

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

async function askSetting({ option, current, choices }: About<'setting'>, ask: Prompter): Answer {
  if (choices) return { [option]: await ask.one(say('init.ask.dateOrder'), explained(option, choices)) };
  const isZone = option === 'timezone';
  return {
    [option]: await ask.typed(
      say(isZone ? 'init.ask.timezone' : 'init.ask.encoding'),
      current,
      isZone ? createZone : isEncoding,
    ),
  };
}

async function askInDetail(question: Question, ask: Prompter): Answer {
  switch (question.about) {
    case 'presence':
      return question.values.length > 0 ? askPresence(question, ask) : undefined;
    case 'rank':
      return askRank(question, ask);
    case 'rows':
      return askRows(question, ask);
    case 'direct':
      return askDirect(question, ask);
    case 'field':
      return askField(question, ask);
    case 'tables':
      return askTables(question, ask);
    case 'key': {
      const { field, candidates } = question;
      return { map: { [field]: await ask.one(say('init.ask.key', { field }), plain(candidates)) } };
    }
    case 'ids':
      return askIds(question, ask);
    case 'codes':
      return askCodes(question, ask);
    case 'states':
      return askStates(question, ask);
    case 'pair':
      return askPair(question, ask);
    case 'messageCodes':
      return askMessageCodes(question, ask);
    case 'messageFields':
      return askMessageFields(question, ask);
    case 'place':
      return { map: { [await askPlaceField(question.choices, ask)]: `${question.table}.${question.place}` } };
    case 'friendship':
      return askFriendship(ask);
    case 'setting':
      return askSetting(question, ask);
    case 'detour':
    case 'unnamed':
      return undefined;
  }
}

/** Resolves to nothing if the person leaves the question open. */
export async function prompt(question: Question, language: Language): Answer {
  const ask = new Prompter(language);
  const { file, message, proposal } = question;
  const evidence: Message[] = proposal ? [say('init.evidence', { evidence: proposal.evidence })] : [];
  ask.show(say('common.located', { file, message }), ...evidence);
  if (proposal) {
    const chosen = await ask.firstOr(say('init.ask.proposal'), [
      ['take', say('init.choice.take', { flags: proposal.flags })],
      ['other', say('init.choice.other')],
    ]);
    if (chosen === 'take') return proposal.answer;
  }
  return askInDetail(question, ask).catch((error: unknown) => {
    if (error instanceof LeftOpen) return undefined;
    throw error;
  });
}

/** Lets the person give a column to one of the fields that have none. Enter goes on without. */
export async function offerFields(missing: Question[], language: Language): ReturnType<Offer> {
  const ask = new Prompter(language);
  const questions = missing.filter((question) => question.about === 'field');
  const fields = questions.map(({ field, file }, index): Choice => {
    const isRepeated = questions.some((other, at) => at !== index && other.field === field);
    const name = say('init.fieldName', { field });
    return [String(index), isRepeated ? say('common.located', { file, message: name }) : name];
  });
  for (;;) {
    const chosen = await ask.firstOr(say('init.ask.missing'), [[NONE, say('init.choice.goOn')], ...fields]);
    const question = chosen === NONE ? undefined : questions[Number(chosen)];
    if (!question) return undefined;
    const { field, columns } = question;
    const choices: Choice[] = [[NONE, say('init.choice.back')], ...sampled(columns)];
    const column = await ask.firstOr(say('init.ask.field', { field }), choices);
    if (column !== NONE) return { question, answer: { map: { [field]: column } } };
  }
}

/** Offers to migrate the contacts. Enter declines, as they are migrated only on request. */
export async function offerContacts(found: FoundContacts[], language: Language): Promise<ContactList[]> {
  const ask = new Prompter(language);
  ask.show(say('contactTables.init.heading'), ...found.map((one) => say('contactTables.init.found', { ...one })));
  // A row of friends may hold a block, so blocks are offered even where they have no table.
  const offers: ContactList[][] = found.some(({ list }) => list === 'friends')
    ? [['friends', 'blocks'], ['friends'], ['blocks']]
    : [['blocks']];
  const choices = offers.map((lists, at): Choice => [String(at), say('contactTables.init.yes', { lists })]);
  return (
    offers[
      Number(await ask.firstOr(say('contactTables.init.ask'), [[NONE, say('contactTables.init.no')], ...choices]))
    ] ?? []
  );
}
