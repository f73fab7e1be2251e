type Named = 'column' | 'table';

export const columns = {
  note: {
    groupTypes: 'its values are group types',
    onlyRole: 'no other column gives the role',
    onlyOwner: 'no other column gives the owner',
    ofMember: 'it describes the member, not the group',
    differsInGroup: 'it differs within a group',
    sameInGroup: "it is the same for all members of a group, but differs between a user's groups",
    byComment: 'its comment says so',
    declaresRoles: 'its declared values are roles',
    foreignKey: 'a foreign key says so',
    pictures: 'its values are picture URLs',
    nameCard: 'the name within the group',
    neteaseCapacity: "NetEase's word for the capacity",
  },
  doubt: {
    mayListMembers: ({ column }: { column: string }) => `"${column}" was not read: it is a list, perhaps of members`,
    notMembership: ({ column }: { column: string }) =>
      `"${column}" was not read as a membership, because another table lists the members`,
    seemsCount: ({ column }: { column: string }) => `"${column}" was not read as a list of ids: it seems to be a count`,
    mayBeGroupType: ({ column }: { column: string }) => `"${column}" was not read: it may be the group's type`,
    differsInGroup: ({ column }: { column: string }) => `"${column}" was not read: it differs within a group`,
    mayBeJoinTime: ({ column }: { column: string }) =>
      `"${column}" was read as the group's creation time, but may be the join time`,
    mayBeNameCard: ({ column }: { column: string }) => `"${column}" was not read: it may be the name within the group`,
    userOrGroup: ({ column }: { column: string }) => `"${column}" was not read: it may describe the user or the group`,
  },
  sayWhatItIs: ({ flags }: { flags: string[] }) => `Specify its meaning with ${flags.join(' or ')}.`,
  listsObjects: ({ column }: { column: string }) => `"${column}" was not read: it is a list of objects`,
  oneCode: ({ column, code }: { column: string; code: string }) =>
    `"${column}" was not read: it is ${code} in every row, and the meaning of such numbers differs between systems`,
  explainCode: 'Define its meaning under "values" in the config file, or use --from VENDOR.',
  firstWasRead: ({ clash }: { clash: string }) => `${clash}; the first was read`,
  option: {
    notAField: ({ option, name }: { option: string; name: string }) =>
      `${option} names "${name}", which is not a field`,
    notAFieldOfInput: ({ option, path, name }: { option: 'map' | 'set'; path: string; name: string }) =>
      `The ${option === 'map' ? 'map' : '"set"'} of ${path} names "${name}", which is not a field`,
    fieldFirst: ({ field, column }: { field: string; column: string }) =>
      `The field comes first: --map ${field}=${column}`,
    fields: ({ fields }: { fields: readonly string[] }) => `The fields are: ${fields.join(', ')}.`,
    namedTwice: ({ name }: { name: string }) => `--columns names ${name} twice`,
    skipColumn: 'Skip a column with -.',
    unknownEncoding: ({ label }: { label: string }) => `--encoding "${label}" is not known`,
    encodings: 'Use a name such as utf-8, utf-16le, gb18030, big5, shift_jis or windows-1252.',
    unknownZone: ({ zone }: { zone: string }) => `--timezone "${zone}" is not known`,
    zones: 'Use a name such as Asia/Shanghai or UTC, or an offset such as +08:00.',
    notFound: ({ flag, what }: { flag: string; what: Named }) => `${flag} names a ${what} that is not in any input`,
    valuesNotFound: ({ column }: { column: string }) =>
      `"values" names the column ${column}, which is not in any input`,
    found: ({ what, names }: { what: Named; names: string[] }) => `The ${what}s are: ${names.join(', ')}.`,
    noneNamed: ({ what }: { what: Named }) => `Remove the option: no input has named ${what}s.`,
  },
  input: {
    stdinTwice: 'Standard input can be read only once',
    giveStdinOnce: 'Give - once.',
    empty: 'The file is empty',
    markup: 'This is an XML or HTML document',
    nestedZip: 'This is a zip within a zip',
    unpack: 'Unpack it first.',
    noPath: 'An input has no "path"',
    givePath: 'Add a "path", or read from a server with --from mysql or postgres.',
  },
};
