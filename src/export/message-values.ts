import { type ChatMessage, MICROS_PER_SECOND, secondOf } from '../model/history.js';
import type { FlatValues } from './flat-csv.js';
import { PART_COLUMN } from './format.js';

export interface ExportedMessage extends ChatMessage {
  to: 'group' | 'recipient';
  /** See `PART_COLUMN`. */
  part?: number | undefined;
}

/** A time as ISO text, because spreadsheets and some JSON tools change a number with sixteen digits. */
function isoTime(sentAt: number): string {
  const micros = sentAt % MICROS_PER_SECOND;
  const fraction = micros > 0 ? `.${String(micros).padStart(6, '0')}` : '';
  return `${new Date(secondOf(sentAt) * 1000).toISOString().slice(0, -5)}${fraction}Z`;
}

export function messageValues({ id, sender, to, toId, sentAt, content, part }: ExportedMessage): FlatValues {
  return {
    message_id: id,
    sender_id: sender,
    group_id: to === 'group' ? toId : undefined,
    recipient_id: to === 'recipient' ? toId : undefined,
    sent_at: isoTime(sentAt),
    message_type: content.message_type,
    media_url: content.media_url || undefined,
    text: content.text || undefined,
    body: content.body || undefined,
    [PART_COLUMN]: part,
  };
}
