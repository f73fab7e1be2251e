// Opens each source, and chooses its tables.

import { say } from '../lang/say.js';
import type { SourceSink } from '../model/source.js';
import type { SourcePlan } from './audit/unread-tables.js';
import { FileLog } from './containers/file-log.js';
import { listsContacts } from './infer/tables/choose-contacts.js';
import { chooseWithMessages } from './infer/tables/choose-messages.js';
import { type JudgedTable, judgeTables } from './infer/tables/judge-table.js';
import { withLaterMonths } from './infer/tables/later-months.js';
import { isCalled } from './infer/tables/table-names.js';
import type { InputSettings } from './input-settings.js';
import { labelOf, type ReadOptions } from './options.js';
import type { FoundTable } from './profile/profile.js';
import { accountForHeirs } from './sources/database/heirs.js';
import type { Source } from './sources/job.js';
import { openSource } from './sources/open-file.js';

export type OpenPlan = SourcePlan & { source: Source };

/** Opens each path once, so its inputs see one snapshot. Adds each source to `listings` for the caller to close. */
export async function planSources(
  all: readonly InputSettings[],
  env: ReadOptions['env'],
  sink: SourceSink,
  plans: OpenPlan[],
): Promise<void> {
  const byPath = new Map<string, InputSettings[]>();
  for (const wishes of all) byPath.set(wishes.input.path, [...(byPath.get(wishes.input.path) ?? []), wishes]);
  for (const inputs of byPath.values() as Iterable<[InputSettings, ...InputSettings[]]>) {
    const [first] = inputs;
    first.signal?.throwIfAborted();
    const source = await openSource(first, env);
    const plan: OpenPlan = { source, label: source.database?.label ?? labelOf(first.input), found: [], inputs: [] };
    plans.push(plan);
    const wishesOf = (table: FoundTable): InputSettings =>
      (inputs.length > 1 && inputs.find(({ tables }) => isCalled(table, tables))) || first;
    plan.found = judgeTables(await source.list(inputs, sink), wishesOf);
    if (plan.found.length === 0 && inputs.some(({ input }) => input.query === undefined) && source.database)
      throw new FileLog(plan.label, first).fault(
        'missing-table',
        undefined,
        say('databases.table.none'),
        say('databases.table.checkDatabase'),
      );
    const isExact = (wishes: InputSettings): boolean => inputs.length > 1 || wishes.pinned !== undefined;
    plan.inputs = inputs.map((wishes) => ({
      wishes,
      choice:
        wishes.input.query === undefined
          ? chooseWithMessages(plan.found, withLaterMonths(wishes, inputs, plan.found), isExact(wishes))
          : { tables: [] },
    }));
    const chosen = plan.inputs.flatMap(({ choice }) => choice.tables);
    await source.database?.hold?.(chosen.map(({ names }) => ({ table: names[0] ?? '' })));
  }
}

/** Groups tables into passes. The lists of one JSON document share a pass, except lists of contacts or messages. */
export function passesOver(tables: readonly JudgedTable[]): [JudgedTable, ...JudgedTable[]][] {
  const passes = new Map<unknown, [JudgedTable, ...JudgedTable[]]>();
  for (const table of tables) {
    const key = table.inDatabase || listsContacts(table) || table.messages ? table : table.file;
    passes.set(key, [...(passes.get(key) ?? []), table] as [JudgedTable]);
  }
  return [...passes.values()];
}

/** Tells the sink which tables each database has, and which of them are read. */
export function tellOfDatabases(plan: SourcePlan, sink: SourceSink): void {
  const { found, inputs } = plan;
  const heirs = accountForHeirs(plan, sink);
  const own = (tables: readonly JudgedTable[], file: string): string[] =>
    tables.flatMap((table) => (table.file === file ? (table.names[0] ?? '') : []));
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const isGuessed = inputs.some(({ wishes }) => !wishes.tables && wishes.input.query === undefined);
  for (const file of new Set(found.flatMap((table) => (table.inDatabase ? table.file : [])))) {
    const unread = new Map(heirs.map(([parent, tables]) => [parent.names[0] ?? '', own(tables, file)]));
    sink.tables?.({ file, all: own(found, file), read: own(read, file), isGuessed, unreadHeirs: unread });
  }
}
