import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import type { FileLog } from '../file-log.js';

const UNPACK = say('files.foreign.unpackArchive');
const FOREIGN_FORMATS: readonly (readonly [hex: string, message: Message, remedy?: Message])[] = [
  ['d0cf11e0', say('files.foreign.xls'), say('files.foreign.saveAsXlsx')],
  ['255044462d', say('files.foreign.pdf')],
  ['89504e47', say('files.foreign.picture')],
  ['ffd8ff', say('files.foreign.picture')],
  ['5041523115', say('files.foreign.parquet')],
  ['377abcaf', say('files.foreign.archive', { format: '7z' }), UNPACK],
  ['526172211a', say('files.foreign.archive', { format: 'RAR' }), UNPACK],
  ['fd377a58', say('files.foreign.archive', { format: 'xz' }), UNPACK],
  ['28b52ffd', say('files.foreign.archive', { format: 'zstd' }), UNPACK],
  ['425a6839314159', say('files.foreign.archive', { format: 'bzip2' }), UNPACK],
  ['1f8b', say('files.foreign.gzipTwice'), say('files.foreign.unpack')],
  ['fffe0000', say('files.foreign.utf32'), say('files.foreign.saveAsUtf8')],
  ['0000feff', say('files.foreign.utf32'), say('files.foreign.saveAsUtf8')],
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

export function refuseForeignFormat(start: Buffer, log: FileLog): void {
  const known = FOREIGN_FORMATS.find(([hex]) => startsWith(start, hex));
  if (known) throw log.fault('unsupported-format', undefined, known[1], known[2]);
  if (start.toString('latin1', 257, 263) === 'ustar\0' || start.toString('latin1', 257, 265) === 'ustar  \0') {
    throw log.fault('unsupported-format', undefined, say('files.foreign.archive', { format: 'tar' }), UNPACK);
  }
}
