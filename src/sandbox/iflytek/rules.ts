import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { SandboxGroup } from '../core/state.js';
import type { Role } from '../types.js';
import type { IflytekContext, IflytekSettings } from './settings.js';

export const DISCUSSION = '0';

export const id = z.string().min(1);
export const groupType = z.literal([0, 1]).transform(String);
/** A group and the user who acts on it. */
export const action = z.strictObject({ gid: id, uid: id });
export const actionOnMembers = action.extend({
  members: z
    .array(id)
    .min(1)
    .transform((members) => new Set(members)),
});

export function requireUser({ state, settings }: IflytekContext, uid: string): void {
  if (!state.users.has(uid)) throw new Refusal(settings.unknownUserCode, 'not found');
}

/** A missing group and a missing user get the same message, as they share a code. */
export function findGroup(context: IflytekContext, { gid, uid }: z.infer<typeof action>): SandboxGroup {
  const group = context.state.groups.get(gid);
  if (!group) throw new Refusal(31001, 'not found');
  requireUser(context, uid);
  return group;
}

export function requireRole(group: SandboxGroup, uid: string, ...roles: Role[]): void {
  const role = group.members.get(uid)?.role;
  if (!role || !roles.includes(role)) throw new Refusal(31005, 'not permitted');
}

export function refuseDiscussion(group: SandboxGroup): void {
  if (group.type === DISCUSSION) throw new Refusal(31006, 'wrong group type');
}

export function freePlaces({ settings }: IflytekContext, group: SandboxGroup): number {
  return group.capacity - group.members.size + (settings.capCountsOwner ? 0 : 1);
}

export function join({ state, now }: IflytekContext, gid: string, uid: string, role: Role = 'member'): void {
  state.change('member', gid, uid, { role, joinTime: now });
}

export function gidInReply({ gidForm }: IflytekSettings, gid: string): string | number {
  return gidForm === 'number' && /^\d+$/.test(gid) ? Number(gid) : gid;
}
