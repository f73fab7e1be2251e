// The three kinds of prompt: one choice, several choices, and typed text.

import * as clack from '@clack/prompts';
import type { Language } from '../lang/language.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { KnownError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import { printable } from '../report/safe-text.js';

export type Choice = readonly [value: string, label: Message];

const INTERRUPTED = 130;
const LEAVE_OPEN: Choice = ['\0open', say('init.choice.leaveOpen')];

/** Thrown when the person leaves a question open, at whichever of its prompts. */
export class LeftOpen extends Error {}

async function answered<T>(asking: Promise<T>): Promise<Exclude<T, symbol>> {
  const answer = await asking;
  if (clack.isCancel(answer)) throw new KnownError(say('init.cancelled'), undefined, INTERRUPTED);
  return answer as Exclude<T, symbol>;
}

export class Prompter {
  /** Clack's help for the keys, and its error for an empty choice, are in English and cannot be replaced. */
  private readonly usesClacksWords: boolean;

  constructor(private readonly language: Language) {
    this.usesClacksWords = language === 'en';
  }

  show(first: Message, ...rest: Message[]): void {
    clack.log.step([first, ...rest].map((line) => this.text(line)).join('\n'));
  }

  /** Enter takes the first choice. */
  firstOr(question: Message, choices: readonly Choice[]): Promise<string> {
    return answered(clack.select(this.menu(say('init.ask.withKeysForOne', { question }), choices)));
  }

  /** Enter leaves the question open, so that nothing is decided by accident. */
  async one(question: Message, choices: readonly Choice[]): Promise<string> {
    const chosen = await this.firstOr(question, [LEAVE_OPEN, ...choices]);
    if (chosen === LEAVE_OPEN[0]) throw new LeftOpen();
    return chosen;
  }

  /** At least one. Nothing is marked at the start, so Enter alone decides nothing. */
  async some(question: Message, choices: readonly Choice[]): Promise<string[]> {
    const menu = this.menu(say('init.ask.withKeysForSome', { question }), [...choices, LEAVE_OPEN]);
    const chosen = await answered(clack.multiselect({ ...menu, required: this.usesClacksWords }));
    if (chosen.includes(LEAVE_OPEN[0])) throw new LeftOpen();
    if (chosen.length > 0) return chosen;
    // Erases the "none" that clack has just shown.
    process.stdout.moveCursor(0, -1);
    process.stdout.clearLine(0);
    clack.log.warn(this.text(say('init.ask.required')));
    return this.some(question, choices);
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

  private text(message: Message): string {
    return printable(inWords(message, this.language));
  }

  private menu(question: Message, choices: readonly Choice[]) {
    const options = choices.map(([value, label]) => ({ value, label: this.text(label) }));
    return { message: this.text(question), options, showInstructions: this.usesClacksWords };
  }
}
