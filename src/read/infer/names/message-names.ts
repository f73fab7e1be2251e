// What the names of tables and columns say about chat messages. Patterns are tested on folded names.

import { memoize } from '../../values/memoize.js';
import { foldName } from '../../values/words.js';
import { topicOf } from './contact-names.js';
import { wordsOf } from './name-parts.js';

const OF_MESSAGE = '(?:msg|message|chat|消息|聊天)?';
const PERSON = '(?:users?|member|account|用户|人|者|方)?';
const ID = '(?:u?u?ids?|uin|accid|jid|no|num|number|code|key|qq|账号|编号|号)?';
const TIME = '(?:at|on|time|date|datetime|timestamp|ts|时间|日期)';
const UNIT = '(?:ms|millis|us|micros|ns|utc|unix|毫秒)?';
const ROOM = '(?:chat)?room|channel|聊天室|频道|房间';
const TALK = 'conversation|conv|session|chat|dialog(?:ue)?|thread|talk|会话|对话';

function whole(...patterns: string[]): RegExp[] {
  return patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));
}

/** The column names for each part of a message, from the most certain to the least. */
const COLUMNS = {
  id: whole(
    '(?:message|msg|消息)(?:u?u?id|key|no|编号)',
    'id|编号',
    '(?:server|client)msgid|mid|uuid|(?:post|record|log)id',
  ),
  sender: whole(
    `${OF_MESSAGE}(?:user)?(?:sender|send(?=.)|sentby|from|author|发送|发信|发言|发件)${PERSON}${ID}`,
    `${OF_MESSAGE}(?:user|member|account|用户)${ID}|uid|(?:creator|createdby|createby|poster|speaker|source|src)${PERSON}${ID}`,
    `${OF_MESSAGE}(?:sender|from|author|user|发送[人者])${PERSON}(?:name|名称?)`,
  ),
  /** Always a person. */
  recipient: whole(
    `(?:recipient|friend|whisper(?:to)?|visibleto|privateto|好友|收件人|收信人)${PERSON}${ID}|(?:to|target|receiver?|recv|dest|peer|接收|目标)(?:user|friend|uid|uin|account|用户)s?(?:${ID}|name)|userto${ID}`,
  ),
  /** A person or a group. */
  receiver: whole(
    `${OF_MESSAGE}(?:to|receiver?|reciever?|recv|rcv|target|dest(?:ination)?|dst|peer|contact|accept(?:er|or)?|接收|接受|目标|对方)[人者方]?${ID}`,
    '(?:to|receiver|recipient)name',
  ),
  group: whole(`(?:to|target|receive|recv|chat)?(?:group(?:chat)?|team|grp|群组?|群聊)${ID}|(?:to)?gid`),
  /** A group, or a chat of two. */
  place: whole(`(?:to)?(?:${ROOM})${ID}|[rt]id`, `(?:private|direct|dm|chat)?(?:${TALK})${ID}|cid`),
  time: whole(
    `${OF_MESSAGE}(?:sen[dt]|post(?:ed)?|发送|发言)${TIME}${UNIT}|(?:msg|message|chat|消息|聊天)${TIME}${UNIT}|(?:date|time)sent|sent`,
    `${OF_MESSAGE}(?:creat(?:ed?|ion)|add(?:ed)?|insert(?:ed)?|server|创建)${TIME}?${UNIT}|ctime|gmtcreated?|datecreated`,
    `(?:time|timestamp|ts|datetime|date|时间|日期)${UNIT}`,
  ),
  text: whole(
    'text',
    `${OF_MESSAGE}(?:text)?(?:content|text|body|内容|正文)|contenttext`,
    'message|msg|消息|payload|(?:msg|message)(?:data|info)',
  ),
  media: whole(
    '(?:media|file|attachment|image|img|pic|resource|附件|文件|图片)(?:url|uri|path|link|地址|链接|路径)',
    'url|attachment|media|image|链接',
  ),
  route: whole(
    `(?:${TALK}|${ROOM}|to|target|receiver?|recipient|recv|dest|peer|contact|聊天|接收[人者方]?|目标)(?:type|kind|mode|类型)|scene|scope|visibility|audience|场景`,
  ),
  type: whole('(?:content|media|内容)(?:type|kind|类型)', '(?:msg|message|消息)(?:type|kind|类型)', 'type|kind|类型'),
} satisfies Record<string, RegExp[]>;

export type MessagePart = keyof typeof COLUMNS;

/** How well a name matches the part: 0 is the best match, and -1 is no match. */
export function rankAs(part: MessagePart, name: string): number {
  // Also try without a prefix or a remark, as in `m_content` and `Sender (id)`.
  const spellings = [name, name.replace(/^[a-z]{1,2}_(?<!to_|is_|at_)/i, ''), name.replace(/(?<=.)[(（].*/s, '')];
  const folded = spellings.map(foldName);
  if (part === 'sender' && COLUMNS.time.some((pattern) => pattern.test(folded[0] ?? ''))) return -1;
  return COLUMNS[part].findIndex((pattern) => folded.some((one) => pattern.test(one)));
}

/** Whether a column is named for the destination of a message. */
export function namesDestination(name: string): boolean {
  return (['recipient', 'receiver', 'group', 'place', 'route'] as const).some((part) => rankAs(part, name) >= 0);
}

/** Whether only a table of messages is likely to have such a column. */
export const isOfMessageRows = memoize(
  (name: string): boolean =>
    rankAs('sender', name) === 0 || /^(?:messageid|msgid|sentat|recipientid)$/.test(foldName(name)),
);

/** Names of tables that are not chat history, although they have a sender and a text, or refer to messages. */
const LOOK_ALIKE =
  /offline|queue|receipt|notif|notice|announce|template|draft|comment|feedback|request|appl[yi](?!cation)|invit|verif|favou?rite|collect|reaction|mention|report|contact|broadcast|schedul|moment|离线|回执|通知|公告|模板|草稿|评论|留言|反馈|申请|收藏|短信|系统|\b(?:sms|e?mail|push|sys(?:tem)?(?= m)|(?:un)?read|reads|ack|last|latest|recent|outbox|mq|edits?|edited|deleted|recall(?:ed)?|pin(?:ned)?|status|index|error|add|bot|ai)\b/;
const CHAT = /(?:chats?|chatlogs?|\bdms?|posts?|[私单群]聊|私信|聊天)$/;

/** Whether a table's name says that its rows are chat messages. `no`: they only look like messages. */
export const historyNamed = memoize((name: string): 'yes' | 'maybe' | 'no' | undefined => {
  const words = wordsOf(name).join(' ');
  if (LOOK_ALIKE.test(words)) return 'no';
  if (topicOf(name) === 'messages') return 'yes';
  if (CHAT.test(words) || /message|msg|消息/.test(words)) return 'maybe';
  return topicOf(name) === 'lookAlike' && !/histor|log/.test(words) ? 'no' : undefined;
});

/** Ordinary words in the name of a message table: for messages, their route, their storage or a shard. */
const PLAIN =
  /messages?|msgs?|chats?|histor(?:y|ies)|logs?|records?|contents?|groups?|teams?|rooms?|channels?|private|direct|single|friends?|personal|users?|conversations?|talk|info|data|list|detail|part|page|shard|export|^(?:\w|im|tbl?|dms?|pm)$|消息|聊天|记录|历史|内容|信息|[单私群]聊|群组?|私信|好友|用户|[室表]/g;

/** The remaining words of a table's name. They are the app's prefix, or show that the rows are something else. */
export function qualifiersOf(name: string): string[] {
  return wordsOf(name).filter((word) => word.replace(PLAIN, '') !== '');
}

/** The route that a table's name gives all its rows. */
export function routeNamed(name: string): 'group' | 'private' | undefined {
  const words = wordsOf(name).join(' ');
  const [ofGroup] = /(?:group|team|room|channel|群).*/.exec(words) ?? [];
  const isPrivate = /private|direct|single|friend|personal|\b(?:dms?|pm|p p|c c)\b|[单私]聊|私信|好友/.test(words);
  if (!ofGroup) return isPrivate ? 'private' : undefined;
  // A `group_whisper_message` starts in a group, but is not a group message.
  return isPrivate || qualifiersOf(ofGroup).length > 0 ? undefined : 'group';
}

/** Whether a table is named for conversations, or for the people in them. */
export function namesConversations(name: string): boolean {
  return new RegExp(`${TALK}|${ROOM}|participant|\\bdms?\\b|[单私]聊`).test(wordsOf(name).join(' '));
}

/** Flags, with what their yes and their no stand for. Tested on the words of a name. */
export const FLAGS = [
  [/recall|revok|withdr[ae]w|retract|unsent|cancel|撤回|撤销/, ['recalled', 'present']],
  [/delet|\b(?:is)?del(?:flag)?\b|remov|erased|hidden|\bhide\b|删除|隐藏/, ['deleted', 'present']],
  [
    /^(?:is ?)?(?:valid|visible|active|enabled?|shown?|display(?:ed)?)$|^是否(?:有效|可见|[显展]示)$/,
    ['present', 'deleted'],
  ],
  [/^(?:is ?)?sys(?:tem)?(?: ?(?:msg|message))?$|^是否系统/, ['notice', 'present']],
  [/^(?:is ?|是否为?)(?:group|room|群)(?: ?(?:chat|msg|message)|聊|消息)?$|^group flag$/, ['group', 'private']],
  [/^(?:is ?|是否为?)?(?:private|direct|whisper|dm|[单私]聊)(?: ?(?:chat|msg|message))?$/, ['private', 'group']],
] as const;

/** Words that show that a flag or a state is not about whether the message is shown. */
export const OTHER_STATE =
  /read|seen|deliver|push|sync|ack|receipt|sign|play|download|upload|reason|count|\bcan\b|allow|after|已读|阅读|推送|签收|原因/;

/** People who are named on a message but are not its recipient. */
export const OTHER_PERSON = /^at|reply|quot|mention|forward|creat|updat|edit|delet|recall|revok|read|pin|operat|owner/;

/** Whether a column says what kind of thing the sender is, as `sender_type` does. */
export function namesSenderKind(name: string): boolean {
  const party = name.replace(/[_ ]?(?:type|kind|类型)$/i, '');
  return party !== name && rankAs('sender', party) >= 0 && !/^send$|^发送$|^source$|^src$/i.test(party);
}

// The rest are tested on the words of a column's name, or of its comment.

/** Columns that affect neither whether a message is shown nor who sees it. */
export const HARMLESS =
  /\b(?:is|has|un)?(?:read|seen|ack)|^(?:is |has )?at\b|\b(?:seq|len|num|ip|os|app|top|tags?|url|lat|lng|file|root|ref)\b|deliver|receipt|push|sync|notif|mention|repl[yi]|quot|forward|parent|thread|react|like|\bpin|star|favou?r|edit|updat|modif|creat|operat|device|client|platform|version|count|score|size|duration|width|height|length|sequence|attach|thumb|avatar|name|lang|translat|reason|play|load|[已未]读|阅读|回执|送达|推送|提及|提醒|艾特|回复|引用|转发|点赞|置顶|收藏|编辑|更新|修改|创建|操作|设备|客户端|版本|[次人]?数|大小|时长|序号|附件|头像|[昵名]称|原因/;

export const LIMITS_AUDIENCE =
  /visib|\bonly\b|audience|recipient|receivers?\b|\brecv\b|^(?:to|for|targets?)\b|\bto$|whisper|secret|ephemeral|internal|confiden|restrict|可见|仅|接收[人者用方]|定向|悄悄|私密/;

export const SUGGESTS_REMOVAL =
  /discard|destroy|trash|redact|undo|\bback\b|spam|draft|purg|wip(?:e|ed)\b|expunge|clear|burn|void|censor|moderat|illegal|violat|\bban(?:ned)?\b|block|shield|reject|fail|disabl|invalid|销毁|焚|作废|废弃|草稿|垃圾|违规|屏蔽|清[除空]|失败|无效/;

/** Says whether the row's user wrote the message or got it. */
export const DIRECTION =
  /direction|^(?:is ?)?(?:dir|sen[dt]|sender|self|mine|me|from ?me|out|outgoing|outbound|incoming|inbound|received?|(?:in|out)?box(?: type)?|in ?out)(?: flag)?$|方向|收发|是否(?:自己|本人)?发[送出]/;

/** A column whose JSON describes the message itself, not a file or a person. */
export const OWN_DETAILS =
  /^(?:msg |message )?(?:ext(?:ra|end|ension)?s?|ex|meta|props|properties|attr(?:ibute)?s?|options|flags|custom|data|info|details?|payload|扩展\S*)(?: ?(?:data|info|json|fields?))?$/;
