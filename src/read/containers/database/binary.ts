// Turns binary values into cells. Hex looks like text, so a batch lists its binary cells and the form of each.
import { isUtf8 } from 'node:buffer';
import type { BinaryForm, DatabaseRow, RowBatch } from './database.js';

/** Until `batchOf` runs, a binary cell starts with half a surrogate pair. Decoded text never does. */
const FIRST_MARK = 0xdc00;
const FORMS: readonly BinaryForm[] = ['text', 'hex', 'flag'];

/** Gives text if the bytes are text, a number for a one-byte flag, and hex otherwise, as for a packed UUID. */
export function binaryCell(bytes: Buffer): { text: string; form: BinaryForm } {
  if (bytes.length === 1 && (bytes[0] ?? 0) < 9) return { text: String(bytes[0]), form: 'flag' };
  const isText = isUtf8(bytes) && !bytes.some((byte) => byte < 9 || (byte > 13 && byte < 32));
  return isText ? { text: bytes.toString('utf8'), form: 'text' } : { text: bytes.toString('hex'), form: 'hex' };
}

/** A binary cell with its mark. The row must then go through `batchOf`. */
export function markedBytes(bytes: Buffer): string {
  const { text, form } = binaryCell(bytes);
  return String.fromCharCode(FIRST_MARK + FORMS.indexOf(form)) + text;
}

/** Makes a batch. It removes the marks from binary cells and records their forms in `binary`. */
export function batchOf(columns: readonly string[], rows: DatabaseRow[]): RowBatch {
  const binary: NonNullable<RowBatch['binary']> = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as DatabaseRow;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      const form = cell && cell.charCodeAt(0) >= FIRST_MARK ? FORMS[cell.charCodeAt(0) - FIRST_MARK] : undefined;
      if (!form) continue;
      row[column] = (cell as string).slice(1);
      const forms = binary[column] ?? [];
      binary[column] = forms;
      forms[at] = form;
    }
  }
  return binary.length > 0 ? { columns, rows, binary } : { columns, rows };
}
