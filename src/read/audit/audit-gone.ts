// Finds the flags that would leave most owners or most members gone.

import { say } from '../../lang/say.js';
import type { QuestionSubject, ValueCount } from '../../model/questions.js';
import type { Asked } from '../questions/open-question.js';
import { isCode } from '../values/row-state.js';
import { ColumnCounts } from './column-counts.js';
import { askedAt } from './judge-columns.js';
import { cellsIn, type Facts, isMost } from './sampled-groups.js';

/** Among fewer rows than this, most may be gone by chance. */
const FEWEST_GONE = 4;

/** Asks about a flag that was read by its name alone and would mark most owners, or most members, as gone. */
export function auditGone({ reports, groupsIn }: Facts): Asked[] {
  return reports.flatMap((report) =>
    report.outcomes.flatMap(({ watched, mapping, counted, decision }) => {
      const marks = counted.values.filter(({ state, value }) => state === 'gone' && isCode(value));
      const isSaid = report.settings.byNamesOnly ? false : counted.isExplained || mapping.named?.has(watched.column);
      if (decision !== 'read' || marks.length === 0 || isSaid || mapping.kind === 'group' || mapping.isKnownFormat)
        return [];
      const sum = (values: readonly ValueCount[]): number => values.reduce((rows, { count }) => rows + count, 0);
      const owners = groupsIn(mapping).flatMap((group) => {
        const own = cellsIn(group, mapping, watched.column).filter(({ row }) => row.userId === group.owner);
        return own.length > 0 ? own.every(({ cell }) => marks.some(({ value }) => value === cell)) : [];
      });
      const goneOwners = owners.filter(Boolean).length;
      const [gone, rows] = [sum(marks), sum(counted.values)];
      const isOwners = isMost(goneOwners, owners.length) && (goneOwners > 1 || (isMost(gone, rows) && gone > 2));
      if (!isOwners && !(isMost(gone, rows) && gone >= FEWEST_GONE)) return [];
      const all = counted.values.map(({ value }) => value);
      const subject: QuestionSubject = {
        about: 'presence',
        ...new ColumnCounts(counted).about(true, all),
        likelyGone: [],
      };
      const message = say('questions.audit.mostGone', {
        column: watched.column,
        gone,
        rows,
        owners: isOwners ? goneOwners : 0,
        values: subject.values,
      });
      const isContradicted = watched.hint.says === 'present' && goneOwners > 1 && goneOwners === owners.length;
      const proposed = { answer: { ignore: [watched.column] }, evidence: say('questions.evidence.ownersAreIn') };
      return { ...askedAt(report, subject, mapping), message, proposed: isContradicted ? proposed : undefined };
    }),
  );
}
