// Gets answers to the open questions, and reads the inputs again after each round of them.
import { say } from '../lang/say.js';
import { keyOfMessage, type Message } from '../model/message.js';
import type { Question } from '../model/questions.js';
import { type InputSpec, keyOf } from '../read/options.js';
import { type InitAnswer, withAnswer } from './answers.js';
import type { Inspection } from './inspect.js';

/** An answer may raise another question, as a chosen table does about its columns. */
const MOST_ROUNDS = 50;
/** An answer to one of these changes which rows are read and how they join, and so the other questions. */
const ASKED_FIRST: readonly Question['about'][] = ['tables', 'ids', 'pair', 'key', 'detour', 'messageFields', 'place'];

export type Ask = (question: Question) => Promise<InitAnswer | undefined> | InitAnswer | undefined;

/** Offers the fields that have no column. Resolves to the field that was given one, or to undefined to continue. */
export type Offer = (missing: Question[]) => Promise<{ question: Question; answer: InitAnswer } | undefined>;

/** Where answers come from. */
export interface Respondent {
  /** Accept every proposal and every guessed setting. `ask` gets the other questions. */
  yes?: boolean | undefined;
  ask?: Ask | undefined;
  offer?: Offer | undefined;
}

/** How an interview reads the inputs. */
export interface Inspector {
  inspect(inputs: InputSpec[]): Promise<Inspection>;
  /** The guessed settings, as questions. */
  guesses(found: Inspection, inputs: InputSpec[]): Question[];
  /** The options for all inputs. An answer about friendship is written into this object. */
  shared: InitAnswer;
}

/** A proposal or a guess that `yes` accepted. */
export interface Taken {
  question: Question;
  flags: string;
  evidence: Message;
}

function isAboutZone(question: Question): boolean {
  return question.about === 'setting' && question.option === 'timezone';
}

export class Interview {
  readonly taken: Taken[] = [];
  /** No question is asked twice, so an answer that resolves nothing cannot cause a loop. */
  private readonly asked = new Set<string>();
  /** The round in which each proposal was accepted. None is accepted twice. */
  private readonly takenIn = new Map<string, number>();
  private round = 0;

  /** The answers are written into `inputs`. */
  constructor(
    private readonly inputs: InputSpec[],
    private readonly inspector: Inspector,
    private readonly respondent: Respondent,
  ) {}

  /** Resolves to the last inspection, once no question gets an answer. */
  async run(): Promise<Inspection> {
    let found = await this.inspector.inspect(this.inputs);
    for (; this.round < MOST_ROUNDS; this.round++) {
      const isAnswered =
        (await this.answerFirst(found)) || (await this.answerRest(found)) || (await this.offerMissing(found));
      if (!isAnswered) break;
      found = await this.inspector.inspect(this.inputs);
    }
    return found;
  }

  /** Takes one answer per path. Whole files are independent, so any number of questions about them may be answered. */
  private async answerFirst({ questions }: Inspection): Promise<boolean> {
    const changed = new Set<string | undefined>();
    for (const question of ASKED_FIRST.flatMap((about) => questions.filter((open) => open.about === about))) {
      const path = this.inputOf(question)?.path;
      const isFile = question.about === 'tables' && question.isFile;
      if ((isFile || !changed.has(path)) && (await this.answer(question))) changed.add(path);
    }
    return changed.size > 0;
  }

  private async answerRest(found: Inspection): Promise<boolean> {
    let isAnswered = false;
    for (const question of found.questions) {
      if (!ASKED_FIRST.includes(question.about) && (await this.answer(question))) isAnswered = true;
    }
    for (const guess of this.inspector.guesses(found, this.inputs)) {
      if (this.respondent.yes ? this.takeGuess(guess, found) : await this.answer(guess)) isAnswered = true;
    }
    return isAnswered;
  }

  private async offerMissing({ questions, missing }: Inspection): Promise<boolean> {
    const offered = missing.filter(
      (question) =>
        question.about === 'field' && question.columns.length > 0 && !this.asked.has(this.identify(question)),
    );
    if (questions.length > 0 || offered.length === 0) return false;
    const picked = await this.respondent.offer?.(offered);
    if (!picked) return false;
    this.asked.add(this.identify(picked.question));
    return this.apply(picked.question, picked.answer);
  }

  /** Whether the question got an answer. */
  private async answer(question: Question): Promise<boolean> {
    if (this.respondent.yes && this.takeProposal(question)) return true;
    const key = this.identify(question);
    if (this.asked.has(key)) return false;
    this.asked.add(key);
    const answer = await this.respondent.ask?.(question);
    return answer ? this.apply(question, answer) : false;
  }

  private takeProposal(question: Question): boolean {
    if (!question.proposal) return false;
    const { answer, flags, evidence } = question.proposal;
    const key = `${question.input} ${JSON.stringify(answer)}`;
    // Two questions of one round may have the same answer.
    if (this.takenIn.has(key)) return this.takenIn.get(key) === this.round;
    if (!this.apply(question, answer)) return false;
    this.takenIn.set(key, this.round);
    this.taken.push({ question, flags, evidence });
    return true;
  }

  /** Whether the guess changed an input. */
  private takeGuess(question: Question, { summary }: Inspection): boolean {
    if (question.about !== 'setting' || !question.current) return false;
    const { option, current, file } = question;
    const flags = `--${option} ${current}`;
    const isZone = isAboutZone(question);
    const key = isZone ? flags : `${file} ${flags}`;
    if (this.takenIn.has(key)) return false;
    this.takenIn.set(key, this.round);
    this.taken.push({ question, flags, evidence: say(isZone ? 'init.guess.timezone' : 'init.guess.encoding') });
    // The config names the zone once for all inputs, where a later --timezone can still replace it.
    if (isZone) return false;
    // The files of a folder may differ, and then no one encoding is right for the input.
    const path = this.inputOf(question)?.path ?? file;
    const differs = summary.inputs.some((read) => read.file.startsWith(path) && (read.encoding ?? current) !== current);
    return !differs && this.apply(question, { encoding: current });
  }

  private apply(question: Question, answer: InitAnswer): boolean {
    if (question.about === 'friendship') {
      this.inspector.shared.friendship = answer.friendship;
      return answer.friendship !== undefined;
    }
    const asked = this.inputOf(question);
    for (const [index, input] of this.inputs.entries()) {
      // The tables of one database are in one time zone.
      if (input === asked || (isAboutZone(question) && input.path === asked?.path))
        this.inputs[index] = withAnswer(input, answer, question, this.inspector.shared);
    }
    return asked !== undefined;
  }

  private inputOf(question: Question): InputSpec | undefined {
    return this.inputs.find((input) => keyOf(input) === question.input);
  }

  private identify(question: Question): string {
    const place = isAboutZone(question) ? this.inputOf(question)?.path : question.input;
    return `${place} ${keyOfMessage(question.message)}`;
  }
}
