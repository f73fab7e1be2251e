import type { Finding } from '../../model/findings.js';
import type { Result } from '../../model/result.js';
import { plural } from '../../model/values.js';
import { placeOf } from '../wording.js';
import { type Content, clip, html, type Markup } from './markup.js';
import { fileLink, foldedList, type Section, withFlags } from './parts.js';
import { type KindSample, sampleFindings } from './sample.js';

const UNFOLDED = 3;
const LONGEST_MESSAGE = 400;
const LONGEST_NAME = 80;
const LONGEST_PATH = 36;
const SEVERITY_LABELS = { error: 'Error', warning: 'Warning', fixed: 'Repaired' } as const;

/** The folders of a long path are left out; the section on the input gives it whole. */
function shortPlace({ file = '', line }: Finding): string {
  const name = file.length > LONGEST_PATH ? file.replace(/^.*(?=[\\/])/s, '…') : file;
  return placeOf({ file: clip(name, LONGEST_NAME), line });
}

function findingItem(finding: Finding, kindRemedy: string): Markup {
  const { message, remedy = kindRemedy, severity } = finding;
  // The filter searches what is shown, so ids that the message leaves out are added.
  const ids = Object.entries({ group: finding.group_id, user: finding.user_id }).map(
    ([noun, id = '']) =>
      id !== '' &&
      !message.includes(`"${id}"`) &&
      html` <span class="id">${noun} <bdi>${clip(id, LONGEST_NAME)}</bdi></span>`,
  );
  const place = shortPlace(finding);
  const ownRemedy =
    severity !== 'fixed' && remedy !== kindRemedy && html` <span class="own">${withFlags(remedy)}</span>`;
  return html`<li><span>${clip(message, LONGEST_MESSAGE)}${ids}${ownRemedy}</span> ${place !== '' && html`<bdi class="place">${place}</bdi>`}</li>`;
}

function kindArticle({ kind, findings }: KindSample): Markup {
  const { severity, code, title, count } = kind;
  const [shared, ...others] = new Set(findings.map((finding) => finding.remedy ?? kind.remedy));
  const remedy = shared !== undefined && others.length === 0 ? shared : kind.remedy;
  const items = findings.map((finding) => findingItem(finding, remedy));
  const rest = count - findings.length;
  return html`<article class="kind ${severity}" data-severity="${severity}" data-code="${code}">
    <h3><span class="badge">${SEVERITY_LABELS[severity]}</span> <span>${title}</span> <code class="muted">${code}</code>
      <span class="total">${count}</span></h3>
    ${severity !== 'fixed' && html`<p><span class="muted">Remedy:</span> ${withFlags(remedy)}</p>`}
    ${foldedList('findings', items, UNFOLDED)}
    ${rest > 0 && html`<p class="muted">A further ${rest} of this kind in ${fileLink('findings.csv')}.</p>`}
  </article>`;
}

/** Hidden until the script has run, as it does nothing without. */
function filter(samples: KindSample[]): Markup {
  const severities = new Set(samples.map(({ kind }) => kind.severity));
  const codes = [...new Set(samples.map(({ kind }) => kind.code))].sort();
  return html`<div id="filter" role="search" aria-label="Filter the findings" hidden>
    <div><label for="filter-text">Search</label>
      <input id="filter-text" type="search" placeholder="An id, a file or any words" autocomplete="off"></div>
    <div><label for="filter-severity">Severity</label><select id="filter-severity"><option value="">All</option>
      ${[...severities].map((severity) => html`<option value="${severity}">${SEVERITY_LABELS[severity]}</option>`)}</select></div>
    <div><label for="filter-kind">Kind</label><select id="filter-kind"><option value="">All</option>
      ${codes.map((code) => html`<option>${code}</option>`)}</select></div>
    <p id="filter-status" class="muted" role="status"></p>
  </div>`;
}

function coverage(shown: number, total: number): Content {
  return shown < total
    ? html`This page holds a sample: ${shown} of the ${total} findings, the first of every kind. The filter searches only
        the sample; ${fileLink('findings.csv')} has them all.`
    : html`${plural(total, 'finding')}, also in ${fileLink('findings.csv')}.`;
}

export function findingsSection({ findings }: Result, all: Iterable<Finding>): Section | undefined {
  if (findings.kinds.length === 0) return undefined;
  const samples = sampleFindings(findings.kinds, all);
  const shown = samples.reduce((sum, sample) => sum + sample.findings.length, 0);
  const total = findings.errors + findings.warnings + findings.fixed;
  return {
    id: 'findings',
    title: 'Findings',
    body: [
      html`<p class="muted">${coverage(shown, total)}</p>`,
      total > 1 && filter(samples),
      samples.map(kindArticle),
    ],
  };
}
