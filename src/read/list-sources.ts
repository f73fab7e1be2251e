// Opens each source, and chooses its tables.

import { say } from '../lang/say.js';
import type { SourceSink } from '../model/source.js';
import type { SourceListing } from './audit/unread-tables.js';
import { FileLog } from './containers/file-log.js';
import { listsContacts } from './infer/tables/choose-contacts.js';
import { chooseWithMessages } from './infer/tables/choose-messages.js';
import { type JudgedTable, judgeTables } from './infer/tables/judge-table.js';
import { withLaterMonths } from './infer/tables/later-months.js';
import { isCalled } from './infer/tables/table-names.js';
import type { InputSettings } from './input-settings.js';
import { labelOf, type ReadOptions } from './options.js';
import type { FoundTable } from './profile/profile.js';
import { checkChildTables } from './sources/database/child-tables.js';
import type { Source } from './sources/job.js';
import { openSource } from './sources/open-file.js';

export type OpenListing = SourceListing & { source: Source };

/** Opens each path once, so its inputs see one snapshot. Adds each source to `listings` for the caller to close. */
export async function listSources(
  all: readonly InputSettings[],
  env: ReadOptions['env'],
  sink: SourceSink,
  listings: OpenListing[],
): Promise<void> {
  const byPath = new Map<string, InputSettings[]>();
  for (const settings of all) byPath.set(settings.input.path, [...(byPath.get(settings.input.path) ?? []), settings]);
  for (const inputs of byPath.values() as Iterable<[InputSettings, ...InputSettings[]]>) {
    const [first] = inputs;
    first.signal?.throwIfAborted();
    const source = await openSource(first, env);
    const listing: OpenListing = {
      source,
      label: source.database?.label ?? labelOf(first.input),
      found: [],
      inputs: [],
    };
    listings.push(listing);
    const settingsOf = (table: FoundTable): InputSettings =>
      (inputs.length > 1 && inputs.find(({ tables }) => isCalled(table, tables))) || first;
    listing.found = judgeTables(await source.list(inputs, sink), settingsOf);
    if (listing.found.length === 0 && inputs.some(({ input }) => input.query === undefined) && source.database)
      throw new FileLog(listing.label, first).fault(
        'missing-table',
        undefined,
        say('databases.table.none'),
        say('databases.table.checkDatabase'),
      );
    const isExact = (settings: InputSettings): boolean => inputs.length > 1 || settings.pinned !== undefined;
    listing.inputs = inputs.map((settings) => ({
      settings,
      choice:
        settings.input.query === undefined
          ? chooseWithMessages(listing.found, withLaterMonths(settings, inputs, listing.found), isExact(settings))
          : { tables: [] },
    }));
    const chosen = listing.inputs.flatMap(({ choice }) => choice.tables);
    await source.database?.hold?.(chosen.map(({ names }) => ({ table: names[0] ?? '' })));
  }
}

/** Groups tables into passes. The lists of one JSON document share a pass, except lists of contacts or messages. */
export function groupIntoPasses(tables: readonly JudgedTable[]): [JudgedTable, ...JudgedTable[]][] {
  const passes = new Map<unknown, [JudgedTable, ...JudgedTable[]]>();
  for (const table of tables) {
    const key = table.inDatabase || listsContacts(table) || table.messages ? table : table.file;
    passes.set(key, [...(passes.get(key) ?? []), table] as [JudgedTable]);
  }
  return [...passes.values()];
}

/** Tells the sink which tables each database has, and which of them are read. */
export function reportDatabases(listing: SourceListing, sink: SourceSink): void {
  const { found, inputs } = listing;
  const children = checkChildTables(listing, sink);
  const own = (tables: readonly JudgedTable[], file: string): string[] =>
    tables.flatMap((table) => (table.file === file ? (table.names[0] ?? '') : []));
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const isGuessed = inputs.some(({ settings }) => !settings.tables && settings.input.query === undefined);
  for (const file of new Set(found.flatMap((table) => (table.inDatabase ? table.file : [])))) {
    const unread = new Map(children.map(([parent, tables]) => [parent.names[0] ?? '', own(tables, file)]));
    sink.tables?.({ file, all: own(found, file), read: own(read, file), isGuessed, unreadChildTables: unread });
  }
}
