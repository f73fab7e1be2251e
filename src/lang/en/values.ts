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
    mapGroups: 'If the column holds lists of groups, read it with --map groups=COLUMN.',
    mapMembers: 'If the column holds lists of users, read it with --map members=COLUMN, or with admins= or owners=.',
    missing: ({ field }: { field: string }) => `The record has no ${field}`,
  },
  suspectId: {
    noValue: ({ id }: { id: string }) => `${quote(id)} looks like a placeholder for a missing value`,
    rounded: ({ id }: { id: string }) =>
      `${quote(id)} has only zeros after 15 digits, so a spreadsheet may have rounded it`,
    formatted: ({ id }: { id: string }) => `${quote(id)} looks like a number that was retyped or formatted`,
    date: ({ id }: { id: string }) => `${quote(id)} looks like an id that a spreadsheet turned into a date`,
    list: ({ id }: { id: string }) =>
      `${quote(id)} looks like a list; to read a column of lists, use --map members=COLUMN`,
  },
  list: {
    notPlain: ({ text }: { text: string }) => `${quote(text)} is not a complete list that contains only ids`,
    idsAlone: 'List only the ids, as in a;b;c.',
    oddlyJoined: ({ text }: { text: string }) => `${quote(text)} may hold several ids`,
    separate: 'Put ; between the ids, or write them as ["a","b"].',
    splitAtSpaces: ({ text, column, ids }: { text: string; column: string; ids: number }) =>
      `${quote(text)} in "${column}" was read as ${ids} ids`,
    keepSpaces: 'If an id holds a space, put ; between the ids.',
  },
  time: {
    unknownForm: ({ text }: { text: string }) => `${quote(text)} is not in a known time format`,
    rounded: ({ text }: { text: string }) => `${quote(text)} is a time that a spreadsheet has rounded`,
    duration: ({ text }: { text: string }) => `${quote(text)} looks like a duration, not the time when a mute ends`,
    tooSmall: ({ text }: { text: string }) =>
      `${quote(text)} is too small for Unix seconds, and is not a spreadsheet date number`,
    tooLarge: ({ text }: { text: string }) => `${quote(text)} is too large for a time`,
    before1970: ({ text }: { text: string }) => `${quote(text)} is before 1970`,
    noSuchDay: ({ text }: { text: string }) => `${quote(text)} is not a valid date`,
    noSuchDayInOrder: ({ text, isDayFirst }: { text: string; isDayFirst: boolean }) =>
      `${quote(text)} is not a valid date: its column is read with the ${isDayFirst ? 'day' : 'month'} first`,
    unordered: ({ text }: { text: string }) =>
      `The column does not show whether ${quote(text)} has the day or the month first`,
    muteCode: ({ text }: { text: string }) => `${quote(text)} is not yes, no or the time when a mute ends`,
    explainMuteCodes:
      'Say what the codes mean in the config file, as in "values": {"COLUMN": {"1": "yes", "2": "no"}}.',
  },
  role: {
    number: ({ text }: { text: string }) => `The role ${text} is a number, and role numbers differ between systems`,
    unknown: ({ text }: { text: string }) => `The role ${quote(text)} is not known`,
    mayBeNone: ({ column }: { column: string }) => `If "${column}" does not hold roles, use --map role=-.`,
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
      'For the number codes of a vendor, use --from netease or --from iflytek. Define other codes under "values" in the config file.',
    notVisibility: ({ text, column }: { text: string; column: string }) =>
      `${quote(text)} in "${column}" is neither private nor public`,
  },
  record: {
    unknownKind: ({ text, column }: { text: string; column: string }) =>
      `${quote(text)} in "${column}" is not user, group or member`,
    correctCell: 'Correct that cell.',
    groupAlone: 'A row with no user_id was read as a group, not as a membership',
    deactivated: ({ user }: { user: string }) => `${quote(user)} is deactivated`,
    dissolvedOrLeft: ({ group }: { group: string }) =>
      `Group ${quote(group)} is dissolved, or the user who made the dump has left it`,
    leftByDumper: ({ group }: { group: string }) =>
      `The user who made the dump has left group ${quote(group)}, so its data may be out of date`,
    shortOfTotal: ({ total, rows }: { total: number; rows: number }) =>
      `The source states a total of ${plural(total, 'record')}, but the input has ${count(rows)}`,
    onePage: ({ page, pages }: { page: number; pages: number }) =>
      `This is ${page > 0 ? `page ${page}` : 'one page'} of ${pages > 0 ? pages : 'several'}, and other pages may be missing`,
    filtered: ({ rows }: { rows: number }) => `--where left out ${plural(rows, 'row')}`,
    none: 'No user, group or membership was found here',
  },
  repeated: ({ message, more }: { message: string; more: number }) => `${message} (and ${count(more)} more like it)`,
};
