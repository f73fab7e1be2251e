// The sections that count: records, what was read back, and requests.

import type { Result } from '../../model/result.js';
import { plural } from '../../model/values.js';
import {
  atSmallestBatch,
  duration,
  isPlanOnly,
  KINDS,
  listed,
  outcomeColumns,
  sumOf,
  totalLabel,
  unprovenNote,
} from '../wording.js';
import { html } from './markup.js';
import { bar, capitalised, fileLink, numberCell, numberHead, type Section, table } from './parts.js';

/** Each row is written as a sum, so that a reader can check that nothing has vanished. */
export function recordsSection(result: Result): Section | undefined {
  const { source, outcomes } = result;
  const kinds = KINDS.filter((kind) => source[kind] > 0);
  if (kinds.length === 0) return undefined;
  const columns = outcomeColumns(result);
  const head = html`<td></td>${numberHead(`In the ${totalLabel(result)}`)}${columns.map(
    ([key, label]) => html`<td></td>${numberHead(html`<span class="swatch ${key}"></span>${capitalised(label)}`)}`,
  )}<td class="wide"></td>`;
  const rows = kinds.map((kind) => {
    const terms = columns.map(
      ([key], index) => html`<td class="operator">${index === 0 ? '=' : '+'}</td>${numberCell(outcomes[kind][key])}`,
    );
    const segments = columns.map(([key]) => ({ tone: key, value: outcomes[kind][key] }));
    return html`<th scope="row">${capitalised(kind)}</th>${numberCell(source[kind])}${terms}<td class="wide">${bar(segments, source[kind])}</td>`;
  });
  const rejected = sumOf(outcomes, 'skipped') + sumOf(outcomes, 'failed');
  return {
    id: 'records',
    title: 'Records',
    body: html`${table('Records by outcome', head, rows)}
      <p class="muted">A member is one person in one group, owners included. ${unprovenNote(result)}
      ${rejected > 0 && html`${fileLink('rejected.csv')} gives the reason for each record that did not pass.`}</p>`,
  };
}

const DIFFERENCES = [
  ['missing', 'Missing', 'In the checkpoint, but not on the target'],
  ['different', 'Different', 'On the target with another value'],
  ['extra', 'Extra', 'On the target, but not in the checkpoint'],
  ['unread', 'Unread', 'Groups or accounts whose read failed'],
] as const;

export function readBackSection({ verification, removed }: Result): Section | undefined {
  if (!verification) return undefined;
  const { checked, notShown } = verification;
  const compared = KINDS.some((kind) => checked[kind] > 0);
  const differs = DIFFERENCES.some(([key]) => verification[key] > 0);
  const removes = removed.groups + removed.members > 0;
  if (!compared && !differs && !removes) return undefined;
  const differences = table(
    'Differences',
    html`<th scope="col">Found</th>${numberHead('Count')}<th scope="col">Meaning</th>`,
    DIFFERENCES.map(
      ([key, label, meaning]) => html`<th scope="row">${label}</th>${numberCell(verification[key])}<td>${meaning}</td>`,
    ),
  );
  return {
    id: 'read-back',
    title: 'Read back',
    body: [
      compared &&
        html`<p>Read back from the target: ${listed(checked)}. ${!differs && 'Nothing is missing, different or extra.'}</p>`,
      differs && differences,
      removes && html`<p>Seen to be gone: ${listed(removed)}.</p>`,
      notShown.length > 0 &&
        html`<p class="muted">Written, but not checked, as the vendor does not show them: <code>${notShown.join(', ')}</code>.</p>`,
    ],
  };
}

export function requestsSection(result: Result): Section | undefined {
  const { requests, estimate, seconds } = result;
  const columns = (['planned', 'sent'] as const).filter((key) => requests[key] > 0);
  const measure = columns.at(-1);
  if (!measure) return undefined;
  const calls = Object.entries(requests.byCall)
    .filter(([, call]) => call.planned + call.sent > 0)
    .sort(([, a], [, b]) => b[measure] - a[measure]);
  const most = calls[0]?.[1][measure] ?? 0;
  const head = html`<th scope="col">Call</th>${columns.map((key) => numberHead(key === 'sent' ? 'Sent' : 'Planned'))}<td class="wide"></td>`;
  const rows = calls.map(
    ([name, call]) =>
      html`<th scope="row"><code>${name}</code></th>${columns.map((key) => numberCell(call[key]))}
        <td class="wide">${bar([{ tone: 'already', value: call[measure] }], most)}</td>`,
  );
  rows.push(html`<th scope="row">In all</th>${columns.map((key) => numberCell(requests[key]))}<td class="wide"></td>`);
  const retries = requests.retried > 0 && html`, ${requests.retried} of them as a retry`;
  return {
    id: 'requests',
    title: 'Requests and time',
    body: [
      isPlanOnly(result) &&
        estimate !== undefined &&
        requests.planned > 0 &&
        html`<p>${plural(requests.planned, 'request')} would take about <strong>${duration(estimate.seconds)}</strong> at up to ${estimate.rate} a second.</p>`,
      isPlanOnly(result) &&
        estimate?.smallestBatch !== undefined &&
        html`<p>${atSmallestBatch(estimate.smallestBatch)}.</p>`,
      requests.sent > 0 &&
        html`<p>${plural(requests.sent, 'request')} sent in <strong>${duration(seconds)}</strong>${retries}.</p>`,
      estimate?.days !== undefined &&
        html`<p>The daily quota of new groups spreads the work over <strong>${plural(estimate.days, 'day')}</strong>. Run the same command each day.</p>`,
      html`<div class="totalled">${table('Requests by call', head, rows)}</div>`,
    ],
  };
}
