// Caches for pure functions.

import { detached } from '../../model/values.js';

const MOST_REMEMBERED = 20_000;
const LONGEST_REMEMBERED = 200;

/** For names and words. A file may hold any number of them, so the cache starts again when it is full. */
export function remembered<T>(work: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined || known.has(text)) return found as T;
    if (text.length > LONGEST_REMEMBERED) return work(text);
    if (known.size >= MOST_REMEMBERED) known.clear();
    const copy = detached(text);
    const value = work(copy);
    known.set(copy, value);
    return value;
  };
}

/** For objects that never change, such as profiles. */
export function once<K extends object, V>(work: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, work(key))).get(key) as V;
}
