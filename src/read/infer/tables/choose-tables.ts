// Chooses the tables of users, groups and members in a database, folder, workbook, JSON document or single file.

import type { QuestionSubject } from '../../../model/questions.js';
import type { InputSettings } from '../../input-settings.js';
import { isAbout, type MappingFailure } from '../../mapping.js';
import { kindNamedBy } from '../names/spellings.js';
import { addsTo, findGroups, findMembers, findUsers, gives } from './find-records.js';
import type { JudgedTable, TableCategory } from './judge-table.js';
import { areParts } from './parts.js';
import { callsFile, isIgnored, tablesCalled } from './table-names.js';

export interface ChosenTables {
  /** Users, then groups, then members. Empty while `question` is open. */
  tables: JudgedTable[];
  question?: QuestionSubject & { about: 'tables' };
}

const namesOf = (tables: readonly JudgedTable[]): string[] => tables.map(({ name }) => name);

function without(tables: readonly JudgedTable[], others: readonly JudgedTable[]): JudgedTable[] {
  const unwanted = new Set(others);
  return tables.filter((table) => !unwanted.has(table));
}

export function listsMembers({ holds, alone }: JudgedTable): boolean {
  return holds !== 'users' && holds !== 'groups' && alone.kind === 'member';
}

/** Whether a table outside a database seems to hold records. Someone saved it on purpose, so never skip it silently. */
function wasSavedAsRecords({ inDatabase, holds, alone, profile, isWholeFile }: JudgedTable): boolean {
  if (inDatabase || holds === 'other') return false;
  return (
    alone.kind !== undefined ||
    !isAbout(alone as MappingFailure, 'ids') ||
    (Boolean(isWholeFile) && kindNamedBy(profile.name) !== undefined)
  );
}

function ask(of: string | undefined, open: JudgedTable[], likely: JudgedTable[], settled: JudgedTable[]): ChosenTables {
  const question = {
    about: 'tables' as const,
    candidates: namesOf(open),
    likely: namesOf(likely),
    settled: namesOf(settled),
  };
  return { tables: [], question: of ? { ...question, of } : question };
}

function chooseByEvidence(offered: readonly JudgedTable[]): ChosenTables {
  const known = offered.filter(({ holdsRecords }) => holdsRecords);
  const possible = offered.filter(({ holdsRecords, isHidden }) => holdsRecords === undefined && !isHidden);
  const all = possible.every(({ isView }) => isView) ? possible : possible.filter(({ isView }) => !isView);
  if (all.length === 1 && known.length === 0 && all[0]?.holds !== 'other') return { tables: all };

  const members = findMembers(all);
  const [lead] = members.isClear ? members.tables : members.likely;
  const rest = without(all, members.tables);
  const groups = findGroups(rest, lead);
  const users = findUsers(without(rest, groups.tables), lead);
  const saved = rest.filter(wasSavedAsRecords);
  // Without a table of members to choose between them, all saved tables of users or groups are read.
  const kinds = Object.entries({ users, groups, members }).map(([kind, found]) => {
    const isAll = members.tables.length === 0 && found.tables.every(wasSavedAsRecords);
    return { kind, ...found, isClear: found.isClear || isAll };
  });
  // The joins may show what a table holds when its name does not.
  const placed = (table: JudgedTable): JudgedTable =>
    users.tables.includes(table)
      ? { ...table, holds: 'users' }
      : groups.tables.includes(table)
        ? { ...table, holds: 'groups' }
        : table;
  const mains = [...users.tables, ...groups.tables].map(placed);
  const goesWith = (table: JudgedTable): boolean =>
    table.holds === 'leaders' ||
    [users, groups].some(({ tables: [main] }) => main && addsTo(placed(main), table)) ||
    (wasSavedAsRecords(table) &&
      (!lead ||
        gives(table, 'members', 'groups') ||
        areParts([table, ...mains.filter(({ holds }) => holds === table.holds)])));
  const left = without(rest, [...users.tables, ...groups.tables]);
  const further = [...left.filter(goesWith), ...known];
  const tables = [...kinds.flatMap((kind) => kind.tables), ...further];

  const unread = without(offered, tables).filter(({ isHidden }) => !isHidden);
  const hasNoMembers =
    members.tables.length === 0 && known.length === 0 && !tables.some((table) => gives(table, 'members', 'groups'));
  const mayHide = unread.some(
    ({ inDatabase, isView, holds }) => (inDatabase && !isView) || (tables.length === 0 && holds === 'other'),
  );
  if (hasNoMembers && mayHide) return ask('users, groups and members', [...tables, ...unread], [], []);

  const open = kinds.filter(({ isClear }) => !isClear);
  const unplaced = without(saved, tables);
  if (open.length + unplaced.length > 0) {
    const asked = [...open.flatMap((kind) => kind.tables), ...unplaced];
    const likely = open.every((kind) => kind.likely.length > 0) ? open.flatMap((kind) => kind.likely) : [];
    const of = [...new Set([...open.map(({ kind }) => kind), ...unplaced.map(() => 'users and groups')])].join(' and ');
    return ask(of, asked, likely, without(tables, asked));
  }
  // If no table can be read, choose the first, so that its mapping error explains why.
  return { tables: tables.length > 0 ? tables.map(placed) : all.slice(0, 1) };
}

/** Uses joins to classify the tables that `--table` names but whose names are not recognised. */
function withJoinedCategories(tables: readonly JudgedTable[]): JudgedTable[] {
  if (!tables.some(({ holds }) => holds === 'unknown')) return [...tables];
  const [members] = findMembers(tables).likely;
  const rest = tables.filter((table) => table !== members);
  const categories = {
    half: [members],
    groups: members ? findGroups(rest, members).likely : [],
    users: members ? findUsers(rest, members).likely : [],
  };
  return tables.map((table) => {
    const [holds] = Object.entries(categories).find(([, placed]) => placed.includes(table)) ?? [];
    return table.holds === 'unknown' && holds ? { ...table, holds: holds as TableCategory } : table;
  });
}

/** A child table has its parent's columns, so it also holds users or groups, unless it is known to hold other data. */
function asChildTable(table: JudgedTable, all: readonly JudgedTable[]): JudgedTable {
  const { file, declared, holds } = table;
  if (!declared || (holds !== 'unknown' && holds !== 'other')) return table;
  const parent = all.find(
    (other) =>
      other.file === file &&
      /^(?:users|groups)$/.test(other.holds) &&
      other.declared?.childTables?.includes(declared.name),
  );
  return parent ? { ...table, holds: parent.holds } : table;
}

/** `--table` names a table, or a file in a folder. The tables in such a file are chosen by inference. */
function chooseNamed(
  all: readonly JudgedTable[],
  names: readonly string[],
  settings: InputSettings,
  isExact: boolean,
): ChosenTables {
  const namesFiles = !isExact && names.every((name) => all.some(({ path }) => callsFile(name, path)));
  const choices = names.map((name): ChosenTables => {
    const called = tablesCalled(name, all);
    const inFiles =
      isExact && called.length > 0
        ? []
        : all.filter((table) => callsFile(name, table.path) && !isIgnored(table, settings));
    const isFile = inFiles.length > 1 && !isExact && (namesFiles || called.length === 0);
    if (isFile && !inFiles.every(({ isWholeFile }) => isWholeFile)) return chooseByEvidence(inFiles);
    if (called.length < 2 || !called.some(({ inDatabase }) => inDatabase))
      return { tables: called.length > 0 ? called : inFiles };
    const settled = names.filter((other) => other !== name);
    const of = 'users, groups and members';
    return { tables: [], question: { about: 'tables', of, candidates: namesOf(called), likely: [], settled } };
  });
  const asking = choices.find(({ question }) => question);
  // Naming a table inside one file does not exclude the files that are a single table.
  const files = isExact || namesFiles ? [] : all.filter((table) => table.isWholeFile && !isIgnored(table, settings));
  const further = files.filter((table) => !table.path || table.holdsRecords || wasSavedAsRecords(table));
  const named = [...new Set([...choices.flatMap(({ tables }) => tables), ...further])];
  return asking ?? { tables: withJoinedCategories(named.map((table) => asChildTable(table, all))) };
}

/** `isExact`: the input reads no table that it does not name. */
export function chooseTables(all: readonly JudgedTable[], settings: InputSettings, isExact: boolean): ChosenTables {
  const offered = all.filter((table) => !isIgnored(table, settings));
  const isGiven = all.length === 1 && all[0]?.isWholeFile && !all[0].path;
  if (settings.tables) return chooseNamed(all, settings.tables, settings, isExact && !isGiven);
  if (isGiven) return { tables: offered };
  // Such a config lists the files that it leaves out, and not those that it reads.
  if (settings.byNamesOnly && !all.some(({ inDatabase }) => inDatabase))
    return {
      tables: offered.filter((table) => table.holdsRecords ?? wasSavedAsRecords({ ...table, holds: 'unknown' })),
    };
  return chooseByEvidence(offered);
}
