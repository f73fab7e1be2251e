import type { Origin, SourceSink } from '../../model/source.js';
import { quote } from '../../model/values.js';
import { type PageFacts, pageFacts, type Shortfall, shortfallOf } from '../meaning/page-rule.js';
import { isContainer, JsonArray, type JsonObject, scalarText } from './tree.js';

/** Objects beside a list that say how it is paged. */
const PAGING = /pag(?:e|ing|ination)|meta|links|cursor|params|summary/i;
const MOST_PAGING_KEYS = 50;

/** One saved reply that may say whether, or how many, more records exist. */
export interface Page {
  /** Unknown until the reply has been parsed to its end. */
  facts: PageFacts | undefined;
  records: number;
  /** The groups whose members it lists. */
  groups: Set<string>;
  outer: Page | undefined;
}

function* valuesBeside(object: JsonObject, under?: string): Generator<[string, string]> {
  for (const [index, key] of object.keys.entries()) {
    const value = object.values[index];
    // The cursor of the request, where a reply repeats it, shows that a page came before.
    const name = under === 'params' && /cursor|token/i.test(key) ? 'previous' : key;
    if (!isContainer(value)) yield [name, scalarText(value) ?? ''];
    else if (value instanceof JsonArray) {
      if (under) yield [name, scalarText(value.values[0]) ?? ''];
    } else if (/^(?:next|prev)/i.test(key)) yield [key, value.keys.length > 0 ? 'set' : ''];
    else if (!under && PAGING.test(key) && value.keys.length < MOST_PAGING_KEYS) yield* valuesBeside(value, key);
  }
}

export function countOnPage(first: Page | undefined, groupId: string): void {
  for (let page = first; page; page = page.outer) {
    page.records++;
    if (groupId) page.groups.add(groupId);
  }
}

function describe(shortfall: Shortfall, what: string): string {
  if (typeof shortfall === 'object')
    return `Only ${shortfall.records} of ${shortfall.total} records of ${what} are here`;
  return shortfall === 'some' ? `A page of ${what} is missing` : `The ${shortfall} page of ${what} is missing`;
}

/** Adds up the pages of each list, which may be in several files, to find the lists that were not saved whole. */
export class Pages {
  private readonly unfinished = new WeakMap<JsonObject, Page>();
  private readonly lists = new Map<
    string,
    { pages: (PageFacts & { records: number })[]; groups: Set<string>; at: Origin }
  >();

  /** The page that an object is, or may turn out to be. Of a group's own keys, only cursors are about paging. */
  open(reply: JsonObject, outer: Page | undefined, isGroup = false): Page | undefined {
    const all = reply.open ? undefined : pageFacts(valuesBeside(reply));
    const facts = !isGroup
      ? all
      : all?.more === undefined && !all?.later
        ? undefined
        : { more: all.more, later: all.later };
    const begun = this.unfinished.get(reply);
    if (begun) return Object.assign(begun, { facts });
    if (!facts && !reply.open) return undefined;
    const page: Page = { facts, records: 0, groups: new Set(), outer };
    if (reply.open) this.unfinished.set(reply, page);
    return page;
  }

  close({ facts, records, groups }: Page, at: Origin): void {
    if (!facts) return;
    const key = groups.size === 1 ? `group ${[...groups][0]}` : `${groups.size > 0}`;
    const list = this.lists.get(key) ?? { pages: [], groups: new Set<string>(), at };
    this.lists.set(key, list);
    list.pages.push({ ...facts, records });
    for (const group of groups) list.groups.add(group);
  }

  report(sink: SourceSink): void {
    for (const { pages, groups, at } of this.lists.values()) {
      const shortfall = groups.size > 0 || pages.some(({ records }) => records > 0) ? shortfallOf(pages) : undefined;
      if (!shortfall) continue;
      const [only] = groups.size === 1 ? groups : [];
      const message = describe(shortfall, only === undefined ? 'a list' : `the members of group ${quote(only)}`);
      sink.finding({ code: 'partial-list', severity: 'warning', ...at, group_id: only, message });
      for (const group of groups) sink.group(group, {}, at, { list: 'incomplete', implied: true });
    }
  }
}
