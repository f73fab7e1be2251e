import { say, verbatim } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import type { Zip } from '../containers/bytes/zip.js';
import { type TableRow, texts } from '../containers/row.js';
import { Archive } from '../containers/xlsx/archive.js';
import { readSheet } from '../containers/xlsx/sheet.js';
import { loadWorkbook } from '../containers/xlsx/workbook.js';
import { findHeader, TITLE_ROWS } from '../infer/columns/header.js';
import { kindOfFile } from '../infer/names/spellings.js';
import { isAmong } from '../infer/tables/table-rule.js';
import { Reading } from '../reading.js';
import { Table } from './grid/grid.js';
import { TableList } from './table-list.js';

/** Reads only the top of a sheet that is not wanted, whose faults do not matter either. */
async function headerOf(read: (add: (row: TableRow) => void) => Promise<void>, reading: Reading): Promise<string[]> {
  const top: string[][] = [];
  const enough = new Error('Only the header is needed');
  await read((row) => {
    if (top.push(texts(row)) >= TITLE_ROWS) throw enough;
  }).catch((error: unknown) => {
    if (error !== enough && !(error instanceof InputError)) throw error;
  });
  return top[findHeader(top, reading.settings)] ?? [];
}

/** Reads every visible sheet as a table of its own. A sheet of notes is passed over with a warning. */
export async function readWorkbook(zip: Zip, file: Reading): Promise<void> {
  const archive = new Archive(zip, file);
  const book = await loadWorkbook(archive, file);
  const skipped: { reading: Reading; message: Message; error?: InputError }[] = [];
  const list = new TableList(file);
  const isAlone = book.sheets.length === 1;
  let tables = 0;
  for (const { name, part, hidden } of book.sheets) {
    const reading = new Reading(book.sheets.length > 1 ? `${file.file}#${name}` : file.file, file.settings, file.sink);
    reading.format = verbatim('xlsx');
    // A lone sheet is the file, whatever it is called.
    if (isAlone && isAmong(name, file.settings.tables)) list.admits(name);
    if (!isAlone && !list.admits(name)) {
      if (!hidden) list.describe(name, await headerOf((add) => readSheet(archive, part, book, reading, add), reading));
      continue;
    }
    if (hidden && !isAmong(name, file.settings.tables)) {
      list.giveUp(name);
      skipped.push({ reading, message: say('workbooks.hiddenSheet') });
      continue;
    }
    const generic = /^(?:sheet|工作表)\s*\d*$/i.test(name) && isAlone;
    const table = new Table(reading, kindOfFile(generic ? file.file : name), undefined, isAlone ? {} : { name });
    try {
      await readSheet(archive, part, book, reading, (row) => table.add(row));
      table.finish();
    } catch (error) {
      if (!(error instanceof InputError) || !table.foreign || isAmong(name, file.settings.tables)) throw error;
      list.giveUp(name);
      skipped.push({ reading, message: say('workbooks.sheetWithoutIds'), error });
      continue;
    }
    if (table.isEmpty) continue;
    tables++;
    list.describe(name, table.header);
    reading.finish();
  }
  const hasAsked = list.finish();
  if (tables === 0 && !hasAsked && !file.settings.tables) {
    throw skipped.find(({ error }) => error)?.error ?? file.fault('file-empty', undefined, say('workbooks.empty'));
  }
  for (const { reading, message, error } of skipped) {
    file.sink.finding({
      code: 'unread-content',
      severity: 'warning',
      file: reading.file,
      message,
      remedy: error?.remedy,
    });
  }
}
