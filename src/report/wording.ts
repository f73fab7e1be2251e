import type { Finding } from '../model/findings.js';
import type { ByKind, Change, ChangeCounts, Outcomes, Result } from '../model/result.js';
import { plural, show } from '../model/values.js';

// Phrases that the terminal and the page share.

export function count(number: number): string {
  return number.toLocaleString('en-US');
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 90) return `${seconds < 10 ? Number(seconds.toFixed(1)) : whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function placeOf({ file, line }: Pick<Finding, 'file' | 'line'>): string {
  return [file, line].filter(Boolean).join(':');
}

export const SIGNS: Readonly<Record<Change['action'], string>> = { add: '+', change: '~', remove: '-', keep: '?' };

export function describeChange({ action, kind, group_id, user_id, field, from, to, members }: Change): string {
  const name = kind === 'member' ? `${user_id} in ${group_id}` : `${kind} ${user_id ?? group_id}`;
  if (field) return `${name}: ${field} ${show(field, from)} -> ${show(field, to)}`;
  const notes = [
    members !== undefined && plural(members, 'member'),
    to && to !== 'member' && String(to),
    action === 'keep' && 'left the source, stays on the target',
  ].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join('; ')})` : name;
}

export const KINDS: readonly (keyof ByKind<unknown>)[] = ['users', 'groups', 'members'];

export const PRUNE_HINT = '--prune removes members who left the source; --prune-groups dissolves groups that did.';

export function sumOf<Key extends string>(counts: ByKind<Record<Key, number>>, key: NoInfer<Key>): number {
  return KINDS.reduce((sum, kind) => sum + counts[kind][key], 0);
}

/** Whether the run ended before its first write, so that its figures say what would happen. */
export function isPlanOnly({ dryRun, status }: Result): boolean {
  return dryRun || status === 'refused' || status === 'brake';
}

/** A record counts as done only once it is read back, so "0 written" must not pass for an untouched target. */
export function unprovenNote({ status, dryRun, requests, outcomes }: Result): string | undefined {
  const wasCutShort = status === 'stopped' || status === 'interrupted';
  const wrote = !dryRun && requests.planned > 0 && requests.sent > 0;
  if (!wasCutShort || !wrote || sumOf(outcomes, 'pending') === 0) return undefined;
  return 'Some of what is left may be done on the target, but was not read back. The next run looks first.';
}

/** What the outcomes add up to. */
export function totalLabel({ command }: Result): string {
  return command === 'rollback' || command === 'verify' ? 'checkpoint' : 'source';
}

/** The outcomes that occur, each with the name that it has under this command. */
export function outcomeColumns(result: Result): [keyof Outcomes, string][] {
  const { command, outcomes } = result;
  const undoes = command === 'rollback';
  const reads = command === 'verify';
  const planned = isPlanOnly(result);
  const columns: [keyof Outcomes, string][] = [
    ['written', undoes ? 'undone' : reads ? 'repaired' : command === 'export' ? 'exported' : 'written'],
    ['already', undoes ? 'nothing to undo' : reads ? 'as recorded' : 'already there'],
    ['skipped', planned && !undoes ? 'invalid' : 'skipped'],
    ['failed', reads ? 'wrong' : 'failed'],
    ['pending', planned ? (undoes ? 'to undo' : 'to write') : 'left'],
  ];
  return columns.filter(([key]) => KINDS.some((kind) => outcomes[kind][key] > 0));
}

/** The kinds of change that occur, each with its name. */
export function changeColumns(changes: Result['changes']): [keyof ChangeCounts, string][] {
  const columns: [keyof ChangeCounts, string][] = [
    ['added', 'add'],
    ['changed', 'change'],
    ['removed', 'remove'],
    ['kept', 'gone but kept'],
  ];
  return columns.filter(([key]) => sumOf(changes, key) > 0);
}

/** Such as "2 groups and 5 members", without the kinds that have none. */
export function listed(counts: Partial<ByKind<number>>): string {
  const parts = KINDS.flatMap((kind) => (counts[kind] ? [plural(counts[kind], kind.slice(0, -1))] : []));
  return new Intl.ListFormat('en-GB').format(parts);
}

export function atSmallestBatch({ size, requests, seconds }: Record<'size' | 'requests' | 'seconds', number>): string {
  return `If the app takes only ${size} members a call, as some of the vendor's pages say: ${plural(requests, 'request')}, about ${duration(seconds)}`;
}
