import { say } from '../../lang/say.js';
import { admitsTable, chooseTables, isAmong, type NamedTable } from '../infer/tables/table-rule.js';
import { flag } from '../questions/wording.js';
import type { Reading } from '../reading.js';

const MOST_TABLES = 5000;

/** The named tables of one file, as a stream meets them. Whether they were a clear choice is judged at its end. */
export class TableList {
  private readonly all = new Map<string, NamedTable & { line: number | undefined; admitted: boolean }>();
  /** Admitted, but found to hold no records. */
  private readonly unreadable = new Set<string>();

  constructor(private readonly reading: Reading) {}

  admits(name: string, line?: number, holdsRecords?: boolean): boolean {
    const known = this.all.get(name);
    if (known) return known.admitted;
    const { settings } = this.reading;
    const table = { name, columns: [], holdsRecords };
    const admitted = admitsTable(table, settings);
    if (this.all.size >= MOST_TABLES) {
      throw this.reading.fault('input-too-large', line, say('tables.tooMany', { limit: MOST_TABLES }));
    }
    this.all.set(name, { ...table, line, admitted });
    settings.seen.tables.add(name);
    for (const wanted of settings.tables ?? []) if (isAmong(name, [wanted])) settings.seen.named.add(wanted);
    return admitted;
  }

  has(name: string): boolean {
    return this.all.has(name);
  }

  describe(name: string, columns: readonly string[]): void {
    const table = this.all.get(name);
    if (table?.columns.length === 0) table.columns = [...columns];
  }

  giveUp(name: string): void {
    this.unreadable.add(name);
  }

  /** Returns whether a question was asked. */
  finish(): boolean {
    const { reading } = this;
    const { settings, sink, file } = reading;
    const { read, skipped, question } = chooseTables([...this.all.values()], settings);
    const unread = [...skipped, ...this.unreadable];
    for (const name of this.all.keys()) {
      settings.inquiry.tables.push({ input: settings.path, name, read: !unread.includes(name) });
    }
    // Records may also stand outside any table.
    if (question && (read.length > 0 || reading.records === 0)) {
      reading.ask({ ...question, settled: question.settled.filter((name) => !unread.includes(name)) });
      return true;
    }
    const closed = settings.read !== undefined;
    const unnamed = settings.tables && !closed ? [] : unread.filter((name) => !isAmong(name, settings.ignore));
    if (settings.strict && unnamed.length > 0) {
      reading.ask({ about: 'unnamed', what: 'table', names: unnamed, closed });
      return true;
    }
    for (const name of unnamed.filter((name) => skipped.includes(name))) {
      const message = say('tables.unread', { name });
      const remedy = say('tables.nameToRead', { option: flag('table', name) });
      sink.finding({
        code: 'unread-content',
        severity: 'warning',
        file,
        line: this.all.get(name)?.line,
        message,
        remedy,
      });
    }
    return false;
  }
}
