// A folder or a zip as one source: the tables of all its files. Only one file is open at a time.

import { say } from '../../lang/say.js';
import type { SourceSink } from '../../model/source.js';
import { FileLog } from '../containers/file-log.js';
import { someNames } from '../containers/some-names.js';
import { topicOf } from '../infer/names/contact-names.js';
import { historyNamed } from '../infer/names/message-names.js';
import { tableOfFile } from '../infer/names/spellings.js';
import {
  holdsSeveralTables,
  isData,
  isJunkFile,
  mayBeExport,
  slackParts,
  withoutReports,
} from '../infer/tables/bundle-files.js';
import { callsFile } from '../infer/tables/table-names.js';
import type { InputSettings } from '../input-settings.js';
import { type FoundTable, shortened } from '../profile/profile.js';
import { type Source, wholeFile } from './job.js';

/** After this many files, only a few rows of each are kept, to limit memory. */
const MOST_FULL_SAMPLES = 200;

/** Whether an input's options or its query name a file. */
function names({ tables = [], input }: InputSettings, path: string): boolean {
  const isQueried = input.query?.toLowerCase().includes(tableOfFile(path).toLowerCase());
  return (
    isQueried || tables.includes(path) || tables.some((name) => callsFile(name, path) || name.startsWith(`${path}#`))
  );
}

function mayListContacts(path: string): boolean {
  return isData(path) && /friend|block|folder/i.test(topicOf(tableOfFile(path)) ?? '');
}

function mayHoldMessages(path: string): boolean {
  const names = [tableOfFile(path), path.split('/').at(-2) ?? ''];
  return isData(path) && names.some((name) => /yes|maybe/.test(historyNamed(name) ?? ''));
}

/** `all` are relative paths, with forward slashes. */
export function bundleOf(
  all: readonly string[],
  whole: FileLog,
  open: (path: string, log: FileLog) => Promise<Source>,
  release?: () => void,
): Source {
  const slackPart = slackParts(all);
  const paths = withoutReports(all)
    .filter((path) => !isJunkFile(path) && slackPart(path) !== 'messages')
    .sort();
  const labelFor = (path: string): string => `${whole.file.replace(/[\\/]+$/, '')}/${path}`;
  let current: { path: string; source: Source } | undefined;

  async function sourceOf(path = '', settings = whole.options): Promise<Source> {
    if (current?.path === path) return current.source;
    await current?.source.close();
    current = undefined;
    current = { path, source: await open(path, new FileLog(labelFor(path), settings)) };
    return current.source;
  }

  async function list(inputs: readonly InputSettings[], sink: SourceSink): Promise<FoundTable[]> {
    const namesOnlyFiles = ({ tables, input }: InputSettings): boolean =>
      !input.kind && Boolean(tables?.every((name) => paths.some((path) => callsFile(name, path))));
    const searching = inputs.filter((settings) => !namesOnlyFiles(settings));
    const wantsMessages = inputs.some(({ messages }) => messages);
    const unread = wantsMessages ? 'messageTables.noSource' : 'contactTables.lost.messages';
    if (all.some((path) => slackPart(path) === 'messages')) sink.lose?.('messages', say(unread, { table: whole.file }));
    const found: FoundTable[] = [];
    let opened = 0;
    for (const path of paths) {
      const naming = inputs.filter((settings) => names(settings, path));
      const isSought =
        (mayListContacts(path) && inputs.some(({ contacts }) => contacts.length > 0)) ||
        (wantsMessages && mayHoldMessages(path));
      const isOffered =
        (isSought || searching.some(({ input }) => input.query === undefined || holdsSeveralTables(path))) &&
        !inputs.some(({ ignore }) => ignore.some((name) => callsFile(name, path))) &&
        !slackPart(path) &&
        (mayBeExport(path) || isSought);
      if (naming.length === 0 && !isOffered) {
        found.push({ ...wholeFile(labelFor(path)), path, holdsRecords: false });
        continue;
      }
      opened++;
      // If the options name a whole file, they name no table within it.
      const within = inputs.map((settings) => ({
        ...settings,
        input: { ...settings.input, table: undefined },
        tables: settings.tables?.some((name) => callsFile(name, path))
          ? undefined
          : settings.tables?.map((name) => name.replace(`${path}#`, '')),
      }));
      const first = within.filter((_, at) => naming.includes(inputs[at] as InputSettings));
      const tables = await (await sourceOf(path, naming[0])).list([...new Set([...first, ...within])], sink);
      for (const table of tables)
        found.push({ ...table, path, profile: opened > MOST_FULL_SAMPLES ? shortened(table.profile) : table.profile });
    }
    if (opened > 0 || paths.some(mayListContacts) || inputs.some(({ tables }) => tables)) return found;
    const message = say('files.bundle.noExport', { skipped: someNames(paths) });
    throw whole.fault('file-empty', undefined, message, say('files.bundle.nameFiles'));
  }

  return {
    list,
    read: async (tables, job) => (await sourceOf(tables[0].path, job.settings)).read(tables, job),
    async *rows(table, job, columns) {
      yield* (await sourceOf(table.path, job.settings)).rows(table, job, columns);
    },
    async close() {
      await current?.source.close();
      release?.();
    },
  };
}
