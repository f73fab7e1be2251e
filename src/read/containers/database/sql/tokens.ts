import { undoEscapes } from './escapes.js';
import {
  APOSTROPHE,
  closingQuote,
  commentAt,
  conditionalAt,
  dollarTagAt,
  findQuote,
  isWordByte,
  type Syntax,
  takesEscapes,
} from './syntax.js';

export interface Token {
  /** A number is a word too. `end` is also used for a string that is not closed. */
  kind: 'word' | 'name' | 'string' | 'mark' | 'end';
  /** Without quotes and escapes, one byte per character. */
  raw: string;
  /** A word in upper case, or a mark. Empty for quoted text, so that it never matches a keyword. */
  key: string;
  start: number;
}

const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\w$\x80-\xff])/i;

/** A lazy SQL tokenizer: it reads one token at a time, only on demand. */
export class SqlTokens {
  private ahead: Token | undefined;

  constructor(
    private readonly bytes: Buffer,
    readonly syntax: Syntax,
    private at = 0,
  ) {}

  peek(): Token {
    this.ahead ??= this.read();
    return this.ahead;
  }

  next(): Token {
    const token = this.peek();
    this.ahead = undefined;
    return token;
  }

  get ended(): boolean {
    return this.peek().kind === 'end';
  }

  /** Takes the next token if it is one of these. */
  take(...keys: string[]): boolean {
    const found = keys.includes(this.peek().key);
    if (found) this.next();
    return found;
  }

  /** Takes any run of these. */
  skip(...keys: string[]): void {
    while (this.take(...keys));
  }

  /** Takes all tokens up to and including `key`. Returns false if there is none. */
  skipTo(key: string): boolean {
    while (!this.ended) if (this.next().key === key) return true;
    return false;
  }

  /** A second reader, which starts at a token that this one gave. */
  from({ start }: Token): SqlTokens {
    return new SqlTokens(this.bytes, this.syntax, start);
  }

  /** The tokens within the brackets that come next. */
  group(): Token[] {
    return this.take('(') ? this.item([')']) : [];
  }

  /** The tokens up to the next comma or closing bracket at this level, which is not taken. */
  item(ends = [',', ')']): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0; !this.ended; tokens.push(this.next())) {
      const { key } = this.peek();
      if (depth === 0 && ends.includes(key)) break;
      if (key === '(' || key === '[') depth++;
      else if (key === ')' || key === ']') depth--;
    }
    return tokens;
  }

  /** Decodes a name or a comment. It never throws, because a damaged comment should not block the rows. */
  text({ raw }: Token): string {
    const bytes = Buffer.from(raw, 'latin1');
    return this.syntax.charset.decode(bytes, 0, bytes.length) ?? bytes.toString();
  }

  name(token = this.next()): string {
    const text = this.text(token);
    const folds = token.kind === 'word' && this.syntax.dialect === 'postgres';
    return folds ? text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : text;
  }

  /** A name with the schema before it, if any. */
  path(): string[] {
    const path = [this.name()];
    while (path.length < 4 && this.take('.')) path.push(this.name());
    return path;
  }

  /** The names in brackets, after the opening one. What follows a name, such as ASC, is dropped. */
  names(): string[] {
    const names: string[] = [];
    do names.push(this.name(this.item()[0] ?? this.peek()));
    while (this.take(','));
    this.take(')');
    return names;
  }

  private skipFiller(): void {
    const { bytes, syntax } = this;
    while (this.at < bytes.length) {
      const byte = bytes[this.at] as number;
      const closer = commentAt(bytes, this.at, syntax);
      if (closer) {
        const end = bytes.indexOf(closer, this.at + closer.length, 'latin1');
        this.at = end < 0 ? bytes.length : end + closer.length;
      } else if (byte <= 32) this.at++;
      else if (byte === 42 && bytes[this.at + 1] === 47 && bytes[this.at + 2] !== 42) this.at += 2;
      else if (conditionalAt(bytes, this.at, syntax)) this.at += conditionalAt(bytes, this.at, syntax);
      else return;
    }
  }

  private read(): Token {
    this.skipFiller();
    const { bytes, syntax, at: start } = this;
    const byte = bytes[start];
    if (byte === undefined) return this.end();
    const quote = closingQuote(byte, syntax);
    if (quote) return this.quoted(quote);
    const tag = dollarTagAt(bytes, start, syntax);
    if (tag) {
      const end = bytes.indexOf(tag, start + tag.length, 'latin1');
      if (end < 0) return this.end();
      this.at = end + tag.length;
      return { kind: 'string', raw: bytes.toString('latin1', start + tag.length, end), key: '', start };
    }
    if (byte >= 46 && byte <= 57) this.at += NUMBER.exec(bytes.toString('latin1', start, start + 400))?.[0].length ?? 0;
    if (this.at === start) while (isWordByte(bytes[this.at] ?? 0)) this.at++;
    const kind = this.at > start ? 'word' : 'mark';
    if (kind === 'mark') this.at++;
    const raw = bytes.toString('latin1', start, this.at);
    return { kind, raw, key: raw.toUpperCase(), start };
  }

  private quoted(quote: number): Token {
    const { bytes, syntax, at: start } = this;
    const escapes = takesEscapes(bytes, start, syntax);
    const end = findQuote(bytes, start + 1, bytes.length, quote, escapes, syntax.charset.leads);
    if (end >= bytes.length) return this.end();
    this.at = end + 1;
    const raw = undoEscapes(bytes.toString('latin1', start + 1, end), quote, escapes, syntax);
    const isString = quote === APOSTROPHE || (quote === 34 && syntax.dialect === 'mysql');
    return { kind: isString ? 'string' : 'name', raw, key: '', start };
  }

  private end(): Token {
    this.at = this.bytes.length;
    return { kind: 'end', raw: '', key: '', start: this.at };
  }
}
