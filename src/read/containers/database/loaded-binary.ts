// A loaded table stores binary values as text, so that a query can compare them. This finds them again in the result.
import type { BinaryForm, DatabaseColumn, RowBatch } from './database.js';

/** SQLite gives a result's column the declared type of the column that it comes from, and ignores this word in it. */
const MARK = ' BYTES';

function apparentForm(cell: string): BinaryForm {
  return cell.length % 2 === 0 && !/[^\da-f]/.test(cell) ? 'hex' : 'text';
}

export class LoadedBinary {
  private readonly columns = new Set<DatabaseColumn>();
  /** The values whose form cannot be seen from the text: text that looks like hex, and flags. */
  private readonly forms = new Map<string, BinaryForm>();

  /** `at` is the column's index in the batch. */
  note(column: DatabaseColumn, { rows, binary }: RowBatch, at: number): void {
    const forms = binary?.[at];
    if (!forms) return;
    this.columns.add(column);
    for (const [row, { [at]: cell }] of rows.entries()) {
      const form = forms[row];
      if (cell && form && form !== apparentForm(cell)) this.forms.set(cell, form);
    }
  }

  declared(column: DatabaseColumn, type: string): string {
    return this.columns.has(column) ? type + MARK : type;
  }

  restore(batch: RowBatch, described: readonly { type: string | null }[]): RowBatch {
    if (this.columns.size === 0) return batch;
    const formOf = (cell: string | null | undefined): BinaryForm | undefined =>
      cell ? (this.forms.get(cell) ?? apparentForm(cell)) : undefined;
    const binary = described.map(({ type }, at) =>
      type?.endsWith(MARK) ? batch.rows.map((row) => formOf(row[at])) : batch.binary?.[at],
    );
    return { ...batch, binary };
  }
}
