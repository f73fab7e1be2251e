import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import type { NeteaseSettings } from './settings.js';

const LIST_FIELDS = new Set(['members', 'accids', 'tids']);
const SHORT_LIST_CALLS = new Set(['team/query', 'team/addManager', 'team/removeManager']);
const SHORT_LIST_TEXT = 1024;

/** The maximum lengths, by field, or by call and field where one call differs. */
const LENGTHS = new Map(
  Object.entries({
    token: 128,
    name: 64,
    icon: 1024,
    sign: 256,
    email: 64,
    birth: 16,
    mobile: 32,
    props: 1024,
    ex: 1024,
    tname: 64,
    msg: 150,
    announcement: 1024,
    intro: 512,
    custom: 1024,
    attach: 512,
    nick: 32,
    alias: 128,
    serverex: 256,
    'friend/add msg': 256,
    'friend/update ex': 256,
  }),
);

/** Reads a form body, with its lists as arrays. */
export function parseForm(name: string, text: string): Body {
  const fields = new Map<string, unknown>();
  for (const [field, value] of new URLSearchParams(text)) {
    if (fields.has(field)) throw new Refusal(414, `${field} is given twice`);
    if (LIST_FIELDS.has(field) && SHORT_LIST_CALLS.has(name) && value.length > SHORT_LIST_TEXT) {
      throw new Refusal(414, `${field} too long`);
    }
    fields.set(field, LIST_FIELDS.has(field) ? parseList(field, value) : value);
  }
  return Object.fromEntries(fields);
}

/** Makes a direct call's body look like a form's: lists as arrays, the rest as text. */
export function asForm(body: Body): Body {
  return Object.fromEntries(
    Object.entries(body)
      .filter(([, value]) => value !== undefined)
      .map(([field, value]) => {
        if (!LIST_FIELDS.has(field)) return [field, String(value)];
        return [field, typeof value === 'string' ? parseList(field, value) : value];
      }),
  );
}

export function checkLengths(settings: NeteaseSettings, name: string, form: Body): void {
  for (const [field, value] of Object.entries(form)) {
    const most = LENGTHS.get(`${name} ${field}`) ?? LENGTHS.get(field);
    if (most !== undefined && lengthOf(settings, `${name} ${field}`, String(value)) > most) {
      throw new Refusal(settings.tooLongCode, `${field} too long`);
    }
  }
}

function lengthOf({ lengthUnit, memberCustomUnit }: NeteaseSettings, callAndField: string, text: string): number {
  const inBytes =
    callAndField === 'user/updateUinfo icon' ||
    (callAndField === 'team/updateTeamNick custom' && memberCustomUnit === 'bytes');
  if (inBytes) return Buffer.byteLength(text);
  return lengthUnit === 'utf16' ? text.length : [...text].length;
}

function parseList(field: string, text: string): unknown {
  // Team ids may come as bare 64-bit numbers, which JSON.parse would round.
  const exact = field === 'tids' ? text.replace(/([[,]\s*)(\d+)(?=\s*[,\]])/g, '$1"$2"') : text;
  try {
    const list: unknown = JSON.parse(exact);
    if (Array.isArray(list)) return list;
  } catch {
    // Refused below, like JSON that is not a list.
  }
  throw new Refusal(414, `${field} is not a JSON array`);
}
