// The words that the rules in this folder know. A name is made of parts, in any joining; a value is one word.

const PARTS = {
  leave: `quit quitted left leave leaved leaving leavers exit exited departed departure departures withdrawn unsubscribed former
    exmember exmembers pastmember pastmembers pastparticipants previousmembers alumni isout outgroup outtime
    退群 退出 离开 离群 退 前成员 历史成员`,
  kick: 'kick kicked kickout remove removed removal expelled evicted ejected booted 请出 踢出 踢 移除 移出',
  ban: 'ban bans banned black blacklist blacklisted blocklist denylist outcast outcasts 拉黑 黑名单 封禁 封号',
  delete: 'del delete deleted deletion erased discarded trashed tombstone tombstoned purged 删除 删 注销 作废',
  dissolve: 'dissolve dissolved dismiss dismissed disband disbanded destroy destroyed 解散',
  pending:
    'pending waitlist waitlisted waiting awaiting unconfirmed unapproved rejected declined refused 待审核 待审批 待确认 待加入 拒绝',
  asked: `invite invites invited invitation invitations invitee invitees apply applies applied application applications
    applicant applicants request requests requested 邀请 申请`,
  off: `block blocks blocked disable disabled inactive suspended frozen freeze closed expired invalid revoked
    禁用 停用 冻结 失效 无效 离职`,
  cancel: 'cancel cancelled canceled cancellation unregistered 销户',
  deactivated: 'deactivated deactivate',
  ended: `end ended ends expire expires expiry expiration validto validuntil validtill validthrough effectiveto effectiveuntil
    activeuntil memberuntil 结束 到期 过期 有效期 有效期至`,
  valid: 'valid 有效',
  inside: 'ingroup inteam inroom inchat ismember isjoin isjoined hasjoined 在群',
  accepted: 'accept accepted approved confirmed agree agreed 通过 同意',
  on: 'active enabled enable alive current subscribed present isuse inuse 启用 激活 在职',
  state: 'status state stat membership 状态',
  flag: 'flag yn audit review approval 标记 标志 审核 审批',
  owner: 'owner owners 群主 所有者 拥有者',
  chief: 'leader leaders master lord founder captain ishost iscohost isorganizer 是否主持人 群长 组长 队长 负责人',
  admin: `admin admins administrator administrators manager managers moderator moderators mod mods operators isoperator manage
    管理员 群管 副群主`,
  rank: `role roles affiliation permission permissions privilege privileges power authority identity rights accesslevel
    modegiven 角色 身份 权限 群职务`,
  level: 'level',
  grade: 'rank grade position title 等级 级别 职务 头衔',
  job: 'job occupation profession 职位 岗位 职称',
  shown: 'archived hidden secret access 归档',
  count: 'count cnt num number total size 人数 数量 总数 数',
  time: 'at time date on ts timestamp datetime gmt utc ms 时间 日期 时间戳',
  id: 'id ids uid uids userid userids uin accid jid wxid openid list 列表 名单 账号',
  label: 'name names nick nickname username 名称 昵称 姓名',
  kind: 'type kind 类型',
  group: `group groups team teams room rooms chatroom chat chats channel channels conversation conversations muc
    群 群组 群聊 聊天室 频道`,
  member: `member members memberships participant participants subscriber subscribers subscription subscriptions
    affiliations occupants attendees 成员 群员`,
  user: 'user users account accounts people person userprofile 用户 人员 人',
  filler: `is has was be been if b f t c n i tb tbl im sys code value mark in of out from the record records row data
    logic logical soft scheme super sub co vice deputy join joined info
    是否 是 已 被 为 的 组 表 内 标识 记录 逻辑 入群 加群 加入 信息`,
  content: `message messages msg msgs post posts reaction reactions log logs history event events friend friends
    friendship device devices session sessions file files attachment attachments 消息 日志 好友 聊天记录`,
  /** Who did a thing, or why. */
  cause: 'by operator reason 原因 理由 操作人',
  remark: 'remark remarks note notes comment comments memo 备注 说明',
  /** With one of these a name is about a setting, a person who acted, or something else that is not the record. */
  elsewhere: `can allow allowed only auto need needs require required inviter speak talk
    say mute muted notify notification notifications notice push source way via method scene mode policy option limit
    max min url link avatar days online offline read unread sync site system workspace app org last until top pin
    vip bot email phone onleave sick annual maternity parental vacation holiday 请假 休假
    允许 仅 自动 需要 发言 禁言 来源 方式 上限 最大 在线 头像 邀请人 活跃`,
} as const;

export type Part = keyof typeof PARTS;

const VALUES = {
  gone: `left leave leaved quit quitted exit exited departed former withdrawn unsubscribed kick kicked kickedout removed
    expelled evicted ejected booted notmember nonmember exmember formermember gone 请出 退群 退出 离开 离群 退出群聊 主动退群 主动退出 踢 踢出 移除 移出 移出群聊 不在群`,
  deleted: 'deleted delete erased invalid 删除 注销 无效',
  dissolved: 'dissolved dismissed disbanded destroyed 解散',
  banned: 'ban banned outcast blacklist blacklisted 拉黑 黑名单 封禁',
  waiting: `pending waiting awaiting invite invited invitee invitation knock apply applied applying applicant requested request
    rejected declined denied refused unconfirmed unapproved pendingapproval awaitingapproval
    待审核 审核中 待审批 待确认 待加入 待同意 待验证 待通过 申请 申请中 邀请 邀请中 拒绝 未通过 未加入`,
  off: 'inactive disabled deactivated suspended blocked frozen locked lapsed expired revoked 禁用 停用 冻结 离职',
  present: `present active normal valid join joined accepted approved confirmed subscribed current enabled ok in
    正常 有效 在群 在群中 在群内 加入 入群 通过 同意 启用 在职 未删除 未退群 未退出 未解散`,
  /** States that leave a member in their group, and a group in being. */
  harmless: `online offline away busy idle dnd invisible muted mute silenced restricted readonly open public private archived
    在线 离线 忙碌 隐身 禁言 禁言中 全员禁言 活跃 潜水`,
  thing: 'group team channel customer domain department message application 群 群组 部门 消息',
  person: 'user person people member 用户 成员',
} as const;

export type ValueWord = keyof typeof VALUES;

function index<K extends string>(table: Record<K, string>): ReadonlyMap<string, K> {
  const entries = Object.entries(table) as [K, string][];
  return new Map(entries.flatMap(([meaning, words]) => words.split(/\s+/).map((word) => [word, meaning] as const)));
}

export const NAME_PARTS = index<Part>(PARTS);
export const VALUE_WORDS = index<ValueWord>(VALUES);

/** A column or key that says which table its record is from. */
export const TABLE_TAG = /^(?:_+(?:table|collection)|(?:source_?)?table_?name|source_?table|表名)$/i;

/** A row with such a column or value tells of something that happened, and not of how things stand. */
export const EVENT_COLUMN = /^(?:event|action|op|operation|change|操作|事件|动作|变更)[_ ]?(?:type|name|类型)?$/i;
export const EVENT_WORD = /^(?:join|leave|quit|exit|kick|ban|入群|加入|退群|退出|踢出|移出)$/i;

/** In the name of a table: it may be an earlier state of another. */
export const EARLIER_COPY = /(?<![a-z])(?:old|prev|previous|prior|archived?|backup|bak)(?![a-z])|旧|备份/i;

/** Free text that says that its person has gone. */
export const LEAVING_REMARK =
  /(?<![未不勿没要])(?:退群|退出群|离群|被踢|踢出|移出群|已退出|已移[除出]|已拉黑)|^(?:has |was )?(?:left|quit|kicked|removed|banned)(?: out)?(?:$| (?:by|on|in|from|the (?:group|team|chat|channel))\b| \d)/i;

/** Tested on the words of a name, joined by spaces. The values of such a column are never shown. */
export const SECRET_NAME =
  /pass(?:w|code|phrase|port|\b)|pwd|token|secret|salt|hash|credential|cookie|session|phone|mobile|e ?mail|id ?card|api ?key|\b(?:key|sig|signature|auth|otp|pin|tel|cell|mail|ssn|ip|address)\b|密码|密钥|秘钥|口令|令牌|手机|电话|邮箱|身份证|证件|银行|住址|地址/;

/** Short forms, endings and pinyin. They are weaker: `contact_status` is a state, and no contact. */
export const SECRET_HINT =
  /\bpw|pw\b|psw|jwt|\b[th]?otp|otp\b|(?<!group|room|mon|tur|hoc)keys?\b|sigs?\b|\btel(?:no|nr|num)|(?<!ho|mo|in)tel\b|\b(?:sk|mfa|mob|msisdn|addr|sfzh?|sjh|lxdh|lxfs)\b|contact|mi ?ma\b|mi ?yao|kou ?ling|shou ?ji|dian ?hua|you ?xiang|shen ?fen ?zheng|lian ?xi|\b(?:di|zhu) ?zhi|联系/;

/** An event that comes before joining, and so shows no leaving. */
export const WAITING_EVENT = /invit|appl|knock|request|pending|wait|邀请|申请|待/i;
