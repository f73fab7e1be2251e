import { say, sentences } from '../../lang/say.js';
import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { NETEASE_WORDS, toModel, type Vocabulary } from '../../model/vocabulary.js';
import { formatMegabytes, LIMITS } from '../limits.js';
import type { FieldBinding } from '../mapping.js';
import { type Cell, Flaw, isPlaceholder, Literal, trimPadding } from '../values/cell.js';
import { DOUBLE_ENCODED, undoDoubleEncoding } from '../values/double-encoding.js';
import { isPlainId, readId, suspicionOf } from '../values/ids.js';
import { memoize } from '../values/memoize.js';
import type { TimeColumn, UNSETTLED } from '../values/times.js';
import { choicesOf, commonWord, foldWord, readBoolean } from '../values/words.js';
import type { Records } from './records.js';

export type FieldResult = Value | Flaw | typeof UNSETTLED | undefined;
export type FieldReader = (cell: string | Literal, line: number) => FieldResult;

/** Signs that text went through the wrong encoding: UTF-8 read as Latin-1 or GBK, or lost characters. */
export const GARBLED =
  /[\uFFFD\p{Cs}]|锟斤拷|[ÃÂ][\x80-\xbf]|[ä-é][\x80-\xbf\u0152-\u02dc\u2013-\u2122]{2}|^\?{2,}$|鐢ㄦ埛|缇ょ粍|娴嬭瘯/u;
const NO_OWNER = /^(?:-|N\/A|NaN|None|undefined|无)$/;

/** '' if the cell holds no id. */
export function idFrom(cell: Cell, field: Field, line: number, records: Records): string | Flaw {
  if (typeof cell !== 'string') return cell instanceof Literal ? cell.text : (cell ?? '');
  if (isPlainId(cell)) return cell;
  const id = readId(cell, field === 'group_id');
  if (typeof id !== 'string') {
    if (!records.isDatabase || id.code !== 'ruined-id' || !/\de/i.test(cell)) return id;
    return new Flaw(id.code, id.value, say('values.id.float', { text: id.value }), say('values.id.selectExact'));
  }
  const suspicion = suspicionOf(id, field === 'group_id');
  if (suspicion)
    records.log.warn('suspect-id', field + suspicion, line, say(`values.suspectId.${suspicion}`, { id }), {
      field,
      value: id,
    });
  return id;
}

function textReader(field: Field, records: Records): FieldReader {
  return (cell, line) => {
    const text = typeof cell === 'string' ? cell : cell.text;
    if (text.length > LIMITS.field) {
      throw records.log.fault(
        'input-too-large',
        line,
        say('values.field.tooLong', { field, limit: formatMegabytes(LIMITS.field) }),
      );
    }
    if (cell instanceof Literal || !GARBLED.test(text)) return text;
    const repaired = undoDoubleEncoding(text);
    if (repaired !== text && records.settings.encoding === DOUBLE_ENCODED) return repaired;
    const value = text.toWellFormed();
    records.log.warn('garbled-text', field, line, say('values.field.garbled', { field, text: value }), {
      field,
      value: value.slice(0, 200),
      remedy: repaired === text ? undefined : say('values.field.undoDoubleEncoding', { text: repaired }),
    });
    return value;
  };
}

function countReader(field: Field): (text: string) => FieldResult {
  return (text) => {
    const digits = /^(\d{1,15}|\d{1,3}(?:[,\s]\d{3}){1,4})(?:[.,]0{1,2})?\s?人?$/.exec(text.normalize('NFKC'))?.[1];
    if (digits) return Number(digits.replace(/\D/g, '')) || undefined;
    if (/^\d(?:\.\d+)?e\+?0?\d$/i.test(text) && Number.isInteger(Number(text))) return Number(text) || undefined;
    if (isPlaceholder(text) || (field === 'max_members' && /^(?:-1|unlimited|不限|无限制)$/i.test(text)))
      return undefined;
    return new Flaw('unreadable-value', text, say('values.field.notWhole', { field, text }));
  };
}

function unknownWord(field: Field, text: string): Flaw {
  const isNumber = /^-?\d+$/.test(foldWord(text));
  const remedy = sentences(
    say('values.field.writeOneOf', { field, choices: choicesOf(field) ?? [] }),
    isNumber && say('values.field.vendorNumbers'),
  );
  return new Flaw('unreadable-value', text, say('values.field.unknownWord', { field, text }), remedy);
}

/** The word that a switch's yes or no stands for. */
export function switched({ switches }: FieldBinding, text: string): string | undefined {
  const isOn = switches && readBoolean(text);
  return isOn === undefined ? undefined : switches?.[isOn ? 0 : 1];
}

function wordReader(field: Field, binding: FieldBinding, words: Vocabulary | undefined): (text: string) => FieldResult {
  return memoize(
    (text) =>
      (words && toModel(words, field, text)) ??
      (binding.isNetease ? toModel(NETEASE_WORDS, field, text) : switched(binding, text)) ??
      commonWord(field, text) ??
      (isPlaceholder(text) ? undefined : unknownWord(field, text)),
  );
}

function trimmed(read: (text: string) => FieldResult): FieldReader {
  return (cell) => {
    const text = trimPadding(typeof cell === 'string' ? cell : cell.text);
    return text === '' ? undefined : read(text);
  };
}

/** Wraps a reader to replace each code with its word. A value that marks a state leaves the field empty. */
export function decoding(read: FieldReader, { codes, marks }: FieldBinding): FieldReader {
  if (!codes && !marks) return read;
  return (cell, line) => {
    const folded = typeof cell === 'string' ? foldWord(cell) : undefined;
    const word = folded === undefined ? undefined : (codes?.get(folded) ?? codes?.get('*'));
    return marks?.has(folded ?? '') || /^(?:gone|dissolved|direct|present)$/.test(word ?? '')
      ? undefined
      : read(word ?? cell, line);
  };
}

export function timeReader(column: TimeColumn): FieldReader {
  const read = trimmed((text) => column.read(text));
  return (cell, line) => (cell instanceof Literal ? Number(cell.text) : read(cell, line));
}

/** The reader for any field but the two ids and the times. */
export function fieldReader(
  field: Field,
  binding: FieldBinding,
  words: Vocabulary | undefined,
  records: Records,
): FieldReader {
  if (field === 'owner') {
    return (cell, line) =>
      typeof cell === 'string' && NO_OWNER.test(cell) ? undefined : idFrom(cell, field, line, records) || undefined;
  }
  if (field === 'unread' || field === 'max_members') return trimmed(countReader(field));
  return choicesOf(field) ? trimmed(wordReader(field, binding, words)) : textReader(field, records);
}
