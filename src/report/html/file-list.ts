import type { Result } from '../../model/result.js';
import { changeColumns, sumOf } from '../wording.js';
import { html } from './markup.js';
import { fileLink, type Section } from './parts.js';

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
