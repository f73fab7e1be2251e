import type { Result } from '../../model/result.js';
import { isPlanOnly } from '../wording.js';
import { type Content, html } from './markup.js';
import { bounded, capitalised, numberCell, numberHead, type Section, sentence, table, withFlags } from './parts.js';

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
