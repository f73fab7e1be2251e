// The rule for a database, most of whose tables are about other things: find the members, then what they point at.
import type { Subject } from '../../../model/questions.js';
import { foldName, meaningOf } from '../names/spellings.js';
import { type JudgedTable, stemOf } from './database-tables.js';

/** With several `tables`, one is to be chosen unless `isClear`. */
interface Choice {
  tables: JudgedTable[];
  isClear: boolean;
  likely: JudgedTable[];
}

export interface DatabaseChoice {
  /** Users, then groups, then members. With a question, every candidate. */
  tables: JudgedTable[];
  question?: Subject & { about: 'tables' };
}

const PERSON = /(?:member(?:ship)?|user|participant|attendee|subscri(?:ber|ption)|account|成员|用户)s?/;
const PERSON_AT_END = new RegExp(`${PERSON.source}$`);

/** `member_0` to `member_63`. A backup has a date or a word in its name, or stands beside the plain name. */
function areShards(tables: readonly JudgedTable[]): boolean {
  const shape = ({ table }: JudgedTable): string =>
    [table.path.join('.').replace(/\d+$/, ''), ...table.columns.map(({ name }) => name).sort()].join();
  const numbers = tables.map(({ name }) => Number(/\d+$/.exec(name)?.[0])).sort((a, b) => a - b);
  const isRun = numbers.every((number, index) => number === index + Math.min(numbers[0] ?? 0, 1));
  return isRun && new Set(tables.map(shape)).size === 1;
}

function isOne(tables: readonly JudgedTable[]): boolean {
  return tables.length === 1 || (tables.length > 1 && areShards(tables));
}

function choice(tables: JudgedTable[], likely = tables): Choice {
  return { tables, isClear: tables.length === 0 || isOne(tables), likely: isOne(likely) ? likely : [] };
}

function longest(tables: readonly JudgedTable[]): JudgedTable[] {
  const most = tables.reduce((length, { stem }) => Math.max(length, stem.length), 0);
  return tables.filter(({ stem }) => stem.length === most);
}

function chooseMembers(all: readonly JudgedTable[]): Choice {
  const named = all.filter(({ holds }) => holds === 'members');
  const plain = named.length > 0 ? named : all.filter(({ holds }) => holds === 'half');
  // Members that point at a group are rivals, even if their own id is not known.
  const isRival = ({ holds, group }: JudgedTable): boolean =>
    holds === 'pairs' || (holds === 'half' && group !== undefined);
  const rivals = all.filter((table) => isRival(table) && !plain.includes(table));
  return choice([...plain, ...rivals], rivals.some(({ holds }) => holds === 'half') ? [] : plain);
}

function chooseGroups(rest: readonly JudgedTable[], members: JudgedTable | undefined): Choice {
  const named = rest.filter(({ holds }) => holds === 'groups');
  if (!members) return choice(named);
  const possible = rest.filter(({ holds }) => holds === 'groups' || holds === 'unknown');
  const namesakes = possible.filter(({ stem }) => stem === stemOf(members.stem.replace(PERSON, '')));
  if (namesakes.length > 0) return choice(namesakes);
  const noun = foldName(members.group ?? '').replace(/(?:u?u?id|no|key|code|number|号|编号)$/, '');
  // `gid` and `rid` name no table.
  const pointedAt = named.filter(({ stem }) => noun.length < 3 || stem.endsWith(noun));
  const keyed = possible.filter(({ table }) => table.primaryKey.join() === members.group);
  if (pointedAt.length > 0 || keyed.length > 0) return choice(pointedAt.length > 0 ? pointedAt : keyed);
  return { tables: named, isClear: named.length === 0, likely: [] };
}

function chooseUsers(rest: readonly JudgedTable[], members: JudgedTable | undefined): Choice {
  const named = rest.filter(({ holds }) => holds === 'users' || holds === 'half');
  // Beside `im_group_member`, `im_user` are the people who chat and `sys_user` the staff.
  const kin = named.filter(({ stem }) => members?.stem.startsWith(stem.replace(PERSON_AT_END, '')));
  const noun = PERSON.exec(foldName(members?.user ?? ''))?.[0];
  const pointedAt = kin.filter(({ stem }) => noun && stem.endsWith(noun));
  const best = [pointedAt, kin, named].find((tables) => tables.length > 0) ?? [];
  return choice(best, best === named ? best : longest(best));
}

function listsMembers({ table }: JudgedTable): boolean {
  return table.columns.some(({ name }) => ['members', 'groups'].includes(meaningOf(name).certain ?? ''));
}

/** Takes the users, groups and members where there is one clear choice of each, and else asks. */
export function chooseFromDatabase(tablesAndViews: readonly JudgedTable[]): DatabaseChoice {
  const stored = tablesAndViews.filter(({ table }) => !table.isView);
  const all = stored.length > 0 ? stored : tablesAndViews;
  if (all.length === 1 && all[0]?.holds !== 'other') return { tables: [...all] };
  const members = chooseMembers(all);
  const [lead] = members.isClear ? members.tables : members.likely;
  const rest = all.filter((table) => !members.tables.includes(table));
  const leaders = rest.filter(({ holds }) => holds === 'leaders');
  const kinds = { users: chooseUsers(rest, lead), groups: chooseGroups(rest, lead), members };
  const tables = [...Object.values(kinds).flatMap((kind) => kind.tables), ...leaders];
  // Its place among the others has shown what a table's own name did not.
  for (const kind of ['users', 'groups'] as const) for (const table of kinds[kind].tables) table.holds = kind;
  const names = (some: readonly JudgedTable[]): string[] => some.map(({ name }) => name);
  if (members.tables.length === 0 && tables.length < all.length && !tables.some(listsMembers)) {
    const others = tablesAndViews.filter((table) => !tables.includes(table));
    const candidates = names([...tables, ...others]);
    return {
      tables,
      question: { about: 'tables', of: 'users, groups and members', candidates, likely: [], settled: [] },
    };
  }
  const open = Object.entries(kinds).filter(([, { isClear }]) => !isClear);
  if (open.length === 0) return { tables };
  const candidates = open.flatMap(([, kind]) => kind.tables);
  const hasFavourites = open.every(([, { likely }]) => likely.length > 0);
  return {
    tables,
    question: {
      about: 'tables',
      of: open.map(([kind]) => kind).join(' and '),
      candidates: names(candidates),
      likely: hasFavourites ? names(open.flatMap(([, { likely }]) => likely)) : [],
      settled: names(tables.filter((table) => !candidates.includes(table))),
    },
  };
}
