import type { Catalogue } from '../../lang/words.js';
import { type Change, eachKind } from '../../model/result.js';
import { changeColumns, isPlanOnly, type Shown, sumOf } from '../wording.js';
import { clip, html, type Markup } from './markup.js';
import { foldedList, kindHead, numberCell, numberHead, prose, type Section, table } from './parts.js';

const UNFOLDED = 8;
const LONGEST_LINE = 300;

function changeItem(change: Change, { report, summary }: Catalogue): Markup {
  const text = clip(summary.change(change), LONGEST_LINE);
  return html`<li class="${change.action}"><strong>${report.changes.actions[change.action]}</strong> <span>${text}</span></li>`;
}

/** One list per action, so that a long list of removals does not hide the other changes. */
function diffLists(lines: Change[], words: Catalogue): Markup[] {
  return [...new Set(lines.map(({ action }) => action))].map((action) => {
    const items = lines.filter((line) => line.action === action).map((line) => changeItem(line, words));
    return html`<div class="action">${foldedList('diff', items, UNFOLDED, words)}</div>`;
  });
}

export function changesSection(result: Shown, words: Catalogue): Section | undefined {
  const { command, changes, diff, status } = result;
  const { summary, report } = words;
  const columns = changeColumns(changes);
  // An import only adds, so its counts are enough.
  if (columns.length === 0 || command === 'import') return undefined;
  const head = html`<td></td>${columns.map((key) => numberHead(report.capitalised({ text: summary.changes[key] })))}<td class="wide"></td>`;
  const rows = eachKind(changes)
    .filter(([, counts]) => columns.some((key) => counts[key] > 0))
    .map(
      ([kind, counts]) =>
        html`${kindHead(kind, words)}${columns.map((key) => numberCell(counts[key]))}<td class="wide"></td>`,
    );
  const stage = isPlanOnly(result) ? 'planned' : status === 'done' ? 'done' : 'begun';
  const notes = [
    diff.omitted > 0 && report.changes.omitted({ rest: diff.omitted }),
    changes.users.added > 0 ? report.changes.accountsInFile : report.changes.allInFile,
    sumOf(changes, 'kept') > 0 && summary.pruneHint(changes),
  ];
  return {
    id: 'changes',
    title: report.changes.title,
    body: [
      html`<p class="muted">${report.changes[stage]}</p>`,
      table(report.changes.table, head, rows),
      diffLists(diff.lines, words),
      html`<p class="muted">${prose(notes, words)}</p>`,
    ],
  };
}
