import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { bareNumber } from '../core/json.js';
import { Refusal } from '../core/service.js';
import type { SandboxGroup, SandboxMember } from '../core/state.js';
import type { Body } from '../types.js';
import {
  accid,
  banOf,
  findMember,
  findTeam,
  NOTIFICATIONS_ON,
  oneOf,
  requireAccount,
  requireRole,
  shown,
  tid,
} from './rules.js';
import { type NeteaseSettings, read } from './settings.js';

const ROLE_NUMBERS = { member: 0, owner: 1, admin: 2 };

function outline(settings: NeteaseSettings, team: SandboxGroup): Body {
  return {
    tid: bareNumber(team.id),
    tname: team.name,
    owner: team.owner,
    maxusers: team.capacity,
    size: team.members.size - (settings.sizeCountsOwner ? 0 : 1),
    custom: shown(settings, String(team.settings.custom)),
  };
}

function info(settings: NeteaseSettings, team: SandboxGroup): Body {
  const { isNotifyCloseOnline, isNotifyClosePersistent, ...modes } = team.settings;
  return {
    ...modes,
    ...outline(settings, team),
    icon: shown(settings, team.avatar),
    announcement: shown(settings, team.announcement),
    intro: shown(settings, team.introduction),
    clientCustom: shown(settings, String(modes.clientCustom)),
    mute: modes.muteType !== 0,
    createtime: team.createdAt * 1000,
    updatetime: team.createdAt * 1000,
    ...(settings.quietTeams && {
      isNotifyCloseOnline: isNotifyCloseOnline === 1,
      isNotifyClosePersistent: isNotifyClosePersistent === 1,
    }),
  };
}

function memberLists<T>(settings: NeteaseSettings, team: SandboxGroup, describe: (member: SandboxMember) => T): Body {
  const listed = { owner: settings.membersIncludeOwner, admin: settings.membersIncludeAdmins, member: true };
  const everyone = unordered([...team.members.values()]);
  return {
    admins: shown(settings, everyone.filter((member) => member.role === 'admin').map(describe)),
    members: shown(settings, everyone.filter((member) => listed[member.role]).map(describe)),
  };
}

function memberRow(settings: NeteaseSettings, team: SandboxGroup, member: SandboxMember): Body {
  return {
    accid: member.id,
    nick: shown(settings, member.nameCard),
    mute: team.mutes.has(member.id),
    createtime: member.joinTime * 1000,
    updatetime: member.joinTime * 1000,
  };
}

export const teamReads = {
  'team/query': read(
    z.strictObject({
      tids: z.array(tid).min(1),
      ope: oneOf(0, 1),
      ignoreInvalid: z.enum(['true', 'false']).optional(),
    }),
    (context, { tids, ope, ignoreInvalid }) => {
      const { state, settings } = context;
      if (tids.length > settings.queryBatchLimit) throw new Refusal(414, `at most ${settings.queryBatchLimit} tids`);
      const invalid = ignoreInvalid === 'true' ? tids.filter((id) => !state.groups.has(id)) : [];
      const tinfos = unordered(tids)
        .filter((id) => !invalid.includes(id))
        .map((id) => findTeam(context, id))
        .map((team) => ({
          ...info(settings, team),
          ...(ope === 1 && memberLists(settings, team, (member) => member.id)),
        }));
      return { tinfos, invalidTids: invalid.length > 0 ? invalid.map((id) => bareNumber(BigInt(id))) : undefined };
    },
  ),

  'team/queryDetail': read(z.strictObject({ tid }), (context, input) => {
    const { settings } = context;
    const team = findTeam(context, input.tid);
    const describe = (member: SandboxMember): Body => ({
      ...memberRow(settings, team, member),
      custom: shown(settings, String(member.custom)),
    });
    return {
      tinfo: {
        ...info(settings, team),
        ...(!settings.detailHasSize && { size: undefined }),
        owner: describe(findMember(context, team, team.owner)),
        ...memberLists(settings, team, describe),
      },
    };
  }),

  'team/joinTeams': read(z.strictObject({ accid }), (context, input) => {
    requireAccount(context, input.accid);
    const ban = banOf(context.settings, input.accid);
    if (ban) throw ban;
    const infos = unordered([...context.state.groupsOf(input.accid)]).map((team) => outline(context.settings, team));
    return { count: infos.length, infos: shown(context.settings, infos) };
  }),

  'team/listTeamMute': read(z.strictObject({ tid, owner: accid }), (context, input) => {
    const team = findTeam(context, input.tid);
    requireRole(team, input.owner, 'owner', 'admin');
    const mutes = unordered([...team.mutes.keys()]).map((id) => {
      const { nameCard, role } = findMember(context, team, id);
      return { accid: id, nick: shown(context.settings, nameCard), tid: bareNumber(team.id), type: ROLE_NUMBERS[role] };
    });
    return { mutes: shown(context.settings, mutes) };
  }),

  'team/listMemberInfo': read(z.strictObject({ accid }), (context, input) => {
    requireAccount(context, input.accid);
    const data = unordered([...context.state.groupsOf(input.accid)]).map((team) => {
      const member = findMember(context, team, input.accid);
      const pushEnable = member.notify === NOTIFICATIONS_ON;
      const row = memberRow(context.settings, team, member);
      return { tid: bareNumber(team.id), ...row, pushEnable, managerPushEnable: pushEnable };
    });
    return { data: shown(context.settings, data) };
  }),
};
