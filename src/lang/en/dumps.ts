import { count, quote } from './format.js';

export const dumps = {
  format: ({ tool }: { tool: string }) => `${tool} dump`,
  pgArchive: 'This is a binary archive of pg_dump',
  convertArchive:
    'Convert it to SQL (no server is needed): pg_restore --file=dump.sql ARCHIVE. If pg_dump ran with --enable-row-security, add that flag too.',
  unrecognized: 'This is neither an SQL dump nor an SQLite file',
  foreign: ({ server }: { server: string }) => `This is a dump of ${server}`,
  exportAsCsv: 'Export its tables as CSV, and read the folder that holds them.',
  dropped: ({ line }: { line: number }) =>
    `The script drops this table on line ${line}. The rows that it had before that line are read`,
  checkDropped: 'Check that the table is still in use.',
  queryFailed: ({ cause }: { cause: string }) => `The query failed: ${cause}`,
  writeForSqlite: "A query on a file runs in SQLite. Check its names, and use SQLite's functions and syntax.",
  unknownTypes:
    'The dump has no CREATE TABLE, so TIMESTAMP columns look the same as DATETIME columns and lose their time zone',
  includeDefinitions: 'Make the dump with its table definitions.',
  generated: ({ column }: { column: string }) =>
    `The column ${quote(column)} is generated, and the dump has no values for it`,
  readGenerated: ({ name }: { name: string }) =>
    `Read the server or the SQLite file directly, or add --ignore ${name}. If the column shows who has left, also add --gone COLUMN=VALUE for the column that it is computed from.`,
  onlyReturns: 'The lines of the dump end with only a carriage return (CR), which does not end an SQL comment',
  convertLineEnds: "Copy the dump again unchanged, or convert it: tr '\\r' '\\n' < OLD > NEW",
  falseSpace: 'This statement has a no-break or full-width space between its words, which SQL does not read as a space',
  replaceSpaces: 'Replace it with an ordinary space, or make the dump again.',
  tooMany: ({ what, limit }: { what: 'tables' | 'columns' | 'runs'; limit: number }) =>
    `The dump has over ${count(limit)} ${what === 'runs' ? 'separate blocks of rows' : what}`,
  dumpFewer: 'Dump only the tables that are needed.',
  unknownCharset: ({ name }: { name: string }) => `The character set ${quote(name)} is not known`,
  dumpInUtf8: 'Make the dump again in UTF-8, or name its encoding with --encoding.',
  unknownZone: ({ name }: { name: string }) => `The dump's time zone ${quote(name)} is not known`,
  dumpInUtc: 'Dump it in UTC.',
  unknownEscapes: 'It is not clear which database wrote this dump, so its backslashes may be escapes or text',
  toolError: ({ text }: { text: string }) =>
    `The dump contains a message from the dump tool that is not a warning, so rows may be missing: ${text}`,
  mendToolError:
    'Fix the cause, and make the dump again without 2>&1 or docker exec -t. Check that the tool exits with 0.',
  end: {
    unproven: 'The dump has no end marker, so a cut between two statements cannot be detected',
    checkWhole: 'Check that the dump is complete. mysqldump and pg_dump end a dump with a comment.',
    navicat:
      'Navicat writes no end marker for this database. Check that the dump is complete, or read the server, the SQLite file or a dump made with pg_dump or mysqldump.',
    notWithPrune:
      '--prune would remove any records that are missing from this dump, so it can be read only without --prune.',
    lacksMark: ({ mark }: { mark: string }) => `The dump is cut off: the closing ${mark} is missing`,
    dumpOrRestoreMark:
      'Make or copy the dump again. If it is complete and was only edited, put that line back at its end.',
    tableCut: ({ table, mark }: { table: string; mark: string }) =>
      `The dump is cut off in the rows of ${table ? quote(table) : 'a table'}: they start here, and the closing ${mark} is missing`,
    dumpWithoutForce:
      'Make the dump again without --force, which continues after a table fails. Check that the tool exits with 0.',
    dumpOrEnd: 'Make or copy the dump again. If it is complete, end its last statement with a semicolon.',
    inCopy: 'The dump ends in the middle of the rows of a COPY',
    inComment: 'The dump ends in the middle of this comment',
    inStatement: 'The dump ends in the middle of the statement that starts here',
    inRoutine: 'The dump ends in the middle of the stored routine that starts here',
    rolledBack: 'The dump has a ROLLBACK that undoes its rows',
    repairDatabase: 'The dump tool had an error. Repair the database, and make the dump again.',
  },
  partial: {
    filtered: ({ table }: { table: string }) =>
      `The dump has only the rows of ${quote(table)} that match the dump tool's --where`,
    noData: ({ table }: { table: string }) => `The dump defines ${quote(table)}, but does not include its rows`,
    policy: ({ table }: { table: string }) =>
      `The dump was made with --enable-row-security, and a policy may hide rows of ${quote(table)}`,
    unknownPolicy: ({ table }: { table: string }) =>
      `The dump was made with --enable-row-security, and does not show whether a policy hides rows of ${quote(table)}`,
    recovered: 'The dump was made by .recover, which leaves out damaged rows without a warning',
    damaged: 'The dump says that sqlite3 found damage in the database file',
    follows: ({ cause }: { cause: string }) =>
      `${cause}, so all member lists are treated as incomplete, and missing groups are not treated as deleted`,
    dumpAll: 'To prune, read the database itself, or a dump with all the rows of these tables and their partitions.',
  },
  row: {
    notClosed: 'A row has no closing bracket',
    noBracket: 'A row in an INSERT has no opening bracket',
    noSeparator: 'A row in an INSERT is not followed by a comma or the end of the statement',
    lacksValue: 'A value is missing from a row',
    wrongWidth: ({ found, columns }: { found: number; columns: number }) =>
      `A row has ${found} values, but its table has ${columns} columns`,
    dumpAgain: 'The dump is damaged or was edited. Make it again.',
    expression: ({ column }: { column: string }) =>
      `The value of ${quote(column)} is an expression, which only a database can evaluate`,
    unknownId: ({ column }: { column: string }) =>
      `A row takes its ${quote(column)} from a sequence that is changed here, so only a database can compute it`,
    loadScript: 'Load the script into a database, and read that database.',
    badText: ({ column, encoding }: { column: string; encoding: string }) =>
      `The text in ${quote(column)} is not valid ${encoding}`,
    tooLong: ({ limit }: { limit: string }) => `A row is over ${limit} long`,
    readDatabase: 'Read the database directly. Large columns are then skipped.',
  },
  mustBeRun: ({ table, cause }: { table: string; cause: string }) =>
    `The table ${quote(table)} cannot be read without running the dump: ${cause}`,
  loadDump: 'Load the dump into a database, and read that database.',
  obstacle: {
    someUnnamed: 'only some of its statements name their columns',
    unknownColumn: ({ name }: { name: string }) =>
      `its rows have a column ${quote(name)} that is not in its definition`,
    unknownWidth: 'its first row does not show how many columns it has',
    noValues: 'an INSERT has no list of VALUES',
    rowsElsewhere: 'its rows are in another file',
    copyOptions: 'its COPY has options',
    copyUnnamed: 'its COPY names no columns',
    rowsChanged: ({ verb }: { verb: string }) => `${verb} changes its rows`,
    createdTwice: 'it is created a second time',
    derived: 'it is made from another table',
    altered: 'ALTER TABLE changes its columns',
    longDefinition: 'its definition is over 1 MB long',
  },
};
