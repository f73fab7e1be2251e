// A binary format for staged records. It never outlives the process. JSON takes three times as long to write and read.

const NOTHING = 0;
const ASCII = 1;
const UTF16 = 2;
const UINT32 = 3;
const NUMBER = 4;
const RECORD = 5;
const OTHER = 6;
/** The text `member`, which most rows have as their role. */
const MEMBER = 7;
/** A number below 128 is added to this tag, and takes no bytes of its own. */
const TINY = 8;
const END = 255;
const LONGEST_ASCII = 255;

/** The keys of records, which are the model's few field names. Each is encoded as its index here. */
const KEYS: string[] = [];
const KEY_NUMBERS = new Map<string, number>();

function keyNumber(key: string): number {
  let number = KEY_NUMBERS.get(key);
  if (number === undefined) {
    number = KEYS.push(key) - 1;
    KEY_NUMBERS.set(key, number);
  }
  return number;
}

/** Writes values to a growing buffer. */
export class Encoder {
  length = 0;
  /** Empty until the first write, as a small input leaves most encoders unused. */
  private bytes: Buffer = Buffer.alloc(0);

  constructor(private readonly usualSize: number) {}

  /** Valid until the next write. */
  get written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  clear(): void {
    this.length = 0;
    if (this.bytes.length > this.usualSize) this.bytes = Buffer.allocUnsafeSlow(this.usualSize);
  }

  write(value: unknown): this {
    if (value === 'member') this.byte(MEMBER);
    else if (typeof value === 'string') this.text(value);
    else if (typeof value === 'number') this.number(value);
    else if (value === undefined) this.byte(NOTHING);
    else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
      this.byte(RECORD);
      for (const key in value) this.byte(keyNumber(key)).write((value as Record<string, unknown>)[key]);
      this.byte(END);
    } else this.byte(OTHER).text(JSON.stringify(value));
    return this;
  }

  private room(size: number): Buffer {
    const needed = this.length + size;
    if (needed > this.bytes.length)
      this.bytes = Buffer.concat([this.written], needed > this.usualSize ? needed * 2 : this.usualSize);
    return this.bytes;
  }

  private byte(byte: number): this {
    this.room(1)[this.length++] = byte;
    return this;
  }

  private number(number: number): void {
    if ((number & 127) === number) {
      this.byte(TINY + number);
      return;
    }
    const bytes = this.room(9);
    const at = this.length;
    const isSmall = number >>> 0 === number;
    bytes[at] = isSmall ? UINT32 : NUMBER;
    if (isSmall) for (let byte = 0; byte < 4; byte++) bytes[at + 1 + byte] = number >>> (byte * 8);
    this.length = isSmall ? at + 5 : bytes.writeDoubleLE(number, at + 1);
  }

  private text(text: string): void {
    const bytes = this.room(5 + text.length * 2);
    const start = this.length;
    // For short text, a loop is faster than a call into native code.
    let seen = text.length > LONGEST_ASCII ? 0x80 : 0;
    for (let at = 0; at < text.length && seen < 0x80; at++) {
      const code = text.charCodeAt(at);
      bytes[start + 2 + at] = code;
      seen |= code;
    }
    if (seen < 0x80) {
      bytes[start] = ASCII;
      bytes[start + 1] = text.length;
      this.length += 2 + text.length;
    } else {
      bytes[start] = UTF16;
      bytes.writeUInt32LE(text.length, start + 1);
      this.length += 5 + bytes.write(text, start + 5, 'utf16le');
    }
  }
}

/** Reads the values that an `Encoder` wrote. */
export class Decoder {
  at = 0;
  private readonly ascii: string;

  constructor(private readonly bytes: Buffer) {
    this.ascii = bytes.toString('latin1');
  }

  get hasMore(): boolean {
    return this.at < this.bytes.length;
  }

  /** The caller knows the type, having written it. */
  read<T>(): T {
    return this.next() as T;
  }

  /** Skips a value without decoding it. */
  skip(): void {
    const { bytes } = this;
    const tag = bytes[this.at++];
    if (tag === ASCII) this.at += 1 + (bytes[this.at] ?? 0);
    else if (tag === UTF16) this.at += 4 + bytes.readUInt32LE(this.at) * 2;
    else if (tag === UINT32) this.at += 4;
    else if (tag === NUMBER) this.at += 8;
    else if (tag === OTHER) this.skip();
    else if (tag === RECORD) while ((bytes[this.at++] ?? END) !== END) this.skip();
  }

  /** Skips a value, and returns the FNV-1a hash of its bytes. */
  hash(): number {
    const start = this.at;
    this.skip();
    let hash = 0x811c9dc5;
    for (let at = start; at < this.at; at++) hash = Math.imul(hash ^ (this.bytes[at] as number), 0x01000193);
    return hash ^ (hash >>> 15);
  }

  /** Whether the value that was just skipped, which began at `start`, is also at `other`. */
  repeats(start: number, other: number): boolean {
    const { bytes } = this;
    for (let at = start; at < this.at; at++) if (bytes[at] !== bytes[other + at - start]) return false;
    return true;
  }

  private next(): unknown {
    const { bytes } = this;
    const start = ++this.at;
    switch (bytes[start - 1]) {
      case ASCII:
        this.at += 1 + (bytes[start] ?? 0);
        return this.ascii.slice(start + 1, this.at);
      case UTF16:
        this.at += 4 + bytes.readUInt32LE(start) * 2;
        return bytes.toString('utf16le', start + 4, this.at);
      case UINT32:
        this.at += 4;
        return bytes.readUInt32LE(start);
      case NUMBER:
        this.at += 8;
        return bytes.readDoubleLE(start);
      case RECORD: {
        const record: Record<string, unknown> = {};
        for (let key = bytes[this.at++] ?? END; key !== END; key = bytes[this.at++] ?? END) {
          const value = this.next();
          if (value !== undefined) record[KEYS[key] ?? ''] = value;
        }
        return record;
      }
      case OTHER:
        return JSON.parse(this.read());
      case MEMBER:
        return 'member';
      case NOTHING:
        return undefined;
      default:
        return (bytes[start - 1] as number) - TINY;
    }
  }
}
