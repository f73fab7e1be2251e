import { say, sentences } from '../../lang/say.js';
import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { NETEASE_WORDS, toModel, type Vocabulary } from '../../model/vocabulary.js';
import { meaningOf } from '../infer/names/spellings.js';
import { LIMITS, megas } from '../limits.js';
import type { Reading } from '../reading.js';
import { type Cell, Flaw, isPlaceholder, Literal, trimPadding } from '../values/cell.js';
import { isPlainId, readId, suspicionOf } from '../values/ids.js';
import type { TimeColumn, UNSETTLED } from '../values/times.js';
import { choicesOf, commonWord, foldWord, readBoolean } from '../values/words.js';

export type FieldResult = Value | Flaw | typeof UNSETTLED | undefined;
export type FieldReader = (cell: string | Literal, line: number) => FieldResult;

const MOST_WORDS_CACHED = 1000;
/** What is left when text has passed through the wrong encoding: UTF-8 read as Latin-1 or GBK, or plain loss. */
const GARBLED =
  /[\uFFFD\p{Cs}]|锟斤拷|[ÃÂ][\x80-\xbf]|[ä-é][\x80-\xbf\u0152-\u02dc\u2013-\u2122]{2}|^\?{2,}$|鐢ㄦ埛|缇ょ粍|娴嬭瘯/u;
const NO_OWNER = /^(?:-|N\/A|NaN|None|undefined|无)$/;

/** '' if the cell holds no id. */
export function idFrom(cell: Cell, field: Field, line: number, reading: Reading): string | Flaw {
  if (typeof cell !== 'string') return cell instanceof Literal ? cell.text : (cell ?? '');
  if (isPlainId(cell)) return cell;
  const id = readId(cell, field === 'group_id');
  if (typeof id !== 'string') {
    if (!reading.isDatabase || id.code !== 'ruined-id' || !/\de/i.test(cell)) return id;
    return new Flaw(id.code, id.value, say('values.id.float', { text: id.value }), say('values.id.selectExact'));
  }
  const suspicion = suspicionOf(id, field === 'group_id');
  if (suspicion)
    reading.warn('suspect-id', field + suspicion, line, say(`values.suspectId.${suspicion}`, { id }), {
      field,
      value: id,
    });
  return id;
}

function textReader(field: Field, reading: Reading): FieldReader {
  return (cell, line) => {
    const text = typeof cell === 'string' ? cell : cell.text;
    if (text.length > LIMITS.field) {
      throw reading.fault('input-too-large', line, say('values.field.tooLong', { field, limit: megas(LIMITS.field) }));
    }
    if (cell instanceof Literal || !GARBLED.test(text)) return text;
    const value = text.toWellFormed();
    reading.warn('garbled-text', field, line, say('values.field.garbled', { field, text: value }), {
      field,
      value: value.slice(0, 200),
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

/** The few values that a column's name defines: NetEase's own columns, and a switch that silences. */
function byColumnName(field: Field, column: string, text: string): string | undefined {
  if (/^mute(?:Noti)?Type$/.test(column)) return toModel(NETEASE_WORDS, field, text);
  const quiet = field === 'notify' && meaningOf(column).bare === 'quiet' ? readBoolean(text) : undefined;
  if (quiet === undefined) return undefined;
  return quiet ? 'none' : 'all';
}

function wordReader(field: Field, column: string, words: Vocabulary | undefined): (text: string) => FieldResult {
  const cache = new Map<string, string | Flaw>();
  const look = (text: string): string | Flaw =>
    (words && toModel(words, field, text)) ??
    byColumnName(field, column, text) ??
    commonWord(field, text) ??
    (isPlaceholder(text) ? '' : undefined) ??
    unknownWord(field, text);
  return (text) => {
    let value = cache.get(text);
    if (value === undefined) {
      value = look(text);
      if (cache.size < MOST_WORDS_CACHED) cache.set(text, value);
    }
    return value || undefined;
  };
}

function trimmed(read: (text: string) => FieldResult): FieldReader {
  return (cell) => {
    const text = trimPadding(typeof cell === 'string' ? cell : cell.text);
    return text === '' ? undefined : read(text);
  };
}

/** Puts the word that a code stands for in its place. */
export function decoding(read: FieldReader, codes: ReadonlyMap<string, string> | undefined): FieldReader {
  if (!codes) return read;
  return (cell, line) =>
    read((typeof cell === 'string' ? (codes.get(foldWord(cell)) ?? codes.get('*')) : undefined) ?? cell, line);
}

export function timeReader(column: TimeColumn): FieldReader {
  const read = trimmed((text) => column.read(text));
  return (cell, line) => (cell instanceof Literal ? Number(cell.text) : read(cell, line));
}

/** The reader for any field but the two ids and the times. */
export function fieldReader(
  field: Field,
  column: string,
  words: Vocabulary | undefined,
  reading: Reading,
): FieldReader {
  if (field === 'owner') {
    return (cell, line) =>
      typeof cell === 'string' && NO_OWNER.test(cell) ? undefined : idFrom(cell, field, line, reading) || undefined;
  }
  if (field === 'unread' || field === 'max_members') return trimmed(countReader(field));
  return choicesOf(field) ? trimmed(wordReader(field, column, words)) : textReader(field, reading);
}
