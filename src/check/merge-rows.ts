import { say } from '../lang/say.js';
import type { Field } from '../model/records.js';
import type { Origin, Problem, RecordNotes } from '../model/source.js';
import { fieldsOf, type Values } from '../model/values.js';
import { type CheckedRecord, flag, type MergeContext, reachesTarget } from './context.js';

/** A record that several rows may describe. */
export interface MergingRecord<V> extends CheckedRecord<V> {
  gone?: boolean;
  /** The newest update time seen, overall and by field. */
  version?: number;
  versions?: Partial<Record<Field, number>>;
  /** Fields with a reported fault, which a flat table would otherwise repeat on every row. */
  faulty?: Set<Field>;
}

function firstFault(record: MergingRecord<unknown>, field: Field): boolean {
  record.faulty ??= new Set();
  return !record.faulty.has(field) && Boolean(record.faulty.add(field));
}

export function addProblem(context: MergeContext, record: MergingRecord<unknown>, problem: Problem, at: Origin): void {
  if (!firstFault(record, problem.field)) return;
  flag(context.ledger, record, reachesTarget(context, problem.field) ? 'error' : 'warning', { ...problem, at });
  record.raw = { ...record.raw, [problem.field]: problem.value };
}

/** Merges another row into a record. Returns whether the row was only a duplicate. */
export function mergeInto<V extends Values>(
  context: MergeContext,
  record: MergingRecord<V>,
  values: V,
  at: Origin,
  version?: number,
): boolean {
  let repeats = true;
  for (const field of fieldsOf(values)) {
    const held = record.values[field];
    const given = values[field];
    const heldVersion = record.versions?.[field];
    // A partial update may have no time of its own; it then counts as the newer.
    const dated = version !== heldVersion;
    if (dated && held !== undefined && (version ?? Infinity) < (heldVersion ?? 0)) {
      repeats = false;
      continue;
    }
    if (version !== undefined) record.versions = { ...record.versions, [field]: version };
    if (held === given || (!given && !dated)) continue;
    repeats = false;
    if (dated || !held) record.values[field] = given;
    else if (firstFault(record, field)) {
      const first = { file: record.at.file === at.file ? undefined : record.at.file, line: record.at.line };
      flag(context.ledger, record, reachesTarget(context, field) ? 'error' : 'warning', {
        code: 'conflicting-rows',
        message: say('checks.rows.differ', { field, given, held, first }),
        field,
        value: String(given),
        at,
      });
    }
  }
  return repeats;
}

/** Above 0 if the first is later. 0 also where a time is missing, or is not written with its largest unit first. */
export function compareTimes(a: string | number | undefined, b: string | number | undefined): number {
  if (!a || !b || typeof a !== typeof b) return 0;
  if (!Number.isNaN(Number(a) - Number(b))) return Number(a) - Number(b);
  const [first, second] = [a, b].map((time) => (/^\d{4}\D/.test(`${time}`) ? `${time}`.match(/\d+/g) : null));
  return first?.map((part, at) => Number(part) - Number(second?.[at] ?? part)).find(Boolean) ?? 0;
}

/** The newest row says whether a record is gone. Without update times, one row that is not gone keeps it. */
export function notePresence(record: MergingRecord<unknown>, notes: RecordNotes | undefined): void {
  const gone = notes?.gone === true;
  const version = notes?.version;
  if (record.gone === undefined) record.gone = gone;
  else if (version === undefined || record.version === undefined) record.gone &&= gone;
  else if (version >= record.version) record.gone = gone;
  if (version !== undefined) record.version = Math.max(version, record.version ?? 0);
}
