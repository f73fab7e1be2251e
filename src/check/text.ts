import { say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import type { Field } from '../model/records.js';
import { type CheckContext, type CheckedRecord, flagRepairable } from './context.js';

type Unit = Capabilities['textUnit'];

/** Made on first use, as that takes several milliseconds. */
let graphemes: Intl.Segmenter | undefined;

/** Characters are counted as UTF-16 units, the stricter reading. */
function lengthIn(unit: Unit, text: string): number {
  return unit === 'bytes' ? Buffer.byteLength(text) : text.length;
}

function unitOf(capabilities: Capabilities, field: Field): Unit {
  return capabilities.byteFields.includes(field) ? 'bytes' : capabilities.textUnit;
}

/** How much shorter than its limit a text is. Below 0 if it is too long. */
export function roomLeft(capabilities: Capabilities, field: Field, text: string): number {
  return (capabilities.limits.text[field] ?? Infinity) - lengthIn(unitOf(capabilities, field), text);
}

/** Cuts between graphemes, so that no emoji or accent is split. */
export function cutTo(limit: number, text: string, lengthOf: (part: string) => number): string {
  if (lengthOf(text) <= limit) return text;
  let [end, room] = [0, limit];
  graphemes ??= new Intl.Segmenter();
  for (const { segment } of graphemes.segment(text.slice(0, Math.max(0, limit) + 2))) {
    room -= lengthOf(segment);
    if (room < 0) break;
    end += segment.length;
  }
  return text.slice(0, end).trimEnd();
}

export function cutToFit(capabilities: Capabilities, field: Field, text: string): string {
  const unit = unitOf(capabilities, field);
  return cutTo(capabilities.limits.text[field] ?? Infinity, text, (part) => lengthIn(unit, part));
}

export function fitText(context: CheckContext, record: CheckedRecord<unknown>, field: Field, text: string): string {
  const { capabilities } = context;
  const limit = capabilities.limits.text[field] ?? Infinity;
  const unit = unitOf(capabilities, field);
  const length = lengthIn(unit, text);
  if (length <= limit) return text;
  const isAddress = field.endsWith('_avatar');
  const cut = isAddress ? '' : cutToFit(capabilities, field, text);
  const message = say('checks.text.tooLong', { field, text, length, unit, vendor: capabilities.title, limit });
  const repair = isAddress ? say('checks.text.addressLeftOut') : say('checks.text.cut', { field, cut });
  return flagRepairable(context, 'text', record, { code: 'text-too-long', message, field, value: text }, repair)
    ? cut
    : text;
}
