import { quote } from './format.js';

function listOf(group: string | undefined): string {
  return group === undefined ? 'a list' : `the members of group ${quote(group)}`;
}

export const json = {
  format: ({ dialects, isOwn }: { dialects: string[]; isOwn: boolean }) =>
    ['json', ...(isOwn ? ['im-migrate export'] : dialects)].join(', '),
  limit: {
    record: ({ size, values }: { size: string; values: number }) =>
      `One record is over the limit of ${size} or ${values} values`,
    splitRecord: "Put a group's id before its members, or write one record per line.",
    value: ({ size }: { size: string }) => `A value is over the limit of ${size}`,
    nesting: ({ levels }: { levels: number }) => `The JSON is nested over ${levels} levels deep`,
    idTooLate: 'A long list comes before the id of its group',
    putIdFirst: "Put a group's id before its members.",
  },
  syntax: {
    endsInValue: 'The JSON ends in the middle of a value',
    endsInContainer: ({ kind, line }: { kind: 'array' | 'object'; line: number }) =>
      `The JSON ends in the middle of the ${kind} from line ${line}`,
    openString: 'A string is not closed on its line, or holds a control character',
    badEscape: ({ text }: { text: string }) => `The string ${quote(text)} has an invalid backslash escape`,
    unexpected: ({ expected, found }: { expected: 'value' | 'key' | 'colon' | 'comma'; found: string }) =>
      `Expected a ${expected}, but found ${quote(found)}`,
    atColumn: ({ fault, column }: { fault: string; column: number }) => `${fault} (column ${column})`,
  },
  page: {
    short: ({ records, total, group }: { records: number; total: number; group?: string }) =>
      `Only ${records} of ${total} records of ${listOf(group)} are in the input`,
    missing: ({ which, group }: { which: 'first' | 'last' | 'some'; group?: string }) =>
      `${which === 'some' ? 'A' : `The ${which}`} page of ${listOf(group)} is missing`,
  },
  cell: {
    booleanId: ({ value }: { value: boolean }) => `${value} cannot be an id`,
    notAList: ({ field }: { field: string }) => `${field} is not a list`,
    leaveOut: ({ field }: { field: string }) => `Leave it out with --map ${field}=-.`,
    notOneValue: ({ field, isList }: { field: string; isList: boolean }) =>
      `${field} is ${isList ? 'a list' : 'an object'}, not one value`,
    nameInner: ({ field }: { field: string }) => `Name the value inside it, as in --map ${field}=key.inner.`,
  },
  unread: {
    value: ({ cause }: { cause: string }) => `A value was not read. ${cause}`,
    content: ({ path, cause }: { path: string; cause: string }) =>
      `Content under ${quote(path)} was not read. ${cause}`,
    entry: ({ key }: { key: string }) => `The value under "${key}" is not a list or a record`,
    noMembers: ({ key }: { key: string }) => `${quote(key)} was not read: it seems to hold no members`,
    directChat: 'A one-to-one chat with no id was not read',
  },
  bareValues: 'Some plain values do not belong to any group',
  setGroup: 'If they are the members of one group, give --set group_id=ID.',
  tableTakenForGroup: ({ path }: { path: string }) =>
    `${quote(path)} was read as a group, but the rest of the file shows that it is a table`,
  failedReply: ({ failure }: { failure: string }) => `The saved reply reports a failure: ${failure}`,
  tooManyKeys: ({ most }: { most: number }) => `An object with over ${most} keys is not read as a record`,
  keyTwice: ({ key }: { key: string }) => `An object has the key "${key}" twice`,
  removeKey: 'Remove one of the two.',
  sameChannelId: ({ first, second }: { first: string; second: string }) =>
    `The channels ${quote(first)} and ${quote(second)} have the same id`,
  prefixType: 'Put the type before each id, with --map group_id=cid.',
};
