// Splits one line of a printed table into cells. The rule (the line of dashes under the header) shows the columns.

const RULE = /^[-=+:| ─━═┌┬┐├┼┤└┴┘╭╮╰╯┏┳┓┣╋┫┗┻┛┡╇┩╔╦╗╠╬╣╚╩╝╒╤╕╞╪╡╘╧╛╟╫╢]+$/;
const STROKES = /:?[-=─━═]+:?/g;
const BAR = /[|│┃║]/;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

type Measure = (character: string) => number;

const onScreen: Measure = (character) => {
  if (character < '\u0300') return 1;
  if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) return 0;
  return WIDE.test(character) ? 2 : 1;
};
/** Shells pad by the width on screen, by characters or by bytes. */
const MEASURES: readonly Measure[] = [onScreen, () => 1, (character) => Buffer.byteLength(character)];

export function widthOnScreen(line: string, measure = onScreen): number {
  let width = 0;
  for (const character of line) width += measure(character);
  return width;
}

/** The column layout of a printed table. */
export class PrintedColumns {
  /** Cells are separated by bars, not only by spaces. */
  readonly barred: boolean;
  /** Each line also starts and ends with a bar. */
  readonly framed: boolean;
  readonly markdown: boolean;
  private readonly bar: RegExp;

  private constructor(
    readonly rule: string,
    /** The position of the bar or gap before each column except the first. */
    private readonly gaps: readonly number[],
  ) {
    this.barred = /[^-=─━═ ]/.test(rule);
    this.framed = /^ *[^-=─━═: ]/.test(rule);
    this.markdown = rule.includes('|') && !rule.includes('+');
    if (this.markdown) this.bar = /(?<!\\)\|/;
    else this.bar = /[+|]/.test(rule) ? /\|/ : /[│┃║]/;
  }

  /** The columns that a rule shows. Undefined if the line is not a rule. */
  static under(line: string): PrintedColumns | undefined {
    if (!RULE.test(line)) return undefined;
    const strokes = [...line.matchAll(STROKES)];
    // A row with one dash in each cell is not a rule.
    if (!strokes.some(([run]) => run.length > 1)) return undefined;
    const gaps = strokes.slice(1).map(({ index }) => index - 1);
    const columns = new PrintedColumns(line.trimEnd(), gaps);
    return strokes.length > 1 || columns.framed ? columns : undefined;
  }

  get count(): number {
    return this.gaps.length + 1;
  }

  /** The cells with their padding; too few or too many if the line does not fit the rule. */
  cut(line: string): string[] {
    if (!this.barred) return this.cutByPosition(line) ?? line.trim().split(/ {2,}|\t/);
    const cells = this.unframe(line.split(this.bar));
    if (cells.length > this.count) return this.cutByPosition(line) ?? cells;
    return this.markdown ? cells.map((cell) => cell.replaceAll('\\|', '|')) : cells;
  }

  /** Like `cut`, but drops the mark that psql puts in the padding when a value continues on the next line. */
  cutWithoutMarks(line: string): string[] {
    const cells = this.cut(line);
    if (!this.barred || this.markdown) return cells;
    const padded = widthOnScreen(line) === this.rule.length ? cells.length : cells.length - 1;
    return cells.map((cell, at) => (at < padded && /^ .*[+↵]$/.test(cell) ? cell.slice(0, -1) : cell));
  }

  private unframe(cells: string[]): string[] {
    if (!this.framed || cells.length < 2) return cells;
    return cells.slice(cells[0]?.trim() ? 0 : 1, cells.at(-1)?.trim() ? undefined : -1);
  }

  private cutByPosition(line: string): string[] | undefined {
    const measures = /^[ -~]*$/.test(line) ? [onScreen] : MEASURES;
    const exact = measures.filter((measure) => widthOnScreen(line, measure) === this.rule.length);
    for (const measure of this.framed || this.markdown ? exact : [...exact, ...measures]) {
      const cells = this.cutWith(line, measure);
      if (cells) return cells;
    }
    return undefined;
  }

  private cutWith(line: string, measure: Measure): string[] | undefined {
    const cells: string[] = [];
    let cell = '';
    let at = 0;
    for (const character of line) {
      const width = measure(character);
      if (at + width <= (this.gaps[cells.length] ?? Infinity)) cell += character;
      else if (at === this.gaps[cells.length] && (this.barred ? BAR.test(character) : character === ' ')) {
        cells.push(cell);
        cell = '';
      } else return undefined;
      at += width;
    }
    cells.push(this.framed ? cell.trimEnd().replace(/[|│┃║]$/, '') : cell);
    if (this.framed) cells[0] = (cells[0] as string).trimStart().replace(/^[|│┃║]/, '');
    if (this.barred) return cells.length === this.count ? cells : undefined;
    while (cells.length < this.count) cells.push('');
    return cells;
  }
}
