// Turns a user's pairs into their lists. It decides which rows count, which are mutual, and which a block ends.

import { say } from '../../lang/say.js';
import type { Friendship } from '../../model/contacts.js';
import type { Finding } from '../../model/findings.js';
import type { Ledger } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import type { StagedContactRows } from '../../model/staged.js';
import { UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import { findingOn, flag, type MergeContext, type Note, skip } from '../context.js';
import { noteHolds } from '../holds.js';
import {
  type ContactPair,
  idsOf,
  isActive,
  isBlocked,
  isEndedBy,
  type MergedContact,
  mergePairs,
  mergeRow,
  silenced,
} from './merge-pairs.js';

export interface ContactSource {
  rows: StagedContactRows;
  /** The kinds to migrate. A block ends a friendship even if blocks are not migrated. */
  kinds: readonly ContactKind[];
  /** What `--friendship` says. */
  friendship: Friendship | undefined;
  isDeleted(userKey: string): boolean;
}

/** An entry in a user's list. */
export interface ListedContact {
  contact: MergedContact;
  /** For a friend: the row that puts this user on the friend's list. For a mutual row, it is the same row. */
  mirror?: MergedContact | undefined;
  /** The other user's row that implies this entry, if it has no row of its own. */
  impliedBy?: MergedContact;
  /** It has no reverse row, and it is unknown whether it is mutual. */
  isUnsettled?: boolean;
}

export interface PersonLists extends Record<ContactKind, ListedContact[]> {
  key: string;
  /** The friends who are left out because one of the two blocks the other. */
  blocked: MergedContact[];
  /** Every user with whom they share a row, even a row that does not count. */
  pairs: ContactPair[];
}

export function isDeletedOrUnknown({ isDeleted }: ContactSource, key: string): boolean {
  return key === UNRESOLVED_ACCOUNT || isDeleted(key);
}

function friendIn(
  context: MergeContext,
  source: ContactSource,
  key: string,
  { own, theirs }: ContactPair,
): ListedContact | undefined {
  const [row, reverse] = [own.friend, theirs.friend];
  const meaningOf = ({ friendship }: MergedContact): Friendship | undefined => source.friendship ?? friendship;
  if (!isActive(row)) {
    if (!isActive(reverse) || meaningOf(reverse) !== 'mutual' || isEndedBy(row, reverse)) return undefined;
    // A remark and a folder stay on the side that wrote them.
    const { userKey: otherKey, at } = reverse;
    const { added_at } = reverse.values;
    const contact: MergedContact = { kind: 'friend', userKey: key, otherKey, at, values: added_at ? { added_at } : {} };
    return { contact, mirror: reverse, impliedBy: reverse };
  }
  if (isActive(reverse)) return { contact: row, mirror: reverse };
  if (meaningOf(row) !== 'mutual') return { contact: row, isUnsettled: !meaningOf(row) };
  if (!isEndedBy(reverse, row)) return { contact: row, mirror: row };
  const message = say('contacts.endedByOther', { user: key, other: row.otherKey });
  flag(context.ledger, row, 'warning', { code: 'one-way-friend', message, remedy: say('contacts.deleteEndedRow') });
  return { contact: row };
}

/** Every user's lists. Rows that do not count are reported, and are not counted as records. */
export function* mergedLists(context: MergeContext, source: ContactSource): Generator<PersonLists> {
  const silent = silenced(context);
  const { unreadBlockers } = source.rows;
  for (const [key, rows] of source.rows.people()) {
    const pairs = mergePairs(context, silent, key, rows);
    const lists: PersonLists = { key, friend: [], block: [], blocked: [], pairs };
    const isDeleted = isDeletedOrUnknown(source, key);
    for (const pair of pairs) {
      const { otherKey, own } = pair;
      const deleted = isDeleted ? key : isDeletedOrUnknown(source, otherKey) ? otherKey : undefined;
      for (const kind of source.kinds) {
        const row = own[kind];
        if (row && (row.gone || deleted)) {
          const record = idsOf(row);
          const message =
            deleted && !row.gone
              ? say('contacts.ofDeleted', { record, user: deleted })
              : say('contacts.gone', { record });
          flag(context.ledger, row, 'warning', { code: 'record-gone', message, remedy: say('contacts.goneIsFine') });
        } else if (row && otherKey === key) {
          const message = say('contacts.self', { kind, user: key });
          flag(context.ledger, row, 'warning', { code: 'self-contact', message });
        }
        if (deleted || otherKey === key) continue;
        if (kind === 'block') {
          if (isActive(row)) lists.block.push({ contact: row });
          continue;
        }
        const friend = friendIn(context, source, key, pair);
        if (friend && isBlocked(pair)) lists.blocked.push(friend.contact);
        else if (friend && (unreadBlockers.has(key) || unreadBlockers.has(otherKey)))
          context.ledger.lose('friends', say('contacts.blocksUnread'));
        else if (friend) lists.friend.push(friend);
      }
    }
    yield lists;
  }
}

/** Gives a contact the error of a record that it depends on. */
export function inheritError(contact: MergedContact, { code, message: cause, remedy }: Finding): void {
  contact.error ??= findingOn(contact, 'error', { code, remedy, message: say('contacts.leftOutWith', { cause }) });
}

/** Skips a contact by design. It is reported, but the run still counts as complete. */
export function skipByDesign(ledger: Ledger, contact: MergedContact, note: Note): Finding {
  const finding = findingOn(contact, 'warning', note);
  ledger.finding(finding);
  skip(ledger, { ...contact, error: finding }, finding);
  return finding;
}

export function skipBlocked({ ledger }: MergeContext, contact: MergedContact): void {
  ledger.count('friend', 1);
  ledger.lose('friends', say('contacts.lostToBlock'));
  const message = say('contacts.blockWins', { user: contact.userKey, other: contact.otherKey });
  skipByDesign(ledger, contact, { code: 'friend-blocked', message });
}

/** Skips the rows that lack an id. Returns the users whose lists may be incomplete: '' means everyone. */
export function skipRowsWithoutId(context: MergeContext, { rows, kinds }: ContactSource): Set<string> {
  const { ledger } = context;
  const incomplete = new Set<string>();
  for (const [key, row] of rows.rowsWithoutId) {
    if (row.notes?.gone || !kinds.includes(row.kind)) continue;
    const contact = mergeRow(context, key, row);
    if (!contact.error) flag(ledger, contact, 'error', { code: 'missing-id', message: say('contacts.lacksId') });
    ledger.count(row.kind, 1);
    if (contact.error) skip(ledger, contact, contact.error);
    noteHolds(context, contact);
    incomplete.add(key || row.other);
  }
  return incomplete;
}
