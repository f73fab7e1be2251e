import { FIXES } from '../check/context.js';
import { mergedGroups, mergedUsers } from '../check/merge-source.js';
import type { Settings } from '../config/options.js';
import type { Question, QuestionSubject } from '../model/questions.js';
import type { Result } from '../model/result.js';
import type { InputSummary, Problem, SourceSink } from '../model/source.js';
import { askedAt, type TableReport } from '../read/audit/judge-columns.js';
import { type Qualify, qualifierOf } from '../read/audit/qualify.js';
import { readWithOverview, type SourceOverview } from '../read/index.js';
import { type InputOptions, type InputSpec, keyOf } from '../read/options.js';
import { OpenQuestion } from '../read/questions/open-question.js';
import { choicesOf } from '../read/values/words.js';
import { Recorder } from '../report/recorder.js';
import { RowKeys } from '../state/scratch/row-keys.js';
import { openScratch } from '../state/scratch/scratch.js';
import { Stage } from '../state/scratch/stage.js';
import { StagedContacts } from '../state/scratch/staged-contacts.js';
import { withoutCachedCount } from './cached-count.js';
import { friendshipQuestions } from './contacts.js';
import { missingFields } from './missing-fields.js';
import { SampleChooser, type SampleGroup } from './sample-group.js';

const MOST_CODES = 12;

/** The result of one trial read of the inputs. */
export interface Inspection {
  read: SourceOverview;
  questions: Question[];
  missing: Question[];
  /** The source gives the creators of groups a row among the members. */
  listsCreators: boolean;
  summary: Pick<Result, 'inputs' | 'source' | 'findings'>;
  sample: SampleGroup | undefined;
}

function questionOn(report: TableReport, subject: QuestionSubject): Question {
  return new OpenQuestion(askedAt(report, subject)).question;
}

/** Collects unreadable values that one answer could fix together. */
class Problems {
  private readonly byFile = new Map<string, Map<string, Problem>>();

  note(file: string, problems: readonly Problem[] = []): void {
    for (const problem of problems) {
      const known = this.byFile.get(file) ?? new Map<string, Problem>();
      this.byFile.set(file, known);
      const isCode =
        problem.code === 'unreadable-value' || (problem.field === 'muted_until' && /^\d$/.test(problem.value));
      if (problem.code === 'ambiguous-date') known.set('date', problem);
      else if (isCode && known.size < MOST_CODES * 4) known.set(`${problem.field} ${problem.value}`, problem);
    }
  }

  *subjects(report: TableReport, qualify: Qualify): Generator<QuestionSubject> {
    const { summary } = report;
    const table = report.columns.tables[0]?.mapping.table;
    const known = this.byFile.get(summary.file);
    const date = known?.get('date');
    if (date) yield { about: 'setting', option: 'dateOrder', choices: ['dmy', 'mdy'], sample: date.value };
    for (const { column, field } of summary.columns) {
      const found = [...(known?.values() ?? [])].filter((problem) => problem.field === field && problem !== date);
      const isMute = field === 'muted_until';
      const choices = isMute ? ['yes', 'no'] : found[0] && choicesOf(found[0].field);
      if (found.length === 0 || !choices || field === 'role') continue;
      // If there is a code 2, then 1 may not mean yes.
      const open = [...(isMute ? ['1'] : []), ...found.map(({ value }) => value)].slice(0, MOST_CODES);
      const comment = commentsOf(report)?.[column];
      yield { about: 'codes', column: qualify(column, table), comment, field, open, choices };
    }
  }
}

function commentsOf({ columns }: TableReport): InputSummary['comments'] {
  const all = columns.tables.flatMap(({ profile }) => profile?.columns ?? []);
  const commented = all.flatMap(({ name, comment }) => (comment ? [[name, comment]] : []));
  return commented.length > 0 ? Object.fromEntries(commented) : undefined;
}

/** Reads the inputs completely, as a run would. */
export async function inspect(inputs: InputSpec[], settings: Settings): Promise<Inspection> {
  const scratch = openScratch();
  try {
    const [ledger, problems] = [new Recorder(), new Problems()];
    const stage = new Stage(scratch, undefined);
    const contacts = new StagedContacts(scratch);
    const keys = new RowKeys(scratch);
    ledger.rowKeys = keys;
    const sink: SourceSink = {
      keys: keys.add.bind(keys),
      user: stage.user.bind(stage),
      leaveOut: stage.leaveOut.bind(stage),
      group(groupId, values, at, notes) {
        problems.note(at.file, notes?.problems);
        stage.group(groupId, values, at, notes);
      },
      member(groupId, userId, values, at, notes) {
        problems.note(at.file, notes?.problems);
        stage.member(groupId, userId, values, at, notes);
      },
      contact(kind, userId, otherId, values, at, notes) {
        problems.note(at.file, notes?.problems);
        contacts.add(kind, userId, otherId, values, at, notes);
      },
      message: (_, at, notes) => problems.note(at.file, notes?.problems),
      finding: (finding) => ledger.finding(finding),
      input() {},
    };
    const read = await readWithOverview(inputs, settings, sink, true);
    const qualify = qualifierOf(read.reports, read.found, read.chosen);
    const asked = read.questions.map(({ question }) => question);
    // Do not ask twice: a column that marks one-to-one chats may not be a group type at all.
    const isAsked = (subject: QuestionSubject): boolean =>
      'column' in subject && asked.some((other) => 'column' in other && other.column === subject.column);
    const ofCodes = read.reports.flatMap((report) =>
      [...problems.subjects(report, qualify)].flatMap((subject) =>
        isAsked(subject) ? [] : questionOn(report, subject),
      ),
    );
    const questions = [...asked, ...ofCodes];
    const chooser = new SampleChooser();
    if (questions.length === 0) {
      const context = {
        ledger,
        baseUrl: settings.baseUrl,
        fixes: new Set(FIXES.filter((fix) => settings.fix?.some((given) => given === fix || given === 'all'))),
      };
      for (const _ of mergedUsers(context, stage));
      for (const page of stage.groupPages())
        for (const group of mergedGroups(context, stage, page)) chooser.offer(group);
    }
    if (questions.length === 0) questions.push(...friendshipQuestions(contacts, stage, settings));
    const { source, findings } = ledger.summary();
    const summary = {
      inputs: read.reports.map((report) => ({ ...withoutCachedCount(report), comments: commentsOf(report) })),
      source,
      findings,
    };
    return {
      read,
      questions,
      missing: missingFields(read),
      listsCreators: stage.listsCreators,
      summary,
      sample: settings.to && chooser.sample(settings.to),
    };
  } finally {
    scratch.close();
  }
}

/** Questions about guessed settings. A run can continue with a guess, but a user at a terminal should confirm it. */
export function confirmations(
  { read: { reports }, summary }: Inspection,
  inputs: readonly InputSpec[],
  given: Pick<InputOptions, 'encoding' | 'timezone'>,
): Question[] {
  const guesses = summary.findings.kinds.find(({ code }) => code === 'encoding-guessed')?.examples ?? [];
  return reports.flatMap((read) => {
    const { file, timezone, encoding } = read.summary;
    const said = { ...given, ...inputs.find((input) => keyOf(input) === keyOf(read.settings.input)) };
    const guess = guesses.find((finding) => finding.file === file);
    const questions: Question[] = [];
    if (guess && !said.encoding) {
      const question = questionOn(read, { about: 'setting', option: 'encoding', current: encoding });
      // The finding shows a sample of the text as it was read.
      questions.push({ ...question, message: guess.message });
    }
    if (timezone && !said.timezone)
      questions.push(questionOn(read, { about: 'setting', option: 'timezone', current: timezone }));
    return questions;
  });
}

/**
 * Unpins the inputs of a config so that `init` can start again, keeping their answers. If an earlier `init` ignored a
 * column without an audit, and the audit doubts it, it is asked about.
 */
export async function reopened(given: readonly InputSpec[], settings: Settings): Promise<InputSpec[]> {
  const isShared = (input: InputSpec): boolean => given.some((other) => other !== input && other.path === input.path);
  const inputs = given.map(({ strict: _strict, ...input }, at) =>
    isShared(given[at] as InputSpec) ? { ...input, key: `${input.path}#${at + 1}` } : input,
  );
  const { doubts = [], reports = [] } = inputs.some(({ read, kind }) => read && !kind)
    ? (await inspect(inputs, settings)).read
    : {};
  return inputs.map(({ read: _read, kind, ...input }) => {
    const files = reports.flatMap((report) =>
      keyOf(report.settings.input) === keyOf(input) && !kind ? report.summary.file : [],
    );
    const doubted = doubts.flatMap(({ file = '', value = '' }) => (files.includes(file) ? value : []));
    const without = <T>(byName: Record<string, T> = {}): Record<string, T> =>
      Object.fromEntries(Object.entries(byName).filter(([name]) => !doubted.includes(name)));
    return doubted.length === 0
      ? input
      : {
          ...input,
          map: without(input.map),
          values: without(input.values),
          ignore: input.ignore?.filter((name) => !doubted.includes(name)),
        };
  });
}
