import type { Catalogue } from '../../lang/words.js';
import type { Status } from '../../model/result.js';
import { isPlanOnly, type Shown, sumOf } from '../wording.js';
import { type Content, html, type Markup } from './markup.js';
import { withFlags } from './parts.js';

type Tone = 'good' | 'warning' | 'error' | 'plain';

const TONES: Readonly<Record<Status, Tone>> = {
  done: 'good',
  ready: 'good',
  partial: 'warning',
  refused: 'error',
  brake: 'error',
  later: 'warning',
  stopped: 'error',
  interrupted: 'warning',
};

function runName({ command, target }: Shown, { report }: Catalogue): string {
  return report.verdict.run({ command, target: target?.title });
}

export function pageTitle(result: Shown, catalogue: Catalogue): string {
  const { status, dryRun, sandbox } = result;
  const words = catalogue.report.verdict;
  return words.pageTitle({ status: words.statuses[status], run: runName(result, catalogue), dryRun, sandbox });
}

function nextStep(result: Shown, { common, report }: Catalogue): string | undefined {
  const { command, remedy, status, dryRun, sandbox } = result;
  if (remedy) return remedy;
  if (status === 'ready') return report.verdict.goAhead;
  const migrates = command === 'import' || command === 'sync';
  if (status === 'done' && sandbox && migrates) return report.verdict.goLive;
  if ((status === 'stopped' || status === 'interrupted') && !dryRun) return common.resume;
  return undefined;
}

function startTime({ startedAt, timezone }: Shown): string {
  try {
    // Swedish writes dates as ISO does.
    return `${new Date(startedAt).toLocaleString('sv-SE', { timeZone: timezone }).slice(0, 16)} ${timezone}`;
  } catch {
    // The zone may be a bare offset, or the invalid value that the run refused.
    return startedAt;
  }
}

export function verdict(result: Shown, catalogue: Catalogue): Markup {
  const words = catalogue.report.verdict;
  const tone = TONES[result.status];
  const leavesOut = tone === 'good' && result.findings.errors > 0;
  const next = nextStep(result, catalogue);
  return html`<header id="verdict" class="verdict ${leavesOut ? 'warning' : tone}">
    <p class="badges"><strong class="badge solid">${words.statuses[result.status]}</strong>
      ${result.dryRun && html`<span class="badge">${words.dryRun}</span>`}
      ${result.sandbox && html`<span class="badge">${words.rehearsal}</span>`}
      <span>${runName(result, catalogue)}</span></p>
    <h1>${catalogue.summary.sentence({ text: result.message })}</h1>
    ${next !== undefined && html`<p><strong>${words.next}</strong>${withFlags(next)}</p>`}
    <p class="facts muted"><span>${words.started} <time datetime="${result.startedAt}">${startTime(result)}</time></span>
      <span>${words.took(result)}</span>
      <span>${words.exitCode(result)}</span>
      ${result.checkpoint !== undefined && html`<span>${words.checkpoint} <bdi>${result.checkpoint}</bdi></span>`}</p>
  </header>`;
}

function figure(section: string, value: number | string, label: string, tone: Tone): Content {
  return value !== 0 && html`<li class="${tone}"><a href="#${section}"><strong>${value}</strong> ${label}</a></li>`;
}

/** The key figures for someone who approves the run, each linked to its section. */
export function keyFigures(result: Shown, { report, summary }: Catalogue): Content {
  const { findings, lost, notifications, changes, estimate, requests } = result;
  const words = report.figures;
  const planned = isPlanOnly(result);
  const sum = (items: { count: number }[]): number => items.reduce((total, item) => total + item.count, 0);
  const counted = (section: string, total: number, label: typeof words.errors, tone: Tone): Content =>
    figure(section, total, label({ total }), tone);
  const { days, seconds = 0 } = estimate ?? {};
  const time = days ? words.days({ days }) : summary.duration({ seconds });
  const figures = [
    counted('findings', findings.errors, words.errors, 'error'),
    counted('findings', findings.warnings, words.warnings, 'warning'),
    counted('findings', findings.fixed, words.repairs, 'plain'),
    counted('changes', sumOf(changes, 'removed'), words.removals, 'error'),
    counted('lost', sum(lost), words.lost, 'plain'),
    counted('notifications', sum(notifications), words.notifications, 'warning'),
    planned && estimate && requests.planned > 0 && figure('requests', time, words.time, 'plain'),
  ].filter(Boolean);
  return figures.length > 0 && html`<ul class="figures" aria-label="${words.title}">${figures}</ul>`;
}
