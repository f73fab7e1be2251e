import { isAscii } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import type { FileLog } from '../file-log.js';
import {
  binaryOffset,
  looksLikeChanceUtf8,
  looksLikeChinese,
  markedEncoding,
  tryDecode,
  unmarkedUtf16,
} from './encodings.js';
import { countLineFeeds } from './line-feeds.js';
import { peek } from './open.js';
import { rivalOfChinese } from './rivals.js';

const EVIDENCE_BYTES = 32 * 1024;

/** The encoding, if the first bytes are enough to decide it. */
function encodingFromStart(start: Buffer, log: FileLog): string | undefined {
  const named = log.options.encoding;
  const detected = markedEncoding(start) ?? unmarkedUtf16(start);
  if (detected) return detected;
  if (named?.startsWith('utf-16') || named === 'iso-2022-jp') return named;
  const offset = binaryOffset(start);
  if (offset === undefined) return undefined;
  throw log.fault('unsupported-format', undefined, say('files.encoding.binary', { offset }));
}

function sampleOf(text: string): string {
  const at = Math.max(0, text.search(/[^\0-\x7f]/));
  return text
    .slice(at, at + 20)
    .replace(/[\r\n].*/s, '')
    .toWellFormed();
}

/** Chooses the encoding at the first non-ASCII bytes, which may come late in a file. */
function chooseEncoding(bytes: Buffer, line: number, log: FileLog): string {
  const named = log.options.encoding;
  const asUtf8 = tryDecode(bytes, 'utf-8');
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const firstLine = (): number => line + countLineFeeds(bytes.subarray(0, Math.max(0, first)));
  const guess = (encoding: string, message: Message): string => {
    log.warn('encoding-guessed', '', firstLine(), message);
    return encoding;
  };
  if (named && named !== 'utf-8' && asUtf8 && /[\u0800-\uffff]{2}/.test(asUtf8)) {
    return guess('utf-8', say('files.encoding.utf8Instead', { named, sample: sampleOf(asUtf8) }));
  }
  if (named) return named;
  if (asUtf8 !== undefined && !looksLikeChanceUtf8(asUtf8)) return 'utf-8';
  // UTF-8 with a damaged byte must be reported as such, not taken for another encoding.
  const lenient = bytes.toString('utf8');
  const damaged = (lenient.match(/\uFFFD/g)?.length ?? 0) < (lenient.match(/[\u0800-\ufffc]/g)?.length ?? 0);
  const asChinese = damaged || !looksLikeChinese(bytes) ? undefined : tryDecode(bytes, 'gb18030');
  if (asChinese === undefined) return 'utf-8';
  const rival = rivalOfChinese(bytes);
  const sample = sampleOf(asChinese);
  if (rival?.wins) {
    const message = say('files.encoding.ambiguous', { sample, encoding: rival.encoding, other: sampleOf(rival.text) });
    const remedy = say('files.encoding.nameOne', { encoding: rival.encoding });
    throw log.fault('bad-encoding', firstLine(), message, remedy);
  }
  const alternative = rival && { encoding: rival.encoding, sample: sampleOf(rival.text) };
  return guess('gb18030', say('files.encoding.guessed', { sample, rival: alternative }));
}

/** Turns bytes into text, without the byte-order mark. Bytes that are not valid are never replaced. */
export async function* decodeText(source: AsyncIterable<Buffer>, log: FileLog): AsyncGenerator<string> {
  const { head, all } = await peek(source, EVIDENCE_BYTES);
  const detected = encodingFromStart(Buffer.concat(head), log);
  let decoder = detected ? new TextDecoder(detected, { fatal: true }) : undefined;
  let undecided: Buffer = Buffer.alloc(0);
  let line = 1;
  log.encoding = detected ?? log.options.encoding ?? 'utf-8';

  const decode = (bytes: Buffer): string => {
    decoder ??= new TextDecoder(chooseEncoding(bytes, line, log), { fatal: true });
    log.encoding = decoder.encoding;
    try {
      return decoder.decode(bytes, { stream: true });
    } catch {
      const text = new TextDecoder(decoder.encoding).decode(bytes, { stream: true });
      // The chunk may begin in the middle of a character, which is not an error.
      const before = text.slice(0, Math.max(0, text.indexOf('\uFFFD', 3)));
      const message = say('files.encoding.invalid', { encoding: decoder.encoding });
      throw log.fault('bad-encoding', line + countLineFeeds(Buffer.from(before)), message);
    }
  };

  for await (const chunk of all) {
    let text: string;
    let bytes = chunk;
    if (decoder) text = decode(chunk);
    else if (undecided.length === 0 && isAscii(chunk)) text = chunk.toString('latin1');
    else {
      undecided = Buffer.concat([undecided, chunk]);
      if (undecided.length - undecided.findIndex((byte) => byte > 0x7f) < EVIDENCE_BYTES) continue;
      bytes = undecided;
      text = decode(bytes);
    }
    // Only in UTF-16 can byte 10 be part of a character other than a line feed.
    line += countLineFeeds(decoder?.encoding.startsWith('utf-16') ? Buffer.from(text) : bytes);
    yield text;
  }
  const rest = !decoder && undecided.length > 0 ? decode(undecided) : '';
  try {
    decoder?.decode();
  } catch {
    const message = say('files.encoding.endsInCharacter', { encoding: log.encoding });
    const remedy = say('files.encoding.copyOrName');
    throw log.fault('file-truncated', line + countLineFeeds(Buffer.from(rest)), message, remedy);
  }
  yield rest;
}
