import { generalRemedy, say, verbatim } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { Finding } from '../../model/findings.js';
import type { Message } from '../../model/message.js';

type Code = Finding['code'];
type Details = Pick<Finding, 'remedy' | 'field' | 'value' | 'group_id'>;

const MOST_WARNING_TOPICS = 1000;

/** Replaces text that may be the content of a chat message. */
export const HIDDEN = '...';

export interface ParseOptions {
  /** The run reads messages, whose text no finding may quote. */
  readonly messages?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly encoding?: string | undefined;
  readonly escapes?: 'mysql' | 'none' | undefined;
  /** The names of the columns, for a table that has no header. */
  readonly columns?: readonly string[] | undefined;
}

/** Collects the format and the warnings of one pass over one file, sheet or table, and makes its errors. */
export class FileLog {
  format: Message = verbatim('');
  encoding: string | undefined;
  private readonly topics = new Map<string, { finding: Finding; count: number }>();

  constructor(
    readonly file: string,
    readonly options: ParseOptions,
  ) {}

  fault(code: Code, line: number | undefined, message: Message, remedy?: Message): InputError {
    return new InputError({ code, file: this.file, line, message, remedy: remedy ?? generalRemedy(code) });
  }

  /** Text from the file for a finding to quote. It is hidden if it may be a chat message. */
  shown(text: string): string {
    return this.options.messages ? HIDDEN : text;
  }

  /** Warns once per topic, at its first line, and counts the repeats. */
  warn(code: Code, topic: string, line: number | undefined, message: Message, details?: Details): void {
    const key = this.topics.size < MOST_WARNING_TOPICS ? `${code} ${topic}` : code;
    const known = this.topics.get(key);
    if (known) known.count++;
    else {
      const location = { file: this.file, line: line || undefined };
      this.topics.set(key, { finding: { code, severity: 'warning', ...location, message, ...details }, count: 1 });
    }
  }

  get warnings(): Finding[] {
    return [...this.topics.values()].map(({ finding, count }) =>
      count > 1
        ? { ...finding, message: say('values.repeated', { message: finding.message, more: count - 1 }) }
        : finding,
    );
  }
}
