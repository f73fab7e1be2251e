// The text of a message, where an app has wrapped it in JSON or put a link in its place.

import type { MessageContent, MessageType } from '../../model/history.js';
import { looksLikeObject, objectIn } from './json-cell.js';

const TEXT_KEY = /^(?:text|content|msg|message|body|txt|caption)$/i;
/** The first that fits counts, so a picture outranks its thumbnail. */
const LINK_KEYS = [/^(?:origin(?:al)?_?)?(?:url|uri|src|link)$/i, /^(?!thumb|cover|avatar).*(?:url|uri|path)$/i];
const LABEL_KEY = /^(?:(?:file_?)?name|title|address|addr|desc)$/i;
const LINK = /^(?:(?:https?:)?\/\/\S+|\/\S+|[\w./%@=-]+\.[a-z\d]{2,5}(?:\?\S*)?)$/i;
const ENDINGS: readonly (readonly [MessageType, RegExp])[] = [
  ['image', /\.(?:png|jpe?g|gif|webp|bmp|heic)(?:\?|$)/i],
  ['audio', /\.(?:mp3|amr|wav|aac|m4a|ogg|silk|opus)(?:\?|$)/i],
  ['video', /\.(?:mp4|mov|avi|mkv|flv)(?:\?|$)/i],
  ['file', /\.(?:pdf|docx?|xlsx?|pptx?|zip|rar|7z|txt|apk)(?:\?|$)/i],
];

export function isLink(text: string): boolean {
  return LINK.test(text);
}

export function typeOfLink(link: string): MessageType | undefined {
  return isLink(link) ? ENDINGS.find(([, ending]) => ending.test(link))?.[0] : undefined;
}

export function isTencentBody(text: string): boolean {
  return /^\s*\[\s*\{/.test(text) && text.includes('"MsgType"');
}

export function isWrapped(text: string): boolean {
  return looksLikeObject(text) && objectIn(text) !== undefined;
}

function contentIn(object: Record<string, unknown>, depth: number): MessageContent {
  const entries = Object.entries(object);
  const under = (key: RegExp): string | undefined =>
    entries.flatMap(([name, value]) =>
      key.test(name) && value !== '' && (typeof value === 'string' || typeof value === 'number') ? String(value) : [],
    )[0];
  const [text, link] = [under(TEXT_KEY), LINK_KEYS.map(under).find(Boolean)];
  if (text !== undefined || link !== undefined) return { text: text ?? under(LABEL_KEY), media_url: link };
  const inner = entries.flatMap(([, value]) =>
    depth < 2 && value && typeof value === 'object' ? contentIn(value as Record<string, unknown>, depth + 1) : [],
  );
  const point = [under(/^lat(?:itude)?$/i), under(/^(?:lng|lon|long|longitude)$/i)];
  const label = under(LABEL_KEY) ?? (point.includes(undefined) ? undefined : point.join(', '));
  return inner.find((one) => one.text ?? one.media_url) ?? { text: label };
}

/** Undefined if the text is no JSON object. Both fields are undefined if none of its keys is known. */
export function unwrapped(text: string): MessageContent | undefined {
  const object = looksLikeObject(text) ? objectIn(text) : undefined;
  return object && contentIn(object, 0);
}
