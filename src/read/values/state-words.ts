// The words that values use for the state of a member, a group or a user.

import { byWord, foldName, foldWord } from './words.js';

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
  /** States in which a member is still in the group, and a group still exists. */
  harmless: `online offline away busy idle dnd invisible muted mute silenced restricted readonly open public private archived
    在线 离线 忙碌 隐身 禁言 禁言中 全员禁言 活跃 潜水`,
  direct: `direct single dm p2p c2c onetoone oneonone 1to1 1on1 1v1 individual personal friend privatechat singlechat
    directmessage 单聊 私聊 私信 一对一 点对点 单人 双人 个人 好友`,
  thing: 'group team channel customer domain department message application 群 群组 部门 消息',
  person: 'user person people member 用户 成员',
} as const;

export type ValueWord = keyof typeof VALUES;

const VALUE_WORDS = byWord<ValueWord>(VALUES);
const QUALIFIERS =
  /^(?:(?:chat|group|team|room|channel|member(?:ship)?|participant|user|status|state|type|kind|role)_)+(?=.)/;

/** A value that describes an event, not a current state. */
export const EVENT_WORD = /^(?:join|leave|quit|exit|kick|ban|入群|加入|退群|退出|踢出|移出)$/i;

/** An event that comes before joining, so it does not mean that the person left. */
export const WAITING_EVENT = /invit|appl|knock|request|pending|wait|邀请|申请|待/i;

/** Free text that says that a person has left. */
export const LEAVING_REMARK =
  /(?<![未不勿没要])(?:退群|退出群|离群|被踢|踢出|移出群|已退出|已移[除出]|已拉黑)|^(?:has |was )?(?:left|quit|kicked|removed|banned)(?: out)?(?:$| (?:by|on|in|from|the (?:group|team|chat|channel))\b| \d)/i;

/** A constant without the name of its type: `Status.LEFT`, `MEMBER_STATE_LEFT` and `ChatMemberLeft` are all "left". */
export function unqualified(text: string): string {
  if (!/^[A-Za-z][\w.:]{5,80}$/.test(text)) return text;
  const own = text.replace(/^[A-Z]\w+(?:\.|::)(?=[A-Z])/, '');
  return own
    .replace(/(?<=[a-z])(?=[A-Z])|[.:]+/g, '_')
    .toLowerCase()
    .replace(QUALIFIERS, '');
}

export function valueWordOf(text: string): ValueWord | undefined {
  const word = foldWord(unqualified(text));
  return VALUE_WORDS.get(word) ?? VALUE_WORDS.get(foldName(word).replace(/^(?:已经?|被)+/, ''));
}
