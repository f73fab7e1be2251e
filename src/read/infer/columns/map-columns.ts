import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import { LIST_TARGETS, type Mappable, recordOf } from '../../mappable-fields.js';
import { type Layout, type Refusal, refusalOf } from '../../mapping.js';
import { isListText } from '../../values/lists.js';
import type { Settings } from '../../wishes.js';
import { foldName, meaningOf } from '../names/spellings.js';
import { bindBareColumns, bindBareIds } from './bare-names.js';
import { correctByValues } from './correct-by-values.js';
import { keysOf } from './key-samples.js';
import { type Column, Draft, filled } from './layout-draft.js';
import { refuseMissingIds } from './missing-ids.js';
import { bindNamed } from './named-columns.js';
import { bindLeaders, bindMemberCount, bindOutsiders } from './owner-columns.js';
import { doubtUnreadLists } from './unread-lists.js';
import { watchColumns } from './watched-columns.js';

/** A wrong choice between two columns for these would move people. */
const DECISIVE: ReadonlySet<Mappable> = new Set(['group_id', 'user_id', 'role', 'owner']);

export interface ColumnClues {
  names: readonly string[];
  sample: readonly (readonly string[])[];
  /** The name of the table or list, by which an option can name one of its columns. */
  table?: string | undefined;
  /** The table is one of several in its source, and not a whole file. */
  isNamed?: boolean;
  /** The rows are nested in another record. */
  inRecord?: boolean | undefined;
  /** What the surroundings suggest that the rows are. */
  hint?: RecordKind;
  /** What the rows are known to be. */
  kind?: RecordKind;
  inherited?: readonly Mappable[];
  /** The columns of a recognised dump, and those of its columns that hold nothing for the model. */
  preset?: ReadonlyMap<Mappable, number>;
  unused?: readonly string[];
  /** Keys one level down that give no field, each with the name by which it is judged. */
  inner?: ReadonlyMap<string, string>;
  /** Values from a title line, for targets that no column gives. */
  fallbacks?: ReadonlyMap<Mappable, string>;
}

function tellsPeople({ name, cells }: Column): boolean {
  return /type|类型/i.test(name) && filled(cells).every((cell) => /^(?:user|group|customer|bot|human)$/i.test(cell));
}

function bindCertain(draft: Draft): Refusal | undefined {
  const exact = (column: Column): number => Number(foldName(column.name) === foldName(column.certain ?? ''));
  for (const target of new Set(draft.free().flatMap(({ certain }) => certain ?? []))) {
    const spelled = draft.free().filter(({ certain }) => certain === target);
    // Beside a role, a member's type tells people from groups.
    const rivals = target === 'role' && spelled.length > 1 ? spelled.filter((column) => !tellsPeople(column)) : spelled;
    const [first, second] = rivals.sort((a, b) => exact(b) - exact(a));
    if (!first) continue;
    // A record's own id outranks the one around it.
    draft.inherited.delete(target);
    if (!draft.bind(target, first)) {
      if (draft.barred.has(target)) first.taken = true;
      continue;
    }
    if (target === 'admins' || target === 'owners') {
      for (const other of rivals.slice(1)) draft.bind(target, other);
      continue;
    }
    if (!second || exact(first) > exact(second) || first.cells.join('\0') === second.cells.join('\0')) continue;
    const refusal = refusalOf({ about: 'key', field: target, candidates: [first.name, second.name] });
    if (DECISIVE.has(target)) return refusal;
    draft.doubts.push({
      code: refusal.code,
      message: say('columns.firstWasRead', { clash: refusal.message }),
      remedy: refusal.remedy,
    });
  }
  return undefined;
}

function kindOf(draft: Draft): RecordKind {
  if (!draft.has('group_id')) return 'user';
  return draft.has('user_id') ? 'member' : 'group';
}

/** Decides what kind of record the rows are, and which column gives which field. */
export function mapColumns(clues: ColumnClues, settings: Settings): Layout | Refusal {
  const draft = new Draft(clues.names, clues.sample);
  for (const target of clues.inherited ?? []) draft.inherited.add(target);
  for (const column of draft.columns) {
    const judgedAs = clues.inner?.get(column.name);
    if (judgedAs) Object.assign(column, { judgedAs, certain: undefined, bare: undefined });
  }
  const absent = bindNamed(draft, settings, clues.table, clues.inRecord ?? false);
  for (const [target, index] of clues.preset ?? []) {
    const column = draft.columns[index];
    if (column) draft.inherited.delete(target);
    if (column && !draft.bind(target, column)) column.taken = true;
  }
  for (const column of draft.columns) column.taken ||= clues.unused?.includes(column.name) ?? false;
  const clash = bindCertain(draft);
  if (clash) return clash;
  for (const [target, constant] of clues.fallbacks ?? []) {
    if (draft.wants(target))
      draft.bindings.push({ target, column: '(title line)', index: -1, constant, fromTitle: true });
  }
  bindBareIds(draft, clues.kind ?? clues.hint);
  if (!clues.preset) correctByValues(draft, settings);
  const settled = clues.kind && clues.kind === kindOf(draft) && (draft.has('group_id') || draft.has('user_id'));
  const refusal = settled
    ? undefined
    : refuseMissingIds(
        draft,
        clues.kind ?? clues.hint ?? settings.hint,
        absent,
        clues.isNamed ? clues.table : undefined,
      );
  if (refusal) return refusal;

  const kind = kindOf(draft);
  bindLeaders(draft, kind);
  if (kind === 'group') bindOutsiders(draft);
  bindBareColumns(draft, kind);
  if (!clues.preset) bindMemberCount(draft, kind);
  draft.unbind(({ target }) => {
    if (kind === 'member') return target === 'groups';
    const listedMember = kind === 'user' && draft.has('groups') && recordOf(target) === 'member';
    return !listedMember && (recordOf(target) ?? kind) !== kind;
  });
  if (!clues.preset) doubtUnreadLists(draft, kind);
  for (const binding of draft.bindings) binding.codes = draft.columns[binding.index]?.codes;
  const owner = draft.bindings.find(({ target }) => target === 'owner');
  const read = new Set(draft.bindings.map(({ index }) => index));
  return {
    kind,
    bindings: draft.bindings.sort((a, b) => a.index - b.index),
    ignored: draft.columns.filter(({ index }) => !read.has(index)).map(({ name }) => name),
    watched: watchColumns(draft, kind),
    filters: draft.columns.flatMap(({ name, index, where }) => (where ? { column: name, index, values: where } : [])),
    named: draft.columns.flatMap(({ name, named }) => (named ? name : [])),
    table: clues.table,
    isNested: clues.inRecord,
    hasRoles: !draft.wants('role'),
    byCreator: kind === 'group' && meaningOf(owner?.column ?? '').bare === 'creator',
    ...keysOf(draft, kind),
    doubts: draft.doubts,
    spacedLists: ![...LIST_TARGETS].some((target) => draft.cellsOf(target).some(isListText)),
  };
}
