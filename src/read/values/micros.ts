// The part of a time that is finer than a second, which decides the order of messages.

import { MICROS_PER_SECOND } from '../../model/history.js';

const NUMBER = /^(\d+)(?:[.,](\d+))?$/;
const FRACTION = /[:分]\d\d[.,](\d+)|:\d\d:\d\d:(\d{3})\b|^\d{8}[T _]?\d{6}\.?(\d{3})/;
const MILLIS_OF_A_DAY = 86_400_000;

function fractionOf(digits = ''): number {
  return digits === '' ? 0 : Number(digits.slice(0, 6).padEnd(6, '0'));
}

/** The time in microseconds. `seconds` is the parsed text. Works on the digits, as a double cannot hold nanoseconds. */
export function microsOf(text: string, seconds: number): number {
  const whole = seconds * MICROS_PER_SECOND;
  const number = NUMBER.exec(text);
  if (!number) {
    const found = FRACTION.exec(text);
    return found ? whole + fractionOf(found[1] ?? found[2] ?? found[3]) : whole;
  }
  const [, digits = '', decimals = ''] = number;
  if (digits.length === 5) {
    // A spreadsheet's day number, which was rounded to the nearest second.
    const millis = Math.round(Number(`0.${decimals}`) * MILLIS_OF_A_DAY);
    return whole + (millis - Math.round(millis / 1000) * 1000) * 1000;
  }
  const start = String(seconds);
  if (digits.startsWith(start)) return whole + fractionOf(digits.slice(start.length) + decimals);
  // Either a date without punctuation, or a number that was rounded up to the next second.
  const before = String(seconds - 1);
  return digits.startsWith(before)
    ? whole - MICROS_PER_SECOND + fractionOf(digits.slice(before.length))
    : whole + fractionOf(FRACTION.exec(text)?.[3]);
}
