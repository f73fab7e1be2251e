import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { type Operation, Refusal } from '../core/service.js';
import type { SandboxGroup } from '../core/state.js';
import type { Body } from '../types.js';
import { action, DISCUSSION, findGroup, gidInReply, id, requireRole, requireUser } from './rules.js';
import { type IflytekSettings, read } from './settings.js';

function sizeOf({ sizeCountsOwner, sizeCountsInvited }: IflytekSettings, group: SandboxGroup): number {
  return group.members.size - (sizeCountsOwner ? 0 : 1) + (sizeCountsInvited ? group.invitations.size : 0);
}

function outline(settings: IflytekSettings, group: SandboxGroup): Body {
  const { name: gname, owner, capacity: maxusers } = group;
  return { gid: gidInReply(settings, group.id), gname, owner, type: Number(group.type), maxusers };
}

function grouplist(settings: IflytekSettings, groups: SandboxGroup[]): Body[] {
  return unordered(groups).map((group) => ({ ...outline(settings, group), size: sizeOf(settings, group) }));
}

function info(settings: IflytekSettings, group: SandboxGroup): Body {
  const listed = { owner: settings.membersIncludeOwner, admin: settings.membersIncludeAdmins, member: true };
  const list = (uids: string[]): string[] | null => (uids.length === 0 && settings.nullLists ? null : unordered(uids));
  return {
    ...outline(settings, group),
    members: list([...group.members.values()].filter((member) => listed[member.role]).map((member) => member.id)),
    managers: list([...group.admins]),
    announcement: group.announcement,
    describe: group.introduction,
    ...(settings.infoExtras && { size: sizeOf(settings, group), icon: group.avatar, custom: group.settings.custom }),
  };
}

export const groupReads = (appid: string): Record<string, Operation<IflytekSettings>> => ({
  'group/getinfo': read(action, (context, input) => {
    const group = findGroup(context, input);
    if (context.settings.infoAccess === 'owner') requireRole(group, input.uid, 'owner');
    if (context.settings.infoAccess === 'members') requireRole(group, input.uid, 'owner', 'admin', 'member');
    return { info: { appid, ...info(context.settings, group) } };
  }),

  'group/getlist': read(z.strictObject({ uid: id }), (context, { uid }) => {
    requireUser(context, uid);
    const groups = [...context.state.groupsOf(uid)];
    if (groups.length > 0) return { grouplist: grouplist(context.settings, groups) };
    const { noGroups } = context.settings;
    if (typeof noGroups === 'number') throw new Refusal(noGroups, 'no data');
    return { grouplist: { empty: [], absent: undefined, null: null }[noGroups] };
  }),

  'group/search': read(z.strictObject({ condition: z.string().min(1) }), ({ state, settings }, { condition }) => {
    const found = [...state.groups.values()]
      .filter((group) => settings.searchDiscussions || group.type !== DISCUSSION)
      .filter((group) => group.id === condition || group.name.includes(condition));
    if (found.length === 0) throw new Refusal(31007, 'no group found');
    return { grouplist: grouplist(settings, found) };
  }),
});
