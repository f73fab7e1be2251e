import type { Catalogue } from '../lang/words.js';
import { SKIP_REASONS } from '../model/history.js';
import { isPlanOnly, type Shown } from './wording.js';

/** The lines about message history, for both the terminal and the HTML report. */
export function historyLines(result: Shown, { history: { summary: words } }: Catalogue): string[] {
  if (!result.history) return [];
  const { skipped, moved, mostSecondsMoved, mediaLinks, requests, seconds, days } = result.history;
  return [
    ...(requests > 0 && isPlanOnly(result) ? [words.cost({ requests, seconds })] : []),
    ...SKIP_REASONS.flatMap((why) => {
      const messages = skipped[why];
      return messages ? words.skipped({ why, messages, days }) : [];
    }),
    ...(moved > 0 ? [words.moved({ messages: moved, seconds: mostSecondsMoved })] : []),
    ...(mediaLinks > 0 ? [words.media({ links: mediaLinks })] : []),
  ];
}
