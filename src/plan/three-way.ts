// The three-way merge: decides which side wins a field that both the source and users on the target can change.

import type { Capabilities } from '../model/capabilities.js';
import { ABSENT, type Override, PRESENCE, type Tracked } from '../model/known.js';
import { isMoreClosed } from '../model/policies.js';
import type { Field } from '../model/records.js';
import { fieldsOf, formatKeyed, isCustomField, parseKeyed, type Value, type Values } from '../model/values.js';
import { matchesTarget, normalize } from './differences.js';

export type Side = 'source' | 'target';

export interface SyncRules {
  capabilities: Capabilities;
  now: number;
  /** Overrides the rule for conflicts. */
  onConflict?: Side;
}

export interface ThreeValues {
  field: Override['field'];
  /** If undefined, the source's value is written whatever the target holds. */
  base?: Value;
  source?: Value;
  /** Undefined where the target does not show it. */
  target?: Value;
  /** What an earlier write, never read back, may have put there. */
  sent?: Value;
  /** The base is a write that the vendor confirmed, so the target should show it. */
  isConfirmed?: boolean;
  /** The source has since dropped the value, so it loses against a value set on the target. */
  isOutdated?: boolean;
}

/** `undone` is a conflict: we wrote the value, and the target does not have it. */
export type Decision = 'leave' | 'record' | 'write' | 'undone' | `${Side}-wins`;

export interface Conflict extends Omit<Override, 'accepted'> {
  winner: Side;
}

/** Whether the target's value comes from moderation, or from a user's own choice to leave. */
function isModeration({ capabilities, now }: SyncRules, { field, target }: ThreeValues): boolean {
  if (field === PRESENCE) return target === ABSENT;
  if (field === 'muted_until') return normalize(capabilities, field, target, now) !== 0;
  return field === 'owner' || (field === 'mute_all' && target !== 'none');
}

/** Whether the write would open a group a second time, although someone may have closed it since. */
function wouldReopen({ field, source, target, sent }: ThreeValues): boolean {
  return (
    sent === source && (field === 'join_policy' || field === 'invite_policy') && isMoreClosed(field, target, source)
  );
}

export function winnerOf(rules: SyncRules, values: ThreeValues): Side {
  return rules.onConflict ?? (values.isOutdated || isModeration(rules, values) ? 'target' : 'source');
}

export function decide(rules: SyncRules, values: ThreeValues): Decision {
  const { capabilities, now } = rules;
  const { field, base, source, target, sent, isConfirmed } = values;
  const meaning = (value: Value | undefined): Value | undefined =>
    field === PRESENCE ? value : normalize(capabilities, field, value, now);
  const targetHolds = (value: Value | undefined): boolean =>
    value !== undefined &&
    (field === PRESENCE ? value === target : matchesTarget(capabilities, field, value, target, now));
  const unchanged = base !== undefined && meaning(base) === meaning(source);
  if (unchanged && sent === undefined)
    return isConfirmed && target !== undefined && !targetHolds(base) ? 'undone' : 'leave';
  if (targetHolds(source)) return 'record';
  if (wouldReopen(values)) return 'undone';
  if (target === undefined || base === undefined || targetHolds(base) || targetHolds(sent)) return 'write';
  return unchanged ? 'leave' : `${winnerOf(rules, values)}-wins`;
}

export interface Merged<V extends Values> {
  writes: V;
  conflicts: Conflict[];
}

/** Merges keyed custom data key by key, so that a change to one key leaves the others alone. */
function mergeKeyed(rules: SyncRules, values: ThreeValues): [written: string, winner: Side | undefined] {
  const [base, source, target, sent] = [values.base, values.source, values.target, values.sent].map((text) =>
    text === undefined ? undefined : parseKeyed(text),
  );
  const decisions = [...(source ?? [])].map(([key, value]): [string, string, Decision] => {
    const held = { base: base && (base.get(key) ?? ''), target: target && (target.get(key) ?? '') };
    // Each key is compared as plain text.
    const ofKey = { ...held, source: value, sent: sent?.get(key), isOutdated: values.isOutdated };
    return [key, value, decide(rules, { field: 'name_card', ...ofKey })];
  });
  const written = decisions.filter(([, , decision]) => decision === 'write' || decision === 'source-wins');
  const isConflict = decisions.some(([, , decision]) => decision.endsWith('-wins'));
  return [formatKeyed(written.map(([key, value]) => [key, value])), isConflict ? winnerOf(rules, values) : undefined];
}

/** The conflict for a write that someone has undone on the target. By default it is not written again. */
export function undone({ onConflict }: SyncRules, values: Omit<Override, 'accepted'>): Conflict {
  return { ...values, undone: true, winner: onConflict ?? 'target' };
}

export interface ThreeSides<V extends Values> extends Pick<Tracked<Values>, 'sent' | 'confirmed'> {
  base: Values;
  source: V;
  target: Values;
  outdated?: readonly Field[];
}

/** Decides each of the source's fields of one record. */
export function mergeValues<V extends Values>(
  rules: SyncRules,
  { base, source, target, sent, confirmed, outdated }: ThreeSides<V>,
): Merged<V> {
  const writes: Values = {};
  const conflicts: Conflict[] = [];
  for (const field of fieldsOf(source) as Field[]) {
    const three = { field, base: base[field], source: source[field], target: target[field] };
    const values = { ...three, sent: sent?.[field], isOutdated: outdated?.includes(field) };
    if (rules.capabilities.customKeys && isCustomField(field)) {
      const [written, winner] = mergeKeyed(rules, values);
      if (written) writes[field] = written;
      if (winner) conflicts.push({ ...three, winner });
      continue;
    }
    const decision = decide(rules, { ...values, isConfirmed: confirmed?.includes(field) });
    const winner = winnerOf(rules, values);
    const conflict = decision === 'undone' ? undone(rules, three) : decision.endsWith('-wins') && { ...three, winner };
    if (conflict) conflicts.push(conflict);
    if (conflict ? conflict.winner === 'source' : decision === 'write') writes[field] = source[field];
  }
  return { writes: writes as V, conflicts };
}
