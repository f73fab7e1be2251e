import { createHash } from 'node:crypto';
import type { Language } from '../../lang/language.js';
import { CATALOGUES, type Catalogue, inWords } from '../../lang/words.js';
import type { Finding } from '../../model/findings.js';
import type { Worded } from '../../model/message.js';
import type { Result } from '../../model/result.js';
import type { Shown } from '../wording.js';
import { changesSection } from './changes.js';
import { readBackSection, recordsSection, requestsSection } from './counts.js';
import { filesSection, historySection, lostSection, noticesSection, notificationsSection } from './effects.js';
import { FILTER_SCRIPT } from './filter-script.js';
import { findingsSection } from './findings.js';
import { groupSizesSection } from './group-sizes.js';
import { inputsSection } from './inputs.js';
import { html, Markup } from './markup.js';
import type { Section } from './parts.js';
import { type KindSample, sampleFindings } from './sample.js';
import { STYLES } from './styles.js';
import { keyFigures, pageTitle, verdict } from './verdict.js';

const FEWEST_SECTIONS_TO_LIST = 4;

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** If escaping ever fails, the browser still runs and loads only the page's own script and style. */
function securityPolicy(): Markup {
  return new Markup(
    `default-src 'none'; script-src ${hashOf(FILTER_SCRIPT)}; style-src ${hashOf(STYLES)}; base-uri 'none'; form-action 'none'`,
  );
}

function sectionsOf(result: Shown, samples: Worded<KindSample>[], words: Catalogue): Section[] {
  return [
    recordsSection(result, words),
    historySection(result, words),
    readBackSection(result, words),
    changesSection(result, words),
    findingsSection(result, samples, words),
    lostSection(result, words),
    notificationsSection(result, words),
    noticesSection(result, words),
    groupSizesSection(result, words),
    requestsSection(result, words),
    inputsSection(result, words),
    filesSection(result, words),
  ].filter((section) => section !== undefined);
}

/** The whole of report.html. Its size is bounded, however many findings there are. */
export function renderHtml(unworded: Result, findings: Iterable<Finding>, language: Language): string {
  const words = CATALOGUES[language];
  const result = inWords(unworded, language);
  const sections = sectionsOf(result, inWords(sampleFindings(unworded.findings.kinds, findings), language), words);
  const links = sections.map(({ id, title }) => html`<a href="#${id}">${title}</a> `);
  return html`<!doctype html>
    <html lang="${words.report.languageTag}">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${pageTitle(result, words)}</title>
      <style>${new Markup(STYLES)}</style>
    </head>
    <body>
      ${verdict(result, words)}
      <main>
        ${keyFigures(result, words)}
        ${sections.length >= FEWEST_SECTIONS_TO_LIST && html`<nav aria-label="${words.report.sections}">${links}</nav>`}
        ${sections.map(({ id, title, body }) => html`<section id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>${body}</section>`)}
      </main>
      <script type="module">${new Markup(FILTER_SCRIPT)}</script>
    </body>
    </html>
  `.source;
}
