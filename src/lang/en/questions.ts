import type { CountedValue } from '../format.js';
import { plural, quote, showCounts } from './format.js';

export const MOST_NAMES = 30;

export type TableContents = 'users' | 'groups' | 'members';

export interface ColumnValues {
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

function evidence({ values, comment }: ColumnValues): string {
  return (values.length > 0 ? `; it holds ${showCounts(values)}` : '') + commenting(comment);
}

export function kindsOf(kinds: readonly TableContents[]): string {
  return [kinds.slice(0, -1).join(', '), kinds.at(-1)].filter(Boolean).join(' and ');
}

export const questions = {
  column: {
    notAllPeople: (about: ColumnValues) =>
      `${quote(about.column)} shows that not every row is a person in a group${evidence(about)}`,
    mayRank: (about: ColumnValues) =>
      `${quote(about.column)} may say who owns or runs a group, but it is not clear how${evidence(about)}`,
    splitsGroup: (about: ColumnValues & { group: string }) =>
      `${quote(about.column)} seems to end whole groups, but differs between the rows of ${quote(about.group)}${evidence(about)}`,
    mayDateEnd: (about: ColumnValues) =>
      `${quote(about.column)} may be filled only when a member or a group has ended${evidence(about)}`,
    partlyKnown: (about: ColumnValues) =>
      `${quote(about.column)} marks who has left or what is deleted, but not every value is known${evidence(about)}`,
    mayMarkGone: (about: ColumnValues) =>
      `${quote(about.column)} may mark who has left or what is deleted, but it is not clear how${evidence(about)}`,
    mayMarkDirect: (about: ColumnValues) =>
      `${quote(about.column)} seems to tell one-to-one chats from groups${evidence(about)}`,
    noneGives: ({ field }: { field: string }) => `No column is known to give ${field}`,
    unreadRoles: ({ column }: { column: string }) => `${quote(column)} was not read, but may hold roles`,
    unreadPresence: ({ column }: { column: string }) => `${quote(column)} was not read, so every row counts as current`,
  },
  advice: {
    roles: ({ flags, gone }: { flags: string; gone: string }) =>
      `Give ${flags}, where ROLE is owner, admin or member. For a value that marks people who are not in the group, give ${gone} instead.`,
    likely: ({ flags }: { flags: string }) => `The likely answer is ${flags}.`,
    orKeepNameless: ({ flag }: { flag: string }) => `Only if they are groups with no name, give ${flag}.`,
    leaveOutChats: ({ flag }: { flag: string }) => `Leave the one-to-one chats out with ${flag}.`,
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
    readOrIgnore: ({ read, ignore }: { read: string; ignore: string }) =>
      `If it matters, give ${read}. If not, give ${ignore}.`,
  },
  audit: {
    noOwners: ({ column, comment, lacksOwners }: { column: string; comment?: string; lacksOwners: boolean }) =>
      `${lacksOwners ? 'Most groups have no owner' : 'The creator was read as the owner'}, but ${quote(column)} may name ${lacksOwners ? 'one' : 'the real owner'}, and it is not read${commenting(comment)}`,
    mayListAdmins: ({ column }: { column: string }) =>
      `${quote(column)} may be a count of admins, or the id of each group's admin`,
    ownersElsewhere: ({ column, table }: { column: string; table: string }) =>
      `${quote(column)} was read as the owner, but its foreign key points at ${quote(table)} and not at the users. A "query" can join the two`,
    ownersAreNoUsers: ({ column }: { column: string }) =>
      `${quote(column)} was read as the owner, but none of its values is a user's id`,
    noUserMatches: ({ table, column }: { table: string; column: string }) =>
      `No member is among the users: their ids are not in ${quote(column)} of ${quote(table)}, so people may get two accounts`,
    strangers: ({ example, table }: { example: string; table: string }) =>
      `Some members, such as ${quote(example)}, have no row in ${quote(table)}. They get an account with no profile`,
    joinUsers: 'If their accounts were erased, read the members through a "query" that joins them to the users.',
    notPairs: ({ column }: { column: string }) =>
      `${quote(column)} seems to mark one-to-one chats, but most of those have more than two members`,
    mostGone: (about: ColumnValues & { gone: number; rows: number; owners: number }) =>
      `By its name, ${quote(about.column)} marks ${about.gone} of ${about.rows} rows as gone${about.owners > 0 ? ', and among them most owners' : ''}${evidence(about)}`,
    mayMute: ({ column, comment }: { column: string; comment?: string }) =>
      `${quote(column)} may say who is muted, and it is not read${commenting(comment)}`,
    aliasTwice: ({ column, value }: { column: string; value: string }) =>
      `Two users have ${quote(value)} in ${quote(column)}, so it does not tell who a member is`,
    makeAliasUnique: 'Change one of the two in the source, or join the tables with a "query".',
    reviewConfig: 'This stops no run. To review the config, run: im-migrate init --force',
  },
  evidence: {
    holdsMembers: ({ hits, groups }: { hits: number; groups: number }) =>
      `In ${hits} of ${plural(groups, 'group')}, its value is one of that group's members.`,
    holdsUsers: 'Its name or its comment says so, and its values are user ids.',
    ownersAreIn: 'It says no for every owner, so it cannot be about who is in a group.',
    noUsers: 'None of its values is a user or a member.',
    pairs: ({ chats }: { chats: number }) =>
      `It sets apart ${plural(chats, 'chat')} of two people, while the other groups are larger.`,
    aboutMuting: 'Its name or its comment is about muting.',
    futureTimes: 'It holds times in the future beside zeros, as the end of a mute does.',
    joins: ({ column, key }: { column: string; key: string }) =>
      `The values of ${quote(column)} are found in ${quote(key)}.`,
    isKey: ({ column }: { column: string }) => `${quote(column)} is the table's key.`,
    fits: ({ column, field }: { column: string; field: string }) =>
      `The name and the values of ${quote(column)} fit ${field} best.`,
    labels: ({ labels }: { labels: string[][] }) =>
      `The schema explains its codes: ${labels.map((pair) => pair.join(' = ')).join(', ')}.`,
    spread: ({ owners, commonest }: { owners?: string; commonest?: string }) =>
      [
        owners !== undefined && `Only the owner of each group has ${quote(owners)}.`,
        commonest !== undefined && `Most members have ${quote(commonest)}.`,
      ]
        .filter(Boolean)
        .join(' '),
    words: 'Its name and its values point to one answer.',
    sometimesFilled: 'Its name is about leaving, and only some rows have a value.',
    tableName: 'Tables with such a name or such columns usually list other people than members.',
    tables: 'The names, the rows and the ids of the tables point to one choice.',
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
    chooseOrIgnore: ({ flags, ignore }: { flags: string[]; ignore: string }) =>
      `Check that the members and the users are from the same system. Then name the users' id with ${flags.join(' or ')}, or leave the users out with ${ignore}.`,
    rename: 'Rename one of them.',
  },
  tables: {
    fileInDoubt: ({ name }: { name: string }) =>
      `${quote(name)} has group and user ids, but its name or its columns suggest that it does not list members`,
    ignoreOrRead: ({ ignore, read }: { ignore: string; read: string }) =>
      `Leave it out with ${ignore}. Only if everyone in it is a member now, give ${read}.`,
    unclear: ({ kinds, candidates }: { kinds: TableContents[]; candidates: string[] }) =>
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
  newCode: ({ column, value }: { column: string; value?: string }) =>
    `"${column}" has ${value === undefined ? 'a value' : `the value ${quote(value)}`} that is not understood`,
  newColumn: ({ column, field }: { column: string; field?: string }) =>
    `The column "${column}" is new, and is ${field ? `read as ${field}` : 'not read'}`,
  strict: {
    unnamed: ({ what, unnamed }: { what: 'column' | 'table'; unnamed: string[] }) =>
      `Under --strict, every ${what} is read or ignored by name, but not ${names(unnamed)}`,
    addToConfig:
      'See what it holds. Then add it to "table" in an input of the config, or leave it out with --ignore NAME.',
    readOrIgnore: ({ flag, mayList }: { flag: string; mayList: boolean }) =>
      `See what it holds. Then read it with ${flag}${mayList ? ' or under "read"' : ''}, or leave it out with --ignore NAME.`,
  },
};
