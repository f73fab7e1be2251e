import type { Result } from '../../model/result.js';
import type { InputSummary } from '../../model/source.js';
import { plural, showCounts } from '../../model/values.js';
import { type Content, clip, html, type Markup } from './markup.js';
import { bounded, type Section } from './parts.js';

const LONGEST_COLUMN = 60;

function columnName(column: string): Markup {
  return html`<bdi>${clip(column, LONGEST_COLUMN)}</bdi>`;
}

function readAs({ column, field, note }: InputSummary['columns'][number]): Markup {
  return html`${column !== field && html`${columnName(column)} → `}<code>${field}</code>${note !== undefined && html` <span class="muted">(${note})</span>`}`;
}

function chips<T>(term: string, items: T[], show: (item: T) => Markup): Content {
  const list = bounded(
    items,
    (shown) => html`<ul class="chips">${shown.map((item) => html`<li>${show(item)}</li>`)}</ul>`,
  );
  return items.length > 0 && html`<dt>${term}</dt><dd>${list}</dd>`;
}

function inputArticle({
  file,
  format,
  encoding,
  records,
  columns,
  ignored,
  values = [],
  timezone,
}: InputSummary): Markup {
  return html`<article class="input"><h3><bdi>${file}</bdi></h3><dl>
    <dt>Format</dt><dd>${format}; ${plural(records, 'record')}</dd>
    ${encoding !== undefined && html`<dt>Encoding</dt><dd>${encoding}</dd>`}
    ${timezone !== undefined && html`<dt>Time zone</dt><dd>Times without a zone are read as ${timezone}</dd>`}
    ${chips('Read', columns, readAs)}
    ${chips('Ignored', ignored, columnName)}
    ${chips('Values', values, (counted) => html`${columnName(counted.column)}: <bdi>${showCounts(counted.values)}</bdi>`)}
  </dl></article>`;
}

export function inputsSection({ inputs }: Result): Section | undefined {
  if (inputs.length === 0) return undefined;
  return { id: 'inputs', title: 'How the input was read', body: bounded(inputs, (shown) => shown.map(inputArticle)) };
}
