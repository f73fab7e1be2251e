import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { SandboxGroup, SandboxMember } from '../core/state.js';
import type { Role } from '../types.js';
import type { TencentContext } from './settings.js';

export const uint32 = z.number().int().min(0).max(4294967295);
export const groupId = z.string().min(1);
export const accounts = z.array(z.string()).min(1);
export const zeroOrOne = z.literal([0, 1]);

/** Accepts the old or new name of a type, and returns the old name. */
export const groupType = z
  .enum(['Private', 'Work', 'Public', 'ChatRoom', 'Meeting', 'Community', 'AVChatRoom', 'BChatRoom'])
  .transform((type) => (type === 'Work' ? 'Private' : type === 'Meeting' ? 'ChatRoom' : type));

/** Live-broadcast groups keep no member list. */
export function isBroadcast(type: string): boolean {
  return type === 'AVChatRoom' || type === 'BChatRoom';
}

export function findGroup({ state, settings }: TencentContext, id: string): SandboxGroup {
  const group = state.groups.get(id);
  if (!group) throw new Refusal(settings.missingGroupCode, 'no such group');
  return group;
}

export function findGroupWithMembers(context: TencentContext, id: string, code = 10007): SandboxGroup {
  const group = findGroup(context, id);
  if (isBroadcast(group.type)) throw new Refusal(code, `not available for ${group.type} groups`);
  return group;
}

export function findMember(group: SandboxGroup, account: string): SandboxMember {
  const member = group.members.get(account);
  if (!member) throw new Refusal(10004, `${account} is not a member`);
  return member;
}

export function refusePrivate(group: SandboxGroup, what: string): void {
  if (group.type === 'Private') throw new Refusal(10007, `Private groups have no ${what}`);
}

export function refuseTopic(topic: string | undefined): void {
  if (topic !== undefined) throw new Refusal(10004, 'no such topic');
}

export function requireBatch(items: readonly unknown[], most: number, code = 10005): void {
  if (items.length > most) throw new Refusal(code, `at most ${most} accounts a call`);
}

export function requireBytes(field: string, text: string | undefined, most: number): void {
  if (text !== undefined && Buffer.byteLength(text) > most) throw new Refusal(10004, `${field} is over ${most} bytes`);
}

/** The refusal for an account that cannot join any group. */
export function accountFault({ state, settings }: TencentContext, account: string): Refusal | undefined {
  if (!state.users.has(account)) return new Refusal(10019, 'an account has not been imported');
  if (state.groupsOf(account).size >= settings.groupsPerUser) {
    return new Refusal(10037, 'an account is in too many groups');
  }
  return undefined;
}

export function join({ state }: TencentContext, group: string, account: string, role: Role, joinTime: number): void {
  const notify = state.groups.get(group)?.type === 'ChatRoom' ? 'AcceptNotNotify' : 'AcceptAndNotify';
  state.change('member', group, account, { role, joinTime, notify, custom: {} });
}
