// The sections that count: records, what was read back, and requests.

import type { Catalogue } from '../../lang/words.js';
import { eachKind } from '../../model/result.js';
import { hasAny, hasRejections, hasUnproven, isPlanOnly, outcomeColumns, type Shown, totalLabel } from '../wording.js';
import { html } from './markup.js';
import { bar, kindHead, marked, numberCell, numberHead, prose, type Section, table } from './parts.js';

const DIFFERENCES = ['missing', 'different', 'extra', 'unread'] as const;

/** Each row is written as a sum, so that a reader can check that nothing has vanished. */
export function recordsSection(result: Shown, words: Catalogue): Section | undefined {
  const { source, outcomes } = result;
  const { records, capitalised } = words.report;
  const kinds = eachKind(outcomes).filter(([kind]) => source[kind]);
  if (kinds.length === 0) return undefined;
  const columns = outcomeColumns(result, words);
  const head = html`<td></td>${numberHead(records.totals[totalLabel(result)])}${columns.map(
    ([key, text]) => html`<td></td>${numberHead(html`<span class="swatch ${key}"></span>${capitalised({ text })}`)}`,
  )}<td class="wide"></td>`;
  const rows = kinds.map(([kind, counts]) => {
    const total = source[kind] ?? 0;
    const terms = columns.map(
      ([key], index) => html`<td class="operator">${index === 0 ? '=' : '+'}</td>${numberCell(counts[key])}`,
    );
    const segments = columns.map(([key]) => ({ tone: key, value: counts[key] }));
    return html`${kindHead(kind, words)}${numberCell(total)}${terms}<td class="wide">${bar(segments, total)}</td>`;
  });
  const notes = [
    records.member,
    source.friends !== undefined && records.friend,
    hasUnproven(result) && words.summary.unproven,
    hasRejections(outcomes) && records.rejected,
  ];
  return {
    id: 'records',
    title: records.title,
    body: html`${table(records.table, head, rows)}
      <p class="muted">${prose(notes, words)}</p>`,
  };
}

export function readBackSection({ verification, removed }: Shown, words: Catalogue): Section | undefined {
  if (!verification) return undefined;
  const { readBack } = words.report;
  const { checked, notShown } = verification;
  const compared = hasAny(checked);
  const differs = DIFFERENCES.some((key) => verification[key] > 0);
  const removes = hasAny({ users: 0, ...removed });
  if (!compared && !differs && !removes) return undefined;
  const { name, total, text } = readBack.heads;
  const differences = table(
    readBack.table,
    html`<th scope="col">${name}</th>${numberHead(total)}<th scope="col">${text}</th>`,
    DIFFERENCES.map(
      (key) =>
        html`<th scope="row">${readBack[key].name}</th>${numberCell(verification[key])}<td>${readBack[key].meaning}</td>`,
    ),
  );
  return {
    id: 'read-back',
    title: readBack.title,
    body: [
      compared && html`<p>${prose([readBack.checked(checked), !differs && readBack.agrees], words)}</p>`,
      differs && differences,
      removes && html`<p>${readBack.gone(removed)}</p>`,
      notShown.length > 0 && html`<p class="muted">${marked(readBack.notShown({ fields: notShown }))}</p>`,
    ],
  };
}

export function requestsSection(result: Shown, { report, summary }: Catalogue): Section | undefined {
  const { requests, estimate, seconds } = result;
  const words = report.requests;
  const columns = (['planned', 'sent'] as const).filter((key) => requests[key] > 0);
  const measure = columns.at(-1);
  if (!measure) return undefined;
  const calls = Object.entries(requests.byCall)
    .filter(([, call]) => call.planned + call.sent > 0)
    .sort(([, a], [, b]) => b[measure] - a[measure]);
  const most = calls[0]?.[1][measure] ?? 0;
  const head = html`<th scope="col">${words.heads.call}</th>${columns.map((key) => numberHead(words.heads[key]))}<td class="wide"></td>`;
  const rows = calls.map(
    ([name, call]) =>
      html`<th scope="row"><code>${name}</code></th>${columns.map((key) => numberCell(call[key]))}
        <td class="wide">${bar([{ tone: 'already', value: call[measure] }], most)}</td>`,
  );
  rows.push(
    html`<th scope="row">${words.inAll}</th>${columns.map((key) => numberCell(requests[key]))}<td class="wide"></td>`,
  );
  const forecast = isPlanOnly(result) ? estimate : undefined;
  const paragraphs = [
    forecast && requests.planned > 0 && words.estimate({ planned: requests.planned, ...forecast }),
    forecast?.smallestBatch && summary.sentence({ text: summary.atSmallestBatch(forecast.smallestBatch) }),
    requests.sent > 0 && words.sent({ ...requests, seconds }),
    estimate?.days !== undefined && words.days({ days: estimate.days }),
  ];
  return {
    id: 'requests',
    title: words.title,
    body: [
      paragraphs.map((text) => text && html`<p>${marked(text)}</p>`),
      html`<div class="totalled">${table(words.table, head, rows)}</div>`,
    ],
  };
}
