// Decides how to treat a state column of friends or blocks.

import { say } from '../../lang/say.js';
import { isContactKind, OTHER_FIELDS } from '../../model/contacts.js';
import { bindingOf, columnFor } from '../mapping.js';
import { keyOf } from '../options.js';
import { keysOf, shareIn } from '../profile/joins.js';
import type { Asked } from '../questions/open-question.js';
import type { Counted } from '../tally/value-counter.js';
import { type ContactSense, contactStateOf, isSetTime, STATE_CHOICES } from '../values/contact-states.js';
import { isCode, timeIn } from '../values/row-state.js';
import { ColumnCounts } from './column-counts.js';
import type { ColumnDecision } from './column-decision.js';
import type { Report } from './judge-columns.js';

/** More values than this are scores or free text. */
const MOST_STATES = 6;

/** The values of an unknown column that may separate valid rows from invalid ones. */
function partingValues({ values, sense }: Counted): string[] {
  const all = values.map(({ value }) => value);
  const isUnset = (value: string): boolean =>
    /^(?:-1|0?|0000-.*)$/.test(value) || (timeIn(value) !== undefined && !isSetTime(value));
  const [unset, set] = [all.filter(isUnset), all.filter((value) => !isUnset(value))];
  const isFew = all.length <= MOST_STATES;
  if (isFew && set.some((value) => (contactStateOf(value) ?? 'present') !== 'present' && !isCode(value))) return all;
  if (all.length < 2 || set.length === 0) return [];
  const namesPeople = sense.parts.some((part) => part === 'cause' || part === 'id' || part === 'user');
  if (namesPeople || set.every((value) => isSetTime(value) || /^\d{4,}$/.test(value)))
    return unset.length > 0 ? [...unset, '*'] : [];
  const areWords = values.some(({ value, count }) => value && count > 1) && set.every((value) => value.length <= 20);
  return isFew && (set.every(isCode) || areWords) ? all : [];
}

export function judgeContactColumn(
  counted: Counted,
  { of, marks, undirected, isUnknown }: ContactSense,
): ColumnDecision {
  const evidence = new ColumnCounts(counted);
  if (isUnknown) {
    const parting = partingValues(counted);
    if (parting.length === 0) return 'ignored';
    return {
      about: 'states',
      ...evidence.about(true, parting),
      kind: of,
      choices: STATE_CHOICES[of],
      isOnlyWho: false,
    };
  }
  const { open, filled } = evidence;
  if (open.length === 0) return 'read';
  if (filled.length === 0) return 'ignored';
  const isOnlyWho =
    open.every((value) => contactStateOf(value) === 'blocked' || undirected?.includes(value)) ||
    (marks === 'blocked' && counted.sense.sure);
  return { about: 'states', ...evidence.about(true), kind: of, choices: STATE_CHOICES[of], isOnlyWho };
}

/** Friends may point at the users by another key than the members do. */
export function auditContacts(reports: readonly Report[]): Asked[] {
  const tables = reports.flatMap((report) => report.columns.tables.map((table) => ({ ...table, report })));
  const users = tables.find(({ mapping, profile }) => mapping.kind === 'user' && profile && !mapping.isNested);
  const key = users && columnFor('user_id', users.mapping, users.profile);
  if (!users?.profile || !key || bindingOf(users.mapping, 'user_alias')) return [];
  const { profile: people, report } = users;
  const pointers = tables.flatMap(({ mapping, profile }) =>
    isContactKind(mapping.kind)
      ? (['user_id', OTHER_FIELDS[mapping.kind]] as const).flatMap((field) => columnFor(field, mapping, profile) ?? [])
      : [],
  );
  const rival = keysOf(people).find(
    (column) =>
      column !== key &&
      pointers.some((pointer) =>
        pointer.references
          ? pointer.references.table.split('.').at(-1) === people.name && pointer.references.column === column.name
          : shareIn(pointer, key) === 0 && (shareIn(pointer, column) ?? 0) > (people.isWhole ? 0.5 : 0),
      ),
  );
  if (!rival) return [];
  const column = `${people.name}.${rival.name}`;
  return [
    {
      subject: { about: 'key', field: 'user_alias', candidates: [column] },
      input: keyOf(report.wishes.input),
      file: report.summary.file,
      message: say('contactTables.otherKey', { column, key: key.name }),
      proposed: {
        answer: { map: { user_alias: column } },
        evidence: say('contactTables.otherKeyEvidence', { column }),
      },
    },
  ];
}
