import { NETEASE_WORDS } from '../../../../model/vocabulary.js';
import type { Compute, JsonDialect } from './dialect.js';

/** The older `mute` flag counts only where no mute type says more. */
const muteAll: Compute = (team) => {
  const type = team.text('muteType');
  return team.get('mute') === true && (type === undefined || type === '0') ? 'members' : (type ?? team.get('mute'));
};

const classicNotify: Compute = (member) => {
  const quiet = member.get('muteTeam');
  return member.get('muteNotiType') ?? (typeof quiet === 'boolean' ? Number(quiet) : undefined);
};

const serverNotify: Compute = (member) => {
  if (member.get('pushEnable') === false) return member.get('managerPushEnable') === true ? 'admins' : 'none';
  return member.get('pushEnable') === true ? 'all' : undefined;
};

function staleUnless(key: string, reason: 'left' | 'dissolvedOrLeft'): readonly [string, Compute] {
  return [key, (team) => (team.get(key) === false && team.get('valid') !== false ? reason : undefined)];
}

export const NETEASE: JsonDialect = {
  name: 'NetEase',
  words: NETEASE_WORDS,
  envelope: ['code tinfo', 'code tinfos', 'code uinfos', 'code infos', 'code mutes', 'teams teamMembers'],
  shapes: [
    // The classic Web SDK.
    {
      kind: 'member',
      when: ['teamId account', 'account nickInTeam'],
      inside: ['account type'],
      fields: {
        user_id: 'account',
        role: 'type',
        muted_until: 'mute',
        notify: ['muteNotiType, muteTeam', classicNotify],
        member_custom: 'custom|ext',
        version: 'updateTime',
      },
      unused: 'id active',
    },
    // The V2 SDK, whose `serverExtension` is the field that clients may write.
    {
      kind: 'member',
      when: ['teamId accountId', 'accountId memberRole teamType'],
      inside: ['accountId memberRole'],
      fields: { member_custom: 'serverExtension', version: 'updateTime' },
      unused: 'teamType',
    },
    {
      kind: 'group',
      when: ['teamId ownerAccountId', 'teamId teamType name', 'teamId isValidTeam'],
      fields: {
        group_custom: 'serverExtension',
        member_count: 'memberCount',
        version: 'updateTime',
        stale: staleUnless('isValidTeam', 'dissolvedOrLeft'),
      },
    },
    {
      kind: 'group',
      when: [
        'level',
        'memberNum',
        'joinMode',
        'beInviteMode',
        'validToCurrentUser',
        'muteType',
        'serverCustom',
        'updateTime',
        'valid',
        'type owner',
      ].map((keys) => `teamId ${keys}`),
      inside: ['teamId name'],
      fields: {
        max_members: 'level',
        mute_all: ['muteType, mute', muteAll],
        group_custom: 'custom|ext',
        custom_policy: 'updateCustomMode|updateExtMode',
        member_count: 'memberNum',
        version: 'updateTime',
        stale: staleUnless('validToCurrentUser', 'left'),
      },
    },
    // Server API v1. Its `size` may leave out the owner, so it is not used.
    {
      kind: 'group',
      when: ['tid tname'],
      fields: {
        group_custom: 'clientCustom',
        group_server_custom: 'custom',
        mute_all: ['muteType, mute', muteAll],
        version: 'updatetime',
      },
    },
    {
      kind: 'member',
      when: ['tid accid', 'accid nick createtime'],
      inside: ['accid nick', 'accid createtime'],
      fields: {
        role: 'type',
        name_card: 'nick',
        join_time: 'createtime',
        notify: ['pushEnable, managerPushEnable', serverNotify],
        version: 'updatetime',
      },
    },
    // Server API v2.
    {
      kind: 'member',
      when: ['team_id account_id member_role'],
      inside: ['account_id member_role'],
      fields: { member_custom: 'server_extension', notify: 'message_notify_state', version: 'update_time' },
      unused: 'team_type',
    },
    {
      kind: 'group',
      when: ['team_id owner_account_id'],
      fields: {
        group_custom: 'server_extension',
        update_policy: 'configuration.update_team_info_mode',
        member_count: 'member_count',
        version: 'update_time',
      },
    },
  ],
};
