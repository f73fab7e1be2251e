/** Reads four bytes at a time, because searching for each line feed is slow when lines are short. */
export function countLineFeeds(bytes: Buffer): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - (bytes.length % 4);
  let count = 0;
  for (let at = 0; at < whole; at += 4) {
    // A line feed becomes zero, then the only byte whose top bit stays clear, then 1. The product adds the four up.
    const word = words.getInt32(at, true) ^ 0x0a0a0a0a;
    const marked = ((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word;
    count += Math.imul((~marked >>> 7) & 0x01010101, 0x01010101) >>> 24;
  }
  for (let at = whole; at < bytes.length; at++) if (bytes[at] === 10) count++;
  return count;
}
