// What the names of tables and columns say about friends, blocks and messages. Patterns are tested on folded names.

import type { ContactKind } from '../../../model/records.js';
import { remembered } from '../../values/remembered.js';
import { foldName } from '../../values/words.js';
import { wordsOf } from './name-parts.js';

const FRIEND = 'friend(?:ship)?s?|budd(?:y|ies)|rosters?|haoyou|好友|朋友';
const BLOCK = 'black(?:listed)?s?|block(?:ed|ing)?s?|heimingdan|黑名单|拉黑';
const FOLDER = 'groups?|grouping|types?|categor(?:y|ies)|folders?|tags?|labels?|fenzu|分组|标签';
/** Words at the end of a table's name that add nothing to what its rows are. */
const TAIL =
  '(?:lists?|items?|infos?|rel(?:ation(?:ship)?)?s?|maps?|mappings?|links?|refs?|users?|data|tables?|tbl?|entity|export|all|old|bak|backup|copy|列表|关系|信息|用户|表|\\d)*$';

/** The first that fits counts. `userdataitem` is the list in Tencent's reply of friends. */
const TABLES = [
  [
    'messages',
    new RegExp(
      `(?:messages?|msgs?|消息|(?:chat|聊天)(?=log|record|histor|content|记录))(?:logs?|records?|history|contents?|记录)?${TAIL}`,
    ),
  ],
  ['folder', new RegExp(`(?:(?:${FRIEND}|contacts?)(?:${FOLDER})|fenzu)(?<!users?)(?:info|表)?$`)],
  ['block', new RegExp(`(?:${BLOCK})(?:${FRIEND}|contacts?)?${TAIL}`)],
  ['friend', new RegExp(`(?:${FRIEND}|^userdataitem)${TAIL}`)],
  ['maybeBlock', new RegExp(`(?:ignored?s?|shields?|屏蔽)${TAIL}|${BLOCK}`)],
  ['maybeFriend', new RegExp(`(?:contacts?|relation(?:ship)?s?|connections?|联系人|通讯录|关系)${TAIL}|${FRIEND}`)],
] as const;

/** Other things that two people have between them, and other things that are blocked. */
const LOOK_ALIKE =
  /request|appl[yi](?!cation(?:user|friend))|invit|verif|pending|conversation|session|dialog|follow|report|visit|disturb|recommend|suggest|impression|circle|moment|comment|noti[cf]|setting|histor|message|申请|请求|邀请|验证|会话|关注|粉丝|点赞|举报|访客|免打扰|推荐|朋友圈|日志|\b(?:add|new|req|msg|fans?|likes?|mutes?|muted|dnd|logs?|posts?|ip|words?|tokens?|devices?)\b/;
const OF_GROUPS = /group|team|room|channel|群/;

export type TableTopic = (typeof TABLES)[number][0] | 'lookAlike';

export const topicOf = remembered((name: string): TableTopic | undefined => {
  const folded = foldName(name);
  const topic = TABLES.find(([, pattern]) => pattern.test(folded))?.[0];
  if (topic === 'messages') return topic;
  // A friend's "group" is a folder, but a group's friends or blocks are not a person's.
  const isOfGroups = OF_GROUPS.test(folded.replace(/(?:friend|contact)s?group/, ''));
  // A block list may be named for the messages that it stops.
  const words = wordsOf(name).filter((word) => topic !== 'block' || !/^(?:messages?|msg)$/.test(word));
  return LOOK_ALIKE.test(words.join(' ')) || (topic && isOfGroups) ? 'lookAlike' : topic;
});

const PERSON = /users?|member|account|person|profile|用户|人|者|方|的/g;
const PERSONS_ID = /(?:uid|uin|accid|jid|wxid|openid|qq|账号|帐号)(?=[12ab]?$)/;
const ID = /(?:uuid|ids?|no|number|code|list|编号|号|列表)(?=[12ab]?$)/;

/** `first` and `second` only number the two people, or say who once asked whom. */
const SIDES = [
  ['plain', /^u?$/],
  ['owner', /^(?:owner|own|my|self|me|master|source|src|from|自己|所属|拥有|本)$/],
  ['friend', new RegExp(`^(?:to|my)?(?:${FRIEND}|f)$`)],
  ['other', /^(?:to|target|other|peer|dest|dst|contacts?|对|目标|联系)$/],
  ['blocker', /^(?:blocker|block(?:ed)?by|blacklistedby)$/],
  ['blocked', new RegExp(`^(?:to|be|被)?(?:${BLOCK}|blacked|blockee|blacklist|ignored|shield(?:ed)?|屏蔽)$`)],
  ['actor', /^(?:last)?(?:action|actor|actionby)$/],
  ['first', /^(?:friend)?(?:1|a|one|first|low|requester|requestor|sender|initiator|inviter|甲)$/],
  ['second', /^(?:friend)?(?:2|b|two|second|high|addressee|requested|requestee|receiver|recipient|invitee|乙)$/],
] as const;

export type Side = (typeof SIDES)[number][0];

export interface Person {
  side: Side;
  /** Of two columns for one side, the higher holds the ids. */
  rank: number;
  isList: boolean;
}

/** Which of a row's two people a column is named for, if it is named for a person at all. */
export const personNamed = remembered((name: string): Person | undefined => {
  const folded = foldName(name.replace(/^fk_/i, ''));
  const unnamed = folded.replace(/(?:name|名称?)(?=[12]?$)/, '');
  const withoutPerson = unnamed.replace(PERSONS_ID, '').replace(PERSON, '');
  const rest = withoutPerson.replace(ID, '');
  const side = /^拉黑[者方]/.test(folded) ? 'blocker' : SIDES.find(([, pattern]) => pattern.test(rest))?.[0];
  const saysPerson = withoutPerson !== unnamed;
  // A bare `id` is the row's, and a bare `1` or `a` is more likely a cell of a table that has no header.
  if (!side || (!saysPerson && (side === 'plain' || folded.length < 2)) || (side === 'actor' && rest === folded))
    return undefined;
  const rank =
    unnamed !== folded
      ? -1
      : Number(saysPerson) + Number(rest !== folded) + Number(rest === 'blocked' && rest !== folded);
  return { side, rank, isList: /(?:s|list|列表|名单)$/.test(folded) };
});

/** Whether rows with these keys, in a list of this name, are between two people. */
export function isContactRow(table: string, keys: readonly string[]): boolean {
  return /friend|block/i.test(topicOf(table) ?? '') && keys.filter(personNamed).length > 1;
}

/** A comment that says in so many words who blocks, or who is blocked. */
export function sideInComment(comment = ''): 'blocker' | 'blocked' | undefined {
  if (/被.{0,3}(?:拉黑|屏蔽|黑名单)|blocked (?:user|person)|(?:is|being|was) blocked/i.test(comment)) return 'blocked';
  return /(?:拉黑|屏蔽)(?:[者方]|发起)|(?:发起|执行|主动).{0,2}(?:拉黑|屏蔽)|who block|blocker/i.test(comment)
    ? 'blocker'
    : undefined;
}

/** The kind of contact that a user's column may list. */
export function listNamed(name: string): ContactKind | undefined {
  const person = personNamed(name.replace(/^\w+\./, ''));
  if (person?.side === 'friend' && person.isList) return 'friend';
  return person?.side === 'blocked' && person.rank >= 0 ? 'block' : undefined;
}

export const REMARK = /remark|alias|beizhu|备注|别名|^(?:friend)?(?:mark|note|memo)name$/;
export const WEAK_REMARK = /^(?:friend)?(?:notes?|memo)$/;
export const FOLDER_COLUMN = new RegExp(
  `^(?:friend|contact|好友|所在|所属)?(?:(?!types?$)(?:${FOLDER})(?:id|name|名称?)?|f?gid)$`,
);
export const ADDED_AT =
  /^(?:(?:add(?:ed)?|build|friend(?:ed|s|ship)?|添加|建立|加好友|成为好友的?)(?:at|on|time|date|since|时间|日期)|dateadded|since)$/;
/** What only a message or a request has. */
export const OF_MESSAGES = /^(?:(?:msg|message)?(?:content|body|text)|msg(?:id|type)|消息内容|内容)$/;
/** The codes of such a column may tell friends from requests, blocks or groups. */
export const KIND_OF_ROW =
  /^(?:rel(?:ation(?:ship)?)?|(?:rel(?:ation(?:ship)?)?|target|to|peer|block|black|关系)?(?:type|kind|类型)(?:id)?|subscription|sub|关系)$/;
/** A flag that says whether the two are friends at all. */
export const IS_FRIEND = /^(?:is|are|是否为?)(?:friends?|好友)$/;
export const BLOCK_FLAG = /black|block|拉黑|黑名单/;
export const LIFTED_FLAG = /unblock|lift|解除|取消/;
export const REVERSE_FLAG = /^(?:is|是否)?(?:be|been|被)|by(?:friend|other|peer)?$/;
/** It may mean a block, or only that alerts are off. */
export const MAYBE_BLOCK_FLAG = /^(?:is|是否)?(?:shield(?:ed)?|ignored?|屏蔽)$/;
