import { InputError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import type { Question, QuestionSubject } from '../../model/questions.js';
import type { TableProfile } from '../profile/profile.js';
import { flagsOf, type Proposed, wordingOf } from './wording.js';

/** A question that came up while reading, with its location. */
export interface Asked {
  subject: QuestionSubject;
  /** The input's key. */
  input: string;
  file: string;
  line?: number | undefined;
  table?: TableProfile | undefined;
  /** Replaces the subject's usual message with a more specific one. */
  message?: Message;
  proposed?: Proposed | undefined;
}

/** A question as an error. It is thrown when a table cannot be read any further without an answer. */
export class OpenQuestion extends InputError {
  readonly question: Question;

  constructor(readonly asked: Asked) {
    const { subject, input, file, proposed } = asked;
    const { code, message, remedy } = wordingOf(subject, proposed);
    const worded = { file, line: asked.line || undefined, message: asked.message ?? message, remedy };
    super({ code, ...worded });
    const proposal = proposed && {
      answer: proposed.answer,
      flags: flagsOf(proposed.answer),
      evidence: proposed.evidence,
    };
    this.question = { ...subject, input, ...worded, proposal };
  }
}
