// Interprets one value in a message row: where the message went, what it contains, and whether it is still shown.

import { MESSAGE_TYPES, type MessageType, type Withdrawal } from '../../model/history.js';
import { isPlaceholder } from './cell.js';
import { parseDate } from './dates.js';
import { memoize } from './memoize.js';
import type { StateOptions } from './row-state.js';
import { foldWord, readBoolean } from './words.js';

export type Route = 'group' | 'private';
type Direction = 'outgoing' | 'incoming';
export type MessageWord = Route | MessageType | Withdrawal | Direction | 'present';

/** What is known about a column in a table of messages. */
export interface MessageHint {
  /**
   * What the column describes. `both` is the recipient column, on rows that also have a group. For the last three, only
   * set or unset matters: `audience` on a group message, `removal` on any message, `unknown` if it is set on few.
   */
  tells: 'route' | 'type' | 'state' | 'flag' | 'both' | 'direction' | 'audience' | 'removal' | 'unknown';
  /** For a flag: what its yes and its no stand for. */
  marks?: readonly [yes: MessageWord, no: MessageWord] | undefined;
  /** It holds JSON, and its keys are checked instead of the column. */
  hasKeys?: true;
  /** The meanings that the sample suggests but does not prove. */
  likely?: Readonly<Record<string, MessageWord>> | undefined;
}

const WITHDRAWALS = ['recalled', 'deleted', 'notice'] as const;

/** The words that `values` takes. */
export const MESSAGE_CHOICES: Readonly<Record<MessageHint['tells'], readonly MessageWord[]>> = {
  route: ['group', 'private', 'notice'],
  type: [...MESSAGE_TYPES, ...WITHDRAWALS],
  state: ['present', ...WITHDRAWALS],
  flag: ['present', ...WITHDRAWALS],
  both: ['private', 'group', 'deleted'],
  direction: ['outgoing', 'incoming'],
  audience: ['present', 'deleted'],
  removal: ['present', ...WITHDRAWALS],
  unknown: [],
};

/** Words that may appear next to "group" without changing its meaning. A "temporary" group chat is one-to-one. */
const BESIDE_GROUP =
  '(?:chat|msg|message|type|kind|conv(?:ersation)?|session|target|receiver?|scene|super|normal|advanced|public|private|work|read|write|to|is|[.:/]|聊天?|组|消息|会话|类型|普通|超级|超大|高级|公开|私有|工作|多人|发给|发送[到给]|是)*';

/** Tested on a folded word or label. The first match wins, so "group notice" is a notice. */
const WORDS: readonly (readonly [MessageWord, RegExp])[] = [
  ['present', /^(?:未|没有?|不|非|not|non|un)(?:被|已)?(?:撤|删|recall|revok|delet|withdr|hid|系统|system)/],
  ['recalled', /recall|revok|withdr[ae]w|retract|unsend|撤回|撤销/],
  ['deleted', /delet|^del$|remov|erased|hidden|fail|draft|reject|blocked|invalid|删|隐藏|失败|草稿|无效|屏蔽|违规|拒/],
  ['notice', /system|^sys|notice|notif|^tips?|event$|^(?:user|member)?(?:join|leave|left)|系统|通知|提示|[入退]群/],
  ['private', /^(?:private|direct|single|c2c|p2p)(?!group|channel|room|team)|whisper|私聊|单聊|私信|悄悄话/],
  ['private', /^(?:非|不是|no[nt])(?:群[聊组]?|group)(?:chat|消息)?$/],
  ['image', /image|^img|^pic(?:ture)?(?:msg)?$|photo|图片|图像|照片/],
  ['audio', /^(?!.*(?:call|通话))(?=.*(?:audio|voice|sound|语音|音频))/],
  ['video', /^(?!.*(?:call|通话))(?=.*(?:video|视频))/],
  ['file', /(?<!pro)file|attachment|document|文件|附件|文档/],
  ['location', /location|位置|定位/],
  ['text', /text|txt|^plain$|markdown|文本|文字/],
  [
    'other',
    /^other$|custom|card|sticker|emoji|call|link|merge|red(?:packet|bag)|自定义|名片|表情|红包|转账|通话|链接|合并/,
  ],
  ['group', new RegExp(`^${BESIDE_GROUP}(?:groups?|群|聊天室)${BESIDE_GROUP}$`)],
  ['group', /^(?:super)?(?:team|(?:chat)?room|channel|muc)(?:chat|msg|message)?$|^(?:public|all|everyone|公开)$/],
  [
    'private',
    /^(?:personal|person|friend|user|peer|dm|pm|1v1|1to1|onetoone|oneonone)(?:chat|msg|message)?$|好友|个人|单人|点对点|一对一|^用户/,
  ],
  [
    'present',
    /^(?:not|un)?(?:present|normal|ok|active|valid|visible|new|read|seen|sent|send|sending|deliver|receiv|arriv|success|edited|acked|pending|offline|online|default|regular)|正常|有效|普通|[已未]读|发[送出]|送达|投递|接收|签收|查看|成功|编辑|离线|在线|默认/,
  ],
];

export const messageWordOf = memoize((text: string): MessageWord | undefined => {
  // Drop a namespace, as in `App\Models\Group`.
  const folded = foldWord(text.slice(text.lastIndexOf('\\') + 1));
  return WORDS.find(([, pattern]) => pattern.test(folded))?.[0];
});

export function isRoute(word: string | undefined): word is Route {
  return word === 'group' || word === 'private';
}

export function isWithdrawal(word: string | undefined): word is Withdrawal {
  return word === 'recalled' || word === 'deleted' || word === 'notice';
}

export function isMessageType(word: string | undefined): word is MessageType {
  return MESSAGE_TYPES.includes(word as MessageType);
}

/** Whether an id cell is empty, or holds a placeholder such as 0. */
export function isEmptyId(text: string): boolean {
  return text === '' || text === '0' || text === '-1' || text === '[]';
}

/** Whether an id is too long for a user and a group to share it by chance. */
export function isUniqueId(text: string): boolean {
  return text.length >= 12 && /\d/.test(text);
}

const CODE = /^(?:-?\d{1,5}(?:\.0+)?|[a-z][\w:./\\'-]{0,39}|0x0[01]|\p{Script=Han}{1,6}|)$/iu;
const UNSET = /^(?:000[01]|1899|1900|1969|1970|9999)[-/]|^(?:-infinity|\[\]|\{\})$/i;

/** The code under which a cell is counted and shown. `*` stands for a time or an id, and `?` for other non-codes. */
export function codeOf(cell: string): string {
  const text = cell.trim();
  if (CODE.test(text)) return text;
  if (/^\d{6}|^20\d\d-/.test(text)) return '*';
  if (UNSET.test(text) || isPlaceholder(text)) return '';
  const folded = /\s/.test(text) ? text : foldWord(text);
  return CODE.test(folded) ? folded : parseDate(text) ? '*' : '?';
}

/** Whether it only matters if the column is set, and not what its value is. */
export function isMark({ tells }: MessageHint): boolean {
  return tells === 'audience' || tells === 'removal' || tells === 'unknown';
}

export function isSet(cell: string): boolean {
  if (isEmptyId(cell) || cell === '1') return cell === '1';
  const code = codeOf(cell);
  return code !== '' && readBoolean(code) !== false && !isPlaceholder(code);
}

const OUTGOING = /^(?:out(?:going|bound|box)?|sen[dt]|发送|发出)$/;

const SYNONYMS: Readonly<Record<string, MessageWord>> = { direct: 'private', gone: 'deleted' };

function fits(word: MessageWord, tells: MessageHint['tells']): boolean {
  if (tells === 'route' || tells === 'both') return isRoute(word) || isWithdrawal(word);
  // Any column may call a message private, but a type such as `group_invite` does not make one public.
  return word !== 'group';
}

/** The state that a code from `codeOf` gives. Options and comments win over the value's own word. */
export function messageStateOf(
  code: string,
  { tells, marks }: MessageHint,
  { gone, direct, codes }: StateOptions,
): MessageWord | 'silent' | 'unclear' {
  const folded = foldWord(code);
  const isNone = code === '' || (tells === 'state' && isEmptyId(code));
  const isAmong = (values: ReadonlySet<string> | undefined): boolean =>
    values !== undefined && (values.has(folded) || (!isNone && values.has('*')));
  if (isAmong(gone)) return 'deleted';
  if (isAmong(direct)) return 'private';
  const isPlain = code === '' || (marks !== undefined && readBoolean(code) !== undefined);
  const said = codes?.get(folded) ?? (isPlain ? undefined : codes?.get('*'));
  const given = said ?? code;
  // Never infer "incoming", because the sender may have a row for the same message.
  if (tells === 'direction')
    return said === 'incoming' ? said : OUTGOING.test(foldWord(given)) ? 'outgoing' : 'unclear';
  if (tells === 'unknown' || (isNone && !codes?.has(folded) && codes?.has('*') && tells === 'state')) return 'silent';
  const isYes = marks && readBoolean(given);
  if (marks && isYes !== undefined) return marks[isYes ? 0 : 1];
  const word = SYNONYMS[given] ?? messageWordOf(given);
  if (word && fits(word, tells)) return word;
  if (said !== undefined || tells === 'route' || tells === 'both') return 'unclear';
  if (code === '' || isPlaceholder(code)) return 'silent';
  if (marks && folded === 'infinity') return marks[1];
  if (marks && code === '*') return marks[0];
  return gone && tells !== 'type' ? 'present' : 'unclear';
}
