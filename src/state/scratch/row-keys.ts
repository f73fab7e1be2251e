import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import type { Origin } from '../../model/source.js';
import type { Sql } from '../database.js';

const ROWS_PER_BLOCK = 200;
const LONGEST_KEY = 80;

/** The primary keys of database rows, so that a finding can name its row. They are on disk, apart from the records. */
export class RowKeys {
  private readonly files = new Map<string, { id: number; columns: readonly string[] }>();

  constructor(private readonly sql: Sql) {}

  add({ file, line }: Origin, columns: readonly string[], cells: readonly (string | null)[]): void {
    if (columns.length === 0) return;
    if (this.files.size === 0) {
      this.sql.exec(
        'CREATE TEMP TABLE IF NOT EXISTS row_keys (file INT, line INT, cells TEXT, PRIMARY KEY (file, line))',
      );
    }
    const known = this.files.get(file) ?? { id: this.files.size, columns };
    this.files.set(file, known);
    const step = ROWS_PER_BLOCK * columns.length;
    for (let at = 0; at < cells.length; at += step) {
      const block = JSON.stringify(cells.slice(at, at + step));
      this.sql.run('INSERT OR REPLACE INTO row_keys VALUES (?, ?, ?)', [known.id, line + at / columns.length, block]);
    }
  }

  /** Adds the key of its row to the message, if the finding is about a row of a database. */
  named(finding: Finding): Finding {
    const { file = '', line, message } = finding;
    const known = this.files.get(file);
    if (!known || !line || message.says === 'common.inRow') return finding;
    const { id, columns } = known;
    const [[first, block] = [0, '[]']] = this.sql.all<[number, string]>(
      'SELECT line, cells FROM row_keys WHERE file = ? AND line <= ? ORDER BY line DESC LIMIT 1',
      [id, line],
    );
    const cells = this.sql.parse<(string | null)[]>(block).slice((line - first) * columns.length);
    const key = columns.map((column, at) => `${column}=${cells[at]?.slice(0, LONGEST_KEY).toWellFormed() ?? 'NULL'}`);
    return { ...finding, message: say('common.inRow', { message, key }) };
  }
}
