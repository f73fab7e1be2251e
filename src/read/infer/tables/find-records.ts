// Searches many tables, most of them unrelated: finds the members first, then the groups and users they refer to.

import { GROUP_FIELDS, USER_FIELDS } from '../../../model/records.js';
import type { Mappable } from '../../mappable-fields.js';
import { bindingOf, type FieldBinding, isMapping } from '../../mapping.js';
import { joinOf } from '../../profile/joins.js';
import { type ColumnProfile, filled, repeats } from '../../profile/profile.js';
import { foldName } from '../../values/words.js';
import { partsOf } from '../names/name-parts.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import { hasContentColumn, type JudgedTable, nounOf, stemOf } from './judge-table.js';
import { areParts, haveSameColumns, isCopy } from './parts.js';
import { joiningTables, unnamedUsers } from './pointers.js';

/** The candidate tables for one kind of record. Unless `isClear`, the user must choose among them. */
export interface Candidates {
  tables: JudgedTable[];
  isClear: boolean;
  likely: JudgedTable[];
}

type Test = (table: JudgedTable) => unknown;

const PERSON = /(?:member(?:ship)?|user|participant|attendee|subscri(?:ber|ption)|account|成员|用户)s?/;
const PERSON_AT_END = new RegExp(`${PERSON.source}$`);

/** Applies each test in turn, unless no table passes it. */
function best(tables: readonly JudgedTable[], ...tests: Test[]): JudgedTable[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), [...tables]);
}

function candidates(tables: JudgedTable[], likely = tables): Candidates {
  return { tables, isClear: areParts(tables), likely: areParts(likely) ? likely : [] };
}

export function gives({ alone }: JudgedTable, ...targets: Mappable[]): boolean {
  return isMapping(alone) && targets.some((target) => bindingOf(alone, target));
}

const hasRows: Test = ({ profile }) => profile.rows > 0;
const isOriginal: Test = (table) => !isCopy(table);

export function findMembers(all: readonly JudgedTable[]): Candidates {
  const named = all.filter(({ holds }) => holds === 'members');
  const plain = named.length > 0 ? named : all.filter(({ holds }) => holds === 'half');
  // A table that refers to a group is a candidate, even if its user id column is not known.
  const rivals = all.filter(({ holds, group }) => holds === 'pairs' || (holds === 'half' && group !== undefined));
  const [first] = rivals;
  // If no table is clearly the members, a sheet called "Events" may be one group's list, like the other sheets.
  const isAlike: Test = (table) =>
    first && table.group && table.user && !table.inDatabase && haveSameColumns([table, first]);
  const isPlain = rivals.some(({ profile, isWholeFile }) => isWholeFile || tableMeaningOf(profile.name) === 'members');
  const doubtful = named.length > 0 || isPlain ? [] : all.filter((table) => table.holds === 'other' && isAlike(table));
  const byName = [...new Set([...plain, ...rivals, ...doubtful])];
  const byValues =
    byName.some(hasRows) || all.some((table) => gives(table, 'members', 'groups')) ? [] : joiningTables(all);
  const tables = [...byName, ...byValues];
  const written = all
    .filter(({ profile }) => hasContentColumn(profile) && profile.rows > 0)
    .map(({ group }) => group?.name);
  const stems = new Set(all.map(({ stem }) => stem));
  const likely = best(
    tables,
    hasRows,
    isOriginal,
    ({ holds }) => holds === 'members' || holds === 'half',
    // Avoid names such as `chat_session_user` and `user_friend_group`.
    ({ profile }) => !partsOf(profile.name).includes('content'),
    // Next to `auth_group_permissions`, the groups in `auth_user_groups` are permission groups.
    ({ group }) => !group?.references || !stems.has(`${stemOf(group.references.table)}permission`),
    // Prefer groups that people write messages in.
    ({ group }) => group && written.includes(group.name),
  );
  // A name alone does not outweigh a table with far more rows.
  const [favourite] = likely;
  const outweighs = (table: JudgedTable): boolean =>
    favourite !== undefined &&
    table.holds === 'pairs' &&
    table.profile.rows > favourite.profile.rows * 2 &&
    !isCopy(table) &&
    !gives(favourite, 'role', 'join_time');
  const found = candidates(tables, tables.some(outweighs) ? [] : likely);
  return { ...found, isClear: found.isClear && byValues.length + doubtful.length === 0 };
}

/** Keeps the tables that the members' ids can refer to, by foreign key or by value. Keeps all if none matches. */
function pointedAt(tables: readonly JudgedTable[], pointer: ColumnProfile | undefined): JudgedTable[] {
  return best(tables, ({ profile }) => pointer && (joinOf(pointer, profile) ?? 1) >= 0.5);
}

function declaredBy(pointer: ColumnProfile | undefined, rest: readonly JudgedTable[]): JudgedTable[] {
  return rest.filter(({ names }) => names.includes(pointer?.references?.table ?? ''));
}

export function findGroups(rest: readonly JudgedTable[], members: JudgedTable | undefined): Candidates {
  const named = rest.filter(({ holds }) => holds === 'groups');
  const listsMembers: Test = (table) => gives(table, 'members');
  if (!members) return candidates(named, best(named, listsMembers));
  const { group } = members;
  const possible = rest.filter(({ holds }) => holds === 'groups' || holds === 'unknown');
  const noun = nounOf(group?.name ?? '');
  const join = ({ profile }: JudgedTable): number | undefined => group && joinOf(group, profile);
  const ways = [
    declaredBy(group, rest),
    possible.filter(({ stem }) => stem === stemOf(members.stem.replace(PERSON, ''))),
    // `gid` and `rid` name no table.
    named.filter(({ stem }) => noun.length < 3 || stem.endsWith(noun)),
    possible.filter(({ profile }) => profile.primaryKey.join() === group?.name),
    possible.filter((table) => noun.length > 2 && table.stem.endsWith(noun) && join(table) === 1),
  ];
  const fits: Test = (table) => (join(table) ?? 1) >= 0.5;
  const tables = ways.find((way) => way.some(fits)) ?? ways.find((way) => way.length > 0 && !named.some(fits));
  const hasName: Test = (table) => gives(table, 'group_name');
  if (tables) return candidates(pointedAt(tables, group), best(tables, fits, isOriginal, hasName));
  const byValues = possible.filter(
    (table) => named.includes(table) || (join(table) === 1 && gives(table, 'group_name')),
  );
  return { ...candidates(byValues, best(byValues, fits, hasRows, hasName)), isClear: byValues.length === 0 };
}

export function findUsers(rest: readonly JudgedTable[], members: JudgedTable | undefined): Candidates {
  const declared = declaredBy(members?.user, rest);
  if (declared.length > 0) return candidates(declared);
  const isNamed: Test = ({ holds, user }) => holds === 'users' || (holds === 'half' && !repeats(user?.cells ?? []));
  const named = pointedAt(
    best(rest.filter(isNamed), ({ holds }) => holds === 'users'),
    members?.user,
  );
  const byValues = members && named.length === 0 ? unnamedUsers(rest, members).map(([table]) => table) : [];
  if (byValues.length > 0) return { ...candidates(byValues), isClear: false };
  const noun = PERSON.exec(foldName(members?.user?.name ?? ''))?.[0];
  // Next to `im_group_member`, `im_user` holds the chat users and `sys_user` the staff.
  const isRelated: Test = ({ stem }) => members?.stem.startsWith(stem.replace(PERSON_AT_END, ''));
  const related = best(named, isRelated, (table) => isRelated(table) && noun && table.stem.endsWith(noun));
  const hasName: Test = (table) => gives(table, 'user_name');
  // Between `t_user` and `user_info`, the main table is the one with the user names.
  const tables = new Set(related.map(({ stem }) => stem)).size === 1 ? best(related, hasName) : related;
  const longest = Math.max(0, ...tables.filter(isRelated).map(({ stem }) => stem.length));
  const isLongest: Test = ({ stem }) => stem.length === longest;
  return candidates(tables, best(tables, hasRows, isOriginal, isLongest, hasName));
}

/** A table such as `user_detail`, with a row for some of the users or groups and a field that their own table lacks. */
export function addsTo(main: JudgedTable, side: JudgedTable): boolean {
  const [id, fields] = main.holds === 'users' ? [side.user, USER_FIELDS] : [side.group, GROUP_FIELDS];
  const { alone, profile, stem } = side;
  if (!id || !isMapping(alone) || `${alone.kind}s` !== main.holds || side.holds === 'other' || isCopy(side))
    return false;
  const isRelated = stem.startsWith(main.stem) || alone.ignored.length === 0;
  const isFilled = ({ target, index }: FieldBinding): boolean =>
    fields.some((field) => field === target) &&
    !gives(main, target) &&
    filled(profile.columns[index]?.cells ?? []).length > 0;
  const adds = alone.bindings.some((binding) => isFilled(binding) && /_name$|_avatar$/.test(binding.target));
  return isRelated && adds && !repeats(id.cells) && joinOf(id, main.profile) === 1;
}
