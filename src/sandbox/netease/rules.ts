import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { SandboxGroup, SandboxMember } from '../core/state.js';
import type { Role } from '../types.js';
import type { NeteaseContext, NeteaseSettings } from './settings.js';

export const NOTIFICATIONS_ON = 2;

export const accid = z
  .string()
  .regex(/^[\w@.-]{1,32}$/, 'must be 1 to 32 letters, digits or _ @ . -')
  .transform((id) => id.toLowerCase());
export const tid = z.string().regex(/^\d{1,19}$/, 'must be a 64-bit integer');
export const text = z.string().optional();
/** A team and the account that acts on it. */
export const action = z.strictObject({ tid, owner: accid, attach: text });

export function accids(least: number, most: number): z.ZodType<string[]> {
  return z
    .array(accid)
    .min(least)
    .max(most)
    .transform((ids) => [...new Set(ids)]);
}

export function oneOf(...values: number[]): z.ZodType<number> {
  return z.literal(values.map(String)).transform(Number);
}

/** A missing team or member, which the server API may report under a general code. */
function missing({ teamErrors, missingWords }: NeteaseSettings, code: number, message: string): Refusal {
  return new Refusal(
    teamErrors === 'specific' ? code : teamErrors,
    missingWords === 'vague' ? 'check failed' : message,
  );
}

export function notInTeam({ settings }: NeteaseContext, id: string): Refusal {
  return missing(settings, 804, `${id} is not in the team`);
}

export function notRegistered(id: string): Refusal {
  return new Refusal(414, `${id} not register`);
}

export function banOf({ bannedAccounts }: NeteaseSettings, id: string): Refusal | undefined {
  return bannedAccounts.includes(id) ? new Refusal(422, 'account banned') : undefined;
}

export function noPermission(): Refusal {
  return new Refusal(802, 'no permission');
}

export function requireAccount({ state }: NeteaseContext, id: string): void {
  if (!state.users.has(id)) throw notRegistered(id);
}

export function findTeam({ state, settings }: NeteaseContext, id: string): SandboxGroup {
  const team = state.groups.get(id);
  if (!team) throw missing(settings, 803, 'team not exist');
  return team;
}

export function findMember(context: NeteaseContext, team: SandboxGroup, id: string): SandboxMember {
  const member = team.members.get(id);
  if (!member) throw notInTeam(context, id);
  return member;
}

export function requireRole(team: SandboxGroup, id: string, ...roles: Role[]): void {
  const role = team.members.get(id)?.role;
  if (!role || !roles.includes(role)) throw noPermission();
}

export function outranks(team: SandboxGroup, actor: string, member: SandboxMember): boolean {
  return actor === team.owner ? member.role !== 'owner' : team.admins.has(actor) && member.role === 'member';
}

export function announce(context: NeteaseContext, team: SandboxGroup): void {
  context.notified = team.settings.isNotifyCloseOnline !== 1 || team.settings.isNotifyClosePersistent !== 1;
}

export function join({ state, now }: NeteaseContext, team: string, id: string, role: Role): void {
  state.change('member', team, id, { role, joinTime: now, notify: NOTIFICATIONS_ON });
}

export function leave({ state }: NeteaseContext, team: SandboxGroup, id: string): void {
  if (team.mutes.has(id)) state.change('mute', team.id, id, 0);
  state.change('leave', team.id, id);
}

/** Text or a list as a reply shows it: an empty one may be null or left out. */
export function shown<T extends string | unknown[]>({ emptyValues }: NeteaseSettings, value: T): T | null | undefined {
  return value.length > 0 ? value : { empty: value, null: null, absent: undefined }[emptyValues];
}
