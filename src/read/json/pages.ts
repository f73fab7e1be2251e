import type { Origin, SourceSink } from '../../model/source.js';
import { quote } from '../../model/values.js';
import type { JsonObject } from './tree.js';

const MORE_FLAGS = ['has_more', 'hasMore', 'has_next', 'hasNext'];
const LAST_FLAGS = ['finished', 'isFinished'];
const CURSORS = [
  'Next',
  'nextToken',
  'next_token',
  'pageToken',
  'next_cursor',
  'nextCursor',
  'cursor',
  'response_metadata.next_cursor',
];
const TOTALS = ['MemberNum', 'TotalCount', 'totalCount', 'total_count', 'total', 'member_total'];

/** One saved reply that says whether, or how many, more records exist. */
export interface Page {
  more: boolean | undefined;
  total: number | undefined;
  records: number;
  /** The groups whose members it lists. */
  groups: Set<string>;
}

function hasMore(reply: JsonObject): boolean | undefined {
  for (const key of MORE_FLAGS) if (reply.has(key)) return reply.text(key) === 'true' || reply.text(key) === '1';
  for (const key of LAST_FLAGS) if (reply.has(key)) return reply.text(key) === 'false';
  const cursor = CURSORS.find((key) => reply.at(key) !== undefined);
  return cursor === undefined ? undefined : !['', '0'].includes(reply.text(cursor) ?? '');
}

export function pageOf(reply: JsonObject): Page | undefined {
  const more = hasMore(reply);
  const total = TOTALS.map((key) => reply.get(key)).find((value) => typeof value === 'number');
  return more === undefined && total === undefined ? undefined : { more, total, records: 0, groups: new Set() };
}

export function countOnPage(page: Page | undefined, groupId: string): void {
  if (!page) return;
  page.records++;
  if (groupId) page.groups.add(groupId);
}

/** Adds up the pages of each list, which may be in several files, to find the lists that were not saved whole. */
export class Pages {
  private readonly lists = new Map<string, Page & { at: Origin; sawLast: boolean }>();

  add(page: Page, at: Origin): void {
    if (page.records === 0 && page.groups.size === 0 && page.more !== false) return;
    const key = page.groups.size === 1 ? `group ${[...page.groups][0]}` : `${page.groups.size > 0}`;
    const list = this.lists.get(key) ?? { ...page, records: 0, groups: new Set<string>(), at, sawLast: false };
    this.lists.set(key, list);
    list.records += page.records;
    list.total ??= page.total;
    list.more ||= page.more;
    list.sawLast ||= page.more === false;
    for (const group of page.groups) list.groups.add(group);
  }

  report(sink: SourceSink): void {
    for (const { total, records, more, sawLast, groups, at } of this.lists.values()) {
      const short = total !== undefined && records < total;
      if (!short && !(more && !sawLast && !(total && records >= total))) continue;
      const [only] = groups.size === 1 ? groups : [];
      const what = only === undefined ? 'a list' : `the members of group ${quote(only)}`;
      const message = short
        ? `Only ${records} of ${total} records of ${what} are here`
        : `The last page of ${what} is missing`;
      sink.finding({ code: 'partial-list', severity: 'warning', ...at, group_id: only, message });
      for (const group of groups) sink.group(group, {}, at, { list: 'incomplete', implied: true });
    }
  }
}
