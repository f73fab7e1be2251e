import { createHash } from 'node:crypto';
import type { Finding } from '../../model/findings.js';
import type { Result } from '../../model/result.js';
import { changesSection } from './changes.js';
import { readBackSection, recordsSection, requestsSection } from './counts.js';
import { filesSection, lostSection, noticesSection, notificationsSection } from './effects.js';
import { FILTER_SCRIPT } from './filter-script.js';
import { findingsSection } from './findings.js';
import { groupSizesSection } from './group-sizes.js';
import { inputsSection } from './inputs.js';
import { html, Markup } from './markup.js';
import type { Section } from './parts.js';
import { STYLES } from './styles.js';
import { keyFigures, pageTitle, verdict } from './verdict.js';

const FEWEST_SECTIONS_TO_LIST = 4;

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** Should escaping ever fail, the browser still runs and loads nothing but the page's own script and style. */
function securityPolicy(): Markup {
  return new Markup(
    `default-src 'none'; script-src ${hashOf(FILTER_SCRIPT)}; style-src ${hashOf(STYLES)}; base-uri 'none'; form-action 'none'`,
  );
}

function sectionsOf(result: Result, findings: Iterable<Finding>): Section[] {
  return [
    recordsSection(result),
    readBackSection(result),
    changesSection(result),
    findingsSection(result, findings),
    lostSection(result),
    notificationsSection(result),
    noticesSection(result),
    groupSizesSection(result),
    requestsSection(result),
    inputsSection(result),
    filesSection(result),
  ].filter((section) => section !== undefined);
}

/** The whole of report.html. Its size is bounded, however many findings there are. */
export function renderHtml(result: Result, findings: Iterable<Finding>): string {
  const sections = sectionsOf(result, findings);
  const links = sections.map(({ id, title }) => html`<a href="#${id}">${title}</a> `);
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${pageTitle(result)}</title>
      <style>${new Markup(STYLES)}</style>
    </head>
    <body>
      ${verdict(result)}
      <main>
        ${keyFigures(result)}
        ${sections.length >= FEWEST_SECTIONS_TO_LIST && html`<nav aria-label="Sections">${links}</nav>`}
        ${sections.map(({ id, title, body }) => html`<section id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>${body}</section>`)}
      </main>
      <script type="module">${new Markup(FILTER_SCRIPT)}</script>
    </body>
    </html>
  `.source;
}
