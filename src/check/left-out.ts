import { generalRemedy, say, sentences } from '../lang/say.js';
import type { Ledger } from '../model/ledger.js';
import type { Message } from '../model/message.js';
import type { LeaveReason } from '../model/source.js';
import type { StagedSource } from '../model/staged.js';

const CODES = { filtered: 'group-filtered', direct: 'direct-chat' } as const;

/** Warns once for each group that is left out. The totals are in the remedy, which is shown once. */
export function reportLeftOut(ledger: Ledger, source: StagedSource): void {
  const remedies: Partial<Record<LeaveReason, Message>> = {};
  for (const { key, why, at, members, total } of source.leftOutGroups()) {
    remedies[why] ??= sentences(say('checks.leftOut.total', { why, ...total }), generalRemedy(CODES[why]));
    ledger.finding({
      code: CODES[why],
      severity: 'warning',
      message: say(`checks.leftOut.${why}`, { group: key, members }),
      remedy: remedies[why],
      file: at.file,
      line: at.line || undefined,
      group_id: key,
    });
  }
}
