import type { Result } from '../../model/result.js';
import { KINDS, outcomeColumns, sumOf, totalLabel, unprovenNote } from '../wording.js';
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
