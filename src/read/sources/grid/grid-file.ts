// A CSV file or a sheet as a table: rows of cells, with a header somewhere near the top.

import { say } from '../../../lang/say.js';
import { Records, type TableResult } from '../../apply/records.js';
import { readCsv } from '../../containers/csv/read-csv.js';
import type { DatabaseRow, RowBatch } from '../../containers/database/database.js';
import { FileLog } from '../../containers/file-log.js';
import { isBlank, isTotalOrComment, sizeOf, type TableRow, texts } from '../../containers/row.js';
import { countKnownNames, repeatsHeader, titleValues } from '../../infer/columns/header.js';
import { kindOfFile, tableOfFile } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import type { InputSettings } from '../../input-settings.js';
import { type FoundTable, profileOf, SAMPLE_CHARACTERS, SAMPLE_ROWS } from '../../profile/profile.js';
import { cellText, tableCell } from '../../values/cell.js';
import { logFor, type Source, wholeFile } from '../job.js';
import { isExportHeader } from '../own/own-csv.js';
import { Grid, headOf } from './grid.js';

/** Takes the rows that make a sample, and leaves the rest in the iterator. */
async function firstRows(batches: AsyncIterator<TableRow[]>): Promise<{ rows: TableRow[]; isWhole: boolean }> {
  const rows: TableRow[] = [];
  for (let size = 0; rows.length < SAMPLE_ROWS && size < SAMPLE_CHARACTERS; ) {
    const { done, value } = await batches.next();
    if (done) return { rows, isWhole: true };
    for (const row of value) if (!isBlank(row) && rows.push(row)) size += sizeOf(row);
  }
  return { rows, isWhole: false };
}

export async function gridProfile(
  name: string,
  batches: AsyncIterable<TableRow[]>,
  settings: InputSettings,
): Promise<Pick<FoundTable, 'profile' | 'holdsRecords'>> {
  const iterator = batches[Symbol.asyncIterator]();
  const { rows, isWhole } = await firstRows(iterator).finally(() => iterator.return?.());
  const { above, names, sample, isExport } = headOf(rows.slice(0, SAMPLE_ROWS), settings);
  const hasTitle = above.some((row) => titleValues(texts(row)).size > 0);
  const profile = profileOf(name, names, sample, { isWhole: isWhole && rows.length <= SAMPLE_ROWS });
  return { profile, holdsRecords: isExport || (hasTitle && tableMeaningOf(name) !== 'other') || undefined };
}

export async function readGrid(batches: AsyncIterable<TableRow[]>, grid: Grid, records: Records): Promise<TableResult> {
  for await (const batch of batches) for (const row of batch) grid.add(row);
  grid.finish();
  return records.finish();
}

/** The rows under the header. An empty cell is NULL, as a file cannot tell the two apart. */
export async function* gridRows(
  batches: AsyncIterable<TableRow[]>,
  log: FileLog,
  settings: InputSettings,
): AsyncGenerator<RowBatch> {
  const iterator = batches[Symbol.asyncIterator]();
  const cellsOf = ({ cells, line }: TableRow, width: number): DatabaseRow => {
    const extra = cells.slice(width).map(cellText);
    if (extra.some(Boolean)) {
      const values = { cells: cells.length, columns: width, text: log.shown(extra.join()) };
      throw log.fault('extra-cells', line, say('tables.row.extraCells', values));
    }
    return Array.from({ length: width }, (_, at) => {
      const cell = cells[at] ?? '';
      if (typeof cell === 'string') return tableCell(cell) || null;
      throw log.fault(cell.code, line, cell.message, cell.remedy);
    });
  };
  try {
    const { rows } = await firstRows(iterator);
    const { header, names, below } = headOf(rows, settings);
    let next: IteratorResult<TableRow[]> = { value: below };
    for (; !next.done; next = await iterator.next()) {
      const data = next.value.filter(
        (row) => !isBlank(row) && !repeatsHeader(row.cells, header) && !isTotalOrComment(row, [0]),
      );
      yield { columns: names, rows: data.map((row) => cellsOf(row, names.length)) };
    }
  } finally {
    await iterator.return?.();
  }
}

/** `start` is the beginning of the text. */
export function csvFile(file: string, start: string, text: (log: FileLog) => AsyncIterable<string>): Source {
  const parse = (log: FileLog, settings: InputSettings): ReturnType<typeof readCsv> =>
    readCsv(text(log), start, log, { countKnown: (cells) => countKnownNames(cells, settings), isOwn: isExportHeader });
  return {
    async list(inputs) {
      const [settings] = inputs as [InputSettings];
      const { batches } = parse(new FileLog(file, settings), settings);
      const { profile, holdsRecords } = await gridProfile(tableOfFile(file), batches, settings);
      return [{ ...wholeFile(file, profile), holdsRecords }];
    },
    read([table], { settings, output, linksOf }) {
      const records = new Records(logFor(file, undefined, settings), settings, output);
      const { delimiter, batches } = parse(records.log, settings);
      const links = linksOf(table);
      const clues = { ...links, hint: links.likelyKind ?? kindOfFile(file), isNamed: table.path !== undefined };
      return readGrid(batches, new Grid(table.profile.name, clues, records, delimiter), records);
    },
    rows(_, { settings }) {
      const log = new FileLog(file, settings);
      return gridRows(parse(log, settings).batches, log, settings);
    },
    async close() {},
  };
}
