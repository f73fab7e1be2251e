// Extracts the text of a message that an app has wrapped in JSON or replaced with a link.

import type { MessageContent, MessageType } from '../../model/history.js';
import { looksLikeObject, objectIn } from './json-cell.js';

const TEXT_KEY = /^(?:text|content|msg|message|body|txt|caption)$/i;
/** The first match wins, so the original picture is preferred to smaller copies. */
const LINK_KEYS = [/^(?:origin(?:al)?_?)?(?:url|uri|src|link)$/i, /(?:url|uri|path)$/i];
/** Keys that are not the message's content: people, quoted messages and previews. */
const OF_OTHER_THINGS = /thumb|cover|avatar|preview|^(?:reply|quote|refer|mention|reaction|sender|author|user|from)/i;
const MEDIA_KEY = /attach|file|image|img|pic|photo|media|video|audio|voice|doc/i;
const MOST_DEPTH = 2;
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

/** Of several links, the first counts. */
export function typeOfLink(links: string): MessageType | undefined {
  const [link = ''] = links.split('\n', 1);
  return isLink(link) ? ENDINGS.find(([, ending]) => ending.test(link))?.[0] : undefined;
}

export function isTencentBody(text: string): boolean {
  return /^\s*\[\s*\{/.test(text) && text.includes('"MsgType"');
}

export function isWrapped(text: string): boolean {
  return looksLikeObject(text) && objectIn(text) !== undefined;
}

/** Whether the text is a JSON string or `null`, as a column of JSON may hold in place of a wrapper. */
export function isJsonScalar(text: string): boolean {
  return text === 'null' || (/^".*"$/s.test(text) && objectIn(text) !== undefined);
}

/**
 * The message's own links, at any depth. An object next to the text may be app data, so only paths of media files count
 * there, unless its key names media.
 */
function linksIn(object: object, depth: number, isContent: boolean): string[] {
  const entries = Object.entries(object).filter(([key, value]) => value && !OF_OTHER_THINGS.test(key));
  const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  const named = LINK_KEYS.map((name) => texts.find(([key]) => name.test(key))).find(Boolean);
  const files = texts.filter(
    ([key, text]) => !TEXT_KEY.test(key) && !LABEL_KEY.test(key) && text.includes('/') && typeOfLink(text),
  );
  const wrapsContent = isContent && !texts.some(([key]) => TEXT_KEY.test(key));
  const inner = entries.flatMap(([key, value]) =>
    depth < MOST_DEPTH && typeof value === 'object'
      ? linksIn(value as object, depth + 1, wrapsContent || MEDIA_KEY.test(key))
      : [],
  );
  return [...(named && isContent ? [named] : files).map(([, link]) => link), ...inner];
}

function textIn(object: object, depth: number): string | undefined {
  const entries = Object.entries(object).filter(([key]) => !OF_OTHER_THINGS.test(key));
  const under = (key: RegExp): string | undefined =>
    entries.flatMap(([name, value]) =>
      key.test(name) && value !== '' && (typeof value === 'string' || typeof value === 'number') ? String(value) : [],
    )[0];
  const own = under(TEXT_KEY);
  if (own !== undefined || LINK_KEYS.some(under)) return own ?? under(LABEL_KEY);
  const inner = entries.flatMap(([, value]) =>
    depth < MOST_DEPTH && value && typeof value === 'object' ? (textIn(value as object, depth + 1) ?? []) : [],
  );
  // A list holds the parts of one message.
  if (inner.length > 0) return Array.isArray(object) ? inner.join('\n') : inner[0];
  const point = [under(/^lat(?:itude)?$/i), under(/^(?:lng|lon|long|longitude)$/i)];
  return under(LABEL_KEY) ?? (point.includes(undefined) ? undefined : point.join(', '));
}

/** Undefined if the text is not a JSON object or a list of objects. Both fields are undefined if no key is known. */
export function unwrapped(json: string): MessageContent | undefined {
  const isList = /^\s*\[\s*\{/.test(json) && !isTencentBody(json);
  const object = isList || looksLikeObject(json) ? objectIn(json) : undefined;
  if (!object) return undefined;
  const text = textIn(object, 0);
  const links = [...new Set(linksIn(object, 0, true))];
  return { text, media_url: links.join('\n') || undefined };
}
