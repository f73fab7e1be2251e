import type { Capabilities } from '../../model/capabilities.js';
import { ABSENT, type KnownContact, overrideOf, PRESENCE, REMOVED_ON_TARGET, staysAbsent } from '../../model/known.js';
import type { ContactKind, ContactValues } from '../../model/records.js';
import type { Origin } from '../../model/source.js';
import type { Person } from '../../model/wanted.js';
import type { Moment } from '../goal.js';
import type { RecordIds } from '../next-values.js';

export interface GoalContact extends Person {
  /** The source's values, which are the next base. */
  values: ContactValues;
  corrected?: true | undefined;
  /** For the estimate: it is not known to be on the target, or else its values change. */
  needs?: 'add' | 'edit';
  /** Set on those that count among the source's records. */
  at?: Origin | undefined;
}

/** The work on one list. The base of each contact is read from the checkpoint, as the work on another list may move it. */
export interface ContactGoal {
  kind: ContactKind;
  owner: Person;
  moment: Moment;
  /** `undo` removes, and remembers nothing. */
  action: 'write' | 'remove' | 'undo';
  contacts: GoalContact[];
  /** How long the list is thought to be. */
  size: number;
  /** Whatever is found of it counts as written by this tool. */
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

/** Friends come before the groups, so that people can chat. Blocks come after everything that they could hinder. */
export const USUAL_MOMENT = { friend: 'beforeGroups', block: 'afterGroups' } as const satisfies Record<
  ContactKind,
  Moment
>;

export function placeOf(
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
export function leads(owner: Person, other: Person): boolean {
  return owner.id < other.id;
}

/** Whether it is still our work to add it, so that its absence is nobody's act. */
export function isToBeAdded(known: KnownContact | undefined): boolean {
  return known?.status !== 'done' && known?.status !== 'editing';
}

/** Whether it was kept off the target from the start, by a block or a deleted account. */
export function wasNeverWritten(known: KnownContact): boolean {
  return overrideOf(known, PRESENCE)?.base === ABSENT;
}

export function wasKeptOffByBlock(known: KnownContact): boolean {
  return wasNeverWritten(known) && overrideOf(known, PRESENCE)?.accepted === true;
}

/** For one that has left the source and that people had removed: it stays removed if the source ever lists it again. */
export function asRemembered({ key, id }: Person): KnownContact {
  const overrides = [{ ...REMOVED_ON_TARGET, accepted: true as const }];
  return { key, id, values: {}, status: 'done', ours: false, leftSource: true, overrides };
}

/** Whether a write of ours is, or may be, on the target. */
export function isRemovable(known: KnownContact): boolean {
  return known.ours && known.status !== 'missing' && !staysAbsent(known);
}
