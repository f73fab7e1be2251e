// Gathers the plain values beside a list, at any depth, that may say how it is paged.

import { isContainer, JsonArray, JsonObject, scalarText } from '../../containers/json/tree.js';
import { pageFacts } from '../../infer/names/paging.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';

type Entry = [key: string, text: string];

const PAGING = /pag(?:e|ing|ination)|meta|links?$|cursor|params|summary/i;
/** A cursor may be a key of several parts. */
const COMPOUND_CURSOR = /^(?:next|prev)|^last_?evaluated|^search_?after|cursor$/i;
/** Outside an object that is named for paging, `total` or `next` alone may be about anything. */
const PLAINLY_PAGING = /cursor|page_?token|has_?(?:more|next)|total_?pages|next_?page/i;
const MOST_KEYS = 50;
const MOST_DEPTH = 6;

/** Reads a list of links, as in [{"rel": "next", "href": "..."}]. */
function linksIn(list: JsonArray): Entry[] {
  return list.values.slice(0, MOST_KEYS).flatMap((link): Entry[] => {
    const relation = link instanceof JsonObject && (link.text('rel') ?? link.text('relation'));
    return relation ? [[relation, link.text('href') ?? link.text('url') ?? link.text('uri') ?? '']] : [];
  });
}

/** `under` is the key of the object, if that or one around it is named for paging. */
export function valuesBeside(object: JsonObject, under?: string, depth = 0): Entry[] {
  const entries: Entry[] = [];
  for (const [index, key] of object.keys.entries()) {
    const value = object.values[index];
    // The cursor of the request, where a reply repeats it, shows that a page came before.
    const name = under === 'params' && /cursor|token/i.test(key) ? 'previous' : key;
    if (!isContainer(value)) entries.push([name, scalarText(value) ?? '']);
    else if (value instanceof JsonArray) {
      if (/links?$/i.test(key)) entries.push(...linksIn(value));
      else if (under || COMPOUND_CURSOR.test(key)) entries.push([name, scalarText(value.values[0]) ?? '']);
    } else {
      const inner = depth < MOST_DEPTH && value.keys.length < MOST_KEYS ? within(key, value, under, depth + 1) : [];
      const isCursor = COMPOUND_CURSOR.test(key) && (!/^cursor$/i.test(key) || !pageFacts(inner));
      entries.push(...(isCursor ? [[key, value.keys.length > 0 ? 'set' : ''] as Entry] : inner));
    }
  }
  return entries;
}

function within(key: string, object: JsonObject, under: string | undefined, depth: number): Entry[] {
  if (PAGING.test(key)) return valuesBeside(object, key, depth);
  // An object that has a list is a separate page, and an object about messages counts messages.
  if (object.values.some((value) => value instanceof JsonArray) || tableMeaningOf(key) === 'other') return [];
  const entries = valuesBeside(object, under && key, depth);
  const facts = pageFacts(entries) ?? {};
  const isNumbered = facts.number !== undefined || facts.later !== undefined || facts.pages !== undefined;
  return (isNumbered && Object.keys(facts).length > 1) ||
    entries.some(([name]) => PLAINLY_PAGING.test(name) || (under && /total/i.test(name)))
    ? entries
    : [];
}
