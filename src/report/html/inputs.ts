import type { Catalogue } from '../../lang/words.js';
import type { Shown } from '../wording.js';
import { type Content, clip, html, type Markup } from './markup.js';
import { bounded, type Section } from './parts.js';

const LONGEST_COLUMN = 60;

type Input = Shown['inputs'][number];

function columnName(name: string, { summary }: Catalogue): Markup {
  return html`<bdi>${clip(summary.column({ name }), LONGEST_COLUMN)}</bdi>`;
}

function readAs({ column, field, note }: Input['columns'][number], catalogue: Catalogue): Markup {
  const { report, summary } = catalogue;
  return html`${column !== field && html`${columnName(column, catalogue)} → `}<code>${summary.column({ name: field })}</code>${note !== undefined && html`<span class="muted">${report.inputs.note({ note })}</span>`}`;
}

function chips<T>(term: string, items: T[], words: Catalogue, show: (item: T) => Markup): Content {
  const list = (shown: readonly T[]): Markup =>
    html`<ul class="chips">${shown.map((item) => html`<li>${show(item)}</li>`)}</ul>`;
  return items.length > 0 && html`<dt>${term}</dt><dd>${bounded(items, words, list)}</dd>`;
}

function inputArticle(input: Input, catalogue: Catalogue): Markup {
  const { file, encoding, columns, ignored, values = [], timezone } = input;
  const words = catalogue.report.inputs;
  const { terms } = words;
  return html`<article class="input"><h3><bdi>${file}</bdi></h3><dl>
    <dt>${terms.format}</dt><dd>${words.format(input)}</dd>
    ${encoding !== undefined && html`<dt>${terms.encoding}</dt><dd>${encoding}</dd>`}
    ${timezone !== undefined && html`<dt>${terms.timezone}</dt><dd>${words.timezone({ timezone })}</dd>`}
    ${chips(terms.read, columns, catalogue, (column) => readAs(column, catalogue))}
    ${chips(terms.ignored, ignored, catalogue, (name) => columnName(name, catalogue))}
    ${chips(terms.values, values, catalogue, (counted) => html`${columnName(counted.column, catalogue)}${words.colon}<bdi>${words.values(counted)}</bdi>`)}
  </dl></article>`;
}

export function inputsSection({ inputs }: Shown, words: Catalogue): Section | undefined {
  if (inputs.length === 0) return undefined;
  return {
    id: 'inputs',
    title: words.report.inputs.title,
    body: bounded(inputs, words, (shown) => shown.map((input) => inputArticle(input, words))),
  };
}
