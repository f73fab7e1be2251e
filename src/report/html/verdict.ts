import type { Result, Status } from '../../model/result.js';
import { duration, isPlanOnly, sumOf } from '../wording.js';
import { type Content, html, type Markup } from './markup.js';
import { sentence, withFlags } from './parts.js';

type Tone = 'good' | 'warning' | 'error' | 'plain';

const STATUSES: Readonly<Record<Status, { label: string; tone: Tone }>> = {
  done: { label: 'Done', tone: 'good' },
  ready: { label: 'Ready', tone: 'good' },
  partial: { label: 'Needs attention', tone: 'warning' },
  refused: { label: 'Refused', tone: 'error' },
  brake: { label: 'Stopped by the brake', tone: 'error' },
  later: { label: 'Try later', tone: 'warning' },
  stopped: { label: 'Stopped', tone: 'error' },
  interrupted: { label: 'Interrupted', tone: 'warning' },
};
const PREPOSITIONS = { import: 'into', sync: 'to', verify: 'against', rollback: 'on', export: 'from' } as const;

function runName({ command, target }: Result): string {
  return target ? `${command} ${PREPOSITIONS[command]} ${target.title}` : command;
}

export function pageTitle(result: Result): string {
  const modes = [result.dryRun && 'dry run', result.sandbox && 'rehearsal'].filter(Boolean).join(', ');
  return `${STATUSES[result.status].label}${modes && ` (${modes})`}: im-migrate ${runName(result)}`;
}

function nextStep({ command, remedy, status, dryRun, sandbox }: Result): string | undefined {
  if (remedy) return remedy;
  if (status === 'ready') return 'If what follows is acceptable, run the same command without --dry-run.';
  const migrates = command === 'import' || command === 'sync';
  if (status === 'done' && sandbox && migrates)
    return 'No real app was touched. To do it for real, leave out --sandbox.';
  if ((status === 'stopped' || status === 'interrupted') && !dryRun) return 'Run the same command again to resume.';
  return undefined;
}

function startTime({ startedAt, timezone }: Result): string {
  try {
    // Swedish writes dates as ISO does.
    return `${new Date(startedAt).toLocaleString('sv-SE', { timeZone: timezone }).slice(0, 16)} ${timezone}`;
  } catch {
    // The zone may be a bare offset, or the very thing that the run refused.
    return startedAt;
  }
}

export function verdict(result: Result): Markup {
  const { label, tone } = STATUSES[result.status];
  const leavesOut = tone === 'good' && result.findings.errors > 0;
  const next = nextStep(result);
  return html`<header id="verdict" class="verdict ${leavesOut ? 'warning' : tone}">
    <p class="badges"><strong class="badge solid">${label}</strong>
      ${result.dryRun && html`<span class="badge">Dry run</span>`}
      ${result.sandbox && html`<span class="badge">Rehearsal in the sandbox</span>`}
      <span>im-migrate ${runName(result)}</span></p>
    <h1>${sentence(result.message)}</h1>
    ${next !== undefined && html`<p><strong>Next:</strong> ${withFlags(next)}</p>`}
    <p class="facts muted"><span>Started <time datetime="${result.startedAt}">${startTime(result)}</time></span>
      <span>Took ${duration(result.seconds)}</span>
      <span>Exit code ${result.exitCode}</span>
      ${result.checkpoint !== undefined && html`<span>Checkpoint <bdi>${result.checkpoint}</bdi></span>`}</p>
  </header>`;
}

function figure(section: string, value: number | string, label: string, tone: Tone): Content {
  return value !== 0 && html`<li class="${tone}"><a href="#${section}"><strong>${value}</strong> ${label}</a></li>`;
}

/** What an approver weighs, each leading to its section. */
export function keyFigures(result: Result): Content {
  const { findings, lost, notifications, changes, estimate, requests } = result;
  const planned = isPlanOnly(result);
  const total = (items: { count: number }[]): number => items.reduce((sum, item) => sum + item.count, 0);
  const counted = (section: string, value: number, one: string, many: string, tone: Tone): Content =>
    figure(section, value, value === 1 ? one : many, tone);
  const time = estimate?.days ? `${estimate.days} days` : duration(estimate?.seconds ?? 0);
  const figures = [
    counted('findings', findings.errors, 'error', 'errors', 'error'),
    counted('findings', findings.warnings, 'warning', 'warnings', 'warning'),
    counted('findings', findings.fixed, 'repair', 'repairs', 'plain'),
    counted('changes', sumOf(changes, 'removed'), 'removal', 'removals', 'error'),
    counted('lost', total(lost), 'lost value', 'lost values', 'plain'),
    counted('notifications', total(notifications), 'call that notifies', 'calls that notify', 'warning'),
    planned && estimate && requests.planned > 0 && figure('requests', time, 'estimated time', 'plain'),
  ].filter(Boolean);
  return figures.length > 0 && html`<ul class="figures" aria-label="Key figures">${figures}</ul>`;
}
