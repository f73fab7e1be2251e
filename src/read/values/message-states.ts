// What one value says about a message: where it went, what it holds, and whether it is still shown.

import { MESSAGE_TYPES, type MessageType, type Withdrawal } from '../../model/history.js';
import { isPlaceholder } from './cell.js';
import { parseDate } from './dates.js';
import { remembered } from './remembered.js';
import { foldWord, readBoolean } from './words.js';

export type Route = 'group' | 'private';
export type MessageWord = Route | MessageType | Withdrawal | 'present';

/** What a column of a message's row is about. */
export interface MessageSense {
  /** `both` is the recipient's column, and counts only the rows that have a group too. */
  tells: 'route' | 'type' | 'state' | 'flag' | 'both';
  /** For a flag: what its yes and its no stand for. */
  marks?: readonly [yes: MessageWord, no: MessageWord] | undefined;
  /** The answers that the first rows point to, and do not prove. */
  likely?: Readonly<Record<string, MessageWord>> | undefined;
}

const WITHDRAWALS = ['recalled', 'deleted', 'notice'] as const;

/** The words that `values` takes. */
export const MESSAGE_CHOICES: Readonly<Record<MessageSense['tells'], readonly MessageWord[]>> = {
  route: ['group', 'private', 'notice'],
  type: [...MESSAGE_TYPES, ...WITHDRAWALS],
  state: ['present', ...WITHDRAWALS],
  flag: ['present', ...WITHDRAWALS],
  both: ['private', 'group', 'deleted'],
};

/** Tested on a folded word or label. The first that fits counts, so "group notice" is a notice. */
const WORDS: readonly (readonly [MessageWord, RegExp])[] = [
  ['present', /^(?:未|没有?|不|非|not|non|un)(?:被|已)?(?:撤|删|recall|revok|delet|withdr|hid|系统|system)/],
  ['recalled', /recall|revok|withdr[ae]w|retract|unsend|撤回|撤销/],
  ['deleted', /delet|^del$|remov|erased|hidden|fail|draft|reject|blocked|invalid|删|隐藏|失败|草稿|无效|屏蔽|违规|拒/],
  ['notice', /system|^sys|notice|notif|^tips?|event$|^(?:user|member)?(?:join|leave|left)|系统|通知|提示|[入退]群/],
  ['private', /^(?:private|direct|single|c2c|p2p)(?!group|channel|room|team)|whisper|私聊|单聊|私信|悄悄话/],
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
  [
    'group',
    /^(?!非|不|no[nt]).*(?:group|群)|^(?:super)?(?:team|(?:chat)?room|channel|muc)(?:chat|msg|message)?$|^(?:public|all|everyone|公开)$|聊天室/,
  ],
  [
    'private',
    /^(?:personal|person|friend|user|peer|dm|pm|1v1|1to1|onetoone|oneonone)(?:chat|msg|message)?$|好友|个人|单人|点对点|一对一|^用户/,
  ],
  [
    'present',
    /^(?:not|un)?(?:present|normal|ok|active|valid|visible|new|read|seen|sent|send|sending|deliver|receiv|arriv|success|edited|acked|pending|offline|online|default|regular)|正常|有效|普通|[已未]读|发送|送达|投递|接收|签收|查看|成功|编辑|离线|在线|默认/,
  ],
];

export const messageWordOf = remembered((text: string): MessageWord | undefined => {
  const folded = foldWord(text);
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

/** Whether a cell that may hold an id holds none. */
export function namesNobody(text: string): boolean {
  return text === '' || text === '0' || text === '-1' || text === '[]';
}

/** Whether an id is too long for a user and a group to share it by chance. */
export function isUniqueId(text: string): boolean {
  return text.length >= 12 && /\d/.test(text);
}

const CODE = /^(?:-?\d{1,5}(?:\.0+)?|[a-z][\w:./'-]{0,39}|0x0[01]|\p{Script=Han}{1,6}|)$/iu;
const UNSET_TIME = /^(?:000[01]|1899|1900|1969|1970|9999)[-/]|^-?infinity$/i;

/** What a cell is counted and shown as. `*` is anything that is no code: a time, an id, or someone's words. */
export function codeOf(cell: string): string {
  const text = cell.trim();
  if (CODE.test(text)) return text;
  return UNSET_TIME.test(text) || isPlaceholder(text) ? '' : '*';
}

/** Whether a flag's cell holds a time. */
export function isDated(cell: string): boolean {
  return /^\d{9,}/.test(cell) || parseDate(cell) !== undefined;
}

/** What the user has said about a column. Values are folded. */
interface Said {
  gone?: ReadonlySet<string> | undefined;
  direct?: ReadonlySet<string> | undefined;
  codes?: ReadonlyMap<string, string> | undefined;
}

const SYNONYMS: Readonly<Record<string, MessageWord>> = { direct: 'private', gone: 'deleted' };

function fits(word: MessageWord, tells: MessageSense['tells']): boolean {
  if (tells === 'route' || tells === 'both') return isRoute(word) || isWithdrawal(word);
  // Any column may call a message private, but a type such as `group_invite` does not make one public.
  return word !== 'group';
}

/** What the user or a comment said comes first, then the value's own word. `code` is from `codeOf`. */
export function messageStandingOf(
  code: string,
  { tells, marks }: MessageSense,
  { gone, direct, codes }: Said,
): MessageWord | 'silent' | 'unclear' {
  const folded = foldWord(code);
  const isAmong = (values: ReadonlySet<string> | undefined): boolean =>
    values !== undefined && (values.has(folded) || (code !== '' && values.has('*')));
  if (isAmong(gone)) return 'deleted';
  if (isAmong(direct)) return 'private';
  const isPlain = code === '' || (marks !== undefined && readBoolean(code) !== undefined);
  const said = codes?.get(folded) ?? (isPlain ? undefined : codes?.get('*'));
  const given = said ?? code;
  const isYes = marks && readBoolean(given);
  if (marks && isYes !== undefined) return marks[isYes ? 0 : 1];
  const word = SYNONYMS[given] ?? messageWordOf(given);
  if (word && fits(word, tells)) return word;
  if (said !== undefined || tells === 'route' || tells === 'both') return 'unclear';
  if (code === '' || isPlaceholder(code)) return 'silent';
  if (marks && code === '*') return marks[0];
  return gone && tells !== 'type' ? 'present' : 'unclear';
}
