// The sections that list the effects of a run: losses, notifications, notes and files.

import type { Catalogue } from '../../lang/words.js';
import { historyLines } from '../history-lines.js';
import { changeColumns, hasRejections, isPlanOnly, type Shown } from '../wording.js';
import { type Content, html } from './markup.js';
import { bounded, fileLink, numberCell, numberHead, type Section, table, withFlags } from './parts.js';

type Effect = [name: string, count: number, why: string];

function effectTable(subject: 'lost' | 'notifications', effects: Effect[], words: Catalogue): Content {
  const { report, summary } = words;
  const { table: label, heads } = report[subject];
  const head = html`<th scope="col">${heads.name}</th>${numberHead(heads.total)}<th scope="col" class="prose">${heads.text}</th>`;
  const row = ([name, count, text]: Effect): Content => {
    const why = summary.sentence({ text: report.capitalised({ text }) });
    return html`<th scope="row"><code>${name}</code></th>${numberCell(count)}<td>${withFlags(why)}</td>`;
  };
  return bounded(effects, words, (shown) => table(label, head, shown.map(row)));
}

export function lostSection(result: Shown, words: Catalogue): Section | undefined {
  if (result.lost.length === 0) return undefined;
  const { planned, title } = words.report.lost;
  const effects = result.lost.map(({ field, count, reason }): Effect => [field, count, reason]);
  return { id: 'lost', title: isPlanOnly(result) ? planned : title, body: effectTable('lost', effects, words) };
}

export function notificationsSection(result: Shown, words: Catalogue): Section | undefined {
  if (result.notifications.length === 0) return undefined;
  const { planned, title, rehearsal } = words.report.notifications;
  const effects = result.notifications.map(({ call, count, effect }): Effect => [call, count, effect]);
  return {
    id: 'notifications',
    title: isPlanOnly(result) ? planned : title,
    body: [effectTable('notifications', effects, words), result.sandbox && html`<p class="muted">${rehearsal}</p>`],
  };
}

export function noticesSection({ notices }: Shown, words: Catalogue): Section | undefined {
  if (notices.length === 0) return undefined;
  return {
    id: 'notices',
    title: words.report.notices,
    body: bounded(notices, words, (shown) => html`<ul>${shown.map((text) => html`<li>${withFlags(text)}</li>`)}</ul>`),
  };
}

export function historySection(result: Shown, words: Catalogue): Section | undefined {
  const lines = historyLines(result, words);
  if (lines.length === 0) return undefined;
  const items = lines.map((text) => html`<li>${withFlags(words.summary.sentence({ text }))}</li>`);
  return { id: 'history', title: words.history.summary.title, body: html`<ul>${items}</ul>` };
}

/** Files that hold nothing but their header are left out. */
export function filesSection(
  { findings, outcomes, changes, target, source, history }: Shown,
  { report }: Catalogue,
): Section {
  const words = report.files;
  const hasIds = target !== undefined && source.users + source.groups > 0;
  const files: [name: string, holds: string, listed: boolean][] = [
    ['findings.csv', words.findings, findings.kinds.length > 0],
    ['rejected.csv', words.rejected, hasRejections(outcomes)],
    ['changes.csv', words.changes, changeColumns(changes).length > 0],
    ['ids.csv', words.ids, hasIds],
    ['ids.jsonl', words.idsForPrograms, hasIds],
    ['left-accounts.csv', words.leftAccounts, findings.kinds.some(({ code }) => code === 'account-left')],
    ['media.csv', words.media, !!history?.mediaLinks],
    ['report.json', words.figures, true],
  ];
  return {
    id: 'files',
    title: words.title,
    body: html`<dl>${files.map(([name, holds, listed]) => listed && html`<dt>${fileLink(name)}</dt><dd>${holds}</dd>`)}</dl>`,
  };
}
