import type { SandboxGroup, SandboxMember } from '../core/state.js';
import type { Body } from '../types.js';
import type { TencentSettings } from './settings.js';
import { readPosition } from './unread.js';

export const ROLE_NAMES = { owner: 'Owner', admin: 'Admin', member: 'Member' } as const;
export const MEMBER_FIELDS = [
  'Role',
  'JoinTime',
  'MsgSeq',
  'MsgFlag',
  'LastSendMsgTime',
  'NameCard',
  'MuteUntil',
  'ShutUpUntil',
  'OnlineStatus',
] as const;
export const GROUP_FIELDS = [
  'GroupId',
  'Type',
  'Name',
  'Introduction',
  'Notification',
  'FaceUrl',
  'Owner_Account',
  'ApplyJoinOption',
  'InviteJoinOption',
  'MuteAllMember',
  'ShutUpAllMember',
  'Appid',
  'CreateTime',
  'LastInfoTime',
  'LastMsgTime',
  'NextMsgSeq',
  'MemberNum',
  'MaxMemberNum',
] as const;

const NEW_TYPE_NAMES: Record<string, string> = { Private: 'Work', ChatRoom: 'Meeting' };
/** A filter may use either name of a mute field, whichever the reply uses. */
const OTHER_NAMES: Record<string, string> = {
  MuteUntil: 'ShutUpUntil',
  ShutUpUntil: 'MuteUntil',
  MuteAllMember: 'ShutUpAllMember',
  ShutUpAllMember: 'MuteAllMember',
};

function only(record: Body, filter: readonly string[] | undefined): Body {
  if (!filter) return record;
  const kept: Body = {};
  for (const named of filter) {
    const field = named in record ? named : OTHER_NAMES[named];
    if (field) kept[field] = record[field];
  }
  return kept;
}

export function memberFields(
  settings: TencentSettings,
  group: SandboxGroup,
  member: SandboxMember,
  filter?: readonly string[],
): Body {
  const record = {
    Role: ROLE_NAMES[member.role],
    JoinTime: member.joinTime,
    MsgSeq: readPosition(group, member.id),
    MsgFlag: member.notify,
    LastSendMsgTime: 0,
    NameCard: member.nameCard,
    [settings.muteNames === 'new' ? 'MuteUntil' : 'ShutUpUntil']: group.mutes.get(member.id) ?? 0,
    OnlineStatus: filter && 'Offline',
  };
  return only(record, filter);
}

export function groupFields(settings: TencentSettings, group: SandboxGroup, filter?: readonly string[]): Body {
  const record = {
    Type: (settings.typeNames === 'new' && NEW_TYPE_NAMES[group.type]) || group.type,
    Name: group.name,
    Introduction: group.introduction,
    Notification: group.announcement,
    FaceUrl: group.avatar,
    Owner_Account: group.owner,
    ApplyJoinOption: group.settings.ApplyJoinOption,
    InviteJoinOption: group.settings.InviteJoinOption,
    [settings.muteNames === 'new' ? 'MuteAllMember' : 'ShutUpAllMember']: group.settings.MuteAllMember,
    CreateTime: group.createdAt,
    LastInfoTime: group.createdAt,
    LastMsgTime: group.messages.lastAt,
    NextMsgSeq: group.messages.count + 1,
    MemberNum: group.members.size,
    MaxMemberNum: group.capacity,
  };
  return only(record, filter);
}
