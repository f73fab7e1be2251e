import { z } from 'zod';
import { bareNumber } from '../core/json.js';
import { Refusal } from '../core/service.js';
import type { GroupProfile } from '../core/state.js';
import { addOrInvite, checkInvitees, faccid, invitationFields } from './invitations.js';
import {
  accid,
  accids,
  action,
  announce,
  findMember,
  findTeam,
  join,
  leave,
  oneOf,
  requireAccount,
  requireRole,
  text,
} from './rules.js';
import { type NeteaseContext, write } from './settings.js';

// Far above 2^53, where neighbouring ids round to the same double.
const FIRST_TID = 2n ** 62n + 1n;
const OLD_OWNER_LEAVES = 1;
const STANDARD_SETTINGS = {
  beinvitemode: 0,
  invitemode: 0,
  uptinfomode: 0,
  upcustommode: 0,
  muteType: 0,
  custom: '',
  clientCustom: '',
};

const mode = oneOf(0, 1).optional();
const profile = z.strictObject({
  tname: z.string().min(1).optional(),
  announcement: text,
  intro: text,
  icon: text,
  custom: text,
  joinmode: oneOf(0, 1, 2).optional(),
  beinvitemode: mode,
  invitemode: mode,
  uptinfomode: mode,
  upcustommode: mode,
  teamMemberLimit: z.string().regex(/^\d+$/).transform(Number).optional(),
  bid: text,
});
const creation = profile.extend({
  ...invitationFields,
  tname: z.string().min(1),
  joinmode: oneOf(0, 1, 2),
  owner: accid,
  members: accids(0, 199),
  attach: text,
  isNotifyCloseOnline: mode,
  isNotifyClosePersistent: mode,
});
const update = profile.extend({ ...action.shape, clientCustom: text });

const MODES = ['joinmode', 'beinvitemode', 'invitemode', 'uptinfomode', 'upcustommode'] as const;
const SETTINGS = [...MODES, 'custom', 'clientCustom', 'isNotifyCloseOnline', 'isNotifyClosePersistent'] as const;
type Fields = Partial<z.infer<typeof creation> & z.infer<typeof update>>;

function checkedProfile({ settings: { memberCap } }: NeteaseContext, input: Fields): Partial<GroupProfile> {
  const capacity = input.teamMemberLimit;
  if (capacity !== undefined && (capacity < 2 || capacity > memberCap)) {
    throw new Refusal(414, `teamMemberLimit must be from 2 to ${memberCap}`);
  }
  const settings: GroupProfile['settings'] = {};
  for (const field of SETTINGS) {
    const value = input[field];
    if (value !== undefined) settings[field] = value;
  }
  const { tname: name, announcement, intro: introduction, icon: avatar } = input;
  return { name, announcement, introduction, avatar, capacity, settings };
}

function checkOwner(context: NeteaseContext, owner: string): void {
  requireAccount(context, owner);
  const teams = [...context.state.groupsOf(owner)];
  const owned = teams.filter((team) => team.owner === owner).length;
  if (owned >= context.settings.teamsPerOwner || teams.length >= context.settings.groupsPerUser) {
    throw new Refusal(806, 'team count exceed');
  }
}

export const teamWrites = {
  'team/create': write(creation, (context, input) => {
    const { state, settings, now } = context;
    const { owner, members } = input;
    if (members.length === 0 && !settings.emptyMembers) throw new Refusal(414, 'members is empty');
    if (members.includes(owner)) throw new Refusal(414, 'members must leave out the owner');
    if ((input.isNotifyCloseOnline || input.isNotifyClosePersistent) && !settings.quietTeams) {
      throw new Refusal(403, 'switching team notices off is not enabled for this app');
    }
    const fields = checkedProfile(context, input);
    const capacity = fields.capacity ?? settings.memberCap;
    checkOwner(context, owner);
    const invitees: string[] = [];
    const leftOut = checkInvitees(
      context,
      members,
      { free: capacity - 1, has: () => false },
      settings.memberFailure,
      (id) => invitees.push(id),
    );

    const tid = String(FIRST_TID + BigInt(state.groupsEverMade));
    const teamSettings = { ...STANDARD_SETTINGS, ...fields.settings };
    state.change('group', tid, { ...fields, type: 'advanced', capacity, createdAt: now, settings: teamSettings });
    join(context, tid, owner, 'owner');
    for (const id of invitees) addOrInvite(context, tid, id, owner, input.magree);
    announce(context, state.group(tid));
    return { tid: settings.createdTid === 'text' ? tid : bareNumber(tid), ...faccid(leftOut) };
  }),

  'team/update': write(update, (context, input) => {
    if (input.clientCustom !== undefined && !context.direct) throw new Refusal(414, 'clientCustom cannot be set');
    const team = findTeam(context, input.tid);
    const ownerOnly = team.settings.uptinfomode === 0 || MODES.some((field) => input[field] !== undefined);
    if (ownerOnly) requireRole(team, input.owner, 'owner');
    else requireRole(team, input.owner, 'owner', 'admin', 'member');
    const fields = checkedProfile(context, input);
    if (fields.capacity !== undefined && fields.capacity < team.members.size) {
      throw new Refusal(414, 'teamMemberLimit is below the number of members');
    }
    context.state.change('group', team.id, fields);
    announce(context, team);
  }),

  'team/changeOwner': write(action.extend({ newowner: accid, leave: oneOf(1, 2) }), (context, input) => {
    const team = findTeam(context, input.tid);
    requireRole(team, input.owner, 'owner');
    const newOwner = findMember(context, team, input.newowner);
    if (newOwner.role === 'owner') throw new Refusal(414, 'newowner is the owner');
    if (input.leave === OLD_OWNER_LEAVES) leave(context, team, input.owner);
    else context.state.change('member', team.id, input.owner, { role: 'member' });
    // Lift the mute now, as nobody can unmute an owner.
    context.state.change('mute', team.id, newOwner.id, 0);
    context.state.change('member', team.id, newOwner.id, { role: 'owner' });
    announce(context, team);
  }),

  'team/muteTlistAll': write(
    action.extend({ mute: z.enum(['true', 'false']).optional(), muteType: oneOf(0, 1, 3).optional() }),
    (context, input) => {
      const muteType = input.mute ? Number(input.mute === 'true') : input.muteType;
      if (muteType === undefined) throw new Refusal(414, 'mute or muteType is required');
      const team = findTeam(context, input.tid);
      requireRole(team, input.owner, 'owner');
      context.state.change('group', team.id, { settings: { muteType } });
      announce(context, team);
    },
  ),

  'team/remove': write(action, (context, input) => {
    const team = findTeam(context, input.tid);
    requireRole(team, input.owner, 'owner');
    context.state.change('dissolve', team.id);
    announce(context, team);
  }),
};
