// A JSON document as a source. Each named list is a table, and the records outside those lists are one more.

import { say } from '../../../lang/say.js';
import { OTHER_FIELDS } from '../../../model/contacts.js';
import { InputError } from '../../../model/errors.js';
import { FIELDS } from '../../../model/records.js';
import type { SourceSink } from '../../../model/source.js';
import { Records, type TableResult } from '../../apply/records.js';
import type { DatabaseRow, RowBatch } from '../../containers/database/database.js';
import { FileLog } from '../../containers/file-log.js';
import { JsonParser } from '../../containers/json/parser.js';
import { countValues, type Json, JsonArray, type JsonObject } from '../../containers/json/tree.js';
import { roleOfKey } from '../../infer/names/json-keys.js';
import { tableOfFile } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import { isNamedAsRecords } from '../../infer/tables/bundle-files.js';
import type { InputSettings } from '../../input-settings.js';
import { formatMegabytes, LIMITS } from '../../limits.js';
import { type FoundTable, profileOf, SAMPLE_ROWS } from '../../profile/profile.js';
import { OpenQuestion } from '../../questions/open-question.js';
import { Tally } from '../../tally/tally.js';
import { type Job, logFor, type Source, wholeFile } from '../job.js';
import { isExportStart, OwnJsonLines } from '../own/own-jsonl.js';
import { Pages } from '../paging/pages.js';
import { rawText } from './cells.js';
import { FlatList } from './flat-list.js';
import { columnsOf, sampleText } from './shapes.js';
import type { TableHandler } from './walk.js';
import { Walker } from './walker.js';

/** This much text is parsed before any of it is walked, so a smaller document is walked in one piece. */
const FIRST_WALK_AT = 1024 * 1024;
const MOST_TABLES = 5000;
const MOST_COLUMNS = 1000;
const NULL_SINK: SourceSink = { user() {}, group() {}, member() {}, finding() {}, input() {} };

/** Parses and walks a document, and pauses whenever a part of it has been walked. */
async function* walk(text: AsyncIterable<string>, walker: Walker): AsyncGenerator<void> {
  const { records } = walker;
  const { log } = records;
  const parser = new JsonParser(log);
  const { root } = parser;
  let own: OwnJsonLines | undefined;
  const readFinishedValues = (): void => {
    const [first] = root.values;
    // Tools such as jq gather the lines of an export into one array.
    const list = first instanceof JsonArray ? first : root;
    if (!root.drained && !list.drained && isExportStart(list.values[0])) own ??= new OwnJsonLines(records);
    if (own) own.readFinished(root);
    else walker.walk(root);
  };

  let unread = 0;
  let nextWalkAt = FIRST_WALK_AT;
  for await (const chunk of text) {
    parser.push(chunk, false);
    unread += chunk.length;
    if (unread < nextWalkAt) continue;
    const before = countValues(root);
    readFinishedValues();
    const held = countValues(root);
    // Estimate the text that is still in memory from the share of the values that remain.
    unread = Math.round((unread * held) / before);
    if (unread > LIMITS.jsonRecord || held > LIMITS.jsonValues) {
      const message = say('json.limit.record', { size: formatMegabytes(LIMITS.jsonRecord), values: LIMITS.jsonValues });
      throw log.fault('input-too-large', parser.line, message, say('json.limit.splitRecord'));
    }
    nextWalkAt = unread * 1.25;
    yield;
  }
  parser.push('', true);
  readFinishedValues();
  if (own) own.finish(parser.line);
  else walker.finish();
  log.format = say('json.format', { dialects: [...walker.shapes.dialects], isOwn: own !== undefined });
  yield;
}

/** What the first pass has seen of one list. */
interface ListSample {
  line?: number | undefined;
  objects: JsonObject[];
  columns: Set<string>;
  rows: number;
  /** Its items are not plain rows, so only walking them shows what they hold. */
  isOpaque?: boolean | undefined;
  isEmpty?: boolean | undefined;
}

export function jsonFile(file: string, text: (log: FileLog) => AsyncIterable<string>): Source {
  /** Starts a walk that makes no records, and passes each row to `tables.take` instead. */
  function scan(
    given: InputSettings,
    tables: Omit<TableHandler, 'linksOf'>,
    replies = new Pages(),
  ): [Records, AsyncGenerator<void>] {
    // With the list owner's id as a constant, the reply around a saved list would be read as a user.
    const constants = new Map(
      [...given.constants].filter(([target]) => target !== 'user_id' || given.contacts.length === 0),
    );
    const settings = { ...given, constants };
    const output = { sink: NULL_SINK, tally: new Tally(), ids: {} };
    const records = new Records(new FileLog(file, settings), settings, output);
    return [records, walk(text(records.log), new Walker(file, records, replies, { ...tables, linksOf: () => ({}) }))];
  }

  async function list(inputs: readonly InputSettings[]): Promise<FoundTable[]> {
    const lists = new Map<string | undefined, ListSample>();
    const sampleOf = (name: string | undefined, line?: number): ListSample => {
      if (lists.size >= MOST_TABLES)
        throw records.log.fault('input-too-large', line, say('tables.tooMany', { limit: MOST_TABLES }));
      return (
        lists.get(name) ?? (lists.set(name, { line, objects: [], columns: new Set(), rows: 0 }).get(name) as ListSample)
      );
    };
    const isQueried = inputs.some(({ input }) => input.query !== undefined);
    const [first] = inputs as [InputSettings];
    const named = inputs.some(({ tables }) => tables) ? inputs.flatMap(({ tables = [] }) => tables) : undefined;
    const [records, steps] = scan(
      { ...first, tables: named, pinned: undefined, ignore: inputs.flatMap(({ ignore }) => ignore) },
      {
        admits(name, line, holdsRecords, isEmpty) {
          sampleOf(name, line).isEmpty = isEmpty;
          sampleOf(name, line).isOpaque ??= holdsRecords === false ? false : undefined;
          return true;
        },
        take(name, object, isPlain) {
          // A format may give the rows within a row a table of their own.
          if (name !== undefined && !lists.has(name)) return;
          const list = sampleOf(name);
          if (!isPlain) list.isOpaque ??= true;
          if (++list.rows <= SAMPLE_ROWS) list.objects.push(object);
          if ((isQueried || list.rows <= SAMPLE_ROWS) && list.columns.size < MOST_COLUMNS)
            for (const name of columnsOf(object)) list.columns.add(name);
        },
      },
    );
    let isWhole = true;
    let holdsMore = false;
    try {
      for await (const _ of steps) {
        // Most large files hold only one long list, and then its start is enough.
        isWhole =
          isQueried ||
          [...lists.keys()].some(Boolean) ||
          records.sender.count + (lists.get(undefined)?.rows ?? 0) <= SAMPLE_ROWS;
        if (!isWhole) break;
      }
    } catch (error) {
      if (!(error instanceof InputError) || (error.finding.code === 'input-too-large' && lists.size >= MOST_TABLES))
        throw error;
      // The second pass reports the same error, unless it is in a list that is not read.
      isWhole = false;
      holdsMore = !(error instanceof OpenQuestion);
      if (isQueried && holdsMore) throw error;
    }
    holdsMore ||= records.sender.count > 0 || (lists.size === 0 && records.log.warnings.length === 0);
    if (lists.size === 0 || holdsMore) sampleOf(undefined).isOpaque ||= holdsMore || undefined;
    return [...lists].map(([name, { line, objects, columns, rows, isOpaque, isEmpty }]): FoundTable => {
      const sample = objects.map((object) => [...columns].map((column) => sampleText(object.at(column))));
      const profile = profileOf(name ?? tableOfFile(file), [...columns], sample, {
        isWhole: isWhole && rows <= SAMPLE_ROWS,
      });
      // The records outside the named lists are read whenever one of those lists is.
      if (name === undefined)
        return {
          ...wholeFile(file, profile),
          holdsRecords: isOpaque || lists.size > 1 || undefined,
          isKeyed: records.columns.read.includes('(key)'),
        };
      const isWalked = (isOpaque ?? rows === 0) && (tableMeaningOf(name) !== 'other' || roleOfKey(name) !== undefined);
      return {
        profile,
        names: [name],
        file,
        line,
        isEmpty: isEmpty && rows === 0,
        holdsRecords: isOpaque === false ? false : isWalked || undefined,
      };
    });
  }

  async function readFlat(table: FoundTable, { settings, output, linksOf }: Job): Promise<TableResult> {
    const own = table.isWholeFile ? undefined : table.profile.name;
    const records = new Records(logFor(file, own, settings), settings, output);
    // An empty list has no keys to show its columns.
    const { isEmpty } = table;
    const { contacts, messages } = linksOf(table);
    if (isEmpty && contacts && contacts.kind !== 'folder') records.columns.state([OTHER_FIELDS[contacts.kind]]);
    const list = isEmpty ? undefined : new FlatList(table.profile, { contacts, messages }, records, table.line ?? 1);
    const take: TableHandler['take'] = (name, object) => (name === own ? list?.read(object) : undefined);
    const pages = new Pages();
    const tables = { admits: () => true, take, keepsWhole: true };
    const [scanned, steps] = scan({ ...settings, tables: undefined }, tables, pages);
    for await (const _ of steps);
    pages.report({ ...NULL_SINK, finding: (finding) => output.sink.finding(finding) });
    Object.assign(records.log, { format: scanned.log.format, encoding: scanned.log.encoding });
    return records.finish();
  }

  async function read(tables: readonly [FoundTable, ...FoundTable[]], job: Job): Promise<TableResult> {
    const { settings, output, replies, linksOf } = job;
    const { contacts, messages } = linksOf(tables[0]);
    if (contacts ?? messages) return readFlat(tables[0], job);
    const records = new Records(logFor(file, undefined, settings), settings, output);
    records.columns.state(FIELDS);
    const byName = new Map(tables.map((table) => [table.isWholeFile ? undefined : table.profile.name, table]));
    const walker = new Walker(file, records, replies, {
      admits: (name) => byName.has(name),
      linksOf: (name) => (byName.has(name) ? linksOf(byName.get(name) as FoundTable) : {}),
      // A folder may hold JSON of any kind.
      mayBeForeign: tables[0]?.path !== undefined && !isNamedAsRecords(file),
    });
    for await (const _ of walk(text(records.log), walker));
    return records.finish();
  }

  async function* rows({ profile, isWholeFile }: FoundTable, job: Job): AsyncGenerator<RowBatch> {
    const { settings, output } = job;
    const columns = profile.columns.map(({ name }) => name);
    const taken: DatabaseRow[] = [];
    const cellOf = (value: Json = null): string | null => (value === null ? null : rawText(value));
    const take: TableHandler['take'] = (name, object) => {
      if (name === (isWholeFile ? undefined : profile.name))
        taken.push(columns.map((column) => cellOf(object.at(column))));
    };
    const replies = new Pages();
    for await (const _ of scan(settings, { admits: () => true, take, keepsWhole: true }, replies)[1])
      yield { columns, rows: taken.splice(0) };
    // It is unknown whose rows a missing page held.
    replies.report({ ...NULL_SINK, finding: (finding) => [output.sink.finding(finding), output.sink.lacksRows?.()] });
  }

  return { list, read, rows, async close() {} };
}
