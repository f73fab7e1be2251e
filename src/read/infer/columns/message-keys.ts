// Checks the keys of a message's JSON payload or details, which may withdraw it or limit who saw it.

import type { InputSettings } from '../../input-settings.js';
import type { CellKeys, Mapping, WatchedColumn } from '../../mapping.js';
import { objectIn } from '../../values/json-cell.js';
import { isMessageType, isSet, isWithdrawal, type MessageHint, messageWordOf } from '../../values/message-states.js';
import { isAmong } from '../../values/words.js';
import { HARMLESS, LIMITS_AUDIENCE, rankAs, SUGGESTS_REMOVAL } from '../names/message-names.js';
import { wordsOf } from '../names/name-parts.js';
import { flagOf } from './message-codes.js';
import { asStateHint } from './message-fallbacks.js';
import { withoutTable } from './named-columns.js';

/** Limits the cache, because the keys may be millions of ids. */
const MOST_KEYS = 1000;

function hintOfKey(key: string): MessageHint | undefined {
  const marks = flagOf({ name: key });
  if (marks?.[0] === 'private') return { tells: 'audience' };
  if (marks) return marks[0] === 'group' ? undefined : { tells: 'flag', marks };
  const words = wordsOf(key).join(' ');
  if (rankAs('type', key) >= 0 || /^stat(?:e|us)$/.test(words)) return { tells: 'type' };
  if (HARMLESS.test(words)) return undefined;
  if (LIMITS_AUDIENCE.test(words)) return { tells: 'audience' };
  return SUGGESTS_REMOVAL.test(words) ? { tells: 'removal' } : undefined;
}

/** Returns a function that finds the relevant keys of a cell, with their values. */
export function messageKeysFor({ table, bindings }: Mapping, { gone, values, ignore }: InputSettings): CellKeys {
  const known = new Map<string, WatchedColumn | undefined>();
  const targetOf = (index: number): string | undefined => bindings.find((one) => one.index === index)?.target;
  const hasType = bindings.some(({ target }) => target === 'message_type');

  function watch(column: string, key: string, index: number): WatchedColumn | undefined {
    const among = (names: Iterable<string>): string =>
      [...names].find((given) => isAmong(column, [withoutTable(given, table)])) ?? '';
    if (among(ignore) || bindings.some((one) => one.column === column)) return undefined;
    const explained = { gone: gone.get(among(gone.keys())), codes: values.get(among(values.keys())) };
    const hint = hintOfKey(key) ?? ((explained.gone ?? explained.codes) && ({ tells: 'state' } as const));
    return hint && { column, index, field: 'valid', hint: asStateHint(hint), isInCell: true, ...explained };
  }

  /** Whether a value matters. Apps have countless types, so a type counts only if it is known or options explain it. */
  function matters({ hint, gone, codes, index }: WatchedColumn, value: string): boolean {
    if (hint.message?.tells !== 'type') return hint.message?.tells === 'flag' || isSet(value);
    const word = messageWordOf(value);
    const isExplained = Boolean(gone?.has(value) || codes?.has(value));
    return isExplained || isWithdrawal(word) || (isMessageType(word) && !hasType && targetOf(index) === 'payload');
  }

  return ({ column, index }, cell) => {
    const found: [WatchedColumn, string][] = [];
    for (const [key, value] of Object.entries(objectIn(cell) ?? {})) {
      const path = `${column}.${key}`;
      const watched = known.has(path) ? known.get(path) : watch(path, key, index);
      if (known.size < MOST_KEYS) known.set(path, watched);
      if (!watched || value === null) continue;
      const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
      if (matters(watched, text)) found.push([watched, text]);
    }
    return found;
  };
}
