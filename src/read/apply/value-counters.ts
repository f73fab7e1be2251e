import type { Subject } from '../../model/questions.js';
import type { InputSummary } from '../../model/source.js';
import type { Vocabulary } from '../../model/vocabulary.js';
import { judgeColumn } from '../audit/column-verdict.js';
import { isSecret, looksSecret } from '../infer/names/name-parts.js';
import type { Layout, Watched } from '../mapping.js';
import type { RoleWords } from '../values/standing.js';
import { ValueCounter } from './value-counter.js';

/** JSON may have any number of keys. Beyond this, only those that can decide something are counted. */
const MOST_COUNTERS = 5000;

export interface Outcome {
  watched: Watched;
  verdict: 'read' | 'ignored' | 'doubted' | Subject;
  line: number | undefined;
  table: string | undefined;
  givesRoles: boolean;
  /** Left out where they are many, or may be secrets. */
  values: NonNullable<InputSummary['values']>[number]['values'] | undefined;
}

/** The counters of one file, shared by all its layouts, and the verdict on each. */
export class ValueCounters {
  /** Groups with a member whose record has no key that could end the group. */
  readonly unmarked = new Set<string>();
  private readonly all = new Map<string, { counter: ValueCounter; hasRoles: boolean; table: string | undefined }>();

  /** `asksRoles`: an unknown role is a question, where otherwise it is an error of its record. */
  constructor(
    private readonly roleMap: RoleWords['roleMap'],
    private readonly asksRoles: boolean,
  ) {}

  of(watched: Watched, { kind, table, hasRoles = false }: Layout, vendor: Vocabulary | undefined): ValueCounter {
    const key = [kind, table, watched.column, watched.constant, watched.sense.says, watched.isRole, vendor?.role].join(
      '\0',
    );
    const known = this.all.get(key);
    if (known) return known.counter;
    const counter = new ValueCounter(watched, { roleMap: this.roleMap, vendor });
    if (this.all.size < MOST_COUNTERS || watched.sense.says !== 'nothing')
      this.all.set(key, { counter, hasRoles, table });
    return counter;
  }

  *outcomes(): Generator<Outcome> {
    for (const { counter, hasRoles, table } of this.all.values()) {
      counter.noteUnmarked(this.unmarked);
      const { watched, line } = counter;
      const counted = counter.counted();
      let verdict = watched.settled ? 'ignored' : watched.doubted ? 'doubted' : judgeColumn(counted, hasRoles);
      if (watched.isRole) {
        const open = counted.values.flatMap(({ value, standing }) => (standing === 'unclear' ? value : []));
        const asks = this.asksRoles && open.length > 0;
        verdict = asks
          ? {
              about: 'rank',
              column: watched.column,
              values: counted.values.map(({ value, count }) => ({ value, count })),
              open,
              mayIgnore: !counter.has('member'),
              isMapped: true,
            }
          : 'read';
      }
      const secret = isSecret(watched.column) || counted.values.some(({ value }) => looksSecret(value));
      if (typeof verdict === 'object' && 'values' in verdict && isSecret(watched.column)) {
        verdict = { ...verdict, values: [], open: [], ...('undecided' in verdict && { undecided: [] }) };
      }
      const values = counted.values.map(({ value, count, standing }) =>
        verdict === 'read' && standing !== 'silent' && standing !== 'unclear'
          ? { value, count, meaning: standing }
          : { value, count },
      );
      const shown = !secret && !counted.many && watched.index >= 0 && values.some(({ value }) => value !== '');
      const givesRoles = counter.has('owner') || counter.has('admin');
      yield { watched, verdict, line, table, givesRoles, values: shown ? values : undefined };
    }
  }
}
