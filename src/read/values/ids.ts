import { say } from '../../lang/say.js';
import { LIMITS } from '../limits.js';
import { Flaw, trimPadding } from './cell.js';

const ORDINARY = /^(?:@[\w@#-]{1,63}|[\w@-]{1,64})$/;
/** Numbered ids of one form, with a space or an odd mark between them: `1001 1002`, `u1/u2`. */
const NUMBERED_IDS = /^(?:\d{4,}(?:[ /#+&^~]+\d{4,})+|([a-z_]+)\d+(?:[ /#+&^~]+\1\d+)+)$/i;
/** Words that may be several ids, but also a path or a full name, so they only get a warning. */
const JOINED_WORDS = /^[\p{L}\p{N}_.@-]+([/#+&^~])[\p{L}\p{N}_.@-]+\1|^[a-z\d_.@-]+(?: [a-z\d_.@-]+)+$/u;
const LONGEST_PLAIN = 17;
const IS_WORD_CODE = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));
const NO_VALUE = /^(?:NaN|N\/A|n\/a|Infinity|undefined)$/;
const EXPONENT = /^\d(?:[.,]\d+[eE]\+?|[eE]\+)\d{1,3}$/;
const FORMATTED_NUMBER = /^(?:\d{3,}\.0{1,2}|[1-9]\d{0,2}(?:,\d{3})+(?:\.0+)?)$/;
const SPREADSHEET_ERROR = /^#(?:REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|#+)$/;
const NOT_TEXT = /[\p{Cc}\p{Cs}\uFFFD]/u;
const TURNED_DATE = /^(?:\d{1,2}-(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|\d{1,2}月\d{1,2}日)$/;

/** Whether a spreadsheet has rewritten the id: as an exponent, a formatted number or an error. */
export function isRuinedId(text: string): boolean {
  return EXPONENT.test(text) || FORMATTED_NUMBER.test(text) || SPREADSHEET_ERROR.test(text);
}

const PROVIDER_PREFIX =
  /^(?:[\w-]*(?:auth|oidc|saml)[\w-]*|sms|email|facebook|github|apple|twitter|linkedin|windowslive|waad|ad)\|/i;

/** Whether the text is several ids. "Doe, Jane", an LDAP name, `auth0|7` and a group's name are one id each. */
function holdsSeveral(text: string, isGroup: boolean): boolean {
  if (!isGroup && NUMBERED_IDS.test(text)) return true;
  const parts = text
    .replace(/^[[{]|[\]}]$/g, '')
    .split(/\s*(?:[,;|，；、]|\^G)\s*/)
    .filter(Boolean);
  if (parts.length < 2 || PROVIDER_PREFIX.test(text) || /^\p{Lu}\p{Ll}+, \p{Lu}\p{Ll}*\.?$/u.test(text)) return false;
  return parts.every((part) => (isGroup ? /^"?[\w@#.-]*\d[\w@#.-]*"?$/ : /^[^\s=]+$/).test(part));
}

/** The id, '' if there is none, or what is wrong with it. */
export function readId(raw: string, isGroup = false): string | Flaw {
  if (ORDINARY.test(raw)) return raw;
  // A leading apostrophe tells a spreadsheet to keep the cell as text.
  const text = trimPadding(raw).replace(/^'(?=\d+$|[@=+-])/, '');
  if (text.length > LIMITS.id) {
    return new Flaw('unreadable-id', text, say('values.id.tooLong', { text, most: LIMITS.id }));
  }
  if (isRuinedId(text)) return new Flaw('ruined-id', text, say('values.id.rewritten', { text }));
  if (NOT_TEXT.test(text) || text === '[object Object]') {
    return new Flaw('unreadable-id', text.toWellFormed(), say('values.id.impossible', { text: text.toWellFormed() }));
  }
  if (holdsSeveral(text, isGroup)) {
    const remedy = isGroup ? say('values.id.mapGroups') : say('values.id.mapMembers');
    return new Flaw('unreadable-id', text, say('values.id.several', { text }), remedy);
  }
  return text;
}

type Suspicion = 'noValue' | 'rounded' | 'formatted' | 'date' | 'list';

/** Why an id that can be read may still not be the original. */
export function suspicionOf(id: string, isGroup = false): Suspicion | undefined {
  if (id.length <= 9 && NO_VALUE.test(id)) return 'noValue';
  if (id.length < 18 && ORDINARY.test(id) && !id.includes('-')) return undefined;
  if (id.length >= 18 && id.endsWith('000') && /^[1-9]\d{14}0+$/.test(id)) {
    return 'rounded';
  }
  if (/^[\d０-９]*[０-９][\d０-９]*$|^[1-9]\d{0,2}(?:([. \u00a0\u202f])\d{3})(?:\1\d{3})?$/.test(id))
    return 'formatted';
  if (id.length <= 6 && TURNED_DATE.test(id)) return 'date';
  return /[,;|，；、]/.test(id) || (!isGroup && JOINED_WORDS.test(id)) ? 'list' : undefined;
}

/** Whether the id is short, has only letters, digits and `_`, and ends in a digit. Most do, and need no other check. */
export function isPlainId(text: string): boolean {
  const last = text.charCodeAt(text.length - 1);
  if (!(last >= 48 && last <= 57) || text.length > LONGEST_PLAIN) return false;
  // This runs three times for each row, and a loop is faster than a regular expression.
  for (let at = 0; at < text.length; at++) if (!IS_WORD_CODE[text.charCodeAt(at)]) return false;
  return true;
}
