// Which files of a folder or a zip are exports. Paths are relative to it, with forward slashes.

import { kindNamedBy, tableOfFile } from '../names/spellings.js';
import { tableMeaningOf } from '../names/table-meaning.js';

/** Files that operating systems, editors and this tool leave behind. */
const JUNK =
  /^(?:\.|~\$|__MACOSX$|__uploads$|node_modules$|Thumbs\.db$|desktop\.ini$|im-migrate\.json$|readme\b)|(?:~|-wal|-shm|-journal)$/i;
const DATA = /\.(?:[ct]sv|tab|txt|json[lc]?|ndjson|xlsx|sql|db|sqlite3?)(?:\.gz)?$/i;
const DOCUMENT = /\.(?:png|jpe?g|gif|webp|svg|ico|mp[34]|pdf|html?|css|js|md|log|docx?|md5|sha\d*)$/i;
const DAY = /\/\d{4}-\d\d-\d\d\.json$/;
const REPORT_FILE = /(?:^|\/)(?:report\.(?:html|json)|(?:findings|rejected|changes|ids)\.csv)$/;
const SLACK_RECORDS = /^(?:users|org_users|channels|groups|mpims)\.json$/;

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

export function isData(path: string): boolean {
  return DATA.test(path);
}

export function isJunkFile(path: string): boolean {
  return path.split('/').some((part) => JUNK.test(part));
}

/** Leaves out the report files of im-migrate, which have group and user ids too. */
export function withoutReports(paths: readonly string[]): string[] {
  const reports = new Set(paths.filter((path) => /(?:^|\/)report\.html$/.test(path)).map(folderOf));
  return paths.filter((path) => !(REPORT_FILE.test(path) && reports.has(folderOf(path))));
}

/** Classifies the paths of a Slack export: messages (one folder per channel), and other files without records. */
export function slackParts(paths: readonly string[]): (path: string) => 'messages' | 'other' | undefined {
  const all = new Set(paths);
  const isExport = (folder: string): boolean =>
    all.has(`${folder}channels.json`) || (all.has(`${folder}users.json`) && all.has(`${folder}dms.json`));
  const withDays = new Set(paths.filter((path) => DAY.test(path)).map(folderOf));
  const marks = ['dms.json', 'mpims.json', 'integration_logs.json', 'canvases.json'];
  const roots = new Set([
    ...[...withDays].map((folder) => folderOf(folder.slice(0, -1))),
    ...paths.filter((path) => marks.includes(path.slice(folderOf(path).length))).map(folderOf),
  ]);
  const sure = [...roots].filter(isExport);
  return (path) => {
    const folder = folderOf(path);
    if (sure.includes(folder)) {
      return SLACK_RECORDS.test(path.slice(folder.length)) || !path.endsWith('.json') ? undefined : 'other';
    }
    // An organisation's export has a folder for each workspace, which is an export itself.
    return !isExport(folder) && sure.some((root) => folder.startsWith(root)) ? 'messages' : undefined;
  };
}

export function isNamedAsRecords(path: string): boolean {
  return kindNamedBy(tableOfFile(path)) !== undefined;
}

/** Whether a file may be an export. `members.xls` and a pg_dump index count, so they are refused and not skipped. */
export function mayBeExport(path: string): boolean {
  const isOthers = [...path.split('/').slice(-2, -1), tableOfFile(path)].map(
    (name) => tableMeaningOf(name) === 'other',
  );
  if (isOthers.at(-1) || (isOthers[0] && !isNamedAsRecords(path) && folderOf(path) !== '')) return false;
  return DATA.test(path) || /(?:^|\/)toc\.dat$/.test(path) || (isNamedAsRecords(path) && !DOCUMENT.test(path));
}

export function holdsSeveralTables(path: string): boolean {
  return DATA.test(path) && !/\.(?:[ct]sv|tab|txt)(?:\.gz)?$/i.test(path);
}
