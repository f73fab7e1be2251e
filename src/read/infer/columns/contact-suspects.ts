// A fallback for the rules for friends and blocks: finds unrecognised tables that may still hold some.

import type { ContactKind } from '../../../model/records.js';
import { type ColumnProfile, filled, repeats, type TableProfile } from '../../profile/profile.js';
import { timeIn } from '../../values/row-state.js';
import { isNamedAsNonId } from '../names/column-meaning.js';
import { BLOCK_FLAG, personNamed, topicOf, UNRELATED_COLUMN } from '../names/contact-names.js';
import { partsOf, wordsOf } from '../names/name-parts.js';
import { meaningOf } from '../names/spellings.js';

const BLOCK_WORDS =
  /\b(?:den(?:y|ied|ylist)|foes?|enem(?:y|ies)|bans?|banned|hidden|restrict\w*|forbid\w*|reject\w*|refus\w*|avoid\w*|pingbi|lahei)\b|拒收/;
const OPERATOR = /operat|creator|admin|moderator|by$|操作人|创建人/i;

/** A table that may hold friends or blocks. */
export interface Suspect {
  kind: ContactKind;
  /** It may have two people per row, so a run that migrates this kind must ask. If false, it is reported as lost. */
  isAsked: boolean;
}

/** The columns that may hold user ids, either by name or because nothing else is known about them. */
export function possiblePeople({ columns, primaryKey }: TableProfile): ColumnProfile[] {
  return columns.filter(({ name, cells, references }) => {
    if (references) return partsOf(references.table).includes('user');
    if (personNamed(name)) return true;
    if (name === primaryKey.join() || /^_?id$|tenant|^app|updat|modif/i.test(name)) return false;
    if (filled(cells).some((cell) => timeIn(cell) !== undefined && /\D/.test(cell))) return false;
    if (OPERATOR.test(name) || /user|^[ab]$/i.test(name)) return !/name|type|time|agent/i.test(name);
    const isNameless = partsOf(name).every((part) => part === 'unknown' || part === 'id');
    const areIds = filled(cells).every((cell) => /^[\w-]{1,40}$/.test(cell));
    return isNameless && areIds && !isNamedAsNonId(name) && !UNRELATED_COLUMN.test(name);
  });
}

export function suspectIn(profile: TableProfile, comment = ''): Suspect | undefined {
  const { name, columns } = profile;
  const meanings = columns.map((column) => meaningOf(column.name));
  const topic = topicOf(name) ?? topicOf(comment);
  const title = wordsOf(`${name} ${comment}`).join(' ');
  if (meanings.some(({ certain }) => certain === 'group_id') || (topic !== 'friend' && partsOf(name).includes('group')))
    return undefined;
  const people = possiblePeople(profile);
  if (topic === 'friend' || topic === 'block') return { kind: topic, isAsked: people.length > 1 };
  if (people.length < 2 || !people.some((column) => personNamed(column.name) ?? column.references)) return undefined;
  if (topic === 'maybeFriend') return { kind: 'friend', isAsked: false };
  if (topic && topic !== 'maybeBlock') return BLOCK_FLAG.test(title) ? { kind: 'block', isAsked: false } : undefined;
  const sides = people.map((column) => personNamed(column.name)?.side);
  const isOfUsers =
    partsOf(name).at(-1) === 'user' ||
    meanings.some(({ certain, bare }) => certain === 'user_name' || /name$/.test(bare ?? ''));
  if (!topic && sides.includes('blocker') && !isOfUsers) return { kind: 'block', isAsked: true };
  // For example phpBB's `zebra (user_id, zebra_id, friend, foe)`, where only the column names show the content.
  const [kind] = columns.map((column) => topicOf(column.name)).filter((one) => one === 'friend' || one === 'block');
  const isNameless = !topic && !isOfUsers && !BLOCK_WORDS.test(title);
  if (isNameless && kind && repeats(people[0]?.cells ?? [])) return { kind, isAsked: false };
  // A ban by an operator is not an entry in a user's block list.
  const areTwo = people.filter((column) => !OPERATOR.test(column.name)).length > 1;
  return topic || (BLOCK_WORDS.test(title) && areTwo && !/friend|好友/.test(title))
    ? { kind: 'block', isAsked: true }
    : undefined;
}
