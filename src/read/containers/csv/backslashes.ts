// Collects evidence on whether the backslashes in a table are MySQL escapes or ordinary characters.

/** How to read backslashes. `doubtful` keeps them, with a warning. `unclear` rejects the cells that have one. */
export type BackslashStyle = 'mysql' | 'none' | 'doubtful' | 'unclear';

const ESCAPE = /\\(.)/gs;
const LOOK_BACK = 200;
/** With this many backslashes, an ordinary file would have shown a sequence that MySQL never writes. */
const MANY = 1000;
/** Matches the text before the backslash in `C:\temp`, `\\nas\tools` or `CORP\tom`. */
const PATH_START = /(?:(?<!\w)[A-Za-z]:|^"?\\\\[\w.-]+|^"?[A-Z][A-Z\d_-]+)(?:\\[\w.-]+)*$/;
const JSON_START = /^"?[[{]+ ?"/;

/** Escapes a character for use anywhere in a regular expression. */
export function inPattern(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** The evidence from one table's text. */
export class BackslashEvidence {
  /** Saw a sequence that MySQL never writes, such as `\d`. One is enough to decide. */
  sawNonMysql = false;
  /** Saw a sequence that MySQL could write, but that looks like part of a path, an account or JSON. */
  sawPath = false;
  /** Saw a backslash before a delimiter, quote or line break, so the two styles give different cells. */
  sawEscapedEdge = false;
  sawEscapedQuote = false;
  /** Saw `\n` or `\t`, which `mysql -B` writes and INTO OUTFILE does not. */
  sawLetterEscape = false;
  private count = 0;
  private sawDoubled = false;
  private sawZeroBit = false;
  /** Saw `\N` or a raw BIT value. */
  private sawMysqlValue = false;
  private sawNullWord = false;
  private readonly edges: string;
  private readonly signature: RegExp;
  private readonly beyondNull: RegExp;

  constructor(
    private readonly delimiter: string,
    /** INTO OUTFILE writes no header. */
    private readonly headerless: boolean,
  ) {
    this.edges = `${delimiter}\r\n`;
    const edge = `[${inPattern(delimiter)}\\r\\n]`;
    this.signature = new RegExp(`(?:^|${edge})(?:\\\\N|"?[\\0\\x01]"?)(?:${edge}|$)`);
    this.beyondNull = new RegExp(`\\\\(?!N(?:${edge}|$))`);
  }

  /** More text is not likely to change the style. */
  get isSettled(): boolean {
    if (this.sawNonMysql || this.sawZeroBit) return true;
    if (this.sawPath) return false;
    return (this.sawMysqlValue && this.sawDoubled) || (this.count > MANY && this.style() === 'mysql');
  }

  /** Takes complete lines. Returns whether the style affects them. */
  observe(text: string): boolean {
    const hasBackslash = text.includes('\\');
    if (hasBackslash || text.includes('\0') || text.includes('\x01')) this.sawMysqlValue ||= this.signature.test(text);
    this.sawNullWord ||= this.delimiter === '\t' && text.includes('NULL') && /\tNULL[\t\r\n]|\nNULL\t/.test(text);
    if (!hasBackslash || !this.beyondNull.test(text)) return false;
    for (const { index, 1: escaped = '' } of text.matchAll(ESCAPE)) this.note(text, index, escaped);
    return true;
  }

  /** The style that the escape sequences suggest, without regard to row widths. */
  style(): BackslashStyle {
    if (this.sawNonMysql) return 'none';
    if (this.sawZeroBit) return 'mysql';
    const tabs = this.delimiter === '\t';
    if (!this.sawDoubled && !this.sawLetterEscape) return this.sawMysqlValue && this.sawPath ? 'unclear' : 'none';
    if (this.sawMysqlValue || this.sawNullWord || (tabs && this.sawDoubled && this.sawLetterEscape)) return 'mysql';
    if (tabs) return 'unclear';
    if (this.sawLetterEscape || this.sawPath) return 'none';
    return this.headerless ? 'unclear' : 'doubtful';
  }

  private note(text: string, at: number, escaped: string): void {
    const isEdge = (index: number): boolean => this.edges.includes(text.charAt(index));
    const quotes = text[at - 1] === '"' && text[at + 2] === '"' ? 1 : 0;
    const isCell = isEdge(at - 1 - quotes) && isEdge(at + 2 + quotes);
    if (escaped === 'N') this.sawNonMysql ||= !isCell;
    else if (escaped === '0' && isCell) this.sawZeroBit = true;
    else if (escaped === '"' || this.edges.includes(escaped)) {
      this.sawEscapedEdge = true;
      this.sawEscapedQuote ||= escaped === '"';
    } else if (!'\\ntr0'.includes(escaped)) this.sawNonMysql = true;
    else {
      this.count++;
      let start = at;
      while (start > at - LOOK_BACK && !isEdge(start - 1)) start--;
      this.noteInCell(text.slice(start, at), escaped, text.slice(at + 2, at + 4));
    }
  }

  private noteInCell(before: string, escaped: string, after: string): void {
    const beforeWord = /^[a-z\d]/i.test(after);
    if (escaped === '\\') {
      if (beforeWord && /^"?$/.test(before)) this.sawPath = true;
      else this.sawDoubled = true;
    } else if (JSON_START.test(before) || escaped === '0' || (escaped === 'r' && after !== '\\n')) this.sawPath = true;
    else if (/^[a-z]/.test(after) && PATH_START.test(before)) this.sawPath = true;
    else this.sawLetterEscape = true;
  }
}
