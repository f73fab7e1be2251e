import type { Change, Result } from '../../model/result.js';
import { changeColumns, describeChange, isPlanOnly, KINDS, PRUNE_HINT, sumOf } from '../wording.js';
import { clip, html, type Markup } from './markup.js';
import { capitalised, fileLink, foldedList, numberCell, numberHead, type Section, table, withFlags } from './parts.js';

const UNFOLDED = 8;
const LONGEST_LINE = 300;

function changeItem(change: Change): Markup {
  const text = clip(describeChange(change), LONGEST_LINE);
  return html`<li class="${change.action}"><strong>${change.action}</strong> <span>${text}</span></li>`;
}

/** One list for each action, so that a long run of removals does not fold the other changes away. */
function diffLists(lines: Change[]): Markup[] {
  return [...new Set(lines.map(({ action }) => action))].map((action) => {
    const items = lines.filter((line) => line.action === action).map(changeItem);
    return html`<div class="action">${foldedList('diff', items, UNFOLDED)}</div>`;
  });
}

function standing(result: Result): string {
  if (isPlanOnly(result)) return 'What would change on the target. None of it has been done.';
  return result.status === 'done'
    ? 'What this run changed on the target.'
    : 'What this run set out to change. Not all of it may have been done.';
}

export function changesSection(result: Result): Section | undefined {
  const { command, changes, diff } = result;
  const columns = changeColumns(changes);
  // An import only adds, so its counts say it all.
  if (columns.length === 0 || command === 'import') return undefined;
  const head = html`<td></td>${columns.map(([, label]) => numberHead(capitalised(label)))}<td class="wide"></td>`;
  const rows = KINDS.filter((kind) => columns.some(([key]) => changes[kind][key] > 0)).map(
    (kind) =>
      html`<th scope="row">${capitalised(kind)}</th>${columns.map(([key]) => numberCell(changes[kind][key]))}<td class="wide"></td>`,
  );
  return {
    id: 'changes',
    title: 'Changes',
    body: [
      html`<p class="muted">${standing(result)}</p>`,
      table('Changes by kind of record', head, rows),
      diffLists(diff.lines),
      html`<p class="muted">${diff.omitted > 0 && html`A further ${diff.omitted} are not on this page. `}${fileLink('changes.csv')}
        has every change${changes.users.added > 0 && ', new accounts too'}. ${sumOf(changes, 'kept') > 0 && withFlags(PRUNE_HINT)}</p>`,
    ],
  };
}
