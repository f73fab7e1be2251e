import { say } from '../../../lang/say.js';
import type { InputError } from '../../../model/errors.js';
import type { Message } from '../../../model/message.js';
import { formatMegabytes, LIMITS } from '../../limits.js';
import { blankLinesAt } from '../blank-lines.js';
import type { FileLog } from '../file-log.js';
import { type Json, JsonArray, JsonObject, RawNumber } from './tree.js';

const INCOMPLETE = -1;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const WORD = /[\w.+-]*/y;
/** Python writes NaN for a missing value. */
const KEYWORDS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', null],
]);
/** MongoDB's exports wrap a value to give its type. */
const TYPE_WRAPPER = /^\$(?:oid|date|number(?:Long|Int|Double|Decimal))$/;

type Expected = 'value' | 'key' | 'colon' | 'comma';

/**
 * A streaming JSON parser, whose tree can be read while it grows. `JSON.parse` gives no line numbers, rounds long ids
 * and needs the whole text. Comments and trailing commas are accepted, because they are unambiguous.
 */
export class JsonParser {
  /** Holds the top-level values: one for a document, many for JSON Lines. */
  readonly root = new JsonArray(1);
  line = 1;
  private readonly stack: (JsonArray | JsonObject)[] = [];
  private top: JsonArray | JsonObject = this.root;
  private expected: Expected = 'value';
  private key = '';
  private rest = '';
  private retryAt = 0;
  /** Characters before `rest`, and before the current line. */
  private offset = 0;
  private lineStart = 0;

  constructor(private readonly log: FileLog) {}

  push(chunk: string, last: boolean): void {
    this.rest += chunk;
    // Scanning a long string again for every chunk would take quadratic time.
    if (!last && this.rest.length < this.retryAt) return;
    const text = this.rest;
    let at = 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === 32 || code === 9) at++;
      else {
        const end = this.token(text, at, code, last);
        if (end === INCOMPLETE) break;
        at = end;
      }
    }
    this.offset += at;
    this.rest = text.slice(at);
    this.retryAt = Math.min(this.rest.length * 2, LIMITS.row + 1);
    if (this.rest.length > LIMITS.row) {
      throw this.log.fault(
        'input-too-large',
        this.line,
        say('json.limit.value', { size: formatMegabytes(LIMITS.row) }),
      );
    }
    if (!last) return;
    if (this.rest !== '' || this.top !== this.root) {
      const kind = this.top instanceof JsonArray ? 'array' : 'object';
      const message =
        this.rest === ''
          ? say('json.syntax.endsInContainer', { kind, line: this.top.line })
          : say('json.syntax.endsInValue');
      throw this.log.fault('file-truncated', this.line, message);
    }
    this.root.open = false;
  }

  /** Reads the token at `at`, and returns where the next may start. */
  private token(text: string, at: number, code: number, last: boolean): number {
    switch (code) {
      case 34:
        return this.string(text, at);
      case 58:
        if (this.expected !== 'colon') throw this.unexpected(text, at);
        this.expected = 'value';
        return at + 1;
      case 44:
        if (this.expected !== 'comma' && this.top !== this.root) throw this.unexpected(text, at);
        this.expected = this.top instanceof JsonObject ? 'key' : 'value';
        return at + 1;
      case 123:
      case 91:
        this.openContainer(code === 123 ? new JsonObject(this.line) : new JsonArray(this.line), text, at);
        return at + 1;
      case 125:
      case 93:
        this.closeContainer(code === 125, text, at);
        return at + 1;
      case 13:
      case 10:
        if (code === 13 && at + 1 === text.length && !last) return INCOMPLETE;
        return this.lineBreak(text, at);
      case 0xfeff:
      case 0xa0:
      case 0x1a:
        return at + 1;
      case 35:
      case 47:
        return this.comment(text, at, last);
      default:
        return this.word(text, at, last);
    }
  }

  /** Skips the line break at `at` and any blank lines after it, and returns where they end. */
  private lineBreak(text: string, at: number): number {
    const isOutside = this.top === this.root;
    let end = at + (text.charCodeAt(at) === 13 && text.charCodeAt(at + 1) === 10 ? 2 : 1);
    this.line++;
    // Look for blank lines only after a line that may be blank itself, so that indented text is not scanned twice.
    if (isOutside || (at > 0 && text.charCodeAt(at - 1) <= 32)) {
      const blank = blankLinesAt(text, end, isOutside ? ',' : ' ');
      this.line += blank.count;
      end = blank.end;
    }
    this.lineStart = this.offset + end;
    return end;
  }

  private string(text: string, start: number): number {
    let escaped = false;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === 34) break;
      if (code === 92) {
        escaped = true;
        end++;
      } else if (code < 32 && code !== 9) throw this.invalid(start, say('json.syntax.openString'));
    }
    if (end >= text.length) return INCOMPLETE;
    let value = text.slice(start + 1, end);
    try {
      if (escaped) value = JSON.parse(`"${value.replaceAll('\t', '\\t')}"`) as string;
    } catch {
      throw this.invalid(start, say('json.syntax.badEscape', { text: this.log.shown(value) }));
    }
    if (this.expected === 'key') {
      this.key = value;
      this.expected = 'colon';
    } else this.add(value, text, start);
    return end + 1;
  }

  private word(text: string, start: number, last: boolean): number {
    WORD.lastIndex = start;
    WORD.test(text);
    const end = WORD.lastIndex;
    if (end === text.length && (!last || this.top !== this.root)) return INCOMPLETE;
    const word = text.slice(start, end);
    const value = NUMBER.test(word)
      ? word.length < 16 && Number.isInteger(+word) && !/[.eE]/.test(word)
        ? +word
        : new RawNumber(word)
      : KEYWORDS.get(word);
    if (value === undefined) throw this.unexpected(text, start);
    this.add(value, text, start);
    return end;
  }

  private comment(text: string, start: number, last: boolean): number {
    if (text[start] === '#' && this.top !== this.root) throw this.unexpected(text, start);
    const kind = text[start] === '#' ? '/' : text[start + 1];
    if (kind === undefined) return INCOMPLETE;
    if (kind !== '/' && kind !== '*') throw this.unexpected(text, start);
    const end = text.indexOf(kind === '/' ? '\n' : '*/', start + (kind === '/' ? 1 : 2));
    if (end < 0) return last && kind === '/' ? text.length : INCOMPLETE;
    if (kind === '/') return end;
    this.line += text.slice(start, end).split('\n').length - 1;
    return end + 2;
  }

  private add(value: Json, text: string, at: number): void {
    const { top } = this;
    if (this.expected !== 'value' && top !== this.root) throw this.unexpected(text, at);
    if (top instanceof JsonObject) top.keys.push(this.key);
    top.values.push(value);
    top.lines.push(this.line);
    this.expected = 'comma';
  }

  private openContainer(container: JsonArray | JsonObject, text: string, at: number): void {
    this.add(container, text, at);
    if (this.stack.push(this.top) > LIMITS.nesting) {
      throw this.log.fault('input-too-large', this.line, say('json.limit.nesting', { levels: LIMITS.nesting }));
    }
    this.top = container;
    this.expected = container instanceof JsonObject ? 'key' : 'value';
  }

  private closeContainer(isObject: boolean, text: string, at: number): void {
    const closed = this.top;
    const fits = closed instanceof JsonObject === isObject && closed !== this.root;
    if (!fits || (this.expected !== 'comma' && this.expected !== (isObject ? 'key' : 'value')))
      throw this.unexpected(text, at);
    this.top = this.stack.pop() ?? this.root;
    closed.close(this.top.values.at(-2));
    this.expected = 'comma';
    if (closed instanceof JsonObject && closed.keys.length === 1 && TYPE_WRAPPER.test(closed.keys[0] ?? '')) {
      this.top.values[this.top.values.length - 1] = closed.values[0] ?? null;
    }
  }

  private unexpected(text: string, at: number): InputError {
    const found = this.log.shown(text.slice(at, at + 20).replace(/[\r\n].*/s, ''));
    return this.invalid(at, say('json.syntax.unexpected', { expected: this.expected, found: found.toWellFormed() }));
  }

  private invalid(at: number, fault: Message): InputError {
    const column = this.offset + at - this.lineStart + 1;
    return this.log.fault('bad-json', this.line, say('json.syntax.atColumn', { fault, column }));
  }
}
