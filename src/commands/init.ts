import { existsSync } from 'node:fs';
import { askedLanguage } from '../config/asked-language.js';
import { DEFAULT_CONFIG } from '../config/environment.js';
import type { Options, Settings } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { forPrograms } from '../lang/language.js';
import { reasonOf, say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { EXIT, KnownError, StopError, statusOf, UsageError } from '../model/errors.js';
import { keyOfMessage, type Worded } from '../model/message.js';
import type { Question } from '../model/questions.js';
import type { Result } from '../model/result.js';
import { surveyByTable, withKeys } from '../pipeline/init/by-table.js';
import { configFor, pinnedInput } from '../pipeline/init/pin-config.js';
import type { SampleGroup } from '../pipeline/init/sample-group.js';
import { confirmations, type Survey } from '../pipeline/init/survey.js';
import { type InputOptions, type InputSpec, isServerKind, keyOf, SERVER } from '../read/options.js';
import { writeWhole } from '../report/write-whole.js';

/** An answer may raise another question, as a chosen table does about its columns. */
const MOST_ROUNDS = 20;

type Answer = Promise<InputOptions | undefined> | InputOptions | undefined;

export type Ask = (question: Question) => Answer;

export type InitOptions = Options & {
  /** Answers a question with options for its input, or with nothing to leave it open. */
  ask?(question: Worded<Question>): Answer;
};

export type InitResult = Worded<InitOutcome>;

export interface InitOutcome
  extends Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy' | 'inputs' | 'source' | 'findings'> {
  command: 'init';
  /** What was written, if anything was. */
  config?: { path: string; content: Record<string, unknown> };
  questions: Question[];
  sample?: SampleGroup | undefined;
  requests: { planned: 0; sent: 0 };
}

function withAnswer(input: InputSpec, answer: InputOptions): InputSpec {
  const merged = (key: 'map' | 'set' | 'roleMap' | 'gone' | 'where' | 'values'): object =>
    input[key] && answer[key] ? { [key]: { ...input[key], ...answer[key] } } : {};
  const maps = (['map', 'set', 'roleMap', 'gone', 'where', 'values'] as const).map(merged);
  const ignore = [...(input.ignore ?? []), ...(answer.ignore ?? [])];
  return Object.assign({ ...input, ...answer, ignore }, ...maps);
}

/** Reads the inputs again after each round of answers, until no question gets one. */
async function surveyWithAnswers(
  inputs: InputSpec[],
  settings: Settings,
  options: Options,
  ask: Ask | undefined,
): Promise<Survey> {
  const asked = new Set<string>();
  let found = await surveyByTable(inputs, settings);
  for (let round = 0; ask && round < MOST_ROUNDS; round++) {
    let answers = 0;
    for (const question of [...found.questions, ...confirmations(found, inputs, options)]) {
      const at = inputs.findIndex((input) => keyOf(input) === question.input);
      const path = inputs[at]?.path;
      // The tables of one database are in one time zone.
      const isShared = question.about === 'setting' && question.option === 'timezone';
      const key = `${isShared ? path : question.input} ${keyOfMessage(question.message)}`;
      const answer = asked.has(key) ? undefined : await ask(question);
      asked.add(key);
      if (!answer || at < 0) continue;
      for (const [index, input] of inputs.entries()) {
        if (index === at || (isShared && input.path === path)) inputs[index] = withAnswer(input, answer);
      }
      answers++;
    }
    if (answers === 0) break;
    found = await surveyByTable(inputs, settings);
  }
  return found;
}

function startingPoint(options: Options, path: string): { settings: Settings; inputs: InputSpec[] } {
  if (existsSync(path) && !options.force) {
    throw new UsageError(say('init.exists', { path }), say('init.replaceOrRename'));
  }
  // With no files, the config that is there is looked over again and keeps its answers.
  const renews = !options.files?.length && existsSync(path);
  const settings = resolveSettings({ ...options, config: path }, renews);
  const given: InputSpec[] = [...(settings.files ?? []).map((file) => ({ path: file })), ...(settings.inputs ?? [])];
  if (given.length === 0 && isServerKind(settings.from)) given.push({ path: SERVER });
  if (given.length === 0 || given.some((input) => input.path === '-')) {
    throw new UsageError(say('init.needsInputs'), say('init.nameInputs'));
  }
  if (!settings.to) throw new UsageError(say('init.noTarget'), say('init.addTarget'));
  return {
    settings: { ...settings, strict: false },
    inputs: withKeys(given.map(({ read: _read, strict: _strict, ...input }) => input)),
  };
}

async function write(
  options: Options,
  ask: Ask | undefined,
): Promise<Partial<InitOutcome> & Pick<InitOutcome, 'exitCode' | 'message'>> {
  const path = options.config ?? DEFAULT_CONFIG;
  const { settings, inputs } = startingPoint(options, path);
  const found = await surveyWithAnswers(inputs, settings, options, ask);
  const pinned = inputs.map((input) => pinnedInput(input, found));
  const content = configFor(path, settings, pinned, !options.files?.length && existsSync(path));
  await writeWhole(path, [`${JSON.stringify(content, null, 2)}\n`]).catch((error: unknown) => {
    throw new StopError(say('init.unwritable', { path, cause: reasonOf(error) }), say('init.checkPath'));
  });
  const { questions, summary, sample } = found;
  const shared = { ...summary, config: { path, content }, questions, sample };
  const config = path === DEFAULT_CONFIG ? '' : ` --config ${path}`;
  if (questions.length === 0) {
    const remedy = say('init.lookOver', { command: `im-migrate import --dry-run${config}` });
    const { errors } = summary.findings;
    return { ...shared, exitCode: EXIT.done, message: say('init.wrote', { path, errors }), remedy };
  }
  return {
    ...shared,
    exitCode: EXIT.refused,
    message: say('init.wrotePart', { path, open: questions.length }),
    remedy: say('init.answerRest', { command: `im-migrate init --force${config}` }),
  };
}

/** `init` before anything is put into words, as a terminal and JSON may differ in language. */
export async function initialize(options: Options, ask: Ask | undefined): Promise<InitOutcome> {
  const ending = await write(options, ask).catch((error: unknown) => {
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
    ...ending,
  };
}

/** Looks at the inputs, and writes a strict config in which every table and column is read or ignored by name. */
export async function init({ ask, ...options }: InitOptions): Promise<InitResult> {
  const language = forPrograms(askedLanguage(options));
  return inWords(await initialize(options, ask && ((question) => ask(inWords(question, language)))), language);
}
