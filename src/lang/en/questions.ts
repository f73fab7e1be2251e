import type { CountedValue } from '../format.js';
import { quote, showCounts } from './format.js';

export const MOST_NAMES = 30;

export type TableKind = 'users' | 'groups' | 'members';

export interface Column {
  column: string;
  values: CountedValue[];
  comment?: string;
}

function names(all: readonly string[]): string {
  const more = all.length > MOST_NAMES ? ` and ${all.length - MOST_NAMES} more` : '';
  return all.slice(0, MOST_NAMES).map(quote).join(', ') + more;
}

function commenting(comment: string | undefined): string {
  return comment ? `; its comment is "${comment}"` : '';
}

function evidence({ values, comment }: Column): string {
  return (values.length > 0 ? `; it holds ${showCounts(values)}` : '') + commenting(comment);
}

export function kindsOf(kinds: readonly TableKind[]): string {
  return [kinds.slice(0, -1).join(', '), kinds.at(-1)].filter(Boolean).join(' and ');
}

export const questions = {
  column: {
    notAllPeople: (about: Column) =>
      `${quote(about.column)} shows that not every row is a person in a group${evidence(about)}`,
    mayRank: (about: Column) =>
      `${quote(about.column)} may say who owns or runs a group, but it is not clear how${evidence(about)}`,
    splitsGroup: (about: Column & { group: string }) =>
      `${quote(about.column)} seems to end whole groups, but differs between the rows of ${quote(about.group)}${evidence(about)}`,
    mayDateEnd: (about: Column) =>
      `${quote(about.column)} may be filled only when a member or a group has ended${evidence(about)}`,
    partlyKnown: (about: Column) =>
      `${quote(about.column)} marks who has left or what is deleted, but not every value is known${evidence(about)}`,
    mayMarkGone: (about: Column) =>
      `${quote(about.column)} may mark who has left or what is deleted, but it is not clear how${evidence(about)}`,
    unreadRoles: ({ column }: { column: string }) => `${quote(column)} was not read, but may hold roles`,
    unreadPresence: ({ column }: { column: string }) => `${quote(column)} was not read, so every row counts as current`,
  },
  advice: {
    roles: ({ flags, gone }: { flags: string; gone: string }) =>
      `Give ${flags}, where ROLE is owner, admin or member. For a value that marks people who are not in the group, give ${gone} instead.`,
    orIgnore: ({ flag }: { flag: string }) => `Only if it is about something else, give ${flag}.`,
    onlyPeople: ({ flag }: { flag: string }) => `Read only the people, with ${flag}.`,
    readWith: ({ flag }: { flag: string }) => `Read it with ${flag}.`,
    nameStaying: ({ flag }: { flag: string }) =>
      `If it marks members who left, name the values of those who stay with ${flag}.`,
    decide: ({ undecided, flag }: { undecided: string[]; flag: string }) =>
      `Undecided: ${names(undecided)}. Put those that mean gone in the place of VALUE in ${flag}; the others stay.`,
    likelyGone: ({ flag }: { flag: string }) => `Name the values that mean gone, most likely with ${flag}.`,
    goneOrKept: ({ gone, where }: { gone: string; where: string }) =>
      `Name the values that mean gone with ${gone}, or those to read with ${where}.`,
    rolesInCell: ({ column, ignore }: { column: string; ignore: string }) =>
      `If it is the member's rank, say which of its values mean owner, admin or member under "values" for "${column}" in the config file. If not, give ${ignore}.`,
    readOrIgnore: ({ read, ignore }: { read: string; ignore: string }) =>
      `If it matters, give ${read}. If not, give ${ignore}.`,
  },
  ids: {
    missing: ({ fields, columns, table }: { fields: string[]; columns: string[]; table?: string }) =>
      `No column${table === undefined ? '' : ` in the table ${quote(table)}`} gives ${fields.join(' or ')}; the columns are ${names(columns)}`,
    absent: ({ columns }: { columns: string[] }) =>
      `--map names ${columns.map(quote).join(' and ')}, which is not among them.`,
    oneGroup: 'If all are in one group, give --set group_id=ID.',
    nameColumn: ({ flags, isLikely }: { flags: string; isLikely: boolean }) =>
      `Name the column${isLikely ? ', most likely' : ''} with ${flags}.`,
    notMemberships: ({ flag }: { flag: string }) => `If these are not memberships, say ${flag}.`,
    chooseTables: 'Choose the tables to read with --table NAME.',
  },
  key: {
    rivals: ({ field, candidates }: { field: string; candidates: string[] }) =>
      `Both ${candidates.map(quote).join(' and ')} could be ${field}`,
    choose: ({ flags }: { flags: string[] }) => `Choose with ${flags.join(' or ')}.`,
    rename: 'Rename one of them.',
  },
  tables: {
    fileInDoubt: ({ name }: { name: string }) =>
      `${quote(name)} has group and user ids, but its name or its columns suggest that it does not list members`,
    ignoreOrRead: ({ ignore, read }: { ignore: string; read: string }) =>
      `Leave it out with ${ignore}. Only if everyone in it is a member now, give ${read}.`,
    unclear: ({ kinds, candidates }: { kinds: TableKind[]; candidates: string[] }) =>
      `It is not clear which tables hold the ${kindsOf(kinds)}, if any: ${names(candidates)}`,
    nameAll: ({ flags, isLikely }: { flags: string; isLikely: boolean }) =>
      `Name every table to read${isLikely ? ', most likely' : ''} with ${flags}.`,
  },
  codes: {
    unknown: ({
      column,
      field,
      codes,
      comment,
    }: {
      column: string;
      field: string;
      codes: string[];
      comment?: string;
    }) => `${quote(column)} gives ${field} in codes of its own: ${names(codes)}${commenting(comment)}`,
    explain: ({ example, choices }: { example: string; choices: string[] }) =>
      `Give the input "values": ${example} in the config file, with one of ${choices.join(', ')} for each.`,
  },
  setting: {
    nameEncoding: 'Name it with --encoding.',
    zoneAssumed: ({ zone }: { zone: string }) =>
      `Times without a zone are read as ${zone}, and join times cannot be corrected later`,
    nameZone: 'Name the zone with --timezone.',
    dateUnordered: ({ sample }: { sample: string }) =>
      `Nothing shows whether ${quote(sample)} has the day or the month first`,
    nameDateOrder: 'Say which with --date-order dmy or --date-order mdy.',
  },
  strict: {
    unnamed: ({ what, unnamed }: { what: 'column' | 'table'; unnamed: string[] }) =>
      `Under --strict, every ${what} is read or ignored by name, but not ${names(unnamed)}`,
    readOrIgnore: ({ flag, mayList }: { flag: string; mayList: boolean }) =>
      `See what it holds. Then read it with ${flag}${mayList ? ' or under "read"' : ''}, or leave it out with --ignore NAME.`,
  },
};
