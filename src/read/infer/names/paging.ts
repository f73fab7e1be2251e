// Reads the paging fields of saved API replies. A list is complete only if none of them says otherwise.

import { memoize } from '../../values/memoize.js';
import { foldName, readBoolean } from '../../values/words.js';
import { countsMembers } from './column-meaning.js';

/** The paging information of one reply. */
export interface PageFacts {
  more?: boolean;
  /** It is not the first page. */
  later?: boolean;
  total?: number;
  /** The length of this page, or of the whole list. */
  count?: number;
  size?: number;
  number?: number;
  pages?: number;
}

type Fact = 'more' | 'last' | 'cursor' | 'earlier' | 'offset' | 'total' | 'count' | 'size' | 'number' | 'pages';

/** Words for the items of any list, or for counting them. `total_messages` counts something else. */
const COUNTED =
  '(?:count|cnt|num|number|size|(?:result|item|record|element|row|hit|object|doc|resource)s?|entries|matches|found|available|estimated)';

/** Tested on folded keys. The first match wins. */
const FACTS: readonly (readonly [Fact, RegExp])[] = [
  [
    'more',
    /^(?:has|have|is)?more(?:data|results|items|pages?|members|users)?$|^hasnext|truncated$|^(?:is)?(?:partial|incomplete|limited)|^还有更多$|^(?:remaining|remain)(?:count|items|records|results|members)?$|^(?:items|records|results)remaining$/,
  ],
  ['last', /^(?:is)?(?:last(?:page)?|finished|end|complete|completed|done)$|^nomore$/],
  ['pages', /^(?:(?:total|num)pages?|pages|pagecount|pagetotal|totalpage(?:count|num)|总页数)$/],
  ['earlier', /^(?:has)?prev(?:ious)?(?:page|cursor|link|url|token|pagetoken)*$/],
  [
    'cursor',
    /^(?:odata)?next(?:page|token|link|url|uri|key|id|seq|offset|marker|batch|start|index|num|number|no|href)*$|cursor$|(?:page|paging|pagination|continuation|continue|scroll|resume|resumption|skip)token$|^(?:continuation|continue|marker|bookmark|(?:search)?after|scrollid|lastevaluatedkey|下一页)$/,
  ],
  ['offset', /^(?:offset|skip|start|startindex|startat)$/],
  ['number', /^(?:(?:current|cur)?page(?:num|no|number|index)?|current|页码)$/],
  ['size', /^(?:pagesize|perpage|limit|maxresults|每页条数)$/],
  [
    'total',
    new RegExp(
      `^(?:${COUNTED}{0,2}total${COUNTED}{0,2}|odatacount|recordcount|foundrows|fullcount|numfound|总数|总条数|总记录数)$`,
    ),
  ],
  ['count', /^(?:count|num)$/],
];

const factOf = memoize((key: string): Fact | undefined => {
  const name = foldName(key).replace(/^(?:members?|users?|participants?)(?=has|next|cursor|truncated)/, '');
  return FACTS.find(([, pattern]) => pattern.test(name))?.[0] ?? (countsMembers(key) ? 'total' : undefined);
});

/** Whether the column is a total such as `total_count`, which a paged query repeats on every row. */
export function isTotalOfList(column: string): boolean {
  return factOf(column) === 'total';
}

/** Reads the scalar values next to a list, with null as ''. Undefined if none is about paging. */
export function pageFacts(entries: Iterable<readonly [key: string, text: string]>): PageFacts | undefined {
  const facts: PageFacts = {};
  let hasCursor: boolean | undefined;
  let bareSize: number | undefined;
  for (const [key, text] of entries) {
    if (key === 'size' && /^\d{1,9}$/.test(text)) bareSize = Number(text);
    const fact = factOf(key);
    const isSet = !/^(?:|0|-1|false)$/.test(text);
    if (!fact) continue;
    if (fact === 'more') facts.more = isSet;
    else if (fact === 'cursor') hasCursor ||= isSet;
    else if (fact === 'earlier') facts.later ||= isSet;
    else if (fact === 'last' && !/^\d+$/.test(text) && readBoolean(text) !== undefined) facts.more = !readBoolean(text);
    else if (!/^\d{1,9}$/.test(text)) continue;
    else if (fact === 'offset') facts.later ||= Number(text) > (/index/i.test(key) ? 1 : 0);
    else if (fact !== 'last') facts[fact] = Number(text);
    else if (/page/i.test(key)) facts.pages = Number(text);
    else if (Number(text) <= 1) facts.more = text === '0';
  }
  // With other paging fields, `size` is the page size. Alone, it is the length of the list.
  if (bareSize !== undefined)
    facts[Object.keys(facts).length > 0 || hasCursor !== undefined ? 'size' : 'count'] ??= bareSize;
  // The last page may still have a cursor, so a flag takes priority.
  if (hasCursor !== undefined) facts.more ??= hasCursor;
  return Object.keys(facts).length > 0 ? facts : undefined;
}

/** Like `pageFacts`, but a group's own counts, such as `member_count` and `size`, are not paging fields. */
export function pageFactsOfGroup(entries: readonly (readonly [key: string, text: string])[]): PageFacts | undefined {
  const { more, later, pages, number, total } = pageFacts(entries.filter(([key]) => !countsMembers(key))) ?? {};
  const isPaged = more !== undefined || later || pages !== undefined || (number !== undefined && total !== undefined);
  if (isPaged) return { more, later, pages, number, total };
  const hasOwnTotal = entries.some(([key]) => /^total(?:_?count)?$/i.test(key));
  return total === undefined || hasOwnTotal ? undefined : { total };
}

export type MissingPages = { total: number; records: number } | 'first' | 'last' | 'some';

/** Which pages or records of a list are missing, if any. */
export function missingPagesOf(pages: readonly (PageFacts & { records: number })[]): MissingPages | undefined {
  const records = pages.reduce((sum, page) => sum + page.records, 0);
  const most = (of: (page: (typeof pages)[number]) => number | undefined): number =>
    pages.reduce((highest, page) => Math.max(highest, of(page) ?? 0), 0);
  const total = most((page) => page.total ?? ((page.count ?? 0) > page.records ? page.count : 0));
  if (records < total) return { total, records };
  // Some systems give the page length as the total, so a single page must also pass the checks below.
  if (total > 0 && pages.length > 1) return undefined;
  if (pages.every(({ later, number = 0 }) => later || number > 1))
    return total > 0 && !pages[0]?.number ? undefined : 'first';
  const numbers = new Set(pages.flatMap(({ number }) => number ?? []));
  if (numbers.size > 0 && numbers.size < most(({ number }) => number)) return 'some';
  if (pages.length < most((page) => page.pages)) return 'last';
  if (total > 0 || pages.some(({ more, pages: stated }) => more === false || stated !== undefined)) return undefined;
  const isFull = pages.every(({ size, records }) => size === records);
  return isFull || pages.some(({ more }) => more) ? 'last' : undefined;
}
