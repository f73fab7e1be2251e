import type { Result } from '../../model/result.js';
import { KINDS, listed } from '../wording.js';
import { html } from './markup.js';
import { numberCell, numberHead, type Section, table } from './parts.js';

const DIFFERENCES = [
  ['missing', 'Missing', 'In the checkpoint, but not on the target'],
  ['different', 'Different', 'On the target with another value'],
  ['extra', 'Extra', 'On the target, but not in the checkpoint'],
  ['unread', 'Unread', 'Groups or accounts whose read failed'],
] as const;

export function readBackSection({ verification, removed }: Result): Section | undefined {
  if (!verification) return undefined;
  const { checked, notShown } = verification;
  const compared = KINDS.some((kind) => checked[kind] > 0);
  const differs = DIFFERENCES.some(([key]) => verification[key] > 0);
  const removes = removed.groups + removed.members > 0;
  if (!compared && !differs && !removes) return undefined;
  const differences = table(
    'Differences',
    html`<th scope="col">Found</th>${numberHead('Count')}<th scope="col">Meaning</th>`,
    DIFFERENCES.map(
      ([key, label, meaning]) => html`<th scope="row">${label}</th>${numberCell(verification[key])}<td>${meaning}</td>`,
    ),
  );
  return {
    id: 'read-back',
    title: 'Read back',
    body: [
      compared &&
        html`<p>Read back from the target: ${listed(checked)}. ${!differs && 'Nothing is missing, different or extra.'}</p>`,
      differs && differences,
      removes && html`<p>Seen to be gone: ${listed(removed)}.</p>`,
      notShown.length > 0 &&
        html`<p class="muted">Written, but not checked, as the vendor does not show them: <code>${notShown.join(', ')}</code>.</p>`,
    ],
  };
}
