// A dump, an SQLite file or a server as a source. A record's line is the number of its row.

import { say } from '../../../lang/say.js';
import { CONTACT_LISTS } from '../../../model/contacts.js';
import { InputError } from '../../../model/errors.js';
import type { MappedTable } from '../../apply/column-usage.js';
import { Records, type TableResult } from '../../apply/records.js';
import type { Database, DatabaseRow, DatabaseTable, RowBatch } from '../../containers/database/database.js';
import { findTable, spellingsOf } from '../../containers/database/tables.js';
import { contactEvidence } from '../../infer/columns/contact-evidence.js';
import { namesOf, presetOf } from '../../infer/columns/header.js';
import { messageEvidence } from '../../infer/columns/message-evidence.js';
import { withinTable } from '../../infer/columns/named-columns.js';
import { topicOf } from '../../infer/names/contact-names.js';
import { historyNamed, namesConversations } from '../../infer/names/message-names.js';
import { isSecret } from '../../infer/names/name-parts.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import { columnsNamedIn, type InputSettings } from '../../input-settings.js';
import { isMessageTable } from '../../mapping.js';
import type { FoundTable, TableProfile } from '../../profile/profile.js';
import { profileOf, SAMPLE_CHARACTERS, SAMPLE_ROWS } from '../../profile/profile.js';
import { type Cell, cellText, Flaw } from '../../values/cell.js';
import { isAmong } from '../../values/words.js';
import type { BinaryIds } from '../binary-ids.js';
import { type Job, logFor, mapped, readerOf, type Source } from '../job.js';
import { columnsToSample, columnsToSelect } from './choose-columns.js';
import { checkAbsentColumns, checkEnd, reportGaps, reportHiddenColumns, warnOf, warnOfZones } from './table-gaps.js';

/** The flaw for a packed or encrypted message, which would otherwise be sent as hex. */
const BINARY_TEXT = new Flaw(
  'unreadable-value',
  '',
  say('messageTables.unreadableText'),
  say('messageTables.decodeFirst'),
);

/** Takes the first batches, and leaves the rest in the iterator. */
async function firstBatches(batches: AsyncIterator<RowBatch>): Promise<{ first: RowBatch[]; isWhole: boolean }> {
  const first: RowBatch[] = [];
  for (let rows = 0, size = 0; rows < SAMPLE_ROWS && size < SAMPLE_CHARACTERS; ) {
    const { done, value } = await batches.next();
    if (done) return { first, isWhole: true };
    first.push(value);
    rows += value.rows.length;
    for (const row of value.rows) for (const cell of row) size += cell?.length ?? 0;
  }
  return { first, isWhole: false };
}

/** `indexes` gives the position in a row of each column of the sample, or -1. */
function sampleOf(batches: readonly RowBatch[], indexes: readonly number[]): string[][] {
  const rows = batches.flatMap((batch) => batch.rows).slice(0, SAMPLE_ROWS);
  return rows.map((row) => indexes.map((at) => row[at]?.trim() ?? ''));
}

function select(
  database: Database,
  table: DatabaseTable,
  indexes: readonly number[],
  limit?: number,
): AsyncIterable<RowBatch> {
  // An empty list would mean every column.
  const columns = (indexes.length > 0 ? indexes : [0]).map((at) => table.columns[at]?.name ?? '');
  return database.read({ table: table.name, columns, limit });
}

/** With no `indexes`, the profile has only the table's declarations. */
async function profileOfTable(
  database: Database,
  table: DatabaseTable,
  indexes: readonly number[],
): Promise<TableProfile> {
  const batches =
    indexes.length > 0 ? select(database, table, indexes, SAMPLE_ROWS)[Symbol.asyncIterator]() : undefined;
  const { first = [], isWhole = false } = batches ? await firstBatches(batches).finally(() => batches.return?.()) : {};
  const positions = table.columns.map((_, index) => indexes.indexOf(index));
  const sample = sampleOf(first, positions);
  const columns = table.columns.map((column, index) => {
    const isBinary =
      /binary|blob|bytea/.test(column.type) || first.some(({ binary }) => binary?.[indexes.indexOf(index)]);
    return isBinary ? { ...column, isBinary } : column;
  });
  return profileOf(table.path.at(-1) ?? table.name, columns, sample, { isWhole, primaryKey: table.primaryKey });
}

/** Returns a function that reads one batch. `indexes` are the selected columns. With no `key`, ids identify a row. */
function batchReader(
  table: MappedTable,
  indexes: readonly number[],
  key: number[],
  records: Records,
  binaryIds: BinaryIds,
): (batch: RowBatch) => void {
  const reader = readerOf(table, records, 0);
  const ids = table.mapping.bindings.filter(
    ({ target, index, column }) => target.endsWith('_id') && indexes.includes(index) && !isSecret(column),
  );
  const keyAt = (key.length > 0 ? key : ids.map(({ index }) => index)).map((index) => indexes.indexOf(index));
  // Findings name a message by its id, and the keys of millions of rows would only fill the disk.
  const keepsKeys = !isMessageTable(table.mapping.kind);
  const textAt = table.mapping.bindings.find(({ target }) => target === 'text' || target === 'payload')?.index ?? -1;
  let line = 0;
  const idColumns = binaryIds.columnsOf(table.mapping).filter(({ index }) => indexes.includes(index));
  return (batch) => {
    const rows = binaryIds.rowsOf(batch, idColumns, indexes, records.log);
    if (keepsKeys) {
      const keys: DatabaseRow = [];
      for (const row of rows) for (const at of keyAt) keys.push(row[at] === null ? null : cellText(row[at]));
      const names = keyAt.map((at) => batch.columns[at] ?? '');
      records.output.sink.keys?.({ file: records.log.file, line: line + 1 }, names, keys);
    }
    const forms = batch.binary?.[indexes.indexOf(textAt)];
    const first = line;
    for (const row of rows) {
      const cells: Cell[] = [];
      for (let at = 0; at < indexes.length; at++) cells[indexes[at] as number] = row[at];
      if (forms?.[line - first] === 'hex') cells[textAt] = BINARY_TEXT;
      if (reader.admits(cells, ++line)) reader.read(cells, line);
      else reader.leaveOut(cells, line);
    }
  };
}

function recordsFor(
  source: Pick<Database, 'label' | 'format' | 'encoding'>,
  part: string,
  { settings, output }: Job,
): Records {
  const records = new Records(logFor(source.label, part, settings), settings, output, true);
  Object.assign(records.log, { format: source.format, encoding: source.encoding });
  return records;
}

async function readTable(database: Database, found: FoundTable, job: Job): Promise<TableResult> {
  const table = findTable(database, found.names[0] ?? '');
  const { settings } = job;
  const links = job.linksOf(found);
  const records = recordsFor(database, table.name, job);
  reportGaps(table, records);
  for (const caveat of database.caveatsOf?.({ table: table.name }) ?? []) warnOf(caveat, records.log);
  if (await database.hidesColumns?.(table)) reportHiddenColumns(links.likelyKind, records);
  checkAbsentColumns(table, links.likelyKind ?? 'member', records);

  const given =
    table.unnamed || settings.tables?.length === 1 || database.tables.length === 1 ? settings.columns : undefined;
  if (given && given.length > table.columns.length) {
    const message = say('databases.table.tooManyNames', { given: given.length, columns: table.columns.length });
    throw records.log.fault('missing-column', undefined, message, say('databases.table.nameFewer'));
  }
  const preset = presetOf(given);
  const sampled = preset ? [...preset.values()] : columnsToSample(table, settings);
  let profile = await profileOfTable(database, table, sampled);
  if (given) {
    const columns = namesOf(given).map((name, at) => ({ name, cells: profile.columns[at]?.cells ?? [] }));
    profile = { ...profile, columns };
  }
  const { mapping } = mapped({ ...links, profile, preset, isNamed: true }, records, 0);
  const key = table.primaryKey.some(isSecret)
    ? []
    : table.primaryKey.map((name) => table.columns.findIndex((column) => column.name === name));
  const { indexes, watched } = columnsToSelect(mapping, profile, sampled, key);
  const read = batchReader({ mapping: { ...mapping, watched }, profile }, indexes, key, records, job.binaryIds);
  for await (const batch of select(database, table, indexes)) read(batch);
  warnOfZones(table, mapping, records);
  return records.finish();
}

/** A query may be slow, so it runs once, and its first rows are the sample. */
export async function readQuery(
  source: Pick<Database, 'label' | 'format' | 'encoding' | 'caveatsOf'>,
  rows: AsyncIterable<RowBatch>,
  name: string,
  job: Job,
): Promise<TableResult> {
  const records = recordsFor(source, name, job);
  const { columns: given, input } = job.settings;
  for (const caveat of source.caveatsOf?.({ query: input.query ?? '' }) ?? []) warnOf(caveat, records.log);
  const batches = rows[Symbol.asyncIterator]();
  try {
    const { first, isWhole } = await firstBatches(batches);
    for (const table of first[0]?.tables ?? []) reportGaps(table, records);
    const columns = given ? namesOf(given) : (first[0]?.columns ?? []);
    const indexes = [...columns.keys()];
    const profile = profileOf(input.name ?? name, columns, sampleOf(first, indexes), { isWhole });
    const history = messageEvidence(profile, job.settings, { isFile: true, isAlone: true });
    const kind = history === 'participants' ? 'participant' : 'message';
    const messages =
      history === 'messages' || history === 'participants' ? ({ ...job.ofMessages, kind } as const) : undefined;
    if (messages && !job.settings.messages) {
      job.output.sink.lose?.('messages', say('contactTables.lost.messages', { table: profile.name }));
      return records.finish();
    }
    const evidence = messages ? undefined : contactEvidence(profile, job.settings, { isFile: true, isAlone: true });
    const folders = job.output.ids.folder && 'owners';
    const contacts =
      evidence && (evidence.isSure || evidence.kind !== 'folder') ? ({ ...evidence, folders } as const) : undefined;
    if (contacts && contacts.kind !== 'folder' && !job.settings.contacts.includes(contacts.kind)) {
      const list = CONTACT_LISTS[contacts.kind];
      job.output.sink.lose?.(list, say('contactTables.lost.notAsked', { table: profile.name, list }));
    }
    if (contacts && job.settings.contacts.length === 0) return records.finish();
    const table = mapped({ profile, preset: presetOf(given), contacts, messages }, records, 0);
    for (const column of job.binaryIds.columnsOf(table.mapping)) {
      for (const batch of first) job.binaryIds.observe(column, batch, column.index);
      if (!first.some(({ binary }) => binary?.[column.index]))
        job.binaryIds.observePlain(column, profile.columns[column.index]?.cells ?? []);
    }
    const read = batchReader(table, indexes, [], records, job.binaryIds);
    for (const batch of first.splice(0)) read(batch);
    for await (const batch of { [Symbol.asyncIterator]: () => batches }) read(batch);
    return records.finish();
  } finally {
    await batches.return?.();
  }
}

export function databaseFile(database: Database): Source {
  const { label: file, tables } = database;

  const namesOfTable = (table: DatabaseTable): string[] => [...new Set([table.name, ...spellingsOf(table.path)])];

  /** The input that may choose the table. */
  function inputFor(table: DatabaseTable, inputs: readonly InputSettings[]): InputSettings | undefined {
    const own = table.path.at(-1) ?? table.name;
    const mayListContacts = /friend|block|folder/i.test(topicOf(own) ?? '');
    const mayHoldHistory =
      [own, table.comment ?? ''].some((name) => /yes|maybe/.test(historyNamed(name) ?? '')) || namesConversations(own);
    return inputs.find((settings) => {
      const { tables: named, input, ignore, contacts, pinned, messages } = settings;
      if (named && namesOfTable(table).some((name) => isAmong(name, named))) return true;
      const isMapped = columnsNamedIn(settings).some((name) => withinTable(name, own));
      const isSought =
        ((contacts.length > 0 && mayListContacts) || (messages && (mayHoldHistory || isMapped))) &&
        !pinned &&
        inputs.length === 1;
      const mayBeGuessed = isSought || (!named && tableMeaningOf(own) !== 'other');
      return mayBeGuessed && !table.isView && input.query === undefined && !isAmong(table.name, ignore);
    });
  }

  /** Samples a table only if it may be chosen. An unreadable table is reported later, if it is chosen. */
  async function describe(table: DatabaseTable, settings: InputSettings | undefined): Promise<FoundTable> {
    const sampled = settings ? columnsToSample(table, settings) : [];
    const profile = await profileOfTable(database, table, sampled).catch((error: unknown) => {
      if (!(error instanceof InputError) || error.finding.code === 'file-changed') throw error;
      return profileOfTable(database, table, []);
    });
    return { profile, names: namesOfTable(table), file, inDatabase: true, isView: table.isView, declared: table };
  }

  return {
    database,
    async list(inputs, sink) {
      const prunes = inputs.some((input) => input.prunes);
      checkEnd(database, prunes, sink);
      for (const name of inputs.flatMap(({ input }) => input.table ?? [])) findTable(database, name);
      await database.hold?.([
        ...tables.flatMap((table) => (inputFor(table, inputs) ? { table: table.name } : [])),
        ...inputs.flatMap(({ input: { query } }) => (query === undefined ? [] : { query })),
      ]);
      if (database.replica) sink.finding({ code: 'table-caveat', severity: 'warning', file, ...database.replica });
      const found: FoundTable[] = [];
      for (const table of tables) found.push(await describe(table, inputFor(table, inputs)));
      return found;
    },
    read: ([table], job) => readTable(database, table, job),
    rows: ({ names }, _job, columns) => database.read({ table: names[0] ?? '', columns }),
    close: () => database.close(),
  };
}
