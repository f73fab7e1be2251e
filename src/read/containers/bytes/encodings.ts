const SAMPLE_BYTES = 4096;
/** Big5, Shift JIS and Western text often decode as GB18030 too, but rarely to common characters. */
const LEAST_COMMON_SHARE = 0.7;

const CELL_EDGES: ReadonlySet<number> = new Set(Buffer.from('\t\n\r,;|" '));
const LARGEST_BIT = 8;

/** The first bytes, with each cell that MySQL wrote as a raw BIT value turned into digits. */
function sampleWithoutBits(start: Buffer): Buffer {
  const sample = Buffer.from(start.subarray(0, SAMPLE_BYTES));
  const isEdge = (at: number): boolean => CELL_EDGES.has(start[at] ?? 10);
  for (let at = 0; at < sample.length; at++) {
    if ((sample[at] as number) > LARGEST_BIT || !isEdge(at - 1)) continue;
    let last = at;
    while (last < at + 7 && start[last] === 0 && !isEdge(last + 1)) last++;
    if ((start[last] as number) <= LARGEST_BIT && isEdge(last + 1))
      sample.fill('0', at, Math.min(last + 1, sample.length));
  }
  return sample;
}

export function markedEncoding(start: Buffer): string | undefined {
  if (start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf) return 'utf-8';
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  return start[0] === 0xfe && start[1] === 0xff ? 'utf-16be' : undefined;
}

/** Detects UTF-16 without a byte-order mark: one byte of each ASCII character is zero. */
export function unmarkedUtf16(start: Buffer): string | undefined {
  const sample = sampleWithoutBits(start);
  const { length } = sample;
  let even = 0;
  let odd = 0;
  for (let at = 0; at + 1 < length; at += 2) {
    if (sample[at] === 0) even++;
    if (sample[at + 1] === 0) odd++;
  }
  if (Math.max(even, odd) < length / 16 || Math.min(even, odd) * 4 >= Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The offset of the first control byte, if there are too many of them for a text file. */
export function binaryOffset(start: Buffer): number | undefined {
  const sample = sampleWithoutBits(start);
  const isControl = (byte: number): boolean => byte < 9 || (byte > 13 && byte < 26);
  const count = sample.filter(isControl).length;
  return sample[0] === 0 || count > Math.max(3, sample.length / 50) ? sample.findIndex(isControl) : undefined;
}

/** The text, or undefined if the bytes are not valid. They may end within a character. */
export function tryDecode(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** Whether most characters are in GB2312, the commonly used part of GB18030. */
export function looksLikeChinese(bytes: Buffer): boolean {
  let common = 0;
  let total = 0;
  for (let at = 0; at + 1 < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    const trail = bytes[++at] ?? 0;
    if (trail >= 0x30 && trail <= 0x39) at += 2;
    else {
      total++;
      if (trail >= 0xa1 && ((lead >= 0xb0 && lead <= 0xf7) || (lead >= 0xa1 && lead <= 0xa3))) common++;
    }
  }
  return common >= total * LEAST_COMMON_SHARE;
}

/** Short GBK text can be valid UTF-8 by chance. It then decodes to rare two-byte letters: 群 becomes Ⱥ. */
export function looksLikeChanceUtf8(text: string): boolean {
  return (
    !/[\u0800-\uffff]/.test(text) &&
    /[\u0234-\u024f]|[\u0180-\u024f\u0250-\u02ff\u0460-\u052f\u0700-\u07ff]{2}/.test(text)
  );
}
