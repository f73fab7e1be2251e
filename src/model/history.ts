// Chat history. `Message` is an entry of the catalogues, so what users send each other is a `ChatMessage`.

/** `other` is any type that is not listed, such as a card or a red packet. */
export const MESSAGE_TYPES = ['text', 'image', 'audio', 'video', 'file', 'location', 'other'] as const;
export type MessageType = (typeof MESSAGE_TYPES)[number];

export const MICROS_PER_SECOND = 1_000_000;

export interface MessageContent {
  text?: string;
  /** Defaults to `text`. */
  message_type?: MessageType;
  /** One link on each line. */
  media_url?: string;
  /** A complete Tencent `MsgBody` as JSON text. It takes priority over the other three. */
  body?: string;
}

/**
 * Where a message was sent. A `group` id is one of the source's groups, which may turn out to be a one-to-one chat. A
 * `conversation` is one-to-one, and its ids are separate from group ids.
 */
export type Destination = 'group' | 'recipient' | 'conversation';

/** One message as the source gives it. An id that is missing or unusable is '', with a problem in the notes. */
export interface ChatMessage {
  id: string;
  sender: string;
  to: Destination;
  toId: string;
  /** Unix microseconds. It is 0 only if the notes have a problem. */
  sentAt: number;
  content: MessageContent;
}

/** Why the source says that a message must not be shown. */
export type Withdrawal = 'recalled' | 'deleted' | 'notice';

/** Why messages are skipped. Only `invalid` ones make a run incomplete. */
export const SKIP_REASONS = [
  'invalid',
  'tooOld',
  'closed',
  'late',
  'failedEarlier',
  'recalled',
  'deleted',
  'notice',
  'repeat',
  'empty',
  'toSelf',
  'deletedUser',
  'noAccount',
  'dissolvedGroup',
  'unknownGroup',
  'groupLeftOut',
  'unknownRecipient',
  'wasPrivate',
  'notChosen',
  'unsupported',
] as const;
export type SkipReason = (typeof SKIP_REASONS)[number];

/** The retention of the cheapest plans. */
export const DEFAULT_HISTORY_DAYS = 7;
export const SECONDS_PER_DAY = 86_400;

/** A group, or two people in a fixed order, by their keys in the source. */
export type Conversation = { group: string; people?: undefined } | { group?: undefined; people: [string, string] };

/** The key of a group's conversation. The checkpoint stores these keys. */
export function groupChat(group: string): string {
  return `#${group}`;
}

export function directChat(one: string, other: string): string {
  return JSON.stringify(one < other ? [one, other] : [other, one]);
}

export function conversationOf(chat: string): Conversation {
  return chat.startsWith('#') ? { group: chat.slice(1) } : { people: JSON.parse(chat) as [string, string] };
}

export function secondOf(sentAt: number): number {
  return Math.floor(sentAt / MICROS_PER_SECOND);
}

/** The number at the end of an id such as `1042` or `m-7`. Serial ids order messages that have the same time. */
export function serialOf(id: string): string {
  return /^\D*0*(\d+)$/.exec(id)?.[1] ?? '';
}

export function compareSerials(one: string, other: string): number {
  return one.length - other.length || (one < other ? -1 : Number(one > other));
}

/** The ids by which a finding names a message or its conversation. A finding never has the text. */
export function namesOf(chat: string, message?: { id: string; sender?: string }): MessageNames {
  const { group, people } = conversationOf(chat);
  const [one, other] = message?.sender === people?.[1] ? (people?.toReversed() ?? []) : (people ?? []);
  return { message_id: message?.id, ...(people ? { user_id: one, other_id: other } : { group_id: group }) };
}

export type MessageNames = Partial<Record<'message_id' | 'group_id' | 'user_id' | 'other_id', string>>;
