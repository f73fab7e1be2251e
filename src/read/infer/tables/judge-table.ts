// Classifies each table on its own, before the tables are compared.

import type { RecordKind } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { isMapping, type Mapping, type MappingFailure } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, type FoundTable, repeats, type TableProfile } from '../../profile/profile.js';
import { foldName } from '../../values/words.js';
import { type ContactEvidence, contactEvidence } from '../columns/contact-evidence.js';
import { mapTable } from '../columns/map-table.js';
import { type MessageEvidence, messageEvidence } from '../columns/message-evidence.js';
import { findColumn } from '../columns/named-columns.js';
import { topicOf } from '../names/contact-names.js';
import { partsOf } from '../names/name-parts.js';
import { kindNamedBy, kindOfFile, meaningOf } from '../names/spellings.js';
import { nounsOf, tableMeaningOf } from '../names/table-meaning.js';
import { markLookAlikes } from './look-alikes.js';
import { isCalled } from './table-names.js';

/**
 * What a table holds. `pairs`: group and user ids, under a name that does not explain them. `half`: named as members,
 * but one id column is not known. `leaders`: admins or owners.
 */
export type TableCategory = 'members' | 'half' | 'leaders' | 'pairs' | 'groups' | 'users' | 'other' | 'unknown';

/** A found table with its classification. */
export interface JudgedTable extends FoundTable {
  /** What `--table` calls it: no other table of its input has this name. */
  name: string;
  /** The folded, singular name, without a prefix such as `t_` or a suffix such as a number or `info`. */
  stem: string;
  holds: TableCategory;
  /** Set if it lists friends, blocks or their folders, or may. */
  contacts: ContactEvidence | undefined;
  /** Set if it holds messages or the people of their conversations, or may. */
  messages: MessageEvidence | undefined;
  /** The columns that point at a group and at a user. */
  group: ColumnProfile | undefined;
  user: ColumnProfile | undefined;
  /** The result of mapping it without regard to other tables. */
  alone: Mapping | MappingFailure;
  /** The table as its input lists it. */
  found: FoundTable;
}

const TRAILER =
  /(?:[_ -]?\d+|(?:[_ -]|(?<=[a-z])(?=[A-Z]))(?:[Ii]nfos?|INFO|[Rr]el(?:ation(?:ship)?)?s?|[Mm]ap(?:ping)?s?|[Rr]efs?|[Ll]inks?|[Bb]ase|[Ee]ntity|[Ll]ists?))+$/;
/** Columns of written content. A table with one of these and a group id holds posts, not memberships. */
const CONTENT_COLUMN =
  /^(?:(?:msg|message|notice|announcement)?(?:content|body|text)|message|msg|payload|filename|filepath)$/;
/** Tables of per-group data about a person. They cover only some members, or include people who have left. */
const SIDE_TABLE = /(?:conversation|setting|config|preference|vote|contact|draft|bookmark|tag|receipt|cursor|offset)$/;

export function stemOf(name: string): string {
  return foldName(
    name
      .slice(0, 200)
      .replace(/^t(?:bl?)?_/i, '')
      .replace(TRAILER, ''),
  )
    .replace(/ies$/, 'y')
    .replace(/(?<!s)s$/, '');
}

/** What a column of ids is named after: `room` for `room_id`. */
export function nounOf(column: string): string {
  return stemOf(foldName(column).replace(/(?:u?u?id|no|key|code|number|号|编号)$/, ''));
}

function lastNoun(name: string): string | undefined {
  return partsOf(name.replace(TRAILER, '') || name).findLast((part) => part !== 'filler');
}

function pointer(
  { name, columns, primaryKey }: TableProfile,
  noun: 'group' | 'user',
  { map }: InputSettings,
): ColumnProfile | undefined {
  const isSpelt = (column: string): boolean => {
    const parts = partsOf(column).filter((part) => part !== 'filler');
    return parts.at(-1) === 'id' && parts.length > 1 && parts.slice(0, -1).every((part) => part === noun);
  };
  const declared = columns.filter(({ references }) => references && lastNoun(references.table) === noun);
  return (
    map.get(`${noun}_id`)?.flatMap((mapped) => findColumn(columns, mapped, name) ?? [])[0] ??
    columns.find((column) => meaningOf(column.name).certain === `${noun}_id`) ??
    columns.find((column) => meaningOf(column.name).bare === noun || isSpelt(column.name)) ??
    columns.find(
      (column) =>
        primaryKey.join() !== column.name &&
        meaningOf(parseComment(column.comment).head).certain === `${noun}_id` &&
        /id$/i.test(column.name),
    ) ??
    (declared.length === 1 ? declared[0] : undefined)
  );
}

export function hasContentColumn({ columns }: TableProfile): boolean {
  return columns.some(({ name }) => CONTENT_COLUMN.test(foldName(name)));
}

/** Whether a table with both ids has a row for each group, or for each user, and not for each membership. */
function describes(noun: 'group' | 'user', id: ColumnProfile, { columns, name }: TableProfile): boolean {
  const bare = columns.map((column) => meaningOf(column.name).bare);
  const hasOwnKey = bare.includes('id') && (bare.includes('name') || bare.includes('title'));
  const saysMore = columns.length > 2 || nounsOf(name).length === 1;
  return lastNoun(name) === noun && saysMore && (hasOwnKey || !repeats(id.cells));
}

function holdsOf(
  profile: TableProfile,
  group: ColumnProfile | undefined,
  user: ColumnProfile | undefined,
): TableCategory {
  const own = profile.name.slice(0, 200).replace(TRAILER, '') || profile.name;
  const meaning = tableMeaningOf(own);
  const nouns = partsOf(own).filter((part) => part !== 'filler');
  const last = nouns.at(-1);
  const [key, secondKey] = profile.primaryKey;
  const isKeyedBy = (column: ColumnProfile | undefined): boolean =>
    key !== undefined && key === column?.name && !secondKey;
  const isMembers = meaning === 'members' && last !== 'state';
  if (meaning === 'other') return 'other';
  if (group && user && !isKeyedBy(group) && (!isKeyedBy(user) || (isMembers && nouns.length > 1))) {
    if (meaning === 'admins' || meaning === 'owners') return 'leaders';
    if (isMembers) return 'members';
    if (!secondKey && describes('group', group, profile)) return 'groups';
    if (!secondKey && describes('user', user, profile)) return 'users';
    // For example `group_mute` and `room_read_state`. At the start of a name, `app` or `talk` is only a prefix.
    return SIDE_TABLE.test(stemOf(own)) || hasContentColumn(profile) || nouns.slice(1).includes('elsewhere')
      ? 'other'
      : 'pairs';
  }
  const pointers = profile.columns.filter(
    (column) => /.(?:id|key|no)$/.test(foldName(column.name)) && !isKeyedBy(column),
  );
  const isHalf = (group ?? user) !== undefined && !isKeyedBy(group ?? user) && pointers.length > (group ? 0 : 1);
  // Plain `members` may be the users, who have a name and one row each.
  const hasName = profile.columns.some(
    ({ name }) =>
      /^(?:name|nickname|user|profile)$/.test(meaningOf(name).bare ?? '') || meaningOf(name).certain === 'user_name',
  );
  const isOfGroups = nouns.length > 1 || (group ? !hasName : repeats(user?.cells ?? []));
  if (isMembers && isHalf && isOfGroups && !nouns.includes('content')) return 'half';
  if (last === 'group') return 'groups';
  return (last === 'user' || last === 'member') && !nouns.includes('admin') ? 'users' : 'unknown';
}

/** The likely kind of record. Outside a database, "members" without a group id may lack that column: not users. */
export function likelyKindOf({
  holds,
  inDatabase,
  profile,
}: Pick<JudgedTable, 'holds' | 'inDatabase' | 'profile'>): RecordKind | undefined {
  if (!inDatabase && kindNamedBy(profile.name) === 'member') return undefined;
  return holds === 'groups' ? 'group' : holds === 'users' ? 'user' : undefined;
}

function contextOf(found: FoundTable, settings: InputSettings): Parameters<typeof contactEvidence>[2] {
  const { declared, isWholeFile, inDatabase, path } = found;
  const isNamed = isCalled(found, settings.tables) && (settings.tables?.length === 1 || settings.pinned !== undefined);
  const isAlone = isNamed || (!settings.tables && (settings.pinned !== undefined || (Boolean(isWholeFile) && !path)));
  return { comment: declared?.comment, isFile: !inDatabase, isAlone };
}

function contactsIn(found: FoundTable, settings: InputSettings): ContactEvidence | undefined {
  const { profile, holdsRecords, isKeyed, isWholeFile } = found;
  // An export or a known format declares what it holds, whatever its file is called.
  if (holdsRecords && !isKeyed && (isWholeFile || !topicOf(profile.name))) return undefined;
  return contactEvidence(profile, settings, contextOf(found, settings));
}

export function judgeTables(
  all: readonly FoundTable[],
  settingsOf: (table: FoundTable) => InputSettings,
): JudgedTable[] {
  const counts = new Map<string, number>();
  for (const { names } of all) counts.set(foldName(names[0] ?? ''), (counts.get(foldName(names[0] ?? '')) ?? 0) + 1);
  const judged = all.map((found): JudgedTable => {
    const { profile, names, path, isWholeFile, inDatabase } = found;
    const [own = '', settings] = [names[0], settingsOf(found)];
    const [group, user] = [pointer(profile, 'group', settings), pointer(profile, 'user', settings)];
    let holds = holdsOf(profile, group, user);
    // If the name is not recognised, as with pinyin, use the table's comment as its name.
    const comment = nounsOf(profile.name).every((noun) => noun === 'unknown') && found.declared?.comment;
    if (comment && !nounsOf(comment).includes('unknown')) holds = holdsOf({ ...profile, name: comment }, group, user);
    const alone = mapTable(
      { profile, likelyKind: likelyKindOf({ ...found, holds }) ?? kindOfFile(profile.name) },
      settings,
    );
    // Outside a database, table names are arbitrary, so the columns count more than the name.
    const named = tableMeaningOf(profile.name);
    if (!inDatabase && isMapping(alone) && /^(?:unknown|half|users|groups)$/.test(holds) && !(group && user)) {
      if (alone.kind === 'user' || alone.kind === 'group') holds = `${alone.kind}s`;
      else holds = named === 'members' ? 'members' : 'pairs';
    }
    if (!inDatabase && holds === 'other' && group && user && named !== 'other' && !hasContentColumn(profile))
      holds = 'pairs';
    const messages =
      found.holdsRecords === undefined ? messageEvidence(profile, settings, contextOf(found, settings)) : undefined;
    const isHistory = messages !== undefined && messages !== 'doubted';
    const contacts = isHistory ? undefined : contactsIn(found, settings);
    if (isHistory) holds = 'other';
    if (contacts && !contacts.isMixed && (contacts.kind !== 'folder' || contacts.isSure)) holds = 'other';
    const isPlain = !path || counts.get(foldName(own)) === 1;
    const name = isPlain ? own : isWholeFile ? path : `${path}#${own}`;
    return { ...found, found, name, stem: stemOf(profile.name), holds, contacts, messages, group, user, alone };
  });
  return markLookAlikes(judged, ({ found }) => settingsOf(found));
}
