import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import type { Origin, SourceSink } from '../../../model/source.js';
import type { JsonObject } from '../../containers/json/tree.js';
import {
  type MissingPages,
  missingPagesOf,
  type PageFacts,
  pageFacts,
  pageFactsOfGroup,
} from '../../infer/names/paging.js';
import { reportIncomplete } from '../../tally/incomplete.js';
import { valuesBeside } from './paging-values.js';

/** One saved API reply, which may say whether more records exist, or how many. */
export interface ReplyPage {
  /** Unknown until the reply has been parsed to its end. */
  facts: PageFacts | undefined;
  records: number;
  /** The groups whose members it lists. */
  groups: Set<string>;
  outer: ReplyPage | undefined;
}

export function countOnPage(first: ReplyPage | undefined, groupId: string): void {
  for (let page = first; page; page = page.outer) {
    page.records++;
    if (groupId) page.groups.add(groupId);
  }
}

function describe(shortfall: MissingPages, group: string | undefined): Message {
  return typeof shortfall === 'object'
    ? say('json.page.short', { ...shortfall, group })
    : say('json.page.missing', { which: shortfall, group });
}

/** Counts members outside any reply, as in JSON Lines. A separate line before or after them may describe the paging. */
export class UnwrappedRecords {
  private readonly described: { facts: PageFacts; records: number; line: number }[] = [];
  private readonly groups = new Set<string>();
  private lastGroup = '';
  private records = 0;

  count(groupId: string): void {
    this.records++;
    if (groupId !== this.lastGroup && groupId !== '') this.groups.add(groupId);
    this.lastGroup = groupId;
  }

  /** Records the paging in an object that is not a record. Returns false if it has none. */
  describe(object: JsonObject): boolean {
    const facts = pageFacts(valuesBeside(object));
    if (!facts) return false;
    this.described.push({ facts, records: this.records, line: object.line });
    this.records = 0;
    return true;
  }

  close(pages: Pages, file: string): void {
    const { described, groups } = this;
    const comesFirst = described[0]?.records === 0;
    for (const [at, { facts, records: before, line }] of described.entries()) {
      const after = described[at + 1]?.records ?? this.records;
      const records = comesFirst ? after : before + (described[at + 1] ? 0 : after);
      if (groups.size > 0) pages.close({ facts, records, groups, outer: undefined }, { file, line });
    }
  }
}

/** Adds up the pages of each list, which may be in several files, to find the incomplete lists. */
export class Pages {
  private readonly unfinished = new WeakMap<JsonObject, ReplyPage>();
  private readonly lists = new Map<
    string,
    { pages: (PageFacts & { records: number })[]; groups: Set<string>; at: Origin }
  >();

  /** The page for a reply that has paging, or that is unfinished and may still have it. */
  open(reply: JsonObject, outer: ReplyPage | undefined, isGroup = false): ReplyPage | undefined {
    const facts = reply.open ? undefined : (isGroup ? pageFactsOfGroup : pageFacts)(valuesBeside(reply));
    const begun = this.unfinished.get(reply);
    if (begun) return Object.assign(begun, { facts });
    if (!facts && !reply.open) return undefined;
    const page: ReplyPage = { facts, records: 0, groups: new Set(), outer };
    if (reply.open) this.unfinished.set(reply, page);
    return page;
  }

  close({ facts, records, groups }: ReplyPage, at: Origin): void {
    if (!facts) return;
    const key = groups.size === 1 ? `group ${[...groups][0]}` : `${groups.size > 0}`;
    const list = this.lists.get(key) ?? { pages: [], groups: new Set<string>(), at };
    this.lists.set(key, list);
    list.pages.push({ ...facts, records });
    for (const group of groups) list.groups.add(group);
  }

  report(sink: SourceSink): void {
    for (const { pages, groups, at } of this.lists.values()) {
      const shortfall = groups.size > 0 || pages.some(({ records }) => records > 0) ? missingPagesOf(pages) : undefined;
      if (!shortfall) continue;
      const [only] = groups.size === 1 ? groups : [];
      reportIncomplete(sink, groups, at, describe(shortfall, only), only);
    }
  }
}
