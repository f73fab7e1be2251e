import { hashOf } from '../../model/values.js';

const BUCKETS = 1 << 21;
/** The size of an entry's header: the offset of the next entry in its bucket, and the length of its text. */
const HEAD = 8;

/**
 * Finds a row's id from another spelling of it: the same id in another case, or a user's name.
 * It is a hash table in one buffer, as a `Map` takes several times the memory and there may be millions of rows.
 */
export class IdIndex {
  private readonly buckets = new Uint32Array(BUCKETS);
  private entries = Buffer.allocUnsafe(1024);
  private end = HEAD;

  constructor(private readonly ignores: 'case' | 'case and accents' | undefined) {}

  /** Adds a spelling. Returns false if another row has the same one, which then finds neither row. */
  add(spelling: string, id: string): boolean {
    const key = this.keyOf(spelling);
    const isOwn = (this.idOf(key) ?? id) === id;
    const text = isOwn && spelling === id ? id : `${spelling}\0${isOwn ? id : ''}`;
    const start = this.end;
    this.end += HEAD + Buffer.byteLength(text);
    if (this.end > this.entries.length) {
      const larger = Buffer.allocUnsafe(this.end * 2);
      this.entries.copy(larger, 0, 0, start);
      this.entries = larger;
    }
    const bucket = hashOf(key) & (BUCKETS - 1);
    this.entries.writeUInt32LE(this.buckets[bucket] ?? 0, start);
    this.entries.writeUInt32LE(this.entries.write(text, start + HEAD), start + 4);
    this.buckets[bucket] = start;
    return isOwn;
  }

  find(spelling: string, otherwise = spelling): string {
    return this.idOf(this.keyOf(spelling)) || otherwise;
  }

  private idOf(key: string): string | undefined {
    const { entries } = this;
    for (let at = this.buckets[hashOf(key) & (BUCKETS - 1)] ?? 0; at > 0; at = entries.readUInt32LE(at)) {
      const text = entries.toString('utf8', at + HEAD, at + HEAD + entries.readUInt32LE(at + 4));
      const cut = text.lastIndexOf('\0');
      if (this.keyOf(cut < 0 ? text : text.slice(0, cut)) === key) return text.slice(cut + 1);
    }
    return undefined;
  }

  private keyOf(spelling: string): string {
    const hasAccents = this.ignores === 'case and accents' && /[^ -~]/.test(spelling);
    const plain = hasAccents ? spelling.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : spelling;
    return this.ignores ? plain.toLowerCase() : plain;
  }
}
