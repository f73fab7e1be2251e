// The words that names of tables and columns are made of.

import { byWord } from '../../values/words.js';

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
  /** Words that show that a name is about a setting, a person who acted, or anything else but the record's state. */
  elsewhere: `can allow allowed only auto need needs require required inviter speak talk
    say mute muted notify notification notifications notice push source way via method scene mode policy option limit
    max min url link avatar days online offline read unread sync site system workspace app org last until top pin
    vip bot email phone onleave sick annual maternity parental vacation holiday 请假 休假
    允许 仅 自动 需要 发言 禁言 来源 方式 上限 最大 在线 头像 邀请人 活跃`,
} as const;

export type Part = keyof typeof PARTS;

export const NAME_PARTS = byWord<Part>(PARTS);

/** A column or key that says which table its record is from. */
export const TABLE_TAG = /^(?:_+(?:table|collection)|(?:source_?)?table_?name|source_?table|表名)$/i;

/** A column that makes each row an event, not a current state. */
export const EVENT_COLUMN = /^(?:event|action|op|operation|change|操作|事件|动作|变更)[_ ]?(?:type|name|类型)?$/i;

/** Words in a table's name that suggest an older copy of another table. */
export const EARLIER_COPY = /(?<![a-z])(?:old|prev|previous|prior|archived?|backup|bak)(?![a-z])|旧|备份/i;

/** Tested on the words of a name, joined by spaces. The values of such a column are never shown. */
export const SECRET_NAME =
  /pass(?:w|code|phrase|port|\b)|pwd|token|secret|salt|hash|credential|cookie|session|phone|mobile|e ?mail|id ?card|api ?key|\b(?:key|sig|signature|auth|otp|pin|tel|cell|mail|ssn|ip|address)\b|密码|密钥|秘钥|口令|令牌|手机|电话|邮箱|身份证|证件|银行|住址|地址/;

/** Abbreviations, suffixes and pinyin for secrets. They are weaker evidence: `contact_status` is only a state. */
export const SECRET_HINT =
  /\bpw|pw\b|psw|jwt|\b[th]?otp|otp\b|(?<!group|room|mon|tur|hoc)keys?\b|sigs?\b|\btel(?:no|nr|num)|(?<!ho|mo|in)tel\b|\b(?:sk|mfa|mob|msisdn|addr|sfzh?|sjh|lxdh|lxfs)\b|contact|mi ?ma\b|mi ?yao|kou ?ling|shou ?ji|dian ?hua|you ?xiang|shen ?fen ?zheng|lian ?xi|\b(?:di|zhu) ?zhi|联系/;
