import { FIXES } from '../../check/context.js';
import { mergedGroups, mergedUsers } from '../../check/merge-source.js';
import type { Settings } from '../../config/options.js';
import type { Question, Subject } from '../../model/questions.js';
import type { Result } from '../../model/result.js';
import type { InputSummary, Problem, SourceSink } from '../../model/source.js';
import { surveyInputs } from '../../read/index.js';
import { type InputOptions, type InputSpec, keyOf } from '../../read/options.js';
import { Inquiry, OpenQuestion, type Read } from '../../read/questions/inquiry.js';
import { choicesOf } from '../../read/values/words.js';
import { Recorder } from '../../report/recorder.js';
import { RowKeys } from '../../state/scratch/row-keys.js';
import { openScratch } from '../../state/scratch/scratch.js';
import { Stage } from '../../state/scratch/stage.js';
import { SampleChooser, type SampleGroup } from './sample-group.js';

const MOST_CODES = 12;

export interface Survey {
  inquiry: Inquiry;
  questions: Question[];
  missing: Question[];
  summary: Pick<Result, 'inputs' | 'source' | 'findings'>;
  sample: SampleGroup | undefined;
}

function questionOn({ input, summary }: Read, subject: Subject): Question {
  return new OpenQuestion(subject, { input, file: summary.file }).question;
}

/** Values that could not be read, where one answer would settle them all. */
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

  *subjects({ summary, comments }: Read): Generator<Subject> {
    const known = this.byFile.get(summary.file);
    const date = known?.get('date');
    if (date) yield { about: 'setting', option: 'dateOrder', choices: ['dmy', 'mdy'], sample: date.value };
    for (const { column, field } of summary.columns) {
      const found = [...(known?.values() ?? [])].filter((problem) => problem.field === field && problem !== date);
      const isMute = field === 'muted_until';
      const choices = isMute ? ['yes', 'no'] : found[0] && choicesOf(found[0].field);
      if (found.length === 0 || !choices || field === 'role') continue;
      // Beside a 2, a 1 may no longer be yes.
      const open = [...(isMute ? ['1'] : []), ...found.map(({ value }) => value)].slice(0, MOST_CODES);
      yield { about: 'codes', column, comment: comments.get(column), field, open, choices };
    }
  }
}

function withComments({ summary, comments }: Read): InputSummary {
  return comments.size > 0 ? { ...summary, comments: Object.fromEntries(comments) } : summary;
}

/** Reads the inputs to their ends, as a run would. */
export async function survey(inputs: InputSpec[], settings: Settings): Promise<Survey> {
  const scratch = openScratch();
  try {
    const [inquiry, ledger, problems] = [new Inquiry(true), new Recorder(), new Problems()];
    const stage = new Stage(scratch, undefined);
    const keys = new RowKeys(scratch);
    ledger.rowKeys = keys;
    const sink: SourceSink = {
      keys: keys.add.bind(keys),
      user: stage.user.bind(stage),
      group(groupId, values, at, notes) {
        problems.note(at.file, notes?.problems);
        stage.group(groupId, values, at, notes);
      },
      member(groupId, userId, values, at, notes) {
        problems.note(at.file, notes?.problems);
        stage.member(groupId, userId, values, at, notes);
      },
      finding: (finding) => ledger.finding(finding),
      input() {},
    };
    await surveyInputs(inputs, settings, sink, inquiry);
    const questions = [
      ...inquiry.open.map(({ question }) => question),
      ...inquiry.readings.flatMap((read) => [...problems.subjects(read)].map((subject) => questionOn(read, subject))),
    ];
    const chooser = new SampleChooser();
    if (questions.length === 0) {
      const context = {
        ledger,
        fixes: new Set(FIXES.filter((fix) => settings.fix?.some((given) => given === fix || given === 'all'))),
      };
      for (const _ of mergedUsers(context, stage));
      for (const page of stage.groupPages())
        for (const group of mergedGroups(context, stage, page)) chooser.offer(group);
    }
    const { source, findings } = ledger.summary();
    const summary = { inputs: inquiry.readings.map(withComments), source, findings };
    return { inquiry, questions, missing: [], summary, sample: settings.to && chooser.sample(settings.to) };
  } finally {
    scratch.close();
  }
}

/** Guesses that a run may go on with, but that someone at a terminal should see first. */
export function confirmations(
  { inquiry, summary }: Survey,
  inputs: readonly InputSpec[],
  given: Pick<InputOptions, 'encoding' | 'timezone'>,
): Question[] {
  const guesses = summary.findings.kinds.find(({ code }) => code === 'encoding-guessed')?.examples ?? [];
  return inquiry.readings.flatMap((read) => {
    const { file, timezone, encoding } = read.summary;
    const said = { ...given, ...inputs.find((input) => keyOf(input) === read.input) };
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
