import type { Capabilities } from '../../model/capabilities.js';
import { ABSENT, type KnownContact, overrideOf, PRESENCE, REMOVED_ON_TARGET, staysAbsent } from '../../model/known.js';
import type { ContactKind, ContactValues } from '../../model/records.js';
import type { Origin } from '../../model/source.js';
import type { Person } from '../../model/wanted.js';
import type { WritePhase } from '../goal.js';
import type { RecordIds } from '../next-values.js';

export interface GoalContact extends Person {
  /** The source's values, which are the next base. */
  values: ContactValues;
  corrected?: true | undefined;
  /** For the estimate: `add` if it is not known to be on the target, `edit` if its values change. */
  needs?: 'add' | 'edit';
  /** Set on those that count among the source's records. */
  at?: Origin | undefined;
}

/** The work on one list. Each contact's base is read from the checkpoint, as work on another list may change it. */
export interface ContactGoal {
  kind: ContactKind;
  owner: Person;
  moment: WritePhase;
  /** `undo` removes, and remembers nothing. */
  action: 'write' | 'remove' | 'undo';
  contacts: GoalContact[];
  /** The expected length of the list. */
  size: number;
  /** Every contact that is found on the target counts as written by im-migrate. */
  reclaims?: boolean;
  /** The target is being adopted as it is, so what it lacks is not added. */
  defers?: boolean;
  /** This run removes our friendships that have left the source. */
  prunesFriends?: boolean;
}

export interface ContactSink {
  addGoal(goal: ContactGoal): void;
  /** For records that change although no call is made. */
  record(kind: ContactKind, owner: string, saved: KnownContact[], forgotten?: string[]): void;
}

/** Friends are written before the groups, so that users can chat. Blocks come after every write they could hinder. */
export const USUAL_MOMENT = { friend: 'beforeGroups', block: 'afterGroups' } as const satisfies Record<
  ContactKind,
  WritePhase
>;

export function contactIdsOf(
  kind: ContactKind,
  user_id: string,
  { key, at }: { key: string; at?: Origin | undefined },
): RecordIds {
  return { kind, user_id, other_id: key, at };
}

export function isMutual({ contacts }: Capabilities, kind: ContactKind): boolean {
  return kind === 'friend' && contacts?.mutual === true;
}

/** Of two mutual friends, the one with the lower id makes the call for both. */
export function callsForBoth(owner: Person, other: Person): boolean {
  return owner.id < other.id;
}

/** Whether we still have to add it. If so, its absence does not mean that someone removed it. */
export function isToBeAdded(known: KnownContact | undefined): boolean {
  return known?.status !== 'done' && known?.status !== 'editing';
}

/** Whether a block or a deleted account prevented it from ever being written. */
export function wasNeverWritten(known: KnownContact): boolean {
  return overrideOf(known, PRESENCE)?.base === ABSENT;
}

export function wasKeptOffByBlock(known: KnownContact): boolean {
  return wasNeverWritten(known) && overrideOf(known, PRESENCE)?.accepted === true;
}

/** The record of a contact that was removed on the target and left the source. It stays removed if it returns. */
export function asRemembered({ key, id }: Person): KnownContact {
  const overrides = [{ ...REMOVED_ON_TARGET, accepted: true as const }];
  return { key, id, values: {}, status: 'done', ours: false, leftSource: true, overrides };
}

/** Whether we wrote it, and it is or may be on the target. */
export function isRemovable(known: KnownContact): boolean {
  return known.ours && known.status !== 'missing' && !staysAbsent(known);
}
