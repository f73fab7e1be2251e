// The sections that list what a run leaves behind: losses, notifications, notes and files.

import type { Result } from '../../model/result.js';
import { changeColumns, isPlanOnly, sumOf } from '../wording.js';
import { type Content, html } from './markup.js';
import {
  bounded,
  capitalised,
  fileLink,
  numberCell,
  numberHead,
  type Section,
  sentence,
  table,
  withFlags,
} from './parts.js';

type Effect = [name: string, count: number, why: string];

function effectTable(label: string, [name, unit, why]: [string, string, string], effects: Effect[]): Content {
  const head = html`<th scope="col">${name}</th>${numberHead(unit)}<th scope="col" class="prose">${why}</th>`;
  const row = ([subject, count, text]: Effect): Content =>
    html`<th scope="row"><code>${subject}</code></th>${numberCell(count)}<td>${withFlags(sentence(capitalised(text)))}</td>`;
  return bounded(effects, (shown) => table(label, head, shown.map(row)));
}

export function lostSection(result: Result): Section | undefined {
  if (result.lost.length === 0) return undefined;
  const effects = result.lost.map(({ field, count, reason }): Effect => [field, count, reason]);
  return {
    id: 'lost',
    title: isPlanOnly(result) ? 'What will be lost' : 'What is lost',
    body: effectTable('Lost values', ['Field', 'Values', 'Why'], effects),
  };
}

export function notificationsSection(result: Result): Section | undefined {
  if (result.notifications.length === 0) return undefined;
  const effects = result.notifications.map(({ call, count, effect }): Effect => [call, count, effect]);
  return {
    id: 'notifications',
    title: isPlanOnly(result) ? 'What will notify people' : 'What notifies people',
    body: [
      effectTable('Calls that notify people', ['Call', 'Count', 'Effect'], effects),
      result.sandbox && html`<p class="muted">A rehearsal notifies nobody. On a real app these calls do.</p>`,
    ],
  };
}

export function noticesSection({ notices }: Result): Section | undefined {
  if (notices.length === 0) return undefined;
  return {
    id: 'notices',
    title: 'Notes',
    body: bounded(notices, (shown) => html`<ul>${shown.map((notice) => html`<li>${withFlags(notice)}</li>`)}</ul>`),
  };
}

/** Files that hold nothing but their header are left out. */
export function filesSection({ findings, outcomes, changes, target, source }: Result): Section {
  const hasRejections = sumOf(outcomes, 'skipped') + sumOf(outcomes, 'failed') > 0;
  const hasIds = target !== undefined && source.users + source.groups > 0;
  const files: [name: string, holds: string, listed: boolean][] = [
    ['findings.csv', 'Every finding, with its place and remedy', findings.kinds.length > 0],
    ['rejected.csv', 'Skipped and failed records, to correct and feed back', hasRejections],
    ['changes.csv', 'Every planned change', changeColumns(changes).length > 0],
    ['ids.csv', 'Source ids and their ids on the target', hasIds],
    ['ids.jsonl', 'The same ids, for programs', hasIds],
    ['report.json', 'The figures of this page, for programs', true],
  ];
  return {
    id: 'files',
    title: 'Files',
    body: html`<dl>${files.map(([name, holds, listed]) => listed && html`<dt>${fileLink(name)}</dt><dd>${holds}</dd>`)}</dl>`,
  };
}
