import { listed, type SomeNames } from './files.js';
import { quote } from './format.js';

type Complaint =
  | 'closed'
  | 'noTls'
  | 'handshake'
  | 'untrusted'
  | 'expired'
  | 'otherHost'
  | 'noPassword'
  | 'corrupt'
  | 'notDatabase'
  | 'locked';

/** What was being read. */
export type DatabasePart = 'file' | 'tables' | 'query' | { table: string };

function named(part: DatabasePart): string {
  return typeof part === 'string' ? `the ${part}` : `the table ${quote(part.table)}`;
}

export const databases = {
  copyFailed: ({ folder, cause }: { folder: string; cause: string }) =>
    `A temporary copy cannot be made in ${folder}: ${cause}`,
  freeSpace: 'Free some space there, set TMPDIR to another folder, or give an unpacked file.',
  table: {
    nameOneOf: ({ names }: { names: SomeNames }) => `Name one of ${listed(names)}.`,
    ambiguous: ({ name }: { name: string }) => `Several tables are called ${quote(name)}`,
    missing: ({ name }: { name: string }) => `There is no table ${quote(name)}`,
    noneAtAll: 'No table at all can be seen here.',
    checkName: 'Check the name of the table.',
    missingColumn: ({ table, name }: { table: string; name: string }) =>
      `The table ${quote(table)} has no column ${quote(name)}`,
    none: 'No table can be seen here',
    checkDatabase: 'Check that it is the right database.',
    vanished: ({ tables }: { tables: readonly string[] }) =>
      `The last run read tables that are no longer visible in the database: ${tables.map((name) => `"${name}"`).join(', ')}`,
    restoreOrName:
      'Check that the database user (for a dump, the user who makes it) can still read them. If they were removed on purpose, name the tables to read with --table NAME.',
    tooManyNames: ({ given, columns }: { given: number; columns: number }) =>
      `--columns names ${given} columns, but the table has only ${columns}`,
    nameFewer: 'Remove the extra names from --columns.',
    noSnapshot: ({ engine }: { engine: string }) =>
      `The table uses ${engine}, which does not support snapshots, so its rows are from a later time than those of the other tables`,
    hiddenColumns:
      'This database user can read only some columns of the table, and a hidden column may show who has left',
    grantOrQuery:
      'Grant SELECT on the whole table. If no hidden column matters, read the others through a "query" in the config file, or a view.',
    noSnapshotBehind:
      'This input uses a table that does not support snapshots (such as MyISAM, Aria or MEMORY), so its rows are from a later time than those of the other tables',
    convertEngine: 'Convert that table to InnoDB, or read it while nothing writes to it.',
    materialized: ({ table }: { table: string }) =>
      `${quote(table)} is a materialized view, so its rows are as old as its last refresh`,
    refresh: 'Refresh it before each run, or read the tables that it is made from.',
    foreign: ({ table }: { table: string }) =>
      `${quote(table)} is a foreign table, so its rows are stored elsewhere and are not in the same snapshot as the other tables`,
    readAtHome: 'Read it where it is stored, or while nothing writes to it.',
  },
  heirs: {
    unread: ({ table, heirs }: { table: string; heirs: SomeNames }) =>
      `Tables that inherit from ${quote(table)} are not read: ${listed(heirs)}. They may hold some of its records, so records that are missing from the source are not removed`,
    readOrIgnore:
      'Read each of them with --table NAME or as an input in the config, or leave it out with --ignore NAME.',
    holdAllRows: ({ table, heirs }: { table: string; heirs: SomeNames }) =>
      `${quote(table)} has no rows of its own, and the tables that inherit from it are not read: ${listed(heirs)}`,
    nameThem: 'Read each of them with --table NAME, or as an input in the config.',
    holdDeleted: ({ table, heirs }: { table: string; heirs: SomeNames }) =>
      `Tables that inherit from ${quote(table)} seem to hold its deleted records, and are not read: ${listed(heirs)}. If another table still refers to a deleted record, that record would be migrated as if it existed`,
    readAsDeleted:
      'Read each of them with --table NAME or as an input in the config. If no column marks its rows as deleted, its input needs "set": {"deleted": "true"}. If no other table refers to those records, leave the child table out with --ignore NAME.',
    readBefore: ({ heirs }: { heirs: SomeNames }) =>
      `An earlier release read these child tables together with their parent table, but this run would not read them: ${listed(heirs)}`,
    forceOnce: 'If their rows are not wanted, check the plan with --dry-run --force, and then run once with --force.',
  },
  replica: {
    lags: ({ behind, age }: { behind?: number; age?: number }) =>
      behind !== undefined
        ? `The server is a replica, ${behind} s behind its primary, so it may lack the latest changes`
        : `The server is a replica, so it may lack the latest changes. ${age === undefined ? 'Its lag is unknown, or is hidden from this database user' : `Its newest change is ${age} s old`}`,
    stopped: 'The server is a replica that is not replicating from its primary, so its rows may be old',
    readOnly: 'The server is read-only, so it may be a replica that lacks the latest changes',
    readPrimary: 'For the cut-over, read the primary, or wait until the replica has caught up.',
  },
  binary: {
    allHex: ({ column }: { column: string }) =>
      `A binary id in ${quote(column)} looks like text, but is written in hex because other ids of the same kind are not text`,
    amongText: ({ column, text }: { column: string; text: string }) =>
      `The binary id ${quote(text)} in ${quote(column)} is not text, so it is written in hex. The ids that are text stay as text, because they are already in use`,
    notText: ({ text }: { text: string }) =>
      `The binary id ${quote(text)}, shown here in hex, is not text, but the ids before it were read as text`,
    twoForms: ({ text }: { text: string }) =>
      `The id ${quote(text)} is read as text from one column and as hex from a binary column, so it would become two ids`,
    selectOneForm: 'To choose the form yourself, read the ids through a "query" that converts them to hex or to text.',
  },
  query: {
    withTable: 'An input has both a "table" and a "query"',
    splitInput: 'Split it into two inputs.',
    conditionalComment: 'The query has a conditional comment',
    removeComment: 'Write it without /*! and */.',
    notSelect: 'The query is not a SELECT',
    writes: 'The query uses INTO, which writes data',
    several: 'The query has several statements',
    writeOneSelect: 'Write one SELECT statement that only reads.',
    onlyRead: 'Write a query that only reads.',
  },
  zone: {
    unstated: ({ column, zone }: { column: string; zone: string }) =>
      `The dump states no time zone for the TIMESTAMP column ${quote(column)}, so it is read in ${zone}, the --timezone setting`,
    unstatedRemedy:
      'mysqldump --compact writes UTC: dump without that flag, or use --timezone UTC, which also applies to DATETIME columns. For a dump made with --skip-tz-utc or Navicat, set --timezone to the time zone of the server.',
    utcDefault: ({ column, zone }: { column: string; zone: string }) =>
      `SQLite fills ${quote(column)} with the time in UTC by default, but it is read in ${zone}, the --timezone setting`,
    unknown: ({ zone }: { zone: string }) =>
      `The server does not know the time zone ${zone}, so times that a query or a view converts may be wrong by one hour because of daylight saving time`,
    loadZones:
      "Load the server's time zone tables (mysql_tzinfo_to_sql), or select time columns without converting them.",
    utcDefaultRemedy: 'Give --timezone UTC, unless the application writes local times there itself.',
  },
  url: {
    notSet: 'SOURCE_DATABASE_URL is not set',
    notUrl: 'SOURCE_DATABASE_URL is not a database URL',
    wrongScheme: ({ dialect }: { dialect: string }) => `SOURCE_DATABASE_URL does not start with ${dialect}://`,
    ambiguous: 'SOURCE_DATABASE_URL can be read in two ways',
    noUser: 'SOURCE_DATABASE_URL has no user name',
    noHost: 'SOURCE_DATABASE_URL has no host',
    noDatabase: 'SOURCE_DATABASE_URL has no database name',
    badPort: 'SOURCE_DATABASE_URL has a port that is out of range',
    form: ({ dialect, port }: { dialect: string; port: number }) =>
      `Set it to ${dialect}://USER:PASSWORD@HOST:${port}/DATABASE, in the environment or in .env.`,
    escapePassword: 'Write ? in a password as %3F, and @ as %40.',
    severalHosts: 'SOURCE_DATABASE_URL names several hosts',
    keepOneHost: 'Keep only the host to read from.',
    place: ({ option, variable }: { option: string; variable: string }) =>
      variable === 'SOURCE_DATABASE_URL' ? `${option} in ${variable}` : variable,
    unknownOption: ({ position }: { position: number }) =>
      `Option ${position} after the ? in SOURCE_DATABASE_URL is not known, and is not safe to ignore`,
    knownOptions:
      'Check its spelling, or remove it if you do not need it. For TLS, use sslmode, sslrootcert, sslcert and sslkey. Write & in a password as %26.',
    unknownValue: ({ place }: { place: string }) => `The value of ${place} is not known`,
    knownValues: ({ values }: { values: readonly string[] }) => `Use one of these: ${values.join(', ')}.`,
    removeNul: 'Remove %00 from it.',
    contradiction: ({ on, off }: { on: string; off: string }) => `${on} requires TLS, but ${off} turns it off`,
    removeOne: 'Remove one of the two.',
    unmetVariable: ({ variable }: { variable: string }) =>
      `${variable} requires a security feature that im-migrate does not support`,
    unset: ({ variable }: { variable: string }) =>
      `If you do not need it, unset ${variable} for this command, in the environment and in .env.`,
    noBinding: 'SOURCE_DATABASE_URL has channel_binding=require, which only PostgreSQL supports',
    verifyInstead: 'Use sslmode=verify-full instead.',
    badTimeout: ({ place }: { place: string }) => `The timeout set by ${place} is out of range`,
    giveSeconds: 'Give up to 86400 seconds, as in 30s, or 0 for the longest wait.',
    unreadableFile: ({ place, code }: { place: string; code: string }) =>
      `The file that ${place} names cannot be read (${code})`,
    giveFullPath: 'Give its full path.',
    needsAuthority: 'sslmode=verify-ca needs a CA certificate',
    addAuthority: 'Add sslrootcert=FILE to the URL.',
  },
  server: {
    silent: ({ seconds }: { seconds: number }) => `The server did not answer for ${seconds} s`,
    waitLonger: ({ option }: { option: string }) =>
      `Check the host, the port and any firewall. To wait longer, add ${option}=SECONDS to the URL.`,
    loginRefused: ({ cause }: { cause: string }) => `The server refused the login: ${cause}`,
    checkLogin: 'Check the user, the password, the database and sslmode in SOURCE_DATABASE_URL.',
    alsoSet: ({ variables }: { variables: readonly string[] }) =>
      `These variables are set, and apply too: ${variables.join(', ')}.`,
    unknownMethod: ({ method }: { method: string }) =>
      `The server requires this user to log in with ${method}, which im-migrate does not support`,
    methodOff: ({ method }: { method: string }) =>
      `This user logs in with the plugin ${method}, which the server has not loaded`,
    usePasswordUser:
      "Put a user with an ordinary password in SOURCE_DATABASE_URL. To make one: `CREATE USER reader IDENTIFIED BY 'PASSWORD'; GRANT SELECT ON DATABASE_NAME.* TO reader;` Or read a dump made with mysqldump.",
    usePasswordRule:
      'Give this user a password and a scram-sha-256 line in pg_hba.conf, above the line that applies now. Or read a dump made with pg_dump.',
    notBound: 'Channel binding is required, and the server does not offer it for this login',
    useScram:
      'Channel binding needs scram-sha-256 in pg_hba.conf, and does not work through a proxy that terminates TLS. Or replace channel_binding (or PGCHANNELBINDING) with sslmode=verify-full.',
    otherKind: ({ target }: { target: string }) =>
      `The server does not match the requested target_session_attrs: ${target}`,
    nameOtherHost: 'Name another host, or add target_session_attrs=any to the end of SOURCE_DATABASE_URL.',
    checkOptions: 'Check the settings that `options` in SOURCE_DATABASE_URL, or PGOPTIONS, sends to the server.',
    needsKey:
      'Without TLS, the password must be encrypted with the public key of the server, and that key cannot be verified',
    allowKey:
      'Connect with TLS. On a network that you trust, add allowPublicKeyRetrieval=true to SOURCE_DATABASE_URL instead.',
    notSecure: ({ cause }: { cause: string }) => `No secure connection could be made: ${cause}`,
    checkTls: "Check sslmode in SOURCE_DATABASE_URL, and give the server's CA certificate with sslrootcert=FILE.",
    unreachable: ({ cause }: { cause: string }) => `The server cannot be read: ${cause}`,
    checkAddress: 'Check the host and the port in SOURCE_DATABASE_URL, and that the server is running.',
    connectionLost: ({ part, cause }: { part: DatabasePart; cause: string }) =>
      `The connection was lost while reading ${named(part)}: ${cause}`,
    runAgain: 'Run the command again.',
    cannotRead: ({ part, cause }: { part: DatabasePart; cause: string }) =>
      `The server cannot read ${named(part)}: ${cause}`,
    changed: ({ table }: { table: string }) => `${table} was emptied, replaced or altered after the read began`,
    runAfterChange: 'A table was being changed at the same time. Run the command again.',
    runAfterConflict:
      'The standby server cancelled the read to keep up with its primary. Run the command again. If this repeats, read the primary, or turn on hot_standby_feedback.',
    cutShort: ({ part, cause }: { part: DatabasePart; cause: string }) =>
      `The server returned only part of the result of ${named(part)}: ${cause}`,
    raiseLimit: ({ code }: { code: number }) =>
      `Raise the server's limit that causes its warning ${code}${code === 1931 ? ', such as max_recursive_iterations' : ''}, or change the query so that it stays within it.`,
    widenCast: 'Give the CAST a greater length, or none. To shorten a text on purpose, use LEFT().',
    manyWarnings: ({ part }: { part: DatabasePart }) =>
      `Reading ${named(part)} gave more warnings than the server lists, so a warning about missing rows could be hidden`,
    endWarnings: 'Run it in a database client, look at SHOW WARNINGS, and change it so that it gives fewer.',
    tryInClient: 'Try it in a database client, as the same user.',
    grantSelect: 'Grant this user SELECT on all rows of the table.',
  },
  sqlite: {
    badText: ({ part, encoding }: { part: DatabasePart; encoding: string }) =>
      `Text in ${named(part)} is not valid ${encoding}`,
    cannotRead: ({ part, cause }: { part: DatabasePart; cause: string }) =>
      `SQLite cannot read ${named(part)}: ${cause}`,
    cutOff: 'The file is cut off in the middle of a database page',
    readCopy: 'Run again, or read a copy made with: sqlite3 FILE ".backup copy.db"',
    packedLog: ({ log }: { log: string }) =>
      `The latest changes to this SQLite file are in ${quote(log)}, which cannot be applied to a compressed file`,
    unpackBoth: 'Unpack both files into one folder, and read that folder.',
    tryInShell: 'Try it in sqlite3.',
  },
  complaint: ({ text }: { kind: Complaint; text: string }) => text,
};
