// Reads a folder or a zip as its files are read, leaving out those that are no exports.

import { say } from '../../lang/say.js';
import type { Database, Table } from '../containers/database/database.js';
import { tableOfFile } from '../infer/names/spellings.js';
import {
  isLitter,
  isNamedAsRecords,
  mayHoldRecords,
  slackParts,
  withoutReports,
} from '../infer/tables/bundle-files.js';
import { isAmong } from '../infer/tables/table-rule.js';
import { OpenQuestion } from '../questions/inquiry.js';
import { Reading } from '../reading.js';
import type { Share } from './database/read-database.js';
import { someNames } from './notes.js';

/** What to do with a file that turns out to be a database, other than to choose its tables and read them. */
export interface DatabaseStep {
  /** Takes the place of reading it. */
  instead?(open: () => Promise<Database>): Promise<void>;
  share?: Share;
}

type ReadFile = (path: string, reading: Reading, step: DatabaseStep) => Promise<void>;

/** Each is opened twice, first for its tables alone, so that many files are never open at once. */
async function readDatabases(
  files: ReadonlyMap<string, Reading>,
  clues: { namesFiles: boolean; others: string[] },
  whole: Reading,
  readFile: ReadFile,
): Promise<void> {
  const [{ chooseAcross }, { checkWhole }] = [
    await import('./choose-across.js'),
    await import('./database/read-database.js'),
  ];
  const catalogs = new Map<string, readonly Table[]>();
  const caveats = new Map<string, Database['caveat']>();
  for (const [path, reading] of files) {
    await readFile(path, reading, {
      async instead(open) {
        const database = await open();
        catalogs.set(path, database.tables);
        caveats.set(path, database.caveat);
        await database.close();
      },
    });
  }
  const shares = chooseAcross(catalogs, clues, whole);
  for (const [path, share] of shares) await readFile(path, files.get(path) as Reading, { share });
  // A dump that was cut off may have lost the very table that would have been chosen.
  for (const [path, reading] of files) if (!shares.has(path)) checkWhole({ caveat: caveats.get(path) }, reading);
}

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
export async function readBundle(all: readonly string[], whole: Reading, readFile: ReadFile): Promise<void> {
  const { settings, sink } = whole;
  const { tables = [], ignore, seen, inquiry } = settings;
  const slackPart = slackParts(all);
  const paths = withoutReports(all)
    .filter((path) => !isLitter(path) && slackPart(path) !== 'messages')
    .sort();
  const calls = (name: string, path: string): boolean => isAmong(name, [path, tableOfFile(path)]);
  const isQualified = (path: string): boolean => tables.some((name) => name.startsWith(`${path}#`));
  for (const path of paths) seen.tables.add(tableOfFile(path));
  // A --table names either files, or tables within them.
  const ofFiles = tables.filter((name) => paths.some((path) => calls(name, path)));
  const onlyFiles = tables.length > 0 && ofFiles.length === tables.length;
  for (const name of ofFiles) seen.named.add(name);
  const skipped: string[] = [];
  const databases = new Map<string, Reading>();
  const others: string[] = [];
  for (const path of paths) {
    const isNamed = ofFiles.some((name) => calls(name, path));
    if (!isNamed && onlyFiles) continue;
    if (
      !isNamed &&
      !isQualified(path) &&
      (slackPart(path) || !mayHoldRecords(path) || ignore.some((name) => calls(name, path)))
    ) {
      skipped.push(path);
      continue;
    }
    const own = { ...settings, tables: onlyFiles ? undefined : settings.tables, isChosen: isNamed };
    const reading = new Reading(`${whole.file.replace(/[\\/]+$/, '')}/${path}`, own, sink);
    const instead = async (): Promise<void> => void databases.set(path, reading);
    await inquiry.attempt(() =>
      readFile(path, reading, { instead }).catch((error: unknown) => {
        if (isNamed || !isForeign(error, path, reading)) throw error;
        skipped.push(path);
      }),
    );
    if (!databases.has(path) && skipped.at(-1) !== path) others.push(path);
  }
  if (databases.size > 1 || [...databases.keys()].some(isQualified))
    await inquiry.attempt(() => readDatabases(databases, { namesFiles: onlyFiles, others }, whole, readFile));
  else for (const [path, reading] of databases) await inquiry.attempt(() => readFile(path, reading, {}));
  if (databases.size + others.length === 0) {
    throw whole.fault(
      'file-empty',
      undefined,
      say('files.bundle.noExport', { skipped: someNames(skipped) }),
      say('files.bundle.nameFiles'),
    );
  }
  account(skipped, whole);
}
