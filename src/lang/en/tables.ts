import { listed, type SomeNames } from './files.js';
import { plural, quote } from './format.js';

const DELIMITERS: Readonly<Record<string, string>> = {
  ',': 'comma',
  '\t': 'tab',
  ';': 'semicolon',
  '|': 'pipe',
  '，': 'full-width comma',
};

export const tables = {
  format: {
    csv: ({ delimiter }: { delimiter: string }) => `csv, ${DELIMITERS[delimiter] ?? quote(delimiter)}`,
    query: 'SQL query',
    printed: 'printed table',
    escaped: ({ format }: { format: string }) => `${format}, backslash escapes`,
    own: ({ format }: { format: string }) => `${format}, im-migrate export`,
  },
  quotes: {
    unreadable: 'The quotes of this row cannot be read',
    neverClosed: 'A quote that opens on this line is never closed; the file may be cut off',
    notClosedInCell: 'A quote that opens on this line is not closed at the end of its cell',
    mysqlNull: `MySQL writes NULL as "N under ESCAPED BY '"'. Export again without ESCAPED BY.`,
    lookForOpen: 'Check this line for a quote that is not closed.',
    swallowsRows: 'A quoted cell spans several lines that look like separate rows',
  },
  backslashes: {
    contradicted: ({ readAs }: { readAs: 'escapes' | 'text' }) =>
      `The file's first backslashes were read as ${readAs}, but later rows contradict that`,
    unclear: ({ cell }: { cell: string }) => `A backslash in ${quote(cell)} may be an escape`,
    kept: ({ cell }: { cell: string }) => `A backslash in ${quote(cell)} may be an escape; it was kept as text`,
  },
  printed: {
    noClosingBar: 'This row does not end with |, so the file seems cut off',
    rowsLeftOut: 'The database client left out some rows when it printed this table',
    exportAsCsv: 'Export the table as CSV.',
  },
  row: {
    tooLong: ({ limit }: { limit: string }) => `A row is over the limit of ${limit}`,
    tooManyCells: ({ limit }: { limit: number }) => `A row has over ${limit} cells`,
    cutOff: ({ cells, columns }: { cells: number; columns: number }) =>
      `The last row has ${cells} of ${columns} cells and no line break, so the file seems cut off`,
    exportOrEndLine: 'Export it again. If the file is complete, add a line break at its end.',
    noHeading: ({ cell }: { cell: string }) => `A cell with no heading was not read: ${quote(cell)}`,
    addHeading: 'Give its column a heading.',
    extraCells: ({ cells, columns, text }: { cells: number; columns: number; text: string }) =>
      `The row has ${cells} cells, but there are ${columns} columns: ${quote(text)}`,
    nameEveryColumn: 'Name every column in --columns, with - for those to skip.',
    aboveHeader: ({ cells }: { cells: string[] }) => `A row above the header was skipped: ${quote(cells.join(', '))}`,
    totalOrComment: ({ cells }: { cells: string[] }) => `A total or a comment was skipped: ${quote(cells.join(', '))}`,
  },
  nameColumns: 'If the table has no header, name its columns, as in --columns group_id,user_id,role.',
  allAdmins: ({ table }: { table: string }) => `everyone in ${quote(table)} is an admin`,
  allOwners: ({ table }: { table: string }) => `everyone in ${quote(table)} is an owner`,
  picture: 'A picture in a cell was read as empty',
  uploadPicture: 'For an avatar, upload the picture and write its URL in the cell.',
  unread: ({ unread, isHidden }: { unread: SomeNames; isHidden: boolean }) =>
    isHidden
      ? 'The sheet was not read because it is hidden'
      : `Skipped ${plural(unread.total, 'table that seems', 'tables that seem')} to hold no users, groups or members: ${listed(unread)}`,
  nameToRead: 'If a skipped table holds users, groups or members, list all the tables to read with --table NAME.',
  tooMany: ({ limit }: { limit: number }) => `The file has over ${limit} tables or types of record`,
};
