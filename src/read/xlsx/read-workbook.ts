import { InputError } from '../../model/errors.js';
import { kindOfFile } from '../columns/spellings.js';
import { Reading } from '../reading.js';
import { Table } from '../table/table.js';
import { Archive } from './archive.js';
import { readSheet } from './sheet.js';
import { loadWorkbook } from './workbook.js';

/** Reads every visible sheet as a table of its own. A sheet of notes is passed over with a warning. */
export async function readWorkbook(source: string | AsyncIterable<Buffer>, file: Reading): Promise<void> {
  const archive = await Archive.open(source, file);
  try {
    const book = await loadWorkbook(archive, file);
    const skipped: { reading: Reading; why: string; error?: InputError }[] = [];
    let tables = 0;
    for (const { name, part, hidden } of book.sheets) {
      const reading = new Reading(
        book.sheets.length > 1 ? `${file.file}#${name}` : file.file,
        file.settings,
        file.sink,
      );
      reading.format = 'xlsx';
      if (hidden) {
        skipped.push({ reading, why: 'it is hidden' });
        continue;
      }
      const generic = /^(?:sheet|工作表)\s*\d*$/i.test(name) && book.sheets.length === 1;
      const table = new Table(reading, kindOfFile(generic ? file.file : name));
      try {
        await readSheet(archive, part, book, reading, (row) => table.add(row));
        table.finish();
      } catch (error) {
        if (!(error instanceof InputError) || !table.foreign) throw error;
        skipped.push({ reading, why: 'it has no column of ids', error });
        continue;
      }
      if (table.isEmpty) continue;
      tables++;
      reading.finish();
    }
    if (tables === 0) {
      throw (
        skipped.find(({ error }) => error)?.error ??
        file.fault('file-empty', undefined, 'No visible sheet holds anything')
      );
    }
    for (const { reading, why, error } of skipped) {
      const message = `The sheet was not read, as ${why}`;
      file.sink.finding({
        code: 'unread-content',
        severity: 'warning',
        file: reading.file,
        message,
        remedy: error?.remedy,
      });
    }
  } finally {
    archive.close();
  }
}
