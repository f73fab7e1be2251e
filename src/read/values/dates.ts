import { parseOffset } from './zone.js';

export type DateOrder = 'dmy' | 'mdy';

/** A written date, not yet checked against the calendar. */
export interface WrittenDate {
  year: number;
  /** If `unordered` is set, `month` and `day` are simply the first and the second number. */
  month: number;
  day: number;
  /** Seconds into the day. */
  clock: number;
  offset: number | undefined;
  unordered?: true;
  shortYear?: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** The most common form, which is tried first. East of UTC, the last second of 9999 is in the year 10000. */
const USUAL =
  /^(\d{4}|10000)[-/](\d\d?)[-/](\d\d?)(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(?:(Z)|([+-])(0\d|1[0-4])(?::?([0-5]\d))?)?)?$/;
const YEAR_FIRST = /^(\d{4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2})(?!\d) ?[日号]?(.*)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T _]?(\d\d):?(\d\d):?(\d\d)(?:\.?\d{3})?(.*))?$/;
const YEAR_LAST = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_MONTH = /^(\d{1,2})(?:st|nd|rd|th)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)(?![\d:])(.*)$/i;
const MONTH_DAY = /^([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})(.*)$/i;
/** As `date` and Java print it, with the year last. */
const CLOCK_BEFORE_YEAR = /^([a-z]{3} \d{1,2}) (\d\d:.*) (\d{4})$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?:星期|周)[一二三四五六日天]/i;
const CLOCK =
  /^(上午|下午|凌晨|早上|晚上)? ?(\d{1,2})[:时点.](?:(\d{1,2})(?:[:分.](?:(\d{1,2})(?:[.,:]\d+)?秒?)?)?)? ?([ap]\.?m\.?|上午|下午)? ?(.*)$/i;

type Clock = Pick<WrittenDate, 'clock' | 'offset'>;

/** Abbreviations such as CST are refused: they name several zones. */
function withZone(clock: number, text: string): Clock | undefined {
  const zone = text.replace(/ ?(?:\(.*\)|\[.*\])$/, '').replace(/(?<=\d) [A-Z]{3,4}$/, '');
  const offset = parseOffset(zone);
  return zone === '' || offset !== undefined ? { clock, offset } : undefined;
}

function parseClock(rest: string): Clock | undefined {
  const text = rest.replace(/^(?:T|_|,? ?(?:at )?)/i, '').trim();
  const match = CLOCK.exec(text);
  if (!match) return text === '' || text === 'Z' ? withZone(0, text) : undefined;
  const [, before, hourText, minutes = 0, seconds = 0, after, zone = ''] = match;
  const half = before ?? after;
  let hours = Number(hourText);
  if (half && hours <= 12) hours = (hours % 12) + (/^p|下午|晚上/i.test(half) ? 12 : 0);
  if (hours > 23 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  return withZone(hours * 3600 + Number(minutes) * 60 + Number(seconds), zone);
}

function build(year = '', month: string | number = '', day = '', rest = ''): WrittenDate | undefined {
  const clock = parseClock(rest);
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  return clock && { year: Number(year) + century, month: Number(month), day: Number(day), ...clock };
}

function monthNamed(name = ''): number {
  return MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
}

export function parseDate(raw: string): WrittenDate | undefined {
  const usual = USUAL.exec(raw);
  if (usual) {
    const clock = Number(usual[4] ?? 0) * 3600 + Number(usual[5] ?? 0) * 60 + Number(usual[6] ?? 0);
    return {
      year: Number(usual[1]),
      month: Number(usual[2]),
      day: Number(usual[3]),
      clock,
      offset: usual[8]
        ? (usual[8] === '-' ? -60 : 60) * (Number(usual[9]) * 60 + Number(usual[10] ?? 0))
        : usual[7]
          ? 0
          : undefined,
    };
  }
  if (raw.length > 100) return undefined;
  const text = raw.normalize('NFKC').replace(WEEKDAY, '').replace(/\s+/g, ' ').replace(CLOCK_BEFORE_YEAR, '$1 $3 $2');
  let match = YEAR_FIRST.exec(text);
  if (match) return build(match[1], match[2], match[3], match[4]);
  match = COMPACT.exec(text);
  if (match) return build(match[1], match[2], match[3], match[4] && `${match[4]}:${match[5]}:${match[6]} ${match[7]}`);
  match = DAY_MONTH.exec(text);
  if (match) return build(match[3], monthNamed(match[2]), match[1], match[4]);
  match = MONTH_DAY.exec(text);
  if (match) return build(match[3], monthNamed(match[1]), match[2], match[4]);
  match = YEAR_LAST.exec(text);
  const date = match ? build(match[3], match[1], match[2], match[4]) : undefined;
  return date && { ...date, unordered: true, shortYear: match?.[3]?.length === 2 };
}

/** The order that a date proves by itself. In 21/03/04 the first number may be the year, so it proves nothing. */
export function provenOrder({ month: first, day: second, shortYear }: WrittenDate): DateOrder | undefined {
  if (first > 12 && second <= 12 && !shortYear) return 'dmy';
  return second > 12 && first <= 12 ? 'mdy' : undefined;
}

/** The local time in seconds, counted as if it were UTC. Undefined if the calendar has no such day. */
export function localSeconds(date: WrittenDate, order?: DateOrder): number | undefined {
  const swap = date.unordered && order === 'dmy';
  const month = swap ? date.day : date.month;
  const day = swap ? date.month : date.day;
  if (month < 1 || month > 12 || day < 1 || date.year < 100) return undefined;
  const midnight = Date.UTC(date.year, month - 1, day);
  return day > 28 && midnight >= Date.UTC(date.year, month, 1) ? undefined : midnight / 1000 + date.clock;
}

/** Whether the text is a time of day with no date. */
export function isClock(text: string): boolean {
  return /^\D{0,3}\d\d?[:时点]/.test(text) && parseClock(text) !== undefined;
}

/** Joins a date and a time of day, given in either order. */
export function joinTime(one: string, other: string): string {
  const [day, clock] = isClock(one) || one === '' ? [other, one] : [one, other];
  return day && clock ? `${day.replace(/[T ]00:00(?::00(?:\.0+)?)?Z?$/, '')} ${clock}` : day;
}
