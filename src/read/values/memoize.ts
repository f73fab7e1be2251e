// Caches for pure functions.

import { detached } from '../../model/values.js';

const MOST_CACHED = 20_000;
const LONGEST_CACHED = 200;

/** Memoizes a function of a name or word. A file may have any number of them, so the cache is cleared when full. */
export function memoize<T>(work: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined || known.has(text)) return found as T;
    if (text.length > LONGEST_CACHED) return work(text);
    if (known.size >= MOST_CACHED) known.clear();
    const copy = detached(text);
    const value = work(copy);
    known.set(copy, value);
    return value;
  };
}

/** Memoizes a function of an immutable object, such as a profile. */
export function memoizeByObject<K extends object, V>(work: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, work(key))).get(key) as V;
}
