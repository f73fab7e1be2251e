import { plural } from './format.js';

export const workbooks = {
  empty: 'All visible sheets are empty',
  hiddenRows: ({ rows }: { rows: number }) =>
    `The sheet has ${plural(rows, 'hidden row')}. Hidden rows are read like other rows`,
  lacksSheet: ({ name }: { name: string }) => `The sheet "${name}" is missing from the workbook`,
  otherDocument: 'This is a document, but not an .xlsx workbook',
  saveAsXlsx: 'Save an .ods, .xlsb or .numbers file as .xlsx or CSV.',
  textTooLarge: ({ limit }: { limit: string }) => `The workbook's text is over the limit of ${limit}`,
  saveSheetAsCsv: 'Save the sheet as CSV.',
  saveSheetsAsCsv: 'Save the sheets as CSV.',
  badXml: ({ name, text }: { name: string; text: string; line: number; column: number }) =>
    `${name} is cut off or damaged: ${text}`,
  tooDeep: ({ name }: { name: string }) => `${name} is nested too deeply`,
  valueTooLarge: ({ name, limit }: { name: string; limit: string }) =>
    `A value in ${name} is over the limit of ${limit}`,
  cell: {
    textMissing: "The cell's text is missing from the workbook",
    error: ({ value }: { value: string }) => `The cell holds the error ${value}`,
    uncomputed: ({ formula }: { formula: string }) => `The formula${formula && ` =${formula}`} was never computed`,
  },
  idStoredAs: {
    date: ({ text }: { text: string }) => `The id is stored as a date (${text}), not as text`,
    longNumber: ({ text }: { text: string }) => `The id is stored as a number of 15 digits (${text}), not as text`,
    formula: 'The id is stored as a formula that may never have been computed (0), not as text',
    unknownFormat: ({ code, whole }: { code: string; whole: number }) =>
      `The id is stored as a number in the unknown format ${code} (${whole}), not as text`,
  },
};
