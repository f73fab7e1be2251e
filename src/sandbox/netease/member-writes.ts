import { z } from 'zod';
import { applyBatch } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import { MUTED_FOREVER } from '../core/state.js';
import { addOrInvite, checkInvitees, faccid, invitationFields } from './invitations.js';
import {
  accid,
  accids,
  action,
  announce,
  findMember,
  findTeam,
  leave,
  noPermission,
  notInTeam,
  oneOf,
  outranks,
  requireRole,
  text,
  tid,
} from './rules.js';
import { type NeteaseContext, write } from './settings.js';

const managers = action.extend({ members: accids(1, 10) });

function setRoles(context: NeteaseContext, input: z.infer<typeof managers>, role: 'admin' | 'member'): undefined {
  const team = findTeam(context, input.tid);
  requireRole(team, input.owner, 'owner');
  const changing = input.members.map((id) => findMember(context, team, id)).filter((member) => member.role !== role);
  if (changing.some((member) => member.role === 'owner')) throw new Refusal(414, 'members must leave out the owner');
  if (changing.length === 0) return;
  if (role === 'admin' && team.admins.size + changing.length > context.settings.adminCap) {
    throw new Refusal(815, 'manager count exceed');
  }
  for (const member of changing) context.state.change('member', team.id, member.id, { role });
  announce(context, team);
}

export const memberWrites = {
  'team/add': write(action.extend({ ...invitationFields, members: accids(1, 200) }), (context, input) => {
    const { memberFailure, leftOutCode } = context.settings;
    const team = findTeam(context, input.tid);
    requireRole(team, input.owner, 'owner', 'admin', team.settings.invitemode === 1 ? 'member' : 'admin');
    const invitingTeam = { free: team.capacity - team.members.size, has: (id: string) => team.members.has(id) };
    const leftOut = checkInvitees(context, input.members, invitingTeam, memberFailure, (id) => {
      addOrInvite(context, team.id, id, input.owner, input.magree);
      announce(context, team);
    });
    if (leftOut.length > 0 && leftOutCode !== 200) throw new Refusal(leftOutCode, 'team count exceed');
    return faccid(leftOut);
  }),

  'team/kick': write(
    action.extend({ member: accid.optional(), members: accids(1, 200).optional() }),
    (context, input) => {
      const ids = input.member ? [input.member] : input.members;
      if (!ids) throw new Refusal(414, 'member or members is required');
      const team = findTeam(context, input.tid);
      requireRole(team, input.owner, 'owner', 'admin');
      const skipped = applyBatch(ids, {
        mode: context.settings.memberFailure,
        check: (id) => {
          const member = team.members.get(id);
          if (!member) return notInTeam(context, id);
          return outranks(team, input.owner, member) ? undefined : noPermission();
        },
        apply: (id) => {
          leave(context, team, id);
          announce(context, team);
        },
      });
      return faccid(skipped, 'not removed');
    },
  ),

  'team/leave': write(z.strictObject({ tid, accid, attach: text }), (context, input) => {
    const team = findTeam(context, input.tid);
    if (findMember(context, team, input.accid).role === 'owner') throw noPermission();
    leave(context, team, input.accid);
    announce(context, team);
  }),

  'team/addManager': write(managers, (context, input) => setRoles(context, input, 'admin')),

  'team/removeManager': write(managers, (context, input) => setRoles(context, input, 'member')),

  'team/updateTeamNick': write(
    z.strictObject({ tid, owner: accid, accid, nick: text, custom: text }),
    (context, input) => {
      const team = findTeam(context, input.tid);
      const member = findMember(context, team, input.accid);
      if (input.owner !== member.id && !outranks(team, input.owner, member)) throw noPermission();
      context.state.change('member', team.id, member.id, { nameCard: input.nick, custom: input.custom });
    },
  ),

  'team/muteTlist': write(action.extend({ accid, mute: oneOf(0, 1) }), (context, input) => {
    const team = findTeam(context, input.tid);
    if (!outranks(team, input.owner, findMember(context, team, input.accid))) throw noPermission();
    context.state.change('mute', team.id, input.accid, input.mute === 1 ? MUTED_FOREVER : 0);
    announce(context, team);
  }),

  'team/muteTeam': write(z.strictObject({ tid, accid, ope: oneOf(1, 2) }), (context, input) => {
    const team = findTeam(context, input.tid);
    context.state.change('member', team.id, findMember(context, team, input.accid).id, { notify: input.ope });
  }),
};
