// Detects a missing group id or user id, and suggests a column for it.

import type { ColumnSample, QuestionSubject } from '../../../model/questions.js';
import type { RecordKind } from '../../../model/records.js';
import type { MappingFailure } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, distinct, filled, repeats } from '../../profile/profile.js';
import { parseDate } from '../../values/dates.js';
import { isListText } from '../../values/lists.js';
import { valueWordOf } from '../../values/state-words.js';
import { commonWord, foldName } from '../../values/words.js';
import { stateHintOf } from '../names/column-meaning.js';
import { isSecret, looksSecret, partsOf } from '../names/name-parts.js';
import { kindNamedBy, meaningOf } from '../names/spellings.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { allAre } from './sample-tests.js';

type Id = 'group_id' | 'user_id';

const SAMPLES_SHOWN = 3;

/** Scores a column as a candidate for the id. 0 if neither its name nor its values fit. */
function likelihood(column: DraftColumn, id: Id, draft: MappingDraft): number {
  const name = foldName(column.name);
  const cells = filled(column.cells);
  const isWord = (cell: string): unknown => commonWord('role', cell) ?? valueWordOf(cell) ?? parseDate(cell);
  const isOther = stateHintOf(column.name, 'member').says !== 'nothing' || tableMeaningOf(column.name) === 'other';
  if (isOther || partsOf(column.name).includes('elsewhere') || allAre(cells, isWord)) return 0;
  const named = kindNamedBy(name);
  // In `U_qq`, `U_` is a table prefix.
  const isSpelt = [column.name.replace(/^[a-z]{1,2}_/i, ''), parseComment(column.comment).head].some(
    (one) => meaningOf(one).certain === id,
  );
  if (isSpelt && column.bare !== 'id') return 10;
  const fits =
    id === 'group_id'
      ? named === 'group'
      : named === 'user' || named === 'member' || partsOf(column.name).join() === 'user';
  const endsAsId = /id$|no$|code$|key$|号$/.test(name) && (fits || named === undefined);
  const idLike = cells.length === column.cells.length && cells.every((cell) => !/\s/.test(cell));
  // A bare `id` that is still unmapped is the row number.
  if (column.bare === 'id' || column.bare === 'creator') return 0;
  const namesGroup = column.bare === 'name' && draft.has('members');
  const byValues =
    id === 'user_id' ? idLike && column.bare !== 'name' && new Set(cells).size * 2 > cells.length : namesGroup;
  if (!fits && !endsAsId && !byValues) return 0;
  return 1 + (fits ? 4 : 0) + (endsAsId ? 3 : 0) + (idLike ? 2 : 0) - (column.taken && !fits ? 3 : 0);
}

/** Suggests a column for each id, if it fits and scores higher than every other. */
function suggest(draft: MappingDraft, ids: readonly Id[]): Record<string, string> {
  const likely: Record<string, string> = {};
  for (const id of ids) {
    const [best, next] = draft.columns
      .filter(
        ({ name, taken, certain }) => name !== '' && (!taken || certain === 'group_name' || certain === 'user_name'),
      )
      .filter(({ name }) => !Object.values(likely).includes(name))
      .map((column) => ({ column, score: likelihood(column, id, draft) }))
      .sort((a, b) => b.score - a.score);
    if (!best || best.score <= 0 || best.score === next?.score) continue;
    likely[id === 'user_id' && best.column.cells.some(isListText) ? 'members' : id] = best.column.name;
  }
  return likely;
}

function missingIds(draft: MappingDraft, likelyKind: RecordKind | undefined, listsMembers: boolean): Id[] {
  const needed: Id[] = likelyKind === 'user' || likelyKind === 'group' ? [`${likelyKind}_id`] : ['group_id', 'user_id'];
  if (draft.isPinned) return needed.filter((id) => !draft.has(id));
  if (listsMembers && !draft.has('members') && !draft.has('groups')) return needed.filter((id) => draft.wants(id));
  // Leave out columns such as "deleted", which do not show what kind of record the rows are.
  const kind = draft.has('group_id') ? 'group' : 'user';
  const free = draft.free().filter(({ name, gone, where }) => {
    const { says, sure, topic } = stateHintOf(name, kind);
    const isState = topic === 'deactivated' || (sure && (says === 'gone' || says === 'present' || kind === 'group'));
    return !gone && !where && !isState;
  });
  const unexplained = free.length > 0 && free.every(({ bare }) => !bare);
  if (draft.has('group_id')) {
    if (draft.has('user_id') || draft.has('members') || draft.barred.has('user_id')) return [];
    const several = repeats(draft.cellsOf('group_id')) && free.length > 0;
    const bare = unexplained && !draft.describes('group');
    return draft.describes('member') || several || (bare && likelyKind !== 'group') ? ['user_id'] : [];
  }
  if (draft.has('user_id')) {
    if (draft.has('groups') || draft.barred.has('group_id')) return [];
    if (likelyKind === 'user' && !draft.has('join_time') && !draft.has('name_card') && !draft.has('group_name'))
      return [];
    const several = repeats(draft.cellsOf('user_id')) && free.length > 0;
    const bare = unexplained && !draft.describes('user');
    const namedAsMembers = draft.bindings.some(
      ({ target, column }) => target === 'user_id' && kindNamedBy(column) === 'member',
    );
    const inGroups =
      draft.describes('member') || draft.describes('group') || likelyKind !== undefined || namedAsMembers;
    return inGroups || several || bare ? ['group_id'] : [];
  }
  if (draft.has('members') || (draft.describes('group') && !draft.describes('member'))) return ['group_id'];
  return needed;
}

export function sampleOf({ name, cells, comment }: ColumnProfile): ColumnSample {
  const samples = distinct(cells).slice(0, SAMPLES_SHOWN);
  // A column with no heading may be the text of messages.
  const isHidden = isSecret(name) || name.startsWith('(column ') || samples.some(looksSecret);
  return { name, samples: isHidden ? [] : samples, comment };
}

/** Returns a question if the rows seem to lack an id, such as members without a group id. */
export function refuseMissingIds(
  draft: MappingDraft,
  likelyKind: RecordKind | undefined,
  absent: string[],
  { isNamed = false, listsMembers = false },
): MappingFailure | undefined {
  const fields = missingIds(draft, likelyKind, listsMembers);
  if (fields.length === 0) return undefined;
  const [own] = draft.free('id');
  const parent = draft.bindings.find(({ target }) => target === 'group_id');
  // Channels have an `id` of their own, and the id of the team that they are in.
  const mayBeChannels = likelyKind === 'group' && !draft.describes('member') && draft.free('name').length > 0;
  if (!draft.isPinned && mayBeChannels && own && parent)
    return { subject: { about: 'key', field: 'group_id', candidates: [own.name, parent.column] } };
  const ids = draft.bindings.flatMap(({ target, index }) => (target.endsWith('_id') ? index : []));
  const halfKnown = draft.has('user_id') || draft.has('group_id');
  const columns = draft.columns.flatMap((column) =>
    column.name ? { ...sampleOf(column), isId: ids.includes(column.index) } : [],
  );
  const [likely, table] = [suggest(draft, fields), isNamed ? draft.table : undefined];
  const subject: QuestionSubject = { about: 'ids', fields, columns, likely, halfKnown, absent, table };
  return { subject, kind: halfKnown ? 'member' : undefined };
}
