// The contacts that the source no longer lists, and those that a rollback removes.

import { CONTACT_LISTS } from '../../model/contacts.js';
import { type KnownContact, staysAbsent } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import type { Origin } from '../../model/source.js';
import type { Person, Presence } from '../../model/wanted.js';
import { recordAt } from '../next-values.js';
import type { RemovalBrake } from '../removal-brake.js';
import {
  asRemembered,
  type ContactSink,
  contactIdsOf,
  type GoalContact,
  isRemovable,
  wasNeverWritten,
} from './goal.js';
import type { ListContext } from './lists.js';
import { notOurs, removalPostponed } from './open-findings.js';

/** A list on the target, and its contacts that the source does not list, each with its presence in the source. */
export interface Leavers {
  kind: ContactKind;
  owner: Person;
  size: number;
  leavers: [KnownContact, Presence][];
}

export function planLeavers(context: ListContext, brake: RemovalBrake, { kind, owner, size, leavers }: Leavers): void {
  const { ledger, sink } = context;
  const prunes = context.prunes[kind];
  const [removals, records, forgotten]: [GoalContact[], KnownContact[], string[]] = [[], [], []];
  for (const [known, presence] of leavers) {
    const { key, id, values, status, leftSource } = known;
    const ids = contactIdsOf(kind, owner.key, known);
    if (presence === 'listed' || status === 'missing') continue;
    if (presence === 'doubtful' && !leftSource) {
      if (prunes && isRemovable(known)) context.noteOpen(removalPostponed(ids));
    } else if (wasNeverWritten(known)) forgotten.push(key);
    else if (staysAbsent(known)) {
      if (!leftSource) records.push(asRemembered(known));
    } else if (prunes && known.ours && presence !== 'doubtful') {
      ledger.change({ action: 'remove', ...recordAt(ids) });
      removals.push({ key, id, values });
      if (status !== 'blocked') brake.weighContacts(CONTACT_LISTS[kind], 0, 1);
    } else {
      if (status !== 'blocked') ledger.change({ action: 'keep', ...recordAt(ids) });
      if (!leftSource && !known.ours && status !== 'blocked') context.reportOnce(notOurs(ids));
      if (!leftSource) records.push({ ...known, leftSource: true, reason: undefined });
    }
  }
  sink.record(kind, owner.key, records, forgotten);
  sink.addGoal({ kind, owner, moment: 'removals', action: 'remove', contacts: removals, size });
}

/** Removes what we wrote to one list, and forgets the rest, so that a later import starts from nothing. */
export function planUndo(
  ledger: Ledger,
  sink: ContactSink,
  kind: ContactKind,
  owner: Person,
  list: KnownContact[],
  at: Origin,
): void {
  const contacts = list.filter(isRemovable).map(({ key, id, values }) => ({ key, id, values, at }));
  ledger.count(kind, contacts.length);
  for (const { key } of contacts) ledger.change({ action: 'remove', kind, user_id: owner.key, other_id: key });
  const forgotten = list.flatMap((known) => (isRemovable(known) ? [] : known.key));
  sink.record(kind, owner.key, [], forgotten);
  sink.addGoal({ kind, owner, moment: 'removals', action: 'undo', contacts, size: list.length });
}
