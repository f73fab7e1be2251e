// Checks that contacts and messages refer to users and groups by the same keys as the members do.

import { say } from '../../lang/say.js';
import { isContactKind, OTHER_FIELDS } from '../../model/contacts.js';
import { bindingOf, columnFor } from '../mapping.js';
import { keysOf, shareIn } from '../profile/joins.js';
import type { ColumnProfile } from '../profile/profile.js';
import type { Asked } from '../questions/open-question.js';
import { codeOf, messageStateOf } from '../values/message-states.js';
import { askedAt, type TableReport, tablesIn } from './judge-columns.js';

/** Asks about another key of the users or the groups, if one of the `pointers` refers to it. */
function otherKey(
  kind: 'user' | 'group',
  pointers: readonly ColumnProfile[],
  reports: readonly TableReport[],
  from: 'contacts' | 'messages' = 'messages',
): Asked[] {
  const field = `${kind}_alias` as const;
  const main = tablesIn(reports).find(({ mapping, profile }) => mapping.kind === kind && profile && !mapping.isNested);
  const key = main && columnFor(`${kind}_id`, main.mapping, main.profile);
  if (!main?.profile || !key || bindingOf(main.mapping, field)) return [];
  const { profile, report } = main;
  const holds = (pointer: ColumnProfile, column: ColumnProfile): boolean => {
    const { references } = pointer;
    if (references) return references.table.split('.').at(-1) === profile.name && references.column === column.name;
    if (kind === 'group' && pointer.name === column.name) return true;
    return (
      keysOf(profile).includes(column) &&
      shareIn(pointer, key) === 0 &&
      (shareIn(pointer, column) ?? 0) > (profile.isWhole ? 0.5 : 0)
    );
  };
  const candidates = from === 'contacts' ? keysOf(profile) : profile.columns;
  const rival = candidates.find((column) => column !== key && pointers.some((pointer) => holds(pointer, column)));
  if (!rival) return [];
  const column = `${profile.name}.${rival.name}`;
  const names = { column, key: key.name };
  const message =
    from === 'contacts' ? say('contactTables.otherKey', names) : say('messageTables.otherKey', { kind, ...names });
  const proposed = {
    answer: { map: { [field]: column } },
    evidence: say('contactTables.otherKeyEvidence', { column }),
  };
  return [{ ...askedAt(report, { about: 'key', field, candidates: [column] }), message, proposed }];
}

export function auditContactKeys(reports: readonly TableReport[]): Asked[] {
  const pointers = tablesIn(reports).flatMap(({ mapping, profile }) => {
    const fields = isContactKind(mapping.kind) ? (['user_id', OTHER_FIELDS[mapping.kind]] as const) : [];
    return fields.flatMap((field) => columnFor(field, mapping, profile) ?? []);
  });
  return otherKey('user', pointers, reports, 'contacts');
}

export function auditMessageKeys(reports: readonly TableReport[]): Asked[] {
  const tables = reports.flatMap(({ columns }) => columns.tables).filter(({ mapping }) => mapping.kind === 'message');
  const senders = tables.flatMap(({ mapping, profile }) => columnFor('sender_id', mapping, profile) ?? []);
  const groups = tables.flatMap(({ mapping, profile }) => {
    const [group, person] = (['group_id', 'recipient_id'] as const).map((field) => columnFor(field, mapping, profile));
    if (!group || group !== person) return group ?? [];
    // If the column holds people too, only the rows of group messages count.
    const route = mapping.watched.find(({ hint }) => hint.message?.tells === 'route');
    const hint = route?.hint.message;
    const codes = profile?.columns[route?.index ?? -1]?.cells ?? [];
    const isGroup = (row: number): boolean =>
      Boolean(route && hint && messageStateOf(codeOf(codes[row] ?? ''), hint, route) === 'group');
    return { ...group, cells: group.cells.filter((_, row) => isGroup(row)) };
  });
  return [...otherKey('user', senders, reports), ...otherKey('group', groups, reports)];
}

/** If the groups table also has the unclear room column, asks about that key instead. */
export function asOtherKey(asked: Asked, reports: readonly TableReport[]): Asked {
  const { subject } = asked;
  const isRoom = subject.about === 'place' && subject.choices.includes('conversation_id');
  return (isRoom && otherKey('group', [{ name: subject.place, cells: [] }], reports)[0]) || asked;
}
