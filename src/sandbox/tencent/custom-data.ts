import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { CustomData } from '../types.js';
import { requireBytes } from './rules.js';
import { customKey, type TencentSettings } from './settings.js';

export const customPairs = z.array(z.strictObject({ Key: customKey, Value: z.string() }));
export const customKeys = z.array(customKey);
type Pairs = z.infer<typeof customPairs>;
type Stored = CustomData | number | undefined;

const LIMITS = { groupKeys: { keys: 10, bytes: 512 }, memberKeys: { keys: 5, bytes: 64 } };
type Scope = keyof typeof LIMITS;

function toMap(stored: Stored): Map<string, string> {
  return new Map(typeof stored === 'object' ? Object.entries(stored) : []);
}

/** The stored data with `pairs` applied; an empty value deletes its key. */
export function withPairs(settings: TencentSettings, scope: Scope, stored: Stored, pairs: Pairs = []): CustomData {
  const data = toMap(stored);
  const { keys, bytes } = LIMITS[scope];
  for (const { Key, Value } of pairs) {
    requireBytes(`the value of ${Key}`, Value, bytes);
    if (settings[scope]?.includes(Key) === false) {
      if (settings.undeclaredKey === 'refuse') throw new Refusal(10004, `${Key} is not declared in the console`);
    } else if (Value === '') data.delete(Key);
    else data.set(Key, Value);
  }
  if (data.size > keys) throw new Refusal(10004, `at most ${keys} custom fields`);
  return Object.fromEntries(data);
}

/** The pairs for a reply: those named in `filter`, else all. A reply leaves out an empty list. */
export function toPairs(settings: TencentSettings, scope: Scope, stored: Stored, filter?: string[]): Pairs | undefined {
  const data = toMap(stored);
  const keys = filter ?? [...new Set([...data.keys(), ...(settings[scope] ?? [])])];
  const pairs = keys
    .filter((key) => data.has(key) || settings.unsetKeys === 'empty')
    .map((Key) => ({ Key, Value: data.get(Key) ?? '' }));
  return pairs.length > 0 ? pairs : undefined;
}
