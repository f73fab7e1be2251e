// Reads a folder or a zip as its files are read, leaving out those that are no exports.

import { say } from '../../lang/say.js';
import { tableOfFile } from '../columns/spellings.js';
import { isAmong } from '../meaning/table-rule.js';
import { OpenQuestion } from '../questions/inquiry.js';
import { Reading } from '../reading.js';
import { someNames } from '../table/notes.js';
import { isLitter, isNamedAsRecords, mayHoldRecords, slackParts, withoutReports } from './file-rule.js';

/** It has no id at all, and its name promises none. */
function isForeign(error: unknown, path: string, reading: Reading): boolean {
  if (!(error instanceof OpenQuestion) || reading.records > 0 || isNamedAsRecords(path)) return false;
  return error.question.about === 'ids' && !error.question.halfKnown && error.question.fields.length > 1;
}

function account(skipped: readonly string[], whole: Reading): void {
  const { settings, sink, file } = whole;
  for (const name of skipped) settings.inquiry.tables.push({ input: settings.path, name, read: false });
  const unnamed = skipped.filter(
    (path) => !isAmong(path, settings.ignore) && !isAmong(tableOfFile(path), settings.ignore),
  );
  if (unnamed.length === 0) return;
  const closed = settings.read !== undefined;
  if (settings.strict) whole.ask({ about: 'unnamed', what: 'table', names: unnamed, closed });
  else {
    const message = say('files.bundle.unread', { skipped: someNames(unnamed) });
    const remedy = say('files.bundle.giveAlone');
    sink.finding({ code: 'unread-content', severity: 'warning', file, message, remedy });
  }
}

/** `all` are relative paths, with forward slashes. */
export async function readBundle(
  all: readonly string[],
  whole: Reading,
  readFile: (path: string, reading: Reading) => Promise<void>,
): Promise<void> {
  const { settings, sink } = whole;
  const { tables = [], ignore, seen, inquiry } = settings;
  const slackPart = slackParts(all);
  const paths = withoutReports(all)
    .filter((path) => !isLitter(path) && slackPart(path) !== 'messages')
    .sort();
  const calls = (name: string, path: string): boolean => isAmong(name, [path, tableOfFile(path)]);
  for (const path of paths) seen.tables.add(tableOfFile(path));
  // A --table names either files, or tables within them.
  const ofFiles = tables.filter((name) => paths.some((path) => calls(name, path)));
  const onlyFiles = tables.length > 0 && ofFiles.length === tables.length;
  for (const name of ofFiles) seen.named.add(name);
  const skipped: string[] = [];
  let read = 0;
  for (const path of paths) {
    const isNamed = ofFiles.some((name) => calls(name, path));
    if (!isNamed && onlyFiles) continue;
    if (!isNamed && (slackPart(path) || !mayHoldRecords(path) || ignore.some((name) => calls(name, path)))) {
      skipped.push(path);
      continue;
    }
    const own = { ...settings, tables: onlyFiles ? undefined : settings.tables, isChosen: isNamed };
    const reading = new Reading(`${whole.file.replace(/[\\/]+$/, '')}/${path}`, own, sink);
    read++;
    await inquiry.attempt(() =>
      readFile(path, reading).catch((error: unknown) => {
        if (isNamed || !isForeign(error, path, reading)) throw error;
        skipped.push(path);
        read--;
      }),
    );
  }
  if (read === 0) {
    throw whole.fault(
      'file-empty',
      undefined,
      say('files.bundle.noExport', { skipped: someNames(skipped) }),
      say('files.bundle.nameFiles'),
    );
  }
  account(skipped, whole);
}
