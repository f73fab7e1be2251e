import { placeOf } from '../../lang/format.js';
import type { Catalogue } from '../../lang/words.js';
import type { Finding } from '../../model/findings.js';
import type { Worded } from '../../model/message.js';
import type { Shown } from '../wording.js';
import { MATCHES } from './filter-script.js';
import { clip, html, type Markup } from './markup.js';
import { foldedList, marked, type Section, withFlags } from './parts.js';
import type { KindSample } from './sample.js';

const UNFOLDED = 3;
const LONGEST_MESSAGE = 400;
const LONGEST_NAME = 80;
const LONGEST_PATH = 36;

type Sample = Worded<KindSample>;

/** A finding's file and line. A long path loses its folders: the input section shows it in full. */
function shortLocation({ file = '', line }: Worded<Finding>): string {
  const name = file.length > LONGEST_PATH ? file.replace(/^.*(?=[\\/])/s, '…') : file;
  return placeOf({ file: clip(name, LONGEST_NAME), line });
}

function findingItem(finding: Worded<Finding>, kindRemedy: string, { report }: Catalogue): Markup {
  const { message, remedy = kindRemedy, severity } = finding;
  // The filter searches what is shown, so ids that the message leaves out are added.
  const ids = (['group', 'user'] as const).map((kind) => {
    const id = finding[`${kind}_id`] ?? '';
    return (
      id !== '' &&
      !message.includes(report.findings.quoted({ id })) &&
      html` <span class="id">${report.findings.ids[kind]} <bdi>${clip(id, LONGEST_NAME)}</bdi></span>`
    );
  });
  const location = shortLocation(finding);
  const ownRemedy =
    severity !== 'fixed' && remedy !== kindRemedy && html` <span class="own">${withFlags(remedy)}</span>`;
  return html`<li><span>${clip(message, LONGEST_MESSAGE)}${ids}${ownRemedy}</span> ${location !== '' && html`<bdi class="place">${location}</bdi>`}</li>`;
}

function kindArticle({ kind, findings }: Sample, catalogue: Catalogue): Markup {
  const words = catalogue.report.findings;
  const { severity, code, title, count } = kind;
  const [shared, ...others] = new Set(findings.map((finding) => finding.remedy ?? kind.remedy));
  const remedy = shared !== undefined && others.length === 0 ? shared : kind.remedy;
  const items = findings.map((finding) => findingItem(finding, remedy, catalogue));
  const rest = count - findings.length;
  return html`<article class="kind ${severity}" data-severity="${severity}" data-code="${code}">
    <h3><span class="badge">${words.severities[severity]}</span> <span>${title}</span> <code class="muted">${code}</code>
      <span class="total">${count}</span></h3>
    ${severity !== 'fixed' && html`<p><span class="muted">${words.remedy}</span>${withFlags(remedy)}</p>`}
    ${foldedList('findings', items, UNFOLDED, catalogue)}
    ${rest > 0 && html`<p class="muted">${marked(words.moreOfKind({ rest }))}</p>`}
  </article>`;
}

/** The filter controls. They are hidden until the script runs, as they need it. */
function filter(samples: Sample[], total: number, { report }: Catalogue): Markup {
  const words = report.filter;
  const severities = new Set(samples.map(({ kind }) => kind.severity));
  const codes = [...new Set(samples.map(({ kind }) => kind.code))].sort();
  return html`<div id="filter" role="search" aria-label="${words.title}" hidden>
    <div><label for="filter-text">${words.search}</label>
      <input id="filter-text" type="search" placeholder="${words.hint}" autocomplete="off"></div>
    <div><label for="filter-severity">${words.severity}</label><select id="filter-severity"><option value="">${words.all}</option>
      ${[...severities].map((severity) => html`<option value="${severity}">${report.findings.severities[severity]}</option>`)}</select></div>
    <div><label for="filter-kind">${words.kind}</label><select id="filter-kind"><option value="">${words.all}</option>
      ${codes.map((code) => html`<option>${code}</option>`)}</select></div>
    <p id="filter-status" class="muted" role="status" data-matching="${words.matching({ matches: MATCHES, total })}"></p>
  </div>`;
}

export function findingsSection({ findings }: Shown, samples: Sample[], catalogue: Catalogue): Section | undefined {
  if (samples.length === 0) return undefined;
  const words = catalogue.report.findings;
  const shown = samples.reduce((sum, sample) => sum + sample.findings.length, 0);
  const total = findings.errors + findings.warnings + findings.fixed;
  return {
    id: 'findings',
    title: words.title,
    body: [
      html`<p class="muted">${marked(shown < total ? words.sample({ shown, total }) : words.whole({ total }))}</p>`,
      total > 1 && filter(samples, shown, catalogue),
      samples.map((sample) => kindArticle(sample, catalogue)),
    ],
  };
}
