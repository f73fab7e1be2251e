// The known spellings of column names.

import type { RecordKind } from '../../../model/records.js';
import type { Mappable } from '../../mappable-fields.js';
import { memoize } from '../../values/memoize.js';
import { byWord, foldName } from '../../values/words.js';

/** Every prefix with every suffix. */
function join(prefixes: string, suffixes: string): string {
  return prefixes
    .split(' ')
    .flatMap((prefix) => suffixes.split(' ').map((suffix) => prefix + suffix))
    .join(' ');
}

const GROUP = 'group team room chatroom chat channel conversation grp 群 群组 群聊 讨论组 聊天室 频道 团队';
const USER = 'user member account 用户 成员 群成员 群员 会员 账号 帐号';
const ID = 'id uid uuid no num number code key 号 号码 编号 标识 账号 帐号';
const NAME = 'name title 名 名称 名字';
const AVATAR = 'avatar avatarurl icon iconurl faceurl face photo image portrait logo 头像 头像地址 头像链接 头像url';
const CUSTOM = 'custom customdata ext extra extension 自定义 自定义字段 自定义数据 扩展 扩展字段 扩展信息';
const CREATED =
  'created createdat createdon createdtime createddate createtime createdate createat creationtime creationdate ctime gmtcreate 创建时间 创建日期';
const TIME = 'time at date on ts timestamp datetime';
const INTRO = 'intro introduction description desc describe 简介 介绍 描述';
const NOTICE = 'announcement notice bulletin 公告';

/** Names that have the same meaning in every table, written without spaces. */
const CERTAIN: Partial<Record<Mappable, string>> = {
  group_id: `${join(GROUP, 'id uid uuid no number code key 号 号码 编号 标识')} gid tid qq群号 qq群 群账号 groupuin`,
  user_id: `${join('user 用户 成员 群成员 群员 会员', ID)} ${join('member account', 'id uid uuid')} memberaccount useraccount
    memberuserid uid accid account identifier uin qq qq号 qq号码 成员qq 账号 帐号 账户 账号id 帐号id imid imuserid imaccount`,
  role: `role ${join('member user group team', 'role')} rolename rolelevel roletype roleid membertype memberlevel
    ${join('成员 群 群内 群成员 用户', '角色 身份')} 角色 身份 权限 群权限 成员权限 成员类型`,
  join_time: `${join('join joined', TIME)} joined datejoined dateadded addedat addedon addtime membersince joiningdate entertime
    ${join('入群 加群 进群 加入 加入群', '时间 日期 时间戳')}`,
  name_card: `namecard card cardname groupcard ${join('group team room', 'nick nickname')} nickinteam nickingroup
    nicknameingroup membercard 群昵称 群名片 名片 群内昵称 群内名称 群组昵称 群成员昵称 群成员名片 成员名片 在群昵称 本群昵称 我在本群的昵称`,
  muted_until: `${join('mute muted shutup banned', 'until till')} ${join('mute', 'end endtime endat expire expires expiry expireat expiresat expiretime')}
    shutuptimestamp chatbanned communicationdisableduntil timeoutuntil silenceduntil silencedtill ${join('禁言', '至 到 到期 截止 到期时间 截止时间 结束时间 截至时间')} 解禁时间`,
  notify: 'notify msgflag notifymode notifytype notifylevel mutenotitype 消息提醒 消息通知 消息接收选项 提醒方式',
  unread: 'unread unreadcount unreadnum unreadmsgnum unreadmessages 未读 未读数 未读消息 未读消息数',
  member_custom: `${join('member 成员 群成员', CUSTOM)} appmemberdefineddata`,
  is_owner: 'isowner isgroupowner iscreator 是否群主 是否为群主',
  is_admin: 'isadmin isgroupadmin ismanager ismoderator 是否管理员 是否为管理员',
  user_name:
    'usernick usernickname userdisplayname realname fullname membername 用户昵称 用户名称 用户姓名 成员名称 成员姓名 姓名 真实姓名 qq昵称 微信昵称',
  user_avatar: join(USER, AVATAR),
  user_custom: `${join('user 用户', CUSTOM)} props`,
  groups: 'groups groupids teams teamids channels rooms 所在群列表 群列表',
  group_name: `${join(GROUP, NAME)} gname tname`,
  group_type: join(GROUP, 'type kind 类型 类别'),
  owner: `owner ${join('owner groupowner teamowner 群主', 'id uid userid account accountid accid 账号 帐号 qq qq号 用户id')}
    groupowner teamowner 群主 所有者 拥有者`,
  created_at: `${join('group team room 群 群组', CREATED)} 建群时间 建群日期`,
  introduction: `introduction intro ${join(GROUP, INTRO)}`,
  announcement: `${NOTICE} ${join(GROUP, `${NOTICE} notification`)}`,
  group_avatar: `${join(GROUP, AVATAR)} 群图标`,
  max_members: `${join('max', 'members member membercount membernum users size')} memberlimit memberslimit teammemberlimit capacity
    ${join('最大', '人数 成员数 群人数 群成员数')} 人数上限 群人数上限 成员上限 成员数上限 群容量 容量`,
  join_policy: `${join('join', 'policy mode option')} applyjoinoption ${join('加群 入群', '验证 策略 选项 权限')} 加群方式 申请加群方式`,
  invite_policy: 'invitepolicy invitemode invitejoinoption 邀请方式 邀请权限 邀请策略',
  mute_all:
    'muteall muteallmember muteallmembers shutupallmember allmuted mutetype chatbannedmode 全员禁言 全体禁言 是否全员禁言',
  group_custom: `${join(GROUP, CUSTOM)} appdefineddata clientcustom`,
  group_server_custom: 'groupservercustom servercustom serverext customerextension',
  invitee_consent: 'inviteeconsent beinvitemode agreemode',
  update_policy: 'updatepolicy updateteammode updateinfomode uptinfomode',
  custom_policy: 'custompolicy updatecustommode updateextensionmode upcustommode',
  support_topic: 'supporttopic issupporttopic',
  members: `members memberlist memberids memberidlist memberuids memberaccounts groupmembers teammembers users userlist userids
    useridlist uids accids accounts participants mems memberships ${join('成员 群成员 用户 成员id', '列表 名单')}`,
  admins: `admins adminlist adminids administrators managers managerlist managerids moderators groupadmins
    ${join('管理员', '列表 名单 id 账号')}`,
  owners: 'owners ownerlist ownerids',
  visibility: 'visibility privacy private isprivate public ispublic 可见性 是否公开 是否私有 是否私密',
};

/** Bare (generic) names, whose meaning depends on the other columns. */
const BARE = {
  id: 'id 编号',
  group: `${GROUP} 所在群 所属群 所属群组`,
  user: 'user member username login 用户 用户名 成员 群成员 群员 微信号 wxid openid 工号',
  name: 'name 名称 名字',
  title: 'title subject 标题',
  nickname: 'nick nickname displayname membernick membernickname alias 昵称 成员昵称 显示名',
  type: 'type kind recordtype record 类型 记录类型',
  avatar: `${AVATAR} icons portraiturl portraituri picture`,
  custom: `${CUSTOM} ex metadata attributes`,
  created: CREATED,
  description: 'description desc describe purpose about 简介 介绍 描述',
  notification: 'notification notifications',
  mute: 'mute muted ismute ismuted 禁言 是否禁言 禁言状态',
  quiet: 'muteteam dnd donotdisturb nodisturb 免打扰 消息免打扰 是否免打扰',
  level: 'level',
  creator: 'creator creatorid creatoruid creatoruserid createdby 创建者 创建人 创建者id 创建人id',
  admin: 'admin manager 管理员 群管理员',
  profile: 'email mail phone mobile gender sex birthday birth age 邮箱 手机 手机号 电话 性别 生日',
} as const;

export type Bare = keyof typeof BARE;

const UNIT = /(?:ms|millis|sec|secs|seconds|unix|epoch|utc|gmt|毫秒|秒)$/;
const CERTAIN_NAMES = byWord(CERTAIN);
const BARE_NAMES = byWord<Bare>(BARE);

/** What a column's name means: a certain target, or a bare name that needs context. */
export interface Meaning {
  certain?: Mappable;
  bare?: Bare;
}

/** Looks up a name. Also tries it without a remark, unit or table prefix, and each half of a two-language name. */
export const meaningOf = memoize((column: string): Readonly<Meaning> => {
  const name = column.slice(0, 200).normalize('NFKC');
  const parts = name.split(/[([【/\n]/);
  const unprefixed = /^(?!owner|creator|invit)\w+\.(.+)$/i.exec(name)?.[1] ?? '';
  const candidates = [name, ...parts, unprefixed].map(foldName);
  const withoutUnit = candidates[0]?.replace(UNIT, '') ?? '';
  if (/time|at$|until|date|时间/.test(withoutUnit)) candidates.push(withoutUnit);
  for (const [index, candidate] of candidates.entries()) {
    const meaning = { certain: CERTAIN_NAMES.get(candidate), bare: BARE_NAMES.get(candidate) };
    // A remark alone is not enough: "Inviter (user id)" is not the user's id.
    const isRemark =
      index > 1 &&
      index <= parts.length &&
      /\p{Script=Han}/u.test(parts[0] ?? '') === /\p{Script=Han}/u.test(candidate);
    if ((meaning.certain || meaning.bare) && !isRemark) return meaning;
  }
  return {};
});

/** The kind of record that the name of a file, sheet or JSON key suggests. */
export function kindNamedBy(name: string): RecordKind | undefined {
  const folded = foldName(name);
  const group = /group|team|room|channel|chat|群/.test(folded);
  const user = /user|account|people|用户|账号|帐号/.test(folded);
  if (/member|participant|subscription|成员/.test(folded) || (group && user)) return 'member';
  if (group) return 'group';
  return user ? 'user' : undefined;
}

/** The name of a file as the name of a table: without its folder and extensions. */
export function tableOfFile(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/(?:\.[a-z]\w{0,5})?(?:\.gz)?$/i, '');
}

/** The kind that a file's name suggests. "Members" may also mean the app's users, so that word is ignored. */
export function kindOfFile(path: string): RecordKind | undefined {
  const kind = kindNamedBy(path.replace(/^.*[\\/]/, ''));
  return kind === 'member' ? undefined : kind;
}
