import type { Reading } from '../reading.js';

const UNPACK = 'Unpack it first; only gzip and zip are read directly.';
const FOREIGN_FORMATS: readonly (readonly [hex: string, what: string, remedy?: string])[] = [
  ['d0cf11e0', 'an old .xls workbook, or one with a password', 'Save it as .xlsx with no password, or as CSV.'],
  ['255044462d', 'a PDF document'],
  ['89504e47', 'a picture'],
  ['ffd8ff', 'a picture'],
  ['5041523115', 'a Parquet file'],
  ['377abcaf', 'a 7z archive', UNPACK],
  ['526172211a', 'a RAR archive', UNPACK],
  ['fd377a58', 'an xz archive', UNPACK],
  ['28b52ffd', 'a zstd archive', UNPACK],
  ['425a6839314159', 'a bzip2 archive', UNPACK],
  ['1f8b', 'gzip inside gzip', 'Unpack it first.'],
  ['fffe0000', 'UTF-32 text', 'Save it as UTF-8.'],
  ['0000feff', 'UTF-32 text', 'Save it as UTF-8.'],
];

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex;
}

export function isGzip(start: Buffer): boolean {
  return startsWith(start, '1f8b');
}

export function isZip(start: Buffer): boolean {
  return startsWith(start, '504b0304') || startsWith(start, '504b0506');
}

export function refuseForeignFormat(start: Buffer, reading: Reading): void {
  const known = FOREIGN_FORMATS.find(([hex]) => startsWith(start, hex));
  if (known) throw reading.fault('unsupported-format', undefined, `This is ${known[1]}`, known[2]);
  if (start.toString('latin1', 257, 263) === 'ustar\0' || start.toString('latin1', 257, 265) === 'ustar  \0') {
    throw reading.fault('unsupported-format', undefined, 'This is a tar archive', UNPACK);
  }
}
