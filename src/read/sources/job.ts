// The interface of every kind of source: it lists its tables, and reads the chosen ones.

import type { InputError } from '../../model/errors.js';
import type { SourceSink } from '../../model/source.js';
import type { Vocabulary } from '../../model/vocabulary.js';
import type { MappedTable } from '../apply/column-usage.js';
import type { Output } from '../apply/record-sender.js';
import type { Records, TableResult } from '../apply/records.js';
import { RowReader } from '../apply/row-reader.js';
import type { Database, RowBatch } from '../containers/database/database.js';
import { FileLog } from '../containers/file-log.js';
import { cellKeysFor } from '../infer/columns/cell-keys.js';
import { type Links, mapTable, type TableContext } from '../infer/columns/map-table.js';
import type { MessageLinks } from '../infer/columns/message-destinations.js';
import { messageKeysFor } from '../infer/columns/message-keys.js';
import { tableOfFile } from '../infer/names/spellings.js';
import type { InputSettings } from '../input-settings.js';
import { isMapping, type MappingFailure } from '../mapping.js';
import { keyOf } from '../options.js';
import { type FoundTable, profileOf, type TableProfile } from '../profile/profile.js';
import { OpenQuestion } from '../questions/open-question.js';
import type { BinaryIds } from './binary-ids.js';
import type { Pages } from './paging/pages.js';

/** The settings and shared state for reading one input. */
export interface Job {
  settings: InputSettings;
  output: Output;
  /** The pages of saved API replies, which may be in several files. */
  replies: Pages;
  binaryIds: BinaryIds;
  /** The links to use if a query returns messages. */
  ofMessages: Omit<MessageLinks, 'kind'>;
  linksOf(table: FoundTable): Links;
}

/** A file, a folder or a server. */
export interface Source {
  /** `inputs` are the settings of every input that names the source. */
  list(inputs: readonly InputSettings[], sink: SourceSink): Promise<FoundTable[]>;
  /** Reads one table, or several lists of one JSON document in one pass. */
  read(tables: readonly [FoundTable, ...FoundTable[]], job: Job): Promise<TableResult>;
  /** A table's raw cells. It may return more columns than were asked for. */
  rows(table: FoundTable, job: Job, columns?: readonly string[]): AsyncIterable<RowBatch>;
  database?: Database;
  close(): Promise<void>;
}

/** Makes the log for a table or a query. In findings, an input's `name` replaces the name of that part. */
export function logFor(file: string, part: string | undefined, settings: InputSettings): FileLog {
  const name = settings.input.name ?? part;
  return new FileLog(name === undefined ? file : `${file}#${name}`, settings);
}

export function wholeFile(file: string, profile: TableProfile = profileOf(tableOfFile(file), [], [])): FoundTable {
  return { profile, names: [profile.name], file, isWholeFile: true };
}

export function mappingError(failure: MappingFailure, { log, settings }: Records, line: number): InputError {
  if (!('subject' in failure)) return log.fault(failure.code, line, failure.message, failure.remedy);
  const { subject, profile: table } = failure;
  return new OpenQuestion({ subject, input: keyOf(settings.input), file: log.file, line, table });
}

export function mapped(clues: TableContext, records: Records, line: number): MappedTable {
  const mapping = mapTable(clues, records.settings);
  if (!isMapping(mapping)) throw mappingError({ ...mapping, profile: clues.profile }, records, line);
  return { mapping, profile: clues.profile };
}

export function readerOf(table: MappedTable, records: Records, line: number, words?: Vocabulary): RowReader {
  const keysFor = table.mapping.kind === 'message' ? messageKeysFor : cellKeysFor;
  return new RowReader(table, records, line, { words, keysIn: keysFor(table.mapping, records.settings) });
}
