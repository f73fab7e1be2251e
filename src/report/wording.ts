// Decisions about a result that the terminal output and the HTML report share.

import type { Catalogue } from '../lang/words.js';
import type { Worded } from '../model/message.js';
import { type ByKind, type ChangeCounts, eachKind, type Outcomes, type Result } from '../model/result.js';

/** A result whose messages are in the reader's language. */
export type Shown = Worded<Result>;

export function sumOf<Key extends string>(counts: ByKind<Record<Key, number>>, key: NoInfer<Key>): number {
  return eachKind(counts).reduce((sum, [, ofKind]) => sum + ofKind[key], 0);
}

/** Whether rejected.csv has rows. Messages get none. */
export function hasRejections(outcomes: ByKind<Outcomes>): boolean {
  const listed = { ...outcomes, messages: undefined };
  return sumOf(listed, 'skipped') + sumOf(listed, 'failed') > 0;
}

export function hasAny(counts: ByKind<number>): boolean {
  return eachKind(counts).some(([, count]) => count > 0);
}

/** Whether the run ended before its first write, so that its figures say what would happen. */
export function isPlanOnly({ dryRun, status }: Shown): boolean {
  return dryRun || status === 'refused' || status === 'brake';
}

/** Whether the counts may lack writes. A record counts only after its read-back, so "0 written" can mislead. */
export function hasUnproven({ status, dryRun, requests, outcomes }: Shown): boolean {
  const wasCutShort = status === 'stopped' || status === 'interrupted';
  const wrote = !dryRun && requests.planned > 0 && requests.sent > 0;
  return wasCutShort && wrote && sumOf(outcomes, 'pending') !== 0;
}

/** The label of the total that the outcomes add up to. */
export function totalLabel({ command }: Shown): 'checkpoint' | 'source' {
  return command === 'rollback' || command === 'verify' ? 'checkpoint' : 'source';
}

/** The outcomes that occur, each with the name that it has under this command. */
export function outcomeColumns(result: Shown, { summary }: Catalogue): [keyof Outcomes, string][] {
  const { command, outcomes } = result;
  const undoes = command === 'rollback';
  const reads = command === 'verify';
  const planned = isPlanOnly(result);
  const columns: [keyof Outcomes, keyof typeof summary.outcomes][] = [
    ['written', undoes ? 'undone' : reads ? 'repaired' : command === 'export' ? 'exported' : 'written'],
    ['already', undoes ? 'nothingToUndo' : reads ? 'asRecorded' : 'already'],
    ['skipped', planned && !undoes && !result.history ? 'invalid' : 'skipped'],
    ['failed', reads ? 'wrong' : 'failed'],
    ['pending', planned ? (undoes ? 'toUndo' : 'toWrite') : 'left'],
  ];
  return columns
    .filter(([key]) => eachKind(outcomes).some(([, counts]) => counts[key] > 0))
    .map(([key, name]) => [key, summary.outcomes[name]]);
}

/** The kinds of change that occur. */
export function changeColumns(changes: Result['changes']): (keyof ChangeCounts)[] {
  return (['added', 'changed', 'removed', 'kept'] as const).filter((key) => sumOf(changes, key) > 0);
}
