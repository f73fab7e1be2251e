import type { RecordKind } from '../../model/records.js';
import type { Settings } from '../settings.js';
import { isListText } from '../values/lists.js';
import { readBoolean } from '../values/words.js';
import { type Column, Draft, filled, mapFlag } from './draft.js';
import type { Layout, Refusal } from './layout.js';
import { refuseMissingIds } from './missing.js';
import { foldName } from './spellings.js';
import { LIST_TARGETS, recordOf, SKIP, type Target } from './targets.js';
import { doubtUnreadColumns } from './unread.js';
import { bindVagueColumns, bindVagueIds } from './vague.js';

const MOST_NAMES_KEPT = 200;
/** A wrong choice between two columns for these would move people. */
const DECISIVE: ReadonlySet<Target> = new Set(['group_id', 'user_id', 'role', 'owner']);

export interface ColumnClues {
  names: readonly string[];
  sample: readonly (readonly string[])[];
  /** What the surroundings suggest that the rows are. */
  hint?: RecordKind;
  /** What the rows are known to be. */
  kind?: RecordKind;
  inherited?: readonly Target[];
  /** The columns of a recognised dump, and those of its columns that hold nothing for the model. */
  preset?: ReadonlyMap<Target, number>;
  unused?: readonly string[];
  /** Values from a title line, for targets that no column gives. */
  fallbacks?: ReadonlyMap<Target, string>;
}

function findColumn<C extends { name: string }>(columns: readonly C[], name: string): C | undefined {
  const folded = foldName(name);
  return columns.find((c) => c.name === name) ?? columns.find((c) => folded !== '' && foldName(c.name) === folded);
}

/** Applies `set` and `--map`, and returns the mapped columns that are not here. */
function bindNamed(draft: Draft, { constants, map, seen }: Settings): string[] {
  for (const { name } of draft.columns) if (name && seen.columns.size < MOST_NAMES_KEPT) seen.columns.add(name);
  for (const [target, constant] of constants) draft.bindings.push({ target, column: '(set)', index: -1, constant });
  const absent: string[] = [];
  for (const [target, name] of map) {
    const column = findColumn(draft.columns, name);
    if (name === SKIP) draft.barred.add(target);
    else if (!column) absent.push(name);
    else {
      seen.mapped.add(name);
      const inherited = draft.inherited.delete(target);
      if (!draft.bind(target, column) && inherited) draft.inherited.add(target);
    }
  }
  return absent;
}

function bindCertain(draft: Draft): Refusal | undefined {
  const exact = (column: Column): number => Number(foldName(column.name) === foldName(column.certain ?? ''));
  for (const target of new Set(draft.free().flatMap(({ certain }) => certain ?? []))) {
    const rivals = draft.free().filter(({ certain }) => certain === target);
    const [first, second] = rivals.sort((a, b) => exact(b) - exact(a));
    if (!first) continue;
    // A record's own id outranks the one around it.
    draft.inherited.delete(target);
    if (!draft.bind(target, first)) {
      if (draft.barred.has(target)) first.taken = true;
      continue;
    }
    if (!second || exact(first) > exact(second) || first.cells.join('\0') === second.cells.join('\0')) continue;
    const message = `Both "${first.name}" and "${second.name}" could be ${target}`;
    const remedy =
      first.name === second.name
        ? 'Rename one of them.'
        : `Choose with ${mapFlag(target, first.name)} or ${mapFlag(target, second.name)}.`;
    if (DECISIVE.has(target)) return { code: 'ambiguous-column', message, remedy };
    draft.doubts.push({ code: 'ambiguous-column', message: `${message}; the first was read`, remedy });
  }
  return undefined;
}

function looksLikeCounts(cells: readonly string[]): boolean {
  return cells.every((cell) => /^(?:0|[1-9]\d{0,4})$/.test(cell)) && cells.some((cell) => cell.length < 4);
}

/** `members` may be a count, and `owner` a yes or no. Their values tell. */
function correctByValues(draft: Draft, settings: Settings): void {
  for (const binding of [...draft.bindings]) {
    const column = draft.columns[binding.index];
    const cells = filled(column?.cells ?? []);
    if (!column || cells.length === 0 || settings.map.has(binding.target) || settings.columns) continue;
    if (binding.target === 'members' && cells.every((cell) => cell === 'complete' || cell === 'incomplete')) {
      // Lines picked out of one of our exports.
      binding.target = 'member_list';
    } else if (LIST_TARGETS.has(binding.target) && !/id/i.test(column.name) && looksLikeCounts(cells)) {
      draft.unbind((other) => other === binding);
      draft.doubt(column, `"${column.name}" was not read: it seems to be a count, not a list of ids`, binding.target);
    } else if (
      binding.target === 'owner' &&
      draft.has('user_id') &&
      cells.every((cell) => readBoolean(cell) !== undefined)
    ) {
      const groups = draft.cellsOf('group_id');
      const allOne =
        cells.every((cell) => cell === '1') &&
        (cells.length === groups.length || draft.cellsOf('user_id').includes('1'));
      const mayBeIds = allOne || (draft.has('role') && cells.every((cell) => /^\d$/.test(cell)));
      if (!mayBeIds) binding.target = 'is_owner';
    }
  }
}

function kindOf(draft: Draft): RecordKind {
  if (!draft.has('group_id')) return 'user';
  return draft.has('user_id') ? 'member' : 'group';
}

/** Decides what kind of record the rows are, and which column gives which field. */
export function mapColumns(clues: ColumnClues, settings: Settings): Layout | Refusal {
  const draft = new Draft(clues.names, clues.sample);
  for (const target of clues.inherited ?? []) draft.inherited.add(target);
  const absent = bindNamed(draft, settings);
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
  bindVagueIds(draft, clues.kind ?? clues.hint);
  if (!clues.preset) correctByValues(draft, settings);
  const settled = clues.kind && clues.kind === kindOf(draft) && (draft.has('group_id') || draft.has('user_id'));
  const refusal = settled ? undefined : refuseMissingIds(draft, clues.kind ?? clues.hint ?? settings.hint, absent);
  if (refusal) return refusal;

  const kind = kindOf(draft);
  bindVagueColumns(draft, kind);
  draft.unbind(({ target }) => {
    if (kind === 'member') return target === 'groups';
    const listedMember = kind === 'user' && draft.has('groups') && recordOf(target) === 'member';
    return !listedMember && (recordOf(target) ?? kind) !== kind;
  });
  doubtUnreadColumns(draft, kind, clues.preset !== undefined);
  const read = new Set(draft.bindings.map(({ index }) => index));
  return {
    kind,
    bindings: draft.bindings.sort((a, b) => a.index - b.index),
    ignored: draft.columns.filter(({ index }) => !read.has(index)).map(({ name }) => name),
    doubts: draft.doubts,
    spacedLists: ![...LIST_TARGETS].some((target) => draft.cellsOf(target).some(isListText)),
  };
}
