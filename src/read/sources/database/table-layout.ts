// Maps the columns of a table or a query as those of a file are, with what only a database knows.
import type { RecordKind } from '../../../model/records.js';
import { type ColumnClues, mapColumns } from '../../infer/columns/map-columns.js';
import { withinTable } from '../../infer/columns/named-columns.js';
import { meaningOf } from '../../infer/names/spellings.js';
import type { JudgedTable } from '../../infer/tables/database-tables.js';
import { isAmong } from '../../infer/tables/table-rule.js';
import { type Mappable, SKIP } from '../../mappable-fields.js';
import { isRefusal, type Layout, refusalOf } from '../../mapping.js';
import type { Reading } from '../../reading.js';
import type { Settings } from '../../wishes.js';

const HINTS: Record<string, RecordKind> = { groups: 'group', users: 'user' };

export function layoutOf(clues: ColumnClues, reading: Reading, settings = reading.settings): Layout {
  const layout = mapColumns(clues, settings);
  if (!isRefusal(layout)) return layout;
  const { subject } = layout;
  if (subject?.about !== 'key' || !clues.table) throw reading.refuse(layout, 0);
  // Nearly every table has an `id`, so the advice must name this one's.
  throw reading.refuse(
    refusalOf({ ...subject, candidates: subject.candidates.map((name) => `${clues.table}.${name}`) }),
    0,
  );
}

/** `--columns` names the columns by their order. */
export function presetOf(columns: readonly string[] | undefined): Partial<ColumnClues> {
  if (!columns) return {};
  const names = columns.map((name) => (name === SKIP ? '' : name));
  return { names, preset: new Map(names.flatMap((name, index) => (name ? [[name as Mappable, index]] : []))) };
}

/** Beside a table of members, a group's `user_id` or a user's `group_id` is no membership. */
function withoutOtherId({ name, holds }: JudgedTable, settings: Settings): Settings {
  const other = holds === 'groups' ? 'user_id' : 'group_id';
  const mapped = settings.map.get(other);
  if (withinTable(mapped ?? '', name) !== undefined) return settings;
  return { ...settings, map: new Map([...settings.map, [other, SKIP]]) };
}

/** `hasMembers`: some table that is read holds the memberships. */
export function tableLayout(
  judged: JudgedTable,
  clues: Pick<ColumnClues, 'names' | 'sample' | 'preset'>,
  hasMembers: boolean,
  reading: Reading,
): Layout {
  const { name, holds, user } = judged;
  const hint = HINTS[holds];
  const settings = hint && hasMembers ? withoutOtherId(judged, reading.settings) : reading.settings;
  const layout = layoutOf({ ...clues, table: name, isNamed: true, hint }, reading, settings);
  const isSettled = layout.bindings.some(({ target }) => target === 'owner') || settings.map.has('owner');
  const mayOwn = user && meaningOf(user).certain && layout.ignored.includes(user) && !isAmong(user, layout.named);
  if (layout.kind === 'group' && mayOwn && !isSettled) {
    reading.ask({ about: 'rank', flag: 'owner', column: user, values: [], open: [], mayIgnore: true }, 0, name);
  }
  return layout;
}
