import { count } from '../../lang/format.js';
import type { Catalogue } from '../../lang/words.js';
import type { GroupSizes } from '../../model/result.js';
import type { Shown } from '../wording.js';
import { clip, html, type Markup } from './markup.js';
import { bar, numberCell, numberHead, percent, type Section, table } from './parts.js';

// Heights are in pixels and widths in per cent, so the chart fits a phone without shrinking its text.
const ROW_HEIGHT = 26;
const BARS_START = 34;
const BARS_WIDTH = 52;
const LONGEST_ID = 40;

type Bucket = GroupSizes['buckets'][number];
type Words = Catalogue['report']['groupSizes'];

function rangeOf({ from, to }: Bucket): string {
  return from === to ? count(to) : `${count(from)}–${count(to)}`;
}

function bucketRow(bucket: Bucket, row: number, most: number, aboveCap: boolean): Markup {
  const width = bucket.groups > 0 ? Math.max((BARS_WIDTH * bucket.groups) / most, 0.5) : 0;
  return html`<g transform="translate(0 ${String(row * ROW_HEIGHT)})">
    <text x="${percent(BARS_START - 2, 100)}" y="17" text-anchor="end">${rangeOf(bucket)}</text>
    <rect class="${aboveCap ? 'skipped' : 'pending'}" x="${percent(BARS_START, 100)}" y="5" width="${percent(width, 100)}" height="16"/>
    <text class="${bucket.groups === 0 ? 'muted' : 'value'}" x="${percent(BARS_START + width, 100)}" dx="5" y="17">${bucket.groups}</text>
  </g>`;
}

function histogram({ cap, buckets }: GroupSizes, words: Words): Markup {
  const most = Math.max(...buckets.map(({ groups }) => groups));
  const capRow = buckets.filter(({ to }) => to <= cap).length;
  const rows = buckets.map((bucket, index) =>
    bucketRow(bucket, index < capRow ? index : index + 1, most, index >= capRow),
  );
  const spoken = buckets
    .filter(({ groups }) => groups > 0)
    .map((bucket) => ({ groups: bucket.groups, range: rangeOf(bucket) }));
  return html`<svg class="chart" width="100%" height="${String((buckets.length + 1) * ROW_HEIGHT)}" role="img"
    aria-label="${words.spoken({ buckets: spoken, cap })}">${rows}
    <g class="cap" transform="translate(0 ${String(capRow * ROW_HEIGHT)})"><line x2="100%" y1="3" y2="3"/>
      <text x="100%" y="19" text-anchor="end">${words.cap({ cap })}</text></g>
  </svg>`;
}

function largestTable({ largest }: GroupSizes, words: Words): Markup {
  const { heads } = words;
  const head = html`<th scope="col">${heads.group}</th>${numberHead(heads.members)}${numberHead(heads.cap)}<th scope="col" class="fill">${heads.filled}</th>`;
  const rows = largest.map(({ group_id, size, cap }) => {
    const filled =
      size > cap
        ? html`<strong class="over">${words.over({ members: size - cap })}</strong>`
        : bar([{ tone: 'pending', value: size }], cap);
    return html`<th scope="row" class="name"><bdi>${clip(group_id, LONGEST_ID)}</bdi></th>${numberCell(size)}${numberCell(cap)}<td>${filled}</td>`;
  });
  return table(words.largest, head, rows);
}

export function groupSizesSection({ groupSizes }: Shown, { report }: Catalogue): Section | undefined {
  if (!groupSizes || groupSizes.largest.length === 0) return undefined;
  const words = report.groupSizes;
  return {
    id: 'group-sizes',
    title: words.title,
    body: html`<div class="pair">
      <figure><figcaption>${words.chart}</figcaption>${histogram(groupSizes, words)}</figure>
      <figure><figcaption>${words.largest}</figcaption>${largestTable(groupSizes, words)}</figure>
    </div>`,
  };
}
