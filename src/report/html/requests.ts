import type { Result } from '../../model/result.js';
import { plural } from '../../model/values.js';
import { atSmallestBatch, duration, isPlanOnly } from '../wording.js';
import { html } from './markup.js';
import { bar, numberCell, numberHead, type Section, table } from './parts.js';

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
