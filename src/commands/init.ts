import { existsSync } from 'node:fs';
import { askedLanguage } from '../config/asked-language.js';
import { DEFAULT_CONFIG } from '../config/environment.js';
import type { Options, Settings } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import type { InitAnswer } from '../init/answers.js';
import { withContacts } from '../init/contacts.js';
import { confirmations, type Inspection, inspect, reopened } from '../init/inspect.js';
import { type Inspector, Interview, type Respondent, type Taken } from '../init/interview.js';
import { withMessages } from '../init/messages.js';
import { configFor } from '../init/pin-config.js';
import { pinnedInputs } from '../init/pin-inputs.js';
import type { SampleGroup } from '../init/sample-group.js';
import { forPrograms } from '../lang/language.js';
import { reasonOf, say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { type ContactList, contactKindsOf } from '../model/contacts.js';
import { EXIT, KnownError, StopError, statusOf, UsageError } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Question } from '../model/questions.js';
import type { Result } from '../model/result.js';
import { VENDORS } from '../providers/index.js';
import { isContacts } from '../read/audit/unread-data.js';
import { type InputSpec, isServerKind, SERVER } from '../read/options.js';
import { writeAtomically } from '../report/write-atomically.js';

export type InitOptions = Options & {
  /** Answers a question with options for its input, or with nothing to leave it open. `yes` answers first. */
  ask?(question: Worded<Question>): Promise<InitAnswer | undefined> | InitAnswer | undefined;
};

export interface FoundContacts {
  table: string;
  list: ContactList;
}

export type InitResult = Worded<InitOutcome>;

export interface InitOutcome
  extends Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy' | 'inputs' | 'source' | 'findings'> {
  command: 'init';
  /** What was written, if anything was. */
  config?: { path: string; content: Record<string, unknown> };
  questions: Question[];
  /** The proposals and guesses that `yes` accepted. */
  taken: Taken[];
  /** The fields that no column gives. They need no answer. */
  missing: Question[];
  /** The tables of friends and blocks that the config does not migrate. */
  contacts: FoundContacts[];
  /** The tables of messages that the config does not migrate. */
  messages: string[];
  sample?: SampleGroup | undefined;
  requests: { planned: 0; sent: 0 };
}

/** Who answers the questions: a person at a terminal, a program, or nobody. */
export type Answerer = Omit<Respondent, 'yes'> & {
  /** Resolves to the lists to migrate, if any. */
  offerContacts?(found: FoundContacts[]): Promise<ContactList[]>;
};

/** The command that inspects the inputs of a config again, and keeps its answers. */
export function initAgain(path: string): string {
  return `im-migrate init --force${configFlag(path)}`;
}

function configFlag(path: string): string {
  return path === DEFAULT_CONFIG ? '' : ` --config ${path}`;
}

function startingPoint(options: Options, path: string): { settings: Settings; given: InputSpec[] } {
  if (existsSync(path) && !options.force) {
    throw new UsageError(say('init.exists', { path }), say('init.replaceOrRename'));
  }
  // With no files, the existing config is inspected again and keeps its answers.
  const renews = !options.files?.length && existsSync(path);
  const settings = resolveSettings({ ...options, config: path }, renews);
  const given: InputSpec[] = [...(settings.files ?? []).map((file) => ({ path: file })), ...(settings.inputs ?? [])];
  if (given.length === 0 && isServerKind(settings.from)) given.push({ path: SERVER });
  if (given.length === 0 || given.some((input) => input.path === '-')) {
    throw new UsageError(say('init.needsInputs'), say('init.nameInputs'));
  }
  if (!settings.to) throw new UsageError(say('init.noTarget'), say('commands.giveTarget', { vendors: VENDORS }));
  return { settings: { ...settings, strict: false }, given };
}

function unmoved({ read }: Inspection, settings: Settings): FoundContacts[] {
  return read.unreadData
    .filter(isContacts)
    .flatMap(({ name, list }) => (settings.with?.includes(list) ? [] : { table: name, list }));
}

async function write(
  options: Options,
  answerer: Answerer,
): Promise<Partial<InitOutcome> & Pick<InitOutcome, 'exitCode' | 'message'>> {
  const path = options.config ?? DEFAULT_CONFIG;
  const { settings, given } = startingPoint(options, path);
  const inputs = await reopened(given, settings);
  // Only the flag brings back tables that the config left out. A `with` in the config does not.
  const asked = options.with ? (settings.with ?? []) : [];
  const admitContacts = ({ read }: Inspection): unknown =>
    inputs.splice(0, Infinity, ...withContacts(inputs, read.unreadData, asked));
  const movesContacts = contactKindsOf(settings.with).length > 0;
  if (settings.with?.length && given.some(({ read }) => read)) {
    const before = await inspect(inputs, settings);
    if (movesContacts) admitContacts(before);
    if (asked.includes('messages')) inputs.splice(0, Infinity, ...withMessages(inputs, before.read.unreadData));
  }
  const inspector: Inspector = {
    inspect: (all) => inspect(all, settings),
    guesses: (found, all) => confirmations(found, all, options),
    shared: settings,
  };
  // Only the flag counts: `yes` in a config file was written for rollback.
  const interview = new Interview(inputs, inspector, { ...answerer, yes: options.yes });
  let found = await interview.run();
  const offered = movesContacts || found.questions.length > 0 ? [] : unmoved(found, settings);
  const lists = offered.length > 0 ? await answerer.offerContacts?.(offered) : undefined;
  if (lists?.length) {
    settings.with = [...lists, ...(settings.with ?? [])];
    admitContacts(found);
    found = await interview.run();
  }
  const pinned = inputs.flatMap((input, at) => pinnedInputs(input, found, given[at] ?? input));
  const content = configFor(path, settings, pinned, !options.files?.length && existsSync(path));
  await writeAtomically(path, [`${JSON.stringify(content, null, 2)}\n`]).catch((error: unknown) => {
    throw new StopError(say('init.unwritable', { path, cause: reasonOf(error) }), say('init.checkPath'));
  });
  const { questions, missing, summary, sample } = found;
  const shared = {
    ...summary,
    config: { path, content },
    questions,
    taken: interview.taken,
    missing,
    sample,
    contacts: unmoved(found, settings),
    messages: found.read.unreadData.flatMap(({ list, name, isHint }) =>
      list === 'messages' && !isHint && !settings.with?.includes(list) ? name : [],
    ),
  };
  const readsMessages = summary.inputs.some(({ fields }) => fields.includes('sender_id'));
  if (questions.length === 0 && asked.includes('messages') && !readsMessages) {
    const tables = found.read.unreadData.flatMap(({ list, name }) => (list === 'messages' ? name : []));
    const message = say('messageTables.noneInConfig', { path, tables });
    return { ...shared, exitCode: EXIT.refused, message, remedy: say('messageTables.nameTable', { table: tables[0] }) };
  }
  if (questions.length === 0) {
    const remedy = say('init.lookOver', { command: `im-migrate import --dry-run${configFlag(path)}` });
    const { errors } = summary.findings;
    return { ...shared, exitCode: EXIT.done, message: say('init.wrote', { path, errors }), remedy };
  }
  const command = initAgain(path);
  const proposed = options.yes ? 0 : questions.filter(({ proposal }) => proposal).length;
  return {
    ...shared,
    exitCode: EXIT.refused,
    message: say('init.wrotePart', { path, open: questions.length }),
    remedy: proposed > 0 ? say('init.takeOrAnswer', { command, proposed }) : say('init.answerRest', { command }),
  };
}

/** Runs `init` and returns its messages untranslated, as the terminal and the JSON may use different languages. */
export async function initialize(options: Options, answerer: Answerer): Promise<InitOutcome> {
  const ending = await write(options, answerer).catch((error: unknown) => {
    if (!(error instanceof KnownError)) throw error;
    return { exitCode: error.exitCode, message: error.reason, remedy: error.remedy };
  });
  return {
    command: 'init',
    status: ending.exitCode === EXIT.done ? 'done' : statusOf(ending.exitCode),
    inputs: [],
    source: { users: 0, groups: 0, members: 0 },
    findings: { errors: 0, warnings: 0, fixed: 0, kinds: [] },
    requests: { planned: 0, sent: 0 },
    questions: [],
    taken: [],
    missing: [],
    contacts: [],
    messages: [],
    ...ending,
  };
}

/** Looks at the inputs, and writes a strict config in which every table and column is read or ignored by name. */
export async function init({ ask, ...options }: InitOptions): Promise<InitResult> {
  const language = forPrograms(askedLanguage(options));
  const answerer: Answerer = { ask: ask && ((question) => ask(inWords(question, language))) };
  return inWords(await initialize(options, answerer), language);
}
