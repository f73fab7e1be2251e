// Chat history. `Message` means a line of the catalogues, so what people send each other is a `ChatMessage`.

/** `other` is anything that has no form of its own here, such as a card or a red packet. */
export const MESSAGE_TYPES = ['text', 'image', 'audio', 'video', 'file', 'location', 'other'] as const;
export type MessageType = (typeof MESSAGE_TYPES)[number];

export const MICROS_PER_SECOND = 1_000_000;

export interface MessageContent {
  text?: string;
  /** Left out, it is `text`. */
  message_type?: MessageType;
  media_url?: string;
  /** A ready Tencent `MsgBody` as JSON text. It outranks the other three. */
  body?: string;
}

/**
 * Where a message was sent. A `group` is an id of the source's groups, and may turn out to be a one-to-one chat that is
 * left out of them. A `conversation` is private, and its ids have nothing to do with those of groups.
 */
export type Destination = 'group' | 'recipient' | 'conversation';

/** One message as the source gives it. An id that is missing or unusable is '', with a problem in the notes. */
export interface ChatMessage {
  id: string;
  sender: string;
  to: Destination;
  toId: string;
  /** Unix microseconds. 0 goes with a problem. */
  sentAt: number;
  content: MessageContent;
}

/** Why the source itself says that a message is not to be shown. */
export type Withdrawal = 'recalled' | 'deleted' | 'notice';
