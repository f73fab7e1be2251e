// The findings about contacts that are reported once, and that `status` lists while they still apply.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { type KnownContact, staysAbsent } from '../../model/known.js';
import type { ContactKind } from '../../model/records.js';
import { KIND_KEYS } from '../../model/result.js';
import { findingAt, type RecordIds, recordAt } from '../next-values.js';
import { conflictsIn } from '../open-findings.js';
import { contactIdsOf, wasKeptOffByBlock, wasNeverWritten } from './goal.js';

/** For a friendship that waits for our own block to be lifted, although the source has already lifted it. */
export function blockStays(ids: RecordIds): Finding {
  const message = say('contacts.blockStays', { user: ids.user_id ?? '', other: ids.other_id ?? '' });
  return findingAt(ids, { code: 'friend-blocked', severity: 'warning', message, remedy: say('contacts.liftFirst') });
}

/** For a contact that was never written, because of a block on the target or a deleted account. */
export function neverWritten(ids: RecordIds, isBlocked: boolean): Finding {
  const message = isBlocked
    ? say('contacts.blockedOnTarget', { user: ids.user_id ?? '', other: ids.other_id ?? '' })
    : say('contacts.noAccount', { record: recordAt(ids) });
  return findingAt(ids, { code: isBlocked ? 'friend-blocked' : 'conflict', severity: 'warning', message });
}

export function notOurs(ids: RecordIds): Finding {
  const message = say('contacts.notOurs', { record: recordAt(ids) });
  return findingAt(ids, { code: 'not-ours', severity: 'warning', message });
}

export function openFindingsOfContact(kind: ContactKind, owner: string, known: KnownContact): Finding[] {
  const ids = contactIdsOf(kind, owner, known);
  if (known.status === 'blocked') return [];
  if (wasNeverWritten(known)) return [neverWritten(ids, wasKeptOffByBlock(known))];
  if (!known.leftSource) return conflictsIn(ids, known.overrides);
  return known.ours || staysAbsent(known) ? [] : [notOurs(ids)];
}

export function removalPostponed(ids: RecordIds): Finding {
  const message = say('contacts.withheld', { record: recordAt(ids) });
  return findingAt(ids, { code: 'removal-withheld', severity: 'warning', message, field: KIND_KEYS[ids.kind] });
}
