// A workbook as a source: each sheet is a table, and a lone sheet is the whole file.

import { say, verbatim } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import { Records } from '../apply/records.js';
import type { Zip } from '../containers/bytes/zip.js';
import { FileLog } from '../containers/file-log.js';
import type { TableRow } from '../containers/row.js';
import { Archive } from '../containers/xlsx/archive.js';
import { sheetRows } from '../containers/xlsx/sheet.js';
import { loadWorkbook, type Sheet } from '../containers/xlsx/workbook.js';
import { kindOfFile, tableOfFile } from '../infer/names/spellings.js';
import { tableMeaningOf } from '../infer/names/table-meaning.js';
import type { InputSettings } from '../input-settings.js';
import { type FoundTable, profileOf } from '../profile/profile.js';
import { isAmong } from '../values/words.js';
import { Grid } from './grid/grid.js';
import { gridProfile, gridRows, readGrid } from './grid/grid-file.js';
import { logFor, type Source } from './job.js';

export async function openWorkbook(zip: Zip, whole: FileLog): Promise<Source> {
  const archive = new Archive(zip, whole);
  const book = await loadWorkbook(archive, whole);
  const isAlone = book.sheets.length === 1;
  const { file } = whole;
  const batchesOf = (name: string | undefined, log: FileLog, isSample = false): AsyncIterable<TableRow[]> =>
    sheetRows(archive, book.sheets.find((sheet) => sheet.name === name)?.part ?? '', book, log, isSample);

  async function describe({ name, hidden }: Sheet, settings: InputSettings): Promise<FoundTable> {
    const own = isAlone ? tableOfFile(file) : name;
    const described = await gridProfile(own, batchesOf(name, new FileLog(file, settings), true), settings).catch(
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        // A sheet's errors matter only if it is read.
        return { profile: profileOf(own, [], []), holdsRecords: !hidden && tableMeaningOf(name) !== 'other' };
      },
    );
    const location = isAlone
      ? { names: [own, name], file, isWholeFile: true }
      : { names: [name], file: `${file}#${name}` };
    return { ...described, ...location, ...(hidden && { isHidden: true, holdsRecords: false }) };
  }

  return {
    async list([settings]) {
      const tables: FoundTable[] = [];
      for (const sheet of book.sheets) tables.push(await describe(sheet, settings as InputSettings));
      const used = tables.filter(
        ({ profile, holdsRecords }) =>
          profile.columns.length > 0 || holdsRecords || isAmong(profile.name, settings?.tables),
      );
      if (used.every(({ isHidden }) => isHidden) && !settings?.tables)
        throw whole.fault('file-empty', undefined, say('workbooks.empty'));
      return used;
    },
    read([table], { settings, output, linksOf }) {
      const name = table.names.at(-1) ?? '';
      const records = new Records(logFor(file, isAlone ? undefined : name, settings), settings, output);
      records.log.format = verbatim('xlsx');
      const links = linksOf(table);
      const hint = links.likelyKind ?? kindOfFile(/^(?:sheet|工作表)\s*\d*$/i.test(name) && isAlone ? file : name);
      const isNamed = !isAlone || table.path !== undefined;
      const grid = new Grid(table.profile.name, { ...links, likelyKind: hint, isNamed }, records);
      return readGrid(batchesOf(name, records.log), grid, records);
    },
    rows(table, { settings }) {
      const log = new FileLog(table.file, settings);
      return gridRows(batchesOf(table.names.at(-1), log), log, settings);
    },
    close: async () => zip.close(),
  };
}
