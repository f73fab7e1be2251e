import { count, quote } from './format.js';

export const dumps = {
  format: ({ tool }: { tool: string }) => `${tool} dump`,
  pgArchive: 'This is a binary archive of pg_dump',
  convertArchive:
    'Convert it, which needs no server: pg_restore --file=dump.sql ARCHIVE. If pg_dump had --enable-row-security, give that too.',
  unrecognized: 'This is neither an SQL dump nor an SQLite file',
  foreign: ({ server }: { server: string }) => `This is a dump of ${server}`,
  exportAsCsv: 'Export its tables as CSV, and read the folder that holds them.',
  dropped: ({ line }: { line: number }) =>
    `The script drops this table on line ${line}. Its rows are read as they were before that`,
  checkDropped: 'Check that the table is still in use.',
  queryFailed: ({ cause }: { cause: string }) => `The query failed: ${cause}`,
  writeForSqlite: "A query on a file runs in SQLite. Check its names, and use SQLite's functions and syntax.",
  unknownTypes:
    'The dump has no CREATE TABLE, so its TIMESTAMP columns cannot be told from DATETIME, and lose their zone',
  includeDefinitions: 'Make the dump with its table definitions.',
  generated: ({ column }: { column: string }) =>
    `The column ${quote(column)} is generated, and the dump has no values for it`,
  readGenerated: ({ name }: { name: string }) =>
    `Read the server or the SQLite file itself. Or give --ignore ${name}, with --gone COLUMN=VALUE on the column that it is made from if it says who has left.`,
  onlyReturns: 'The lines of the dump end in a carriage return alone, which ends no SQL comment',
  convertLineEnds: "Copy the dump again unchanged, or convert it: tr '\\r' '\\n' < OLD > NEW",
  tooMany: ({ what, limit }: { what: 'tables' | 'columns' | 'runs'; limit: number }) =>
    `The dump has over ${count(limit)} ${what === 'runs' ? 'separate stretches of rows' : what}`,
  dumpFewer: 'Dump only the tables that are needed.',
  unknownCharset: ({ name }: { name: string }) => `The character set ${quote(name)} is not known`,
  dumpInUtf8: 'Make the dump again in UTF-8, or name its encoding with --encoding.',
  unknownZone: ({ name }: { name: string }) => `The dump's time zone ${quote(name)} is not known`,
  dumpInUtc: 'Dump it in UTC.',
  unknownEscapes: 'Nothing shows which database wrote this, and so whether its backslashes are escapes',
  toolError: ({ text }: { text: string }) =>
    `The dump holds a message of its tool that is not a warning, so it may lack rows: ${text}`,
  mendToolError:
    'Fix the cause, and make the dump again without 2>&1 or docker exec -t. Check that the tool exits with 0.',
  end: {
    unproven: 'The dump has no closing mark, so nothing would show if it were cut off between two statements',
    checkWhole: 'Check that it is whole. mysqldump and pg_dump end theirs with a comment.',
    navicat:
      'Navicat writes none for this database. Check that the dump is whole, or use the server, the SQLite file or a dump by pg_dump or mysqldump.',
    notWithPrune: 'What it lacks would be removed, so it is read only without --prune.',
    lacksMark: ({ mark }: { mark: string }) => `The dump is cut off: it lacks its closing ${mark}`,
    dumpOrRestoreMark:
      'Make or copy the dump again. If it is whole and was only edited, put that line back at its end.',
    tableCut: ({ table, mark }: { table: string; mark: string }) =>
      `The dump is cut off in the rows of ${table ? quote(table) : 'a table'}: they start here, and lack their closing ${mark}`,
    dumpWithoutForce:
      'Make the dump again without --force, which goes on after a table fails. Check that the tool exits with 0.',
    dumpOrEnd: 'Make or copy the dump again. If it is whole, end its last statement with a semicolon.',
    inCopy: 'The dump ends within the rows of a COPY',
    inComment: 'The dump ends within the comment here',
    inStatement: 'The dump ends within the statement that starts here',
    inRoutine: 'The dump ends within the routine that starts here',
    rolledBack: 'The dump takes back its rows with ROLLBACK',
    repairDatabase: 'The tool met an error. Repair the database, and make the dump again.',
  },
  partial: {
    filtered: ({ table }: { table: string }) => `The dump has only those rows of ${quote(table)} that --where chose`,
    noData: ({ table }: { table: string }) => `The dump defines ${quote(table)}, and leaves out its rows`,
    policy: ({ table }: { table: string }) =>
      `The dump was made with --enable-row-security, and a policy may hide rows of ${quote(table)}`,
    unknownPolicy: ({ table }: { table: string }) =>
      `The dump was made with --enable-row-security, and does not show whether a policy hides rows of ${quote(table)}`,
    recovered: 'The dump was made by .recover, which leaves out damaged rows without a mark',
    damaged: 'The dump says that sqlite3 met damage in the file',
    follows: ({ cause }: { cause: string }) =>
      `${cause}, so no list of members counts as complete, and no group as gone`,
    dumpAll: 'To prune, read the database itself, or a dump with all the rows of these tables and their partitions.',
  },
  row: {
    notClosed: 'A row is not closed',
    noBracket: 'An INSERT lacks the bracket that opens a row',
    noSeparator: 'An INSERT lacks a comma or its end after a row',
    lacksValue: 'A row lacks a value',
    wrongWidth: ({ found, columns }: { found: number; columns: number }) =>
      `A row has ${found} values, but its table has ${columns} columns`,
    dumpAgain: 'The dump is damaged or was edited. Make it again.',
    expression: ({ column }: { column: string }) =>
      `The value of ${quote(column)} is an expression, which only a database can work out`,
    unknownId: ({ column }: { column: string }) =>
      `A row takes its ${quote(column)} from a sequence that is changed here, so only a database can work it out`,
    loadScript: 'Load the script into a database, and read that.',
    badText: ({ column, encoding }: { column: string; encoding: string }) =>
      `The text in ${quote(column)} is not valid ${encoding}`,
    tooLong: ({ limit }: { limit: string }) => `A row is over ${limit} long`,
    readDatabase: 'Read the database itself, where large columns are left out.',
  },
  mustBeRun: ({ table, cause }: { table: string; cause: string }) =>
    `The table ${quote(table)} cannot be read without running the dump: ${cause}`,
  loadDump: 'Load the dump into a database, and read that.',
  obstacle: {
    someUnnamed: 'only some of its statements name their columns',
    unknownColumn: ({ name }: { name: string }) => `its rows have a column ${quote(name)} that its definition lacks`,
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
