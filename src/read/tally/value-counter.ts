import type { ValueCount } from '../../model/questions.js';
import type { WatchedColumn } from '../mapping.js';
import { trimPadding } from '../values/cell.js';
import { contactRowStateOf } from '../values/contact-states.js';
import { messageStateOf } from '../values/message-states.js';
import { isRemark, type RoleWords, type RowState, rowStateOf, type StateHint } from '../values/row-state.js';
import { LEAVING_REMARK } from '../values/state-words.js';

/** A column with more values than this is not a set of codes. */
export const FEW = 12;
const MOST_KEPT = 50;
/** If more records than this have a value, it is not a new code. */
const MOST_UNCLEAR_RECORDS = 50_000;

/** A record with a value that is not understood. */
export interface UnclearRecord {
  group_id: string | undefined;
  user_id: string | undefined;
  other_id?: string;
  value: string;
  line: number;
}

/** The counted values of one column. */
export interface Counted {
  column: string;
  hint: StateHint;
  /** The empty value is among them. */
  values: readonly (ValueCount & { state: RowState })[];
  /** There are more values than these. */
  many: boolean;
  /** The user's options say how to read the column. */
  isExplained: boolean;
  /** Its codes are distributed over the groups like ranks. */
  isRanklike?: boolean | undefined;
  /** The column describes whole groups, but the rows of this group disagree. */
  splitGroup?: string | undefined;
}

/** Counts the values of one column over a whole file, and caches the state that each value means. */
export class ValueCounter {
  /** Nothing more can be learned from this column, so later rows may skip it. */
  isDone = false;
  /** The first line whose value is not understood. */
  line: number | undefined;
  /** The column may decide a row's state, according to its name or the user's options. */
  readonly mayDecide: boolean;
  /** Under `--keep-going`: the records whose value is not understood, unless they are too many. */
  unclear: Map<string, UnclearRecord> | undefined = new Map();
  private many = false;
  private readonly isRemark: boolean;
  /** For a column of member rows that marks a group as ended: whether each group has the mark. */
  private readonly ended = new Map<string, boolean>();
  private splitGroup: string | undefined;
  private readonly states = new Set<RowState>();
  private readonly isExplained: boolean;
  private readonly entries = new Map<string, { count: number; state: RowState }>();

  constructor(
    readonly watched: WatchedColumn,
    private readonly roles: RoleWords,
  ) {
    const { hint, gone, direct, codes } = watched;
    this.isExplained = Boolean(gone ?? direct ?? codes);
    this.mayDecide = this.isExplained || !['nothing', 'level', 'grade'].includes(hint.says);
    this.isRemark = !this.mayDecide && !watched.settled && isRemark(hint);
  }

  count(text: string, line: number): RowState {
    if (this.isRemark && this.many && !LEAVING_REMARK.test(text)) return 'silent';
    const entry = this.entries.get(text);
    if (entry) {
      entry.count++;
      return entry.state;
    }
    const [value, { hint }] = [trimPadding(text), this.watched];
    const state = hint.message
      ? messageStateOf(value, hint.message, this.watched)
      : hint.contact
        ? contactRowStateOf(value, hint, hint.contact, this.watched)
        : rowStateOf(value, hint, this.watched, this.roles);
    if (state === 'unclear') this.line ??= line;
    this.many ||= this.entries.size >= FEW;
    this.isDone = this.many && !this.mayDecide && !this.isRemark;
    // Always keep the first value of each state, so that the audit sees it.
    const isKept = this.entries.size < MOST_KEPT || text === '' || !this.has(state);
    if (isKept) this.entries.set(text, { count: 1, state });
    this.states.add(state);
    return state;
  }

  /** Whether a value that is not understood may lead to a question about this column. */
  mayAskAbout(text: string): boolean {
    return (
      this.unclear !== undefined &&
      !this.watched.settled &&
      (this.mayDecide || (this.isRemark && LEAVING_REMARK.test(text)))
    );
  }

  noteUnclear(record: UnclearRecord): void {
    const key = JSON.stringify([record.group_id, record.user_id, record.other_id]);
    if (this.unclear?.has(key) === false) this.unclear.set(key, structuredClone(record));
    if (Number(this.unclear?.size) > MOST_UNCLEAR_RECORDS) this.unclear = undefined;
  }

  noteGroup(groupId: string, isEnded: boolean, line: number): void {
    const before = this.ended.get(groupId);
    if (before === undefined) this.ended.set(groupId, isEnded);
    else if (before !== isEnded && groupId !== '' && this.splitGroup === undefined) {
      this.splitGroup = groupId;
      this.line = line;
    }
  }

  /** JSON often omits a key that is false, so a record without the key also disagrees with a mark. */
  noteUnmarked(groups: ReadonlySet<string>): void {
    for (const [groupId, isEnded] of this.ended) if (isEnded && groups.has(groupId)) this.splitGroup ??= groupId;
  }

  has(state: RowState): boolean {
    return this.states.has(state);
  }

  counted(): Counted {
    const values = new Map<string, Counted['values'][number]>();
    for (const [text, { count, state }] of this.entries) {
      const value = trimPadding(text);
      values.set(value, { value, count: count + (values.get(value)?.count ?? 0), state });
    }
    const { column, hint, isRanklike } = this.watched;
    return {
      column,
      hint,
      values: [...values.values()].sort((a, b) => b.count - a.count),
      many: this.many,
      isExplained: this.isExplained,
      isRanklike,
      splitGroup: this.splitGroup,
    };
  }
}
