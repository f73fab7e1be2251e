import type { Subject, ValueCount } from '../../model/questions.js';
import type { Sense } from '../infer/names/column-sense.js';
import { valueWordOf } from '../infer/names/name-parts.js';
import { isCode, listsAny, roleWordOf, type Standing } from '../values/standing.js';

export interface Counted {
  column: string;
  sense: Sense;
  /** The empty value is among them. */
  values: readonly (ValueCount & { standing: Standing })[];
  /** There are more values than these. */
  many: boolean;
  /** The user has said something about it. */
  told: boolean;
  /** Its codes are spread over the groups as ranks are. */
  isRanklike?: boolean | undefined;
  /** It speaks of whole groups, but the rows of this one disagree. */
  splitGroup?: string | undefined;
}

/** The counted values of a column, sorted in the ways that a verdict needs. */
export class Evidence {
  readonly filled: string[];
  readonly open: string[];
  readonly hasBlank: boolean;
  readonly allCodes: boolean;

  constructor(readonly counted: Counted) {
    const { values } = counted;
    this.filled = values.flatMap(({ value }) => value || []);
    this.open = values.flatMap(({ value, standing }) => (standing === 'unclear' ? value : []));
    this.hasBlank = this.filled.length < values.length;
    this.allCodes = !counted.many && this.filled.every(isCode);
  }

  withWord(...words: string[]): string[] {
    return this.filled.filter((value) => words.includes(valueWordOf(value) ?? ''));
  }

  hasRole(role: string): boolean {
    return this.filled.some((value) => roleWordOf(value) === role);
  }

  get speaks(): boolean {
    return this.counted.values.some(({ standing }) => standing !== 'silent' && standing !== 'unclear');
  }

  /** An unclear list holds a word of leaving. */
  get listsLeaving(): boolean {
    return this.open.some((value) => listsAny(value, ['gone', 'banned', 'deleted', 'waiting']));
  }

  get goneWords(): string[] {
    const ofMembers = this.counted.sense.of === 'member' ? ['gone', 'banned', 'waiting'] : [];
    return this.withWord('deleted', 'dissolved', ...ofMembers);
  }

  about(
    mayIgnore: boolean,
    open = this.open,
  ): Pick<Subject & { about: 'rank' }, 'column' | 'values' | 'open' | 'mayIgnore'> {
    const { column, values } = this.counted;
    return { column, values: values.map(({ value, count }) => ({ value, count })), open, mayIgnore };
  }
}
