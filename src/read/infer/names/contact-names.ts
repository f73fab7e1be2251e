// What the names of tables and columns say about friends, blocks and messages. Patterns are tested on folded names.

import type { ContactKind } from '../../../model/records.js';
import { memoize } from '../../values/memoize.js';
import { foldName } from '../../values/words.js';
import { partsOf, wordsOf } from './name-parts.js';

const FRIEND = 'friend(?:ship)?s?|budd(?:y|ies)|rosters?|haoyou|好友|朋友';
const BLOCK = 'black(?:listed)?s?|block(?:ed|ing)?s?|heimingdan|黑名单|拉黑';
const FOLDER = 'groups?|grouping|types?|categor(?:y|ies)|folders?|tags?|labels?|fenzu|分组|标签';
/** Words at the end of a table's name that add nothing to what its rows are. */
const TAIL =
  '(?:lists?|items?|infos?|rel(?:ation(?:ship)?)?s?|maps?|mappings?|links?|refs?|users?|data|tables?|tbl?|entity|export|all|old|bak|backup|copy|列表|关系|信息|用户|表|\\d)*$';

/** The first match wins. `userdataitem` is the list in Tencent's reply of friends. */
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

/** Names of tables that look like contacts but are not: other relations between people, or other blocked things. */
const LOOK_ALIKE =
  /request|appl[yi](?!cation(?:user|friend))|invit|verif|pending|conversation|session|dialog|follow|report|visit|disturb|recommend|suggest|impression|circle|moment|comment|noti[cf]|setting|histor|message|申请|请求|邀请|验证|会话|关注|粉丝|点赞|举报|访客|免打扰|推荐|朋友圈|日志|\b(?:add|new|req|msg|fans?|likes?|mutes?|muted|dnd|logs?|posts?|ip|words?|tokens?|devices?)\b/;
const OF_GROUPS = /group|team|room|channel|群/;

export type TableTopic = (typeof TABLES)[number][0] | 'lookAlike';

/** What a table's name says about contacts or messages. */
export const topicOf = memoize((name: string): TableTopic | undefined => {
  const folded = foldName(name);
  const topic = TABLES.find(([, pattern]) => pattern.test(folded))?.[0];
  if (topic === 'messages') return topic;
  // A "friend group" is a folder. Any other table named for groups does not hold a person's contacts.
  const isOfGroups = OF_GROUPS.test(folded.replace(/(?:friend|contact)s?group/, ''));
  // A block list may be named for the messages that it stops.
  const words = wordsOf(name).filter((word) => topic !== 'block' || !/^(?:messages?|msg)$/.test(word));
  return LOOK_ALIKE.test(words.join(' ')) || (topic && isOfGroups) ? 'lookAlike' : topic;
});

/** Whether the name is like `deleted_friends` or `unblocked_users`: former contacts, or people who never became one. */
export function listsEnded(name: string, kind: ContactKind): boolean {
  const ends = kind === 'friend' ? /^(?:delete|cancel|leave|kick|pending)$/ : /^(?:delete|cancel)$/;
  const words = /\b(?:ex(?:friends?)?|past|removed|ended|expired|lifted|unfriend\w*|unblock\w*)\b|解除/;
  return partsOf(name).some((part) => ends.test(part)) || words.test(wordsOf(name).join(' '));
}

const PERSON = /users?|member|account|person|profile|用户|人|者|方|的/g;
const PERSONS_ID = /(?:uid|uin|accid|jid|wxid|openid|qq|账号|帐号)(?=[12ab]?$)/;
const ID = /(?:uuid|ids?|no|number|code|list|编号|号|列表)(?=[12ab]?$)/;

/** Which person a column names. `first` and `second` only number the two, or say who sent the request. */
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

export type ContactSide = (typeof SIDES)[number][0];

/** What the name of a column says about the person in it. */
export interface PersonColumnName {
  side: ContactSide;
  /** If two columns name the same side, the one with the higher rank holds the ids. */
  rank: number;
  isList: boolean;
}

/** Which of a row's two people a column is named for, if it is named for a person at all. */
export const personNamed = memoize((name: string): PersonColumnName | undefined => {
  const folded = foldName(name.replace(/^fk_/i, ''));
  const unnamed = folded.replace(/(?:name|名称?)(?=[12]?$)/, '');
  const withoutPerson = unnamed.replace(PERSONS_ID, '').replace(PERSON, '');
  const rest = withoutPerson.replace(ID, '');
  const side = /^拉黑[者方]/.test(folded) ? 'blocker' : SIDES.find(([, pattern]) => pattern.test(rest))?.[0];
  const saysPerson = withoutPerson !== unnamed;
  // A bare `id` is the row's id. A bare `1` or `a` is probably a data cell in a table without a header.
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

/** The side that a comment explicitly gives its column: the blocker or the blocked person. */
export function sideInComment(comment = ''): 'blocker' | 'blocked' | undefined {
  if (/被(?:谁|哪.{0,3})(?:拉黑|屏蔽)/.test(comment)) return 'blocker';
  if (/被.{0,3}(?:拉黑|屏蔽|黑名单)|blocked (?:user|person)|(?:is|being|was) blocked/i.test(comment)) return 'blocked';
  return /(?:拉黑|屏蔽)(?:[者方]|发起)|(?:发起|执行|主动).{0,2}(?:拉黑|屏蔽)|who block|blocker/i.test(comment)
    ? 'blocker'
    : undefined;
}

const OWNER = '(?:用户|我方?|自己|本人|(?:the |this )?(?:user(?:_?id)?|owner)|me)';
const OTHER = '(?:好友|对方|朋友|他人|别人|(?:the |this )?(?:friend(?:_?id)?|other|peer)s?)';

function acts(one: string, on: string): RegExp {
  const chinese = `被${one}.{0,3}(?:拉黑|屏蔽|黑名单)|(?<!被)${one}.{0,4}(?:拉黑|屏蔽|对|给|把|将)[了过]?${on}`;
  const english = `(?:blocked|set|given|written) by ${one}|${one}(?: has)? (?:block(?:s|ed)|calls|gave|gives) ${on}`;
  return new RegExp(`${chinese}|${english}|${one}'s \\w+ (?:for|of|on|about) ${on}`, 'i');
}

const [OWNER_ACTS, OTHER_ACTS] = [acts(OWNER, OTHER), acts(OTHER, OWNER)];

/** Who blocks, or who wrote a remark, if a comment says so: the row's owner or the other person. */
export function actorInComment(comment = ''): 'owner' | 'other' | undefined {
  const [owner, other] = [OWNER_ACTS.test(comment), OTHER_ACTS.test(comment)];
  return owner === other ? undefined : owner ? 'owner' : 'other';
}

/** The kind of contact that a user's column may list. */
export function listNamed(name: string): ContactKind | undefined {
  const person = personNamed(name.replace(/^\w+\./, ''));
  if (person?.side === 'friend' && person.isList) return 'friend';
  return (person?.side === 'blocked' || person?.side === 'blocker') && person.rank >= 0 ? 'block' : undefined;
}

/** Whether the column lists the people who block the row's user, as `blockedBy` does. */
export function listsBlockers({ name = '', comment }: { name?: string; comment?: string | undefined } = {}): boolean {
  const actor = actorInComment(comment);
  return actor ? actor === 'other' : personNamed(name.replace(/^\w+\./, ''))?.side === 'blocker';
}

export const REMARK = /remark|alias|beizhu|备注|别名|^(?:friend)?(?:mark|note|memo)name$/;
export const WEAK_REMARK = /^(?:friend)?(?:notes?|memo)$/;
export const FOLDER_COLUMN = new RegExp(
  `^(?:friend|contact|好友|所在|所属)?(?:(?!types?$)(?:${FOLDER})(?:id|name|名称?)?|f?gid)$`,
);
export const ADDED_AT =
  /^(?:(?:add(?:ed)?|build|friend(?:ed|s|ship)?|添加|建立|加好友|成为好友的?)(?:at|on|time|date|since|时间|日期)|dateadded|since)$/;
/** Columns that only a message or a request has. */
export const OF_MESSAGES = /^(?:(?:msg|message)?(?:content|body|text)|msg(?:id|type)|消息内容|内容)$/;
/** Columns whose codes may distinguish friends from requests, blocks or groups. */
export const KIND_OF_ROW =
  /^(?:rel(?:ation(?:ship)?)?|(?:rel(?:ation(?:ship)?)?|target|to|peer|block|black|关系)?(?:type|kind|类型)(?:id)?|subscription|sub|关系)$/;
/** A flag that says whether the two are friends at all. */
export const IS_FRIEND = /^(?:is|are|是否为?)(?:friends?|好友|pass(?:ed)?)$/;
/** Columns of friends and blocks that do not affect their state. Tested on the words of a name or a comment. */
export const UNRELATED_COLUMN =
  /star|stick|favou?r|special|mutual|disturb|sort|order|seq|weight|score|intima|priorit|version|creat|updat|modif|operator|tenant|nick|alias|desc|reason|origin|channel|gender|city|birth|moment|circle|privacy|visib|permis|backgr|colou?r|pinyin|initial|\b(?:id|ex|ext|extra|from|src|sex|age|dnd|pinned|level|rank|seen|hide|see|tags?)$|星标|置顶|收藏|关心|免打扰|排序|亲密|版本|创建|更新|修改|操作人|租户|描述|原因|渠道|性别|朋友圈|权限|可见|已读|背景|扩展|等级/i;
export const BLOCK_FLAG = /black|block|拉黑|黑名单/;
export const LIFTED_FLAG = /unblock|lift|解除|取消/;
export const REVERSE_FLAG = /^(?:is|是否)?(?:be|been|被)|by(?:friend|other|peer)?$/;
/** A flag that may mean a block, or only that notifications are off. */
export const MAYBE_BLOCK_FLAG = /^(?:is|是否)?(?:shield(?:ed)?|ignored?|屏蔽)$/;
