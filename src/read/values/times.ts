import { say } from '../../lang/say.js';
import { FOREVER } from '../../model/records.js';
import { Flaw, isPlaceholder } from './cell.js';
import { type DateOrder, localSeconds, parseDate, provenOrder, type WrittenDate } from './dates.js';
import { readMuteWord } from './words.js';
import { createZone, DAY, type Zone } from './zone.js';

/** The spreadsheet day number of 1970-01-01. */
export const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_2100 = 73_051;
/** March 1973. A smaller number is a duration, a year or a row number rather than a time. */
const LEAST_SECONDS = 1e8;
const SECONDS_OF_2200 = 7_258_118_400;
const DIGITS = /^\d+$/;
const NUMBER = /^\d+(?:[.,]\d+)?$/;
const GROUPED_NUMBER = /^\d{1,3}([,.' \u00a0\u202f])\d{3}(?:\1\d{3})+(?:[.,]\d{1,2})?$|^\d\d,\d{3}\.\d+$/;
const EXPONENT = /^\d[.,]?(\d*)e\+?\d+$/i;
const COMPACT_DATE = /^(?:19[7-9]|20\d)\d(?:0[1-9]|1[0-2])[0-3]\d(?:\d{6}|\d{9})?$/;
/** West of UTC, PostgreSQL gives the first second of the year 1 as a time on the day before. */
const ZERO_DATE = /^000[01][-/]0[01][-/]0[01]|^0001-12-31 .* BC$/;
const ZONE_IN_NAME = /(?:^|[^a-z])((?:utc|gmt)(?: ?[+-][\d:]+)?)(?![a-z])/i;

/** The result for a date whose order of day and month is not known yet. */
export const UNSETTLED = Symbol('unsettled');

type TimeResult = number | undefined | Flaw;

type Reason = 'unknownForm' | 'rounded' | 'duration' | 'tooSmall' | 'tooLarge' | 'before1970' | 'noSuchDay';

function unreadable(text: string, why: Reason): Flaw {
  return new Flaw('unreadable-time', text, say(`values.time.${why}`, { text }));
}

/** Parses digits. For ten digits, as in Unix seconds, `Number` takes a slow path outside compiled code. */
function digitsOf(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) value = value * 10 + text.charCodeAt(at) - 48;
  return value;
}

/** Reads one column of times. What its values prove, such as the day coming first, holds for the whole column. */
export class TimeColumn {
  order: DateOrder | undefined;
  /** Set once a time without a zone has been read. */
  assumedZone: string | undefined;
  private holdsUnixTimes = false;
  private readonly zone: Zone;

  constructor(
    defaults: { zone: Zone; dateOrder?: DateOrder | undefined },
    name: string,
    /** The column gives the end of a mute, which may be never. */
    private readonly isMute: boolean,
  ) {
    const named = ZONE_IN_NAME.exec(name.replace(/(?<=[a-z])(?=Utc|UTC)/, ' '))?.[1];
    this.zone = (named ? createZone(named) : undefined) ?? defaults.zone;
    this.order = defaults.dateOrder;
  }

  /** Learns from a sampled value, before the column is read. */
  observe(text: string): void {
    if (/^\d{9,13}$/.test(text) && Number(text) !== FOREVER) this.holdsUnixTimes = true;
  }

  /** Unix seconds, or undefined for an unknown time. */
  read(text: string): TimeResult | typeof UNSETTLED {
    if (this.isMute) {
      const muted = readMuteWord(text);
      if (muted !== undefined) return muted ? FOREVER : undefined;
    }
    if (text.length === 10 && DIGITS.test(text)) return this.fromNumber(digitsOf(text), text);
    if (NUMBER.test(text) && (text.length === 10 || !COMPACT_DATE.test(text))) {
      return this.fromNumber(Number(text.replace(',', '.')), text);
    }
    const date = parseDate(text);
    if (!date) return this.fromOddText(text);
    if (date.unordered) {
      this.order ??= provenOrder(date);
      if (!this.order && (date.month !== date.day || date.shortYear)) {
        return date.month > 12 && date.day > 12 ? unreadable(text, 'noSuchDay') : UNSETTLED;
      }
    }
    return this.fromDate(date, text, this.order);
  }

  /** Reads a date that was `UNSETTLED`, now that no more evidence will come. */
  readPostponed(text: string, otherColumns: DateOrder | undefined): TimeResult {
    const date = parseDate(text);
    const order = this.order ?? otherColumns;
    if (date && order) return this.fromDate(date, text, order);
    return new Flaw('ambiguous-date', text, say('values.time.unordered', { text }));
  }

  private fromOddText(text: string): TimeResult {
    if (isPlaceholder(text) || ZERO_DATE.test(text) || /^-1(?:\.0+)?$|^-621355968\d+$|^-infinity$/i.test(text))
      return undefined;
    const grouped = GROUPED_NUMBER.exec(text);
    if (grouped) return this.fromNumber(Number(text.replaceAll(grouped[1] ?? ',', '').replace(',', '.')), text);
    const decimals = EXPONENT.exec(text)?.[1];
    if (decimals === undefined) return unreadable(text, 'unknownForm');
    // Ten digits are needed to give the second. A spreadsheet keeps only six.
    if (decimals.length < 9) return unreadable(text, 'rounded');
    return this.fromNumber(Number(text.replace(',', '.')), text);
  }

  private fromNumber(value: number, text: string): TimeResult {
    if (value === 0) return undefined;
    if (value >= SERIAL_OF_1970 && value < SERIAL_OF_2100 && !this.holdsUnixTimes) {
      const seconds = this.fromLocal(Math.round((value - SERIAL_OF_1970) * DAY));
      // A mute of 86400 or 43200 seconds would look like a day number.
      if (this.isMute && value % 3600 === 0) return unreadable(text, 'duration');
      return seconds > 0 ? seconds : undefined;
    }
    if (this.isMute && value < 10) {
      const remedy = say('values.time.explainMuteCodes');
      return new Flaw('unreadable-time', text, say('values.time.muteCode', { text }), remedy);
    }
    if (value < LEAST_SECONDS) return unreadable(text, 'tooSmall');
    this.holdsUnixTimes ||= value !== FOREVER;
    if (this.isMute && value === 2 ** 31 - 1) return FOREVER;
    // Seconds, milliseconds, microseconds and nanoseconds do not overlap between 1973 and 5138.
    let seconds = value;
    for (let step = 0; step < 3 && seconds >= 1e11; step++) seconds /= 1000;
    if (this.isMute) return seconds < value && seconds < 1e9 ? FOREVER : Math.min(Math.floor(seconds), FOREVER);
    return seconds < SECONDS_OF_2200 ? Math.floor(seconds) : unreadable(text, 'tooLarge');
  }

  private fromDate(date: WrittenDate, text: string, order: DateOrder | undefined): TimeResult {
    const local = localSeconds(date, order);
    if (local === undefined) {
      if (ZERO_DATE.test(text)) return undefined;
      if (!date.unordered) return unreadable(text, 'noSuchDay');
      return new Flaw(
        'unreadable-time',
        text,
        say('values.time.noSuchDayInOrder', { text, isDayFirst: order === 'dmy' }),
      );
    }
    const seconds = date.offset === undefined ? this.fromLocal(local) : local - date.offset;
    // Both are how a database prints a time of 0.
    if (seconds === 0 || local === 0) return undefined;
    if (seconds < 0) return unreadable(text, 'before1970');
    return this.isMute ? Math.min(seconds, FOREVER) : seconds;
  }

  private fromLocal(local: number): number {
    this.assumedZone = this.zone.name;
    return this.zone.toUnix(local);
  }
}
