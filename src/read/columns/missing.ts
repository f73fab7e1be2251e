import type { RecordKind } from '../../model/records.js';
import { quote } from '../../model/values.js';
import { isListText } from '../values/lists.js';
import { type Column, type Draft, filled, mapFlag, repeats } from './draft.js';
import type { Refusal } from './layout.js';
import { foldName, kindNamedBy } from './spellings.js';

type Id = 'group_id' | 'user_id';

function likelihood(column: Column, id: Id): number {
  const name = foldName(column.name);
  const cells = filled(column.cells);
  const named = kindNamedBy(name);
  const fits = id === 'group_id' ? named === 'group' : named === 'user' || named === 'member';
  const idLike = cells.length === column.cells.length && cells.every((cell) => !/\s/.test(cell));
  return (
    (fits ? 4 : 0) +
    (/id$|no$|code$|key$|号$/.test(name) ? 3 : 0) +
    (idLike ? 2 : 0) -
    (column.taken && !fits ? 3 : 0) -
    (column.vague === 'name' && id === 'group_id' ? 1 : 0)
  );
}

function suggest(draft: Draft, ids: readonly Id[]): string[] {
  let candidates = draft.columns.filter(
    ({ name, taken, certain }) => name !== '' && (!taken || certain === 'group_name' || certain === 'user_name'),
  );
  return ids.flatMap((id) => {
    const [best] = candidates.toSorted((a, b) => likelihood(b, id) - likelihood(a, id));
    candidates = candidates.filter((column) => column !== best);
    const isList = id === 'user_id' && best?.cells.some(isListText);
    return best ? [mapFlag(isList ? 'members' : id, best.name)] : [];
  });
}

function missingIds(draft: Draft, hint: RecordKind | undefined): Id[] {
  const unread = draft.free().filter(({ vague }) => !vague);
  if (draft.has('group_id')) {
    if (draft.has('user_id') || draft.has('members') || draft.barred.has('user_id')) return [];
    const several = repeats(draft.cellsOf('group_id')) && draft.free().length > 0;
    const bare = unread.length > 0 && unread.length === draft.free().length && !draft.describes('group');
    return draft.describes('member') || several || (bare && hint !== 'group') ? ['user_id'] : [];
  }
  if (draft.has('user_id')) {
    if (draft.has('groups') || draft.barred.has('group_id')) return [];
    if (hint === 'user' && !draft.has('join_time') && !draft.has('name_card') && !draft.has('group_name')) return [];
    const several = repeats(draft.cellsOf('user_id')) && draft.free().length > 0;
    const bare = unread.length > 0 && unread.length === draft.free().length && !draft.describes('user');
    const namedAsMembers = draft.bindings.some(
      ({ target, column }) => target === 'user_id' && kindNamedBy(column) === 'member',
    );
    const inGroups = draft.describes('member') || draft.describes('group') || hint !== undefined || namedAsMembers;
    return inGroups || several || bare ? ['group_id'] : [];
  }
  if (draft.has('members') || (draft.describes('group') && !draft.describes('member'))) return ['group_id'];
  return ['group_id', 'user_id'];
}

/** Refuses rows that seem to be more than their known columns make them, such as members with no group. */
export function refuseMissingIds(draft: Draft, hint: RecordKind | undefined, absent: string[]): Refusal | undefined {
  const ids = missingIds(draft, hint);
  const [first] = ids;
  if (!first) return undefined;
  const names = draft.columns.map(({ name }) => name).filter(Boolean);
  const flags = suggest(draft, ids);
  const remedies = [
    absent.length > 0 && `--map names ${absent.map(quote).join(' and ')}, which is not among them.`,
    flags.length > 0 ? `Name the column, most likely with ${flags.join(' ')}.` : `Name it with --map ${first}=COLUMN.`,
    first === 'group_id' &&
      draft.has('user_id') &&
      'If all are in one group, give this input "set": {"group_id": "..."} in the config file.',
    ids.length === 1 &&
      (draft.has('user_id') || draft.has('group_id')) &&
      `If these are not memberships, say --map ${first}=-.`,
  ];
  return {
    code: 'missing-column',
    kind: draft.has('user_id') || draft.has('group_id') ? 'member' : undefined,
    message: `No column gives ${ids.join(' or ')}; the columns are ${names.slice(0, 30).map(quote).join(', ')}`,
    remedy: remedies.filter(Boolean).join(' '),
  };
}
