import { z } from 'zod';
import { applyBatch, type BatchFailure } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { banOf, join, notRegistered, oneOf } from './rules.js';
import type { NeteaseContext } from './settings.js';

export const invitationFields = { msg: z.string().min(1), magree: oneOf(0, 1) };

/** The team to invite to, which may not exist yet: its free places and its members. */
export interface InvitingTeam {
  free: number;
  has(id: string): boolean;
}

/** Checks the invitees and passes each valid one to `admit`. Returns those who are in too many teams. */
export function checkInvitees(
  { state, settings }: NeteaseContext,
  members: string[],
  team: InvitingTeam,
  mode: BatchFailure,
  admit: (id: string) => void,
): string[] {
  const fault = (id: string): Refusal | undefined => {
    if (!state.users.has(id)) return notRegistered(id);
    return team.has(id) ? new Refusal(809, `${id} is already in the team`) : banOf(settings, id);
  };
  const leftOut = members.filter((id) => !fault(id) && state.groupsOf(id).size >= settings.groupsPerUser);
  const rest = members.filter((id) => !leftOut.includes(id));
  if (rest.filter((id) => !fault(id)).length > team.free) throw new Refusal(801, 'team member count exceed');
  applyBatch(rest, { mode, check: fault, apply: admit });
  return leftOut;
}

/** `magree` 1 only invites, and no server call can accept for the invitee. */
export function addOrInvite(context: NeteaseContext, team: string, id: string, inviter: string, magree: number): void {
  if (magree === 0) join(context, team, id, 'member');
  else context.state.change('invitation', team, id, { stage: 'invited', inviter });
}

export function faccid(accid: string[], msg = 'team count exceed'): Body {
  return accid.length > 0 ? { faccid: { accid, msg } } : {};
}
