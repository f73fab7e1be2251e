import { quote } from './format.js';

type ZipComplaint =
  'noDirectory' | 'badStructure' | 'wrongSize' | 'split' | 'encrypted' | 'method' | 'badPath' | 'notUtf8';

/** The first names of a list, and the length of the full list. */
export interface SomeNames {
  first: string[];
  total: number;
}

export function listed({ first, total }: SomeNames): string {
  return first.map(quote).join(', ') + (total > first.length ? ` and ${total - first.length} more` : '');
}

export const files = {
  noSuchFile: 'There is no such file',
  denied: 'There is no permission to read the file',
  changed: 'The file changed while it was being read',
  encoding: {
    binary: ({ offset }: { offset: number }) => `This is a binary file: byte ${offset} is not text`,
    utf8Instead: ({ named, sample }: { named: string; sample: string }) =>
      `The file is valid UTF-8, so it was read as utf-8, not ${named}. Sample: ${quote(sample)}`,
    guessed: ({ sample, rival }: { sample: string; rival?: { encoding: string; sample: string } }) =>
      `The file is not UTF-8, so it was read as gb18030. Sample: ${quote(sample)}${rival ? `. It could also be ${quote(rival.sample)} in ${rival.encoding}` : ''}`,
    ambiguous: ({ sample, encoding, other }: { sample: string; encoding: string; other: string }) =>
      `The text is not UTF-8. It reads as ${quote(other)} in ${encoding}, and as ${quote(sample)} in gb18030`,
    nameOne: ({ encoding }: { encoding: string }) =>
      `Choose the correct encoding: --encoding ${encoding} or --encoding gb18030.`,
    invalid: ({ encoding }: { encoding: string }) => `The text is not valid ${encoding}`,
    endsInCharacter: ({ encoding }: { encoding: string }) =>
      `The file ends in the middle of a character: it is cut off, or is not ${encoding}`,
    copyOrName: 'Export or copy it again, or name its encoding with --encoding.',
  },
  foreign: {
    xls: 'This is an old .xls workbook, or one with a password',
    pdf: 'This is a PDF document',
    picture: 'This is a picture',
    parquet: 'This is a Parquet file',
    gzipTwice: 'This file was compressed with gzip twice',
    utf32: 'This is UTF-32 text',
    archive: ({ format }: { format: string }) => `This is ${format === 'xz' ? 'an' : 'a'} ${format} archive`,
    unpackArchive: 'Unpack it first; only gzip and zip are read directly.',
    unpack: 'Unpack it first.',
    saveAsXlsx: 'Save it as .xlsx with no password, or as CSV.',
    saveAsUtf8: 'Save it as UTF-8.',
  },
  gzip: {
    tooLarge: ({ ratio }: { ratio: number }) => `The file unpacks to over ${ratio} times its size, or to over 64 GB`,
    unpackIfExpected: 'If you expect this size, unpack the file first.',
    breaksOff: ({ offset, cause }: { offset: number; cause: string }) =>
      `The gzip data is cut off or damaged near byte ${offset}: ${cause}`,
  },
  zip: {
    unpackAndName: 'Unpack it, and name the files to read.',
    pipedTooLarge: ({ limit }: { limit: string }) => `A piped or nested workbook or zip is over the limit of ${limit}`,
    saveToFile: 'Save it to a file, and use that file as the input.',
    tooManyFiles: ({ limit }: { limit: number }) => `The zip holds over ${limit} files`,
    tooLarge: ({ part, ratio }: { part?: string; ratio: number }) =>
      `${part ?? 'The zip'} unpacks to over ${ratio} times its size, or to over 64 GB`,
    hasPassword: ({ name }: { name: string }) => `${name} is protected by a password`,
    damaged: ({ part, cause }: { part?: string; cause: string }) =>
      `${part ?? 'The workbook or zip'} is cut off or damaged: ${cause}`,
    wrongChecksum: 'its checksum is wrong',
    complaint: ({ text }: { kind: ZipComplaint; text: string }) => text,
  },
  bundle: {
    tooManyFiles: ({ limit }: { limit: number }) => `The folder holds over ${limit} files`,
    nameFiles: 'Name the files to read.',
    noExport: ({ skipped }: { skipped: SomeNames }) =>
      `This folder or zip holds no export of users, groups or members${skipped.total > 0 ? `, only ${listed(skipped)}` : ''}`,
  },
  own: {
    newerVersion: ({ version, newest }: { version: string; newest: number }) =>
      `The export has ${version === 'NaN' ? 'no valid format version' : `format version ${version}`}; this program reads up to version ${newest}`,
    notScalar: ({ key }: { key: string }) => `${key} is neither text nor a number`,
    notObject: 'Each line of an export must be an object',
    afterEnd: 'There is a record after the end record',
    moveBeforeEnd: 'Move it before the end record.',
    wrongCount: ({ stated, found }: { stated: number; found: number }) =>
      `The export should hold ${stated} records, but holds ${found}`,
    exportOrCorrect: 'Export it again. If you edited it, correct "records" in this line.',
    noEnd: 'The export is cut off: it has no end record',
  },
};
