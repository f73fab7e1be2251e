import { z } from 'zod';
import { applyBatch, type BatchFailure } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { banOf, join, notRegistered, oneOf } from './rules.js';
import type { NeteaseContext } from './settings.js';

export const invitationFields = { msg: z.string().min(1), magree: oneOf(0, 1) };

/** A team, or one about to be made. */
export interface Seats {
  free: number;
  has(id: string): boolean;
}

/** Checks a list of invitees and hands each that may come to `admit`. Returns those who are in too many teams. */
export function screen(
  { state, settings }: NeteaseContext,
  members: string[],
  seats: Seats,
  mode: BatchFailure,
  admit: (id: string) => void,
): string[] {
  const fault = (id: string): Refusal | undefined => {
    if (!state.users.has(id)) return notRegistered(id);
    return seats.has(id) ? new Refusal(809, `${id} is already in the team`) : banOf(settings, id);
  };
  const leftOut = members.filter((id) => !fault(id) && state.groupsOf(id).size >= settings.groupsPerUser);
  const rest = members.filter((id) => !leftOut.includes(id));
  if (rest.filter((id) => !fault(id)).length > seats.free) throw new Refusal(801, 'team member count exceed');
  applyBatch(rest, { mode, check: fault, apply: admit });
  return leftOut;
}

/** `magree` 1 only invites, and no server call can accept for the invitee. */
export function bringIn(context: NeteaseContext, team: string, id: string, inviter: string, magree: number): void {
  if (magree === 0) join(context, team, id, 'member');
  else context.state.change('invitation', team, id, { stage: 'invited', inviter });
}

export function faccid(accid: string[], msg = 'team count exceed'): Body {
  return accid.length > 0 ? { faccid: { accid, msg } } : {};
}
