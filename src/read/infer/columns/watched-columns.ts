// Picks the columns whose values are counted over the whole file, and gives each a hint of what it means.

import type { RecordKind } from '../../../model/records.js';
import type { Mappable } from '../../mappable-fields.js';
import type { FieldBinding, WatchedColumn } from '../../mapping.js';
import type { StateHint } from '../../values/row-state.js';
import { datesRow, stateHintOf } from '../names/column-meaning.js';
import { EVENT_COLUMN } from '../names/vocabulary.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { isRanklike, splitsGroup } from './sample-tests.js';

const SAYS: Partial<Record<Mappable, StateHint['says']>> = {
  role: 'rank',
  deleted: 'gone',
  deactivated: 'gone',
  valid: 'present',
  is_owner: 'owner',
  is_admin: 'admin',
};

/** Watches a column that is mapped to a target such as `role` or `deleted`. The target sets the hint, not the name. */
export function watchBinding({ target, column, index, constant }: FieldBinding, kind: RecordKind): WatchedColumn[] {
  const says = SAYS[target];
  if (!says) return [];
  const named = stateHintOf(column, kind);
  const hint: StateHint =
    target === 'deactivated'
      ? { ...named, says, sure: false, of: 'user', topic: target }
      : { ...named, says, sure: true, of: says === 'gone' || says === 'present' ? named.of : 'member' };
  return [{ column, index, constant, hint, isRole: target === 'role', field: target }];
}

function isOverruled(
  draft: MappingDraft,
  { says, of, topic, isTrace }: StateHint,
  others: readonly StateHint[],
): boolean {
  // Who removed a member, or why, adds nothing if another column says whether they were removed.
  const saysWhether = (other: StateHint): boolean =>
    !other.isTrace && (other.says === 'state' || (other.sure && /gone|present/.test(other.says)));
  if (isTrace && (draft.has('deleted') || draft.has('valid') || others.some(saysWhether))) return true;
  if (says === 'rank') return !draft.wants('role');
  if (says === 'owner')
    return of === 'group' ? !draft.wants('owner') || draft.has('owners') : draft.barred.has('is_owner');
  if (says === 'admin') return draft.barred.has(of === 'group' ? 'admins' : 'is_admin');
  if (says === 'level' || says === 'grade') return false;
  // Next to `valid`, `active` is about something else.
  if (
    topic === 'on' &&
    (draft.has('valid') || others.some((other) => other.topic === 'valid' || other.topic === 'inside'))
  )
    return true;
  return draft.barred.has(says === 'present' ? 'valid' : 'deleted');
}

export function fieldOf({ says, of, topic }: StateHint): Mappable {
  if (says === 'owner' || says === 'admin') return `is_${says}`;
  if (says === 'rank' || says === 'level' || says === 'grade') return 'role';
  if (of === 'user' && topic !== undefined && !['delete', 'dissolve', 'cancel', 'kick', 'valid'].includes(topic))
    return 'deactivated';
  return says === 'present' ? 'valid' : 'deleted';
}

/** A flag that varies within a group describes members: `chat_deleted` then means that one person deleted the chat. */
function withRecordKind(draft: MappingDraft, watched: WatchedColumn): WatchedColumn {
  const { hint, gone, codes, index } = watched;
  if (hint.of !== 'group' || hint.says !== 'gone' || !splitsGroup(draft, watched)) return watched;
  if (gone || codes || draft.bindings.some((binding) => binding.index === index))
    return { ...watched, hint: { ...hint, of: 'member' } };
  // An unexplained "dissolved" flag stays as it is, so that the audit asks about it.
  return hint.topic === 'delete'
    ? { ...watched, doubted: true, hint: { ...hint, says: 'nothing', of: 'member' } }
    : watched;
}

function tellsOf({ column, hint }: WatchedColumn): WatchedColumn['tells'] {
  if (hint.says === 'state' && /membership$/i.test(column)) return 'log';
  return EVENT_COLUMN.test(column) ? 'event' : datesRow(column) ? 'time' : undefined;
}

export function watchColumns(draft: MappingDraft, kind: RecordKind): WatchedColumn[] {
  const bound = draft.bindings.flatMap((binding) => watchBinding(binding, kind));
  const isBound = ({ index }: DraftColumn, among: readonly { index: number }[]): boolean =>
    among.some((other) => other.index === index);
  const givesField = (column: DraftColumn): boolean => isBound(column, draft.bindings) && !isBound(column, bound);
  const givesState = ({ gone, direct, codes }: DraftColumn): boolean =>
    Boolean(gone ?? direct) || [...(codes?.values() ?? [])].some((word) => /^(?:gone|dissolved|direct)$/.test(word));
  const rest = draft.columns.filter(
    (column) => column.name !== '' && (!isBound(column, draft.bindings) || (givesField(column) && givesState(column))),
  );
  // If a nested member is a full user profile with a "last seen" time, `active` describes the user.
  const isProfile = draft.columns.some(({ name }) => /online|last_?(?:seen|login)/i.test(name));
  const hints = rest
    .map(({ name, judgedAs }) => stateHintOf(judgedAs ?? name, kind))
    .map(
      (hint): StateHint =>
        isProfile && hint.topic === 'on' && draft.inherited.has('group_id') ? { ...hint, of: 'user' } : hint,
    );
  const unbound = rest.map((column, at): WatchedColumn => {
    const named = hints[at] as StateHint;
    const isExplained = Boolean(column.gone ?? column.direct ?? column.codes);
    const settled = !isExplained && (column.taken || column.where !== undefined);
    const overruled = named.says !== 'nothing' && isOverruled(draft, named, hints);
    const hint: StateHint = settled || overruled ? { ...named, says: 'nothing', sure: false } : named;
    const waived = overruled && named.says !== 'rank' && !isExplained;
    return { column: column.name, index: column.index, hint, settled: settled || waived, field: fieldOf(hint) };
  });
  return [...bound, ...unbound].map((watched) => {
    const column = draft.columns[watched.index];
    const { gone, direct, codes, cells = [] } = column ?? {};
    const described = {
      ...watched,
      gone,
      direct,
      codes,
      givesField: column && givesField(column),
      tells: tellsOf(watched),
    };
    if (kind !== 'member') return described;
    return watched.hint.says === 'level'
      ? { ...described, isRanklike: isRanklike(draft, cells) }
      : withRecordKind(draft, described);
  });
}
