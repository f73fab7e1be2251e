// Chooses the columns to fetch from a database: the mapped ones, those that must be checked for a state, and the key.

import type { DatabaseTable } from '../../containers/database/database.js';
import { withoutTable } from '../../infer/columns/named-columns.js';
import { stateHintOf } from '../../infer/names/column-meaning.js';
import { KIND_OF_ROW, personNamed } from '../../infer/names/contact-names.js';
import { rankAs } from '../../infer/names/message-names.js';
import { isSecret } from '../../infer/names/name-parts.js';
import { meaningOf } from '../../infer/names/spellings.js';
import { columnsNamedIn, type InputSettings } from '../../input-settings.js';
import type { Mapping, WatchedColumn } from '../../mapping.js';
import { type ColumnProfile, distinct, type TableProfile } from '../../profile/profile.js';
import { FEW } from '../../tally/value-counter.js';
import { looksLikeObject } from '../../values/json-cell.js';
import { isRemark } from '../../values/row-state.js';
import { foldName, isAmong } from '../../values/words.js';

const BULKY = /blob|bytea|geometry|vector/;

/** `contact` and `contact_type` would otherwise be mistaken for a phone number and its type. */
function isNamedForContacts(name: string): boolean {
  return personNamed(name) !== undefined || KIND_OF_ROW.test(foldName(name).replace('contact', ''));
}

/** `session_id` would otherwise be mistaken for a secret, and message text may be stored in a blob. */
function isNamedForMessages(name: string): boolean {
  return (['id', 'sender', 'receiver', 'place', 'route', 'text'] as const).some((part) => rankAs(part, name) >= 0);
}

/** The indexes of the columns to sample. */
export function columnsToSample({ path, columns, primaryKey }: DatabaseTable, settings: InputSettings): number[] {
  const own = (names: readonly string[]): string[] => names.map((name) => withoutTable(name, path.at(-1)));
  // To read a key inside a JSON cell, its column is needed.
  const wanted = own(columnsNamedIn(settings)).flatMap((name) => [name, name.replace(/\..*/, '')]);
  // Columns that an earlier `init` ignored were never audited, so they are still sampled.
  const unwanted = settings.byNamesOnly ? [] : own(settings.ignore);
  return columns.flatMap(({ name, type }, index) => {
    if (isAmong(name, wanted)) return index;
    if (isAmong(name, unwanted)) return [];
    if (settings.messages && isNamedForMessages(name)) return index;
    const { certain, bare = '' } = meaningOf(name);
    if (certain || (settings.contacts.length > 0 && isNamedForContacts(name)) || ['id', 'group', 'user'].includes(bare))
      return index;
    if (isSecret(name)) return stateHintOf(name, 'member').sure ? index : [];
    // A bulky column is sampled only if it is in the key or its name ends in "id".
    return BULKY.test(type) && !primaryKey.includes(name) && !/id$/i.test(name) ? [] : index;
  });
}

/** Whether more rows could change the decision on a column, the audit's findings, or the counts that are shown. */
function needsAllRows(
  { hint, settled, gone, direct, codes }: WatchedColumn,
  { cells }: ColumnProfile,
  mapping: Mapping,
): boolean {
  if (gone || direct || codes || hint.contact || hint.message) return true;
  // The audit looks for owners among a group's short values, and for mutes among times and zeros.
  const isAudited =
    mapping.kind === 'group' ? cells.every((cell) => cell.length <= 64) : cells.includes('0') || cells.includes('');
  if (mapping.kind !== 'user' && (isAudited || distinct(cells).length <= FEW)) return true;
  if (settled) return false;
  if (hint.says !== 'nothing' || hint.parts.includes('shown') || mapping.filters?.length) return true;
  return isRemark(hint) || cells.some(looksLikeObject) || new Set(cells).size <= FEW;
}

/** The indexes of the columns to select, and the watched columns that are among them. */
export function columnsToSelect(
  mapping: Mapping,
  { columns }: TableProfile,
  sampled: readonly number[],
  key: readonly number[],
): { indexes: number[]; watched: WatchedColumn[] } {
  const { bindings, filters = [], cellKeys = [] } = mapping;
  const watched = mapping.watched.filter((one) => {
    const column = columns[one.index];
    const isAvailable =
      one.hint.contact ||
      (one.hint.message && one.hint.message.tells !== 'unknown') ||
      sampled.includes(one.index) ||
      bindings.some(({ index }) => index === one.index);
    return !column || (isAvailable && needsAllRows(one, column, mapping));
  });
  const needed = [
    ...[...bindings, ...filters, ...watched].map(({ index }) => index),
    ...cellKeys.map(({ from }) => from),
  ];
  return {
    indexes: [...new Set([...needed, ...key])]
      .filter((index) => columns[index] || key.includes(index))
      .sort((a, b) => a - b),
    watched,
  };
}
