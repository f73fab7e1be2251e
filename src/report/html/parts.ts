import type { Catalogue } from '../../lang/words.js';
import type { ByKind } from '../../model/result.js';
import { type Content, clip, html, type Markup } from './markup.js';

const MOST_ITEMS = 50;
const THINNEST_SHARE = 0.008;
/** Matches a flag, and its argument if that cannot be mistaken for the next word of the sentence. */
const FLAG = /((?<![\w-])(?:--fix (?:text|times|owners|ids|all)\b|--[a-z]+(?:-[a-z]+)*(?: (?:[A-Z]+|\d+)(?![\w/]))?))/;
const MARK = /(\*\*.+?\*\*|`.+?`|\b[a-z]+\.(?:csv|json)\b)/;

export interface Section {
  id: string;
  title: string;
  body: Content;
}

/** Formats flags as code, which also prevents line breaks at their hyphens. */
export function withFlags(text: string): Content {
  return clip(text)
    .split(FLAG)
    .map((piece, index) => (index % 2 === 1 ? html`<code class="flag">${piece}</code>` : piece));
}

export function fileLink(name: string): Markup {
  return html`<a href="${name}">${name}</a>`;
}

/** Formats the bold, code and file names in the page's own sentences. Not for user data, which may have such marks. */
export function marked(text: string): Content {
  return text.split(MARK).map((piece, index) => {
    if (index % 2 === 0) return withFlags(piece);
    if (piece.startsWith('**')) return html`<strong>${piece.slice(2, -2)}</strong>`;
    return piece.startsWith('`') ? html`<code>${piece.slice(1, -1)}</code>` : fileLink(piece);
  });
}

/** Joins the page's own sentences, without those that are `false`. */
export function prose(sentences: (string | false)[], { common }: Catalogue): Content {
  return marked(common.sentences({ parts: sentences.filter((sentence) => sentence !== false) }));
}

/** An SVG length. */
export function percent(part: number, whole: number): string {
  return `${whole > 0 ? ((100 * part) / whole).toFixed(2) : 0}%`;
}

/** A bar for a table cell. It repeats a figure of its row, so screen readers skip it. */
export function bar(segments: { tone: string; value: number }[], whole: number): Markup {
  // One failure in a million must still show.
  const widths = segments.map(({ value }) => (value > 0 ? Math.max(value, whole * THINNEST_SHARE) : 0));
  const total = widths.reduce((sum, width) => sum + width, 0);
  const span = Math.max(whole, total);
  let end = 0;
  const rectangles = segments.map(({ tone }, index) => {
    const width = widths[index] ?? 0;
    end += width;
    return (
      width > 0 &&
      html`<rect class="${tone}" x="${percent(end - width, span)}" width="${percent(width, span)}" height="100%"/>`
    );
  });
  return html`<svg class="bar" aria-hidden="true"><rect class="track" width="100%" height="100%"/>${rectangles}</svg>`;
}

/** A table that scrolls by itself where the screen is too narrow for it. */
export function table(label: string, head: Content, rows: Content[]): Markup {
  return html`<div class="scroll" role="group" aria-label="${label}" tabindex="0"><table>
    <thead><tr>${head}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${row}</tr>`)}</tbody>
  </table></div>`;
}

export function kindHead(kind: keyof ByKind<unknown>, { report, summary }: Catalogue): Markup {
  return html`<th scope="row">${report.capitalised({ text: summary.kinds[kind] })}</th>`;
}

export function numberHead(label: Content): Markup {
  return html`<th scope="col" class="number">${label}</th>`;
}

export function numberCell(value: number): Markup {
  return html`<td class="number${value === 0 && ' muted'}">${value}</td>`;
}

/** Shows the start of a list that may be very long. report.json has the full list. */
export function bounded<T>(
  items: readonly T[],
  { report }: Catalogue,
  show: (shown: readonly T[]) => Content,
): Content {
  const rest = items.length - MOST_ITEMS;
  return [
    show(items.slice(0, MOST_ITEMS)),
    rest > 0 && html`<p class="muted">${marked(report.moreInJson({ rest }))}</p>`,
  ];
}

/** A list with all but its first items folded away. */
export function foldedList(className: string, items: Markup[], unfolded: number, { report }: Catalogue): Markup {
  const rest = items.slice(unfolded);
  return html`<ul class="${className}">${items.slice(0, unfolded)}</ul>${
    rest.length > 0 &&
    html`<details><summary>${report.folded({ rest: rest.length })}</summary><ul class="${className}">${rest}</ul></details>`
  }`;
}
