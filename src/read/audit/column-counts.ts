import type { QuestionSubject } from '../../model/questions.js';
import type { Counted } from '../tally/value-counter.js';
import { isCode, listsAny, roleWordOf } from '../values/row-state.js';
import { valueWordOf } from '../values/state-words.js';

/** The counted values of a column, with the views of them that a decision needs. */
export class ColumnCounts {
  readonly filled: string[];
  /** The values that are not understood. */
  readonly open: string[];
  readonly hasBlank: boolean;
  readonly allCodes: boolean;

  constructor(readonly counted: Counted) {
    const { values } = counted;
    this.filled = values.flatMap(({ value }) => value || []);
    this.open = values.flatMap(({ value, state }) => (state === 'unclear' ? value : []));
    this.hasBlank = this.filled.length < values.length;
    this.allCodes = !counted.many && this.filled.every(isCode);
  }

  withWord(...words: string[]): string[] {
    return this.filled.filter((value) => words.includes(valueWordOf(value) ?? ''));
  }

  hasRole(role: string): boolean {
    return this.filled.some((value) => roleWordOf(value) === role);
  }

  /** Whether some value is understood as a state or a role. */
  get hasKnownValue(): boolean {
    return this.counted.values.some(({ state }) => state !== 'silent' && state !== 'unclear');
  }

  /** Whether an unclear value is a list that contains a word for leaving. */
  get listsLeaving(): boolean {
    return this.open.some((value) => listsAny(value, ['gone', 'banned', 'deleted', 'waiting']));
  }

  get goneWords(): string[] {
    const ofMembers = this.counted.hint.of === 'member' ? ['gone', 'banned', 'waiting'] : [];
    return this.withWord('deleted', 'dissolved', ...ofMembers);
  }

  /** The fields that every question about this column has. */
  about(
    mayIgnore: boolean,
    open = this.open,
  ): Pick<QuestionSubject & { about: 'rank' }, 'column' | 'values' | 'open' | 'mayIgnore'> {
    const { column, values } = this.counted;
    return { column, values: values.map(({ value, count }) => ({ value, count })), open, mayIgnore };
  }
}
