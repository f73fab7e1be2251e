import type { CountedValue } from '../format.js';
import { andList, plural, quote, showCounts } from './format.js';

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
  return andList(kinds);
}

export const questions = {
  column: {
    notAllPeople: (about: ColumnValues) =>
      `${quote(about.column)} shows that not every row is a person in a group${evidence(about)}`,
    mayRank: (about: ColumnValues) =>
      `${quote(about.column)} may show who is an owner or an admin, but its values are not clear${evidence(about)}`,
    splitsGroup: (about: ColumnValues & { group: string }) =>
      `${quote(about.column)} seems to mark dissolved groups, but its value differs between the rows of ${quote(about.group)}${evidence(about)}`,
    mayDateEnd: (about: ColumnValues) =>
      `${quote(about.column)} may be filled only when a member has left or a group is dissolved${evidence(about)}`,
    partlyKnown: (about: ColumnValues) =>
      `${quote(about.column)} marks rows as left, dissolved or deleted, but not every value is known${evidence(about)}`,
    mayMarkGone: (about: ColumnValues) =>
      `${quote(about.column)} may mark rows as left, dissolved or deleted, but its values are not clear${evidence(about)}`,
    mayMarkDirect: (about: ColumnValues) =>
      `${quote(about.column)} seems to separate one-to-one chats from groups${evidence(about)}`,
    noneGives: ({ field }: { field: string }) => `No column was found for ${field}`,
    unreadRoles: ({ column }: { column: string }) => `${quote(column)} was not read, but may hold roles`,
    unreadPresence: ({ column }: { column: string }) => `${quote(column)} was not read, so every row counts as current`,
  },
  advice: {
    roles: ({ flags, gone }: { flags: string; gone: string }) =>
      `Give ${flags}, where ROLE is owner, admin or member. For a value that marks people who are not in the group, give ${gone} instead.`,
    likely: ({ flags }: { flags: string }) => `The likely answer is ${flags}.`,
    orKeepNameless: ({ flag }: { flag: string }) => `Use ${flag} only if they are groups with no name.`,
    leaveOutChats: ({ flag }: { flag: string }) => `Leave the one-to-one chats out with ${flag}.`,
    orIgnore: ({ flag }: { flag: string }) => `Use ${flag} only if the column means something else.`,
    onlyPeople: ({ flag }: { flag: string }) => `Read only the rows of users, with ${flag}.`,
    readWith: ({ flag }: { flag: string }) => `Read it with ${flag}.`,
    nameStaying: ({ flag }: { flag: string }) =>
      `If it marks members who left, list the values for current members with ${flag}.`,
    decide: ({ undecided, flag }: { undecided: string[]; flag: string }) =>
      `Unclear values: ${names(undecided)}. In ${flag}, replace VALUE with those that mean left, dissolved or deleted. Rows with other values are kept.`,
    likelyGone: ({ flag }: { flag: string }) =>
      `List the values that mean left, dissolved or deleted, most likely with ${flag}.`,
    goneOrKept: ({ gone, where }: { gone: string; where: string }) =>
      `List the values that mean left, dissolved or deleted with ${gone}, or the values to keep with ${where}.`,
    readOrIgnore: ({ read, ignore }: { read: string; ignore: string }) =>
      `If it matters, give ${read}. If not, give ${ignore}.`,
  },
  audit: {
    noOwners: ({ column, comment, lacksOwners }: { column: string; comment?: string; lacksOwners: boolean }) =>
      `${lacksOwners ? 'Most groups have no owner' : 'The creator was read as the owner'}, but ${quote(column)} is not read and may hold the ${lacksOwners ? 'owner' : 'real owner'}${commenting(comment)}`,
    mayListAdmins: ({ column }: { column: string }) =>
      `${quote(column)} may be a count of admins, or the id of each group's admin`,
    ownersElsewhere: ({ column, table }: { column: string; table: string }) =>
      `${quote(column)} was read as the owner, but its foreign key refers to ${quote(table)}, not to the users table. Use a "query" to join the tables`,
    ownersAreNoUsers: ({ column }: { column: string }) =>
      `${quote(column)} was read as the owner, but none of its values is a user's id`,
    noUserMatches: ({ table, column }: { table: string; column: string }) =>
      `No member matches a user: the member ids are not in ${quote(column)} of ${quote(table)}, so people may get two accounts`,
    strangers: ({ example, table }: { example: string; table: string }) =>
      `Some members, such as ${quote(example)}, have no row in ${quote(table)}. They get an account with no profile`,
    joinUsers: 'If their accounts were erased, read the members through a "query" that joins them to the users.',
    notPairs: ({ column }: { column: string }) =>
      `${quote(column)} seems to mark one-to-one chats, but most of those have more than two members`,
    mostGone: (about: ColumnValues & { gone: number; rows: number; owners: number }) =>
      `Going by its name, ${quote(about.column)} marks ${about.gone} of ${about.rows} rows as left, dissolved or deleted${about.owners > 0 ? ', including most owners' : ''}${evidence(about)}`,
    mayMute: ({ column, comment }: { column: string; comment?: string }) =>
      `${quote(column)} may show who is muted, but it is not read${commenting(comment)}`,
    aliasTwice: ({ column, value }: { column: string; value: string }) =>
      `Two users have ${quote(value)} in ${quote(column)}, so that column cannot identify a member`,
    makeAliasUnique: 'Change one of the two in the source, or join the tables with a "query".',
    reviewConfig: 'This does not stop the run. To review the config, run: im-migrate init --force',
  },
  evidence: {
    holdsMembers: ({ hits, groups }: { hits: number; groups: number }) =>
      `In ${hits} of ${plural(groups, 'group')}, its value is one of that group's members.`,
    holdsUsers: 'Its name or its comment says so, and its values are user ids.',
    ownersAreIn: 'Its value is "no" for every owner, so it cannot show who is in a group.',
    noUsers: 'None of its values is a user or a member.',
    pairs: ({ chats }: { chats: number }) =>
      `It marks ${plural(chats, 'chat')} of two people, while the other groups are larger.`,
    aboutMuting: 'Its name or its comment is about muting.',
    futureTimes: 'It holds zeros and future times, which is typical of mute end times.',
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
    tableName: 'Tables with such a name or such columns usually list people who are not members.',
    tables: 'The names, the rows and the ids of the tables point to one choice.',
  },
  ids: {
    missing: ({ fields, columns, table }: { fields: string[]; columns: string[]; table?: string }) =>
      `No column${table === undefined ? '' : ` in the table ${quote(table)}`} gives ${fields.join(' or ')}; the columns are ${names(columns)}`,
    absent: ({ columns }: { columns: string[] }) =>
      `--map names ${columns.map(quote).join(' and ')}, which is not one of these columns.`,
    oneGroup: 'If all are in one group, give --set group_id=ID.',
    nameColumn: ({ flags, isLikely }: { flags: string; isLikely: boolean }) =>
      `Name the column${isLikely ? ', most likely' : ''} with ${flags}.`,
    notMemberships: ({ flag }: { flag: string }) => `If these are not memberships, use ${flag}.`,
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
      `Leave it out with ${ignore}. Use ${read} only if everyone in it is a current member.`,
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
    }) => `${quote(column)} gives ${field} as unknown codes: ${names(codes)}${commenting(comment)}`,
    explain: ({ example, choices }: { example: string; choices: string[] }) =>
      `In the config file, add "values": ${example} to the input, and replace each ... with one of ${choices.join(', ')}.`,
  },
  setting: {
    nameEncoding: 'Name it with --encoding.',
    zoneAssumed: ({ zone }: { zone: string }) =>
      `Times without a time zone are read as ${zone}, and join times cannot be corrected later`,
    nameZone: 'Set the time zone with --timezone.',
    dateUnordered: ({ sample }: { sample: string }) =>
      `It is not clear whether ${quote(sample)} has the day or the month first`,
    nameDateOrder: 'Set the order with --date-order dmy or --date-order mdy.',
  },
  newCode: ({ column, value }: { column: string; value?: string }) =>
    `"${column}" has ${value === undefined ? 'a value' : `the value ${quote(value)}`} that is not understood`,
  newColumn: ({ column, field }: { column: string; field?: string }) =>
    `The column "${column}" is new, and is ${field ? `read as ${field}` : 'not read'}`,
  strict: {
    unnamed: ({ what, unnamed }: { what: 'column' | 'table'; unnamed: string[] }) =>
      `Under --strict, every ${what} must be read or ignored by name. Not named: ${names(unnamed)}`,
    addToConfig:
      'Check what it holds. Then add it to "table" in an input of the config, or leave it out with --ignore NAME.',
    readOrIgnore: ({ flag, mayList }: { flag: string; mayList: boolean }) =>
      `Check what it holds. Then read it with ${flag}${mayList ? ' or under "read"' : ''}, or leave it out with --ignore NAME.`,
  },
};
