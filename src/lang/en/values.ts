import { count, plural, quote } from './format.js';

export const values = {
  id: {
    tooLong: ({ text, most }: { text: string; most: number }) => `${quote(text)} is over ${most} characters long`,
    rewritten: ({ text }: { text: string }) => `${quote(text)} is an id that a spreadsheet has rewritten`,
    float: ({ text }: { text: string }) =>
      `${quote(text)} is a floating-point number, which may have lost digits of the id`,
    selectExact: 'Read the ids from a column of integers or text. A FLOAT, DOUBLE or REAL cannot hold a long id.',
    impossible: ({ text }: { text: string }) => `${quote(text)} cannot be an id`,
    several: ({ text }: { text: string }) => `${quote(text)} holds several ids`,
    mapGroups: 'Read a column of such lists with --map groups=COLUMN.',
    mapMembers: 'Read a column of such lists with --map members=COLUMN, or with admins= or owners=.',
    missing: ({ field }: { field: string }) => `The record has no ${field}`,
  },
  suspectId: {
    noValue: ({ id }: { id: string }) => `${quote(id)} looks like what a program writes for a missing value`,
    rounded: ({ id }: { id: string }) =>
      `${quote(id)} has only zeros after 15 digits, as a spreadsheet leaves a long number`,
    formatted: ({ id }: { id: string }) => `${quote(id)} looks like a number that was retyped or formatted`,
    date: ({ id }: { id: string }) => `${quote(id)} looks like an id that a spreadsheet took for a date`,
    list: ({ id }: { id: string }) =>
      `${quote(id)} looks like a list; a column of lists is read with --map members=COLUMN`,
  },
  list: {
    notPlain: ({ text }: { text: string }) => `${quote(text)} is not a whole list of plain ids`,
    idsAlone: 'List the ids alone, as in a;b;c.',
    oddlyJoined: ({ text }: { text: string }) => `${quote(text)} may hold several ids`,
    separate: 'Put ; between the ids, or write them as ["a","b"].',
    splitAtSpaces: ({ text, column, ids }: { text: string; column: string; ids: number }) =>
      `${quote(text)} in "${column}" was read as ${ids} ids`,
    keepSpaces: 'If an id holds a space, put ; between the ids.',
  },
  time: {
    unknownForm: ({ text }: { text: string }) => `${quote(text)} is not a time in any known form`,
    rounded: ({ text }: { text: string }) => `${quote(text)} is a time that a spreadsheet has rounded`,
    duration: ({ text }: { text: string }) => `${quote(text)} looks like a duration, not the time when a mute ends`,
    tooSmall: ({ text }: { text: string }) => `${quote(text)} is too small for Unix seconds, and is not a day number`,
    tooLarge: ({ text }: { text: string }) => `${quote(text)} is too large for a time`,
    before1970: ({ text }: { text: string }) => `${quote(text)} is before 1970`,
    noSuchDay: ({ text }: { text: string }) => `${quote(text)} is not a day of the calendar`,
    noSuchDayInOrder: ({ text, isDayFirst }: { text: string; isDayFirst: boolean }) =>
      `${quote(text)} is not a day of the calendar with the ${isDayFirst ? 'day' : 'month'} first, as its column is read`,
    unordered: ({ text }: { text: string }) =>
      `Nothing in the column shows whether ${quote(text)} has the day or the month first`,
    muteCode: ({ text }: { text: string }) => `${quote(text)} is neither yes, no nor the time when a mute ends`,
    explainMuteCodes:
      'Say what the codes mean in the config file, as in "values": {"COLUMN": {"1": "yes", "2": "no"}}.',
  },
  role: {
    number: ({ text }: { text: string }) => `The role ${text} is a number, and systems disagree on those`,
    unknown: ({ text }: { text: string }) => `The role ${quote(text)} is not known`,
    mayBeNone: ({ column }: { column: string }) => `If "${column}" is no role, say --map role=-.`,
  },
  field: {
    tooLong: ({ field, limit }: { field: string; limit: string }) =>
      `A value of ${field} is over the limit of ${limit}`,
    garbled: ({ field, text }: { field: string; text: string }) => `${field} ${quote(text)} looks garbled`,
    undoDoubleEncoding: ({ text }: { text: string }) =>
      `It is UTF-8 text that was stored as latin1. Give --encoding utf8-in-latin1 to read it as ${quote(text)}.`,
    notJson: ({ text, key }: { text: string; key: string }) =>
      `${quote(text)} is not a JSON object, so its key ${quote(key)} cannot be read`,
    notWhole: ({ field, text }: { field: string; text: string }) => `${field} ${quote(text)} is not a whole number`,
    unknownWord: ({ field, text }: { field: string; text: string }) => `${field} ${quote(text)} is not known`,
    writeOneOf: ({ field, choices }: { field: string; choices: string[] }) =>
      `Write one of ${choices.join(', ')}, or leave the column out with --map ${field}=-.`,
    vendorNumbers:
      'A vendor\'s own numbers are read with --from netease or --from iflytek, and others through "values" in the config file.',
    notVisibility: ({ text, column }: { text: string; column: string }) =>
      `${quote(text)} in "${column}" is neither private nor public`,
  },
  record: {
    unknownKind: ({ text, column }: { text: string; column: string }) =>
      `${quote(text)} in "${column}" is not user, group or member`,
    correctCell: 'Correct that cell.',
    groupAlone: 'A row with no user_id was read as a group alone',
    deactivated: ({ user }: { user: string }) => `${quote(user)} is deactivated`,
    dissolvedOrLeft: ({ group }: { group: string }) =>
      `Group ${quote(group)} is dissolved, or the user who made the dump has left it`,
    leftByDumper: ({ group }: { group: string }) =>
      `Group ${quote(group)} was left by the user who made the dump, so it may have changed since`,
    shortOfTotal: ({ total, rows }: { total: number; rows: number }) =>
      `The source states a total of ${total}, and ${rows} are here`,
    onePage: ({ page, pages }: { page: number; pages: number }) =>
      `This is ${page > 0 ? `page ${page}` : 'one page'} of ${pages > 0 ? pages : 'several'}, and not all the others are known to be here`,
    filtered: ({ rows }: { rows: number }) => `--where left out ${plural(rows, 'row')}`,
    none: 'No user, group or membership was found here',
  },
  repeated: ({ message, more }: { message: string; more: number }) => `${message} (and ${count(more)} more like it)`,
};
