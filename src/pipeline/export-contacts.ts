import type { ScannedContacts } from '../check/contacts/first-pass.js';
import { inheritError, mergedLists, skipBlocked, skipRowsWithoutId } from '../check/contacts/merge-lists.js';
import { type MergeContext, skip } from '../check/context.js';
import type { ExportEntry } from '../export/entries.js';
import type { ContactKind, ContactValues } from '../model/records.js';
import type { Spool } from '../state/scratch/scratch.js';
import { noneInSource } from './load-contacts.js';

/** Checks the friends and blocks for an export, and collects those that have no error. */
export class ContactExport {
  private hasAny = false;

  /** `isFiltered`: `--groups` leaves out some people, and with them a part of the others' lists. */
  constructor(
    private readonly contacts: ScannedContacts,
    private readonly isFiltered: boolean,
  ) {}

  /** The kinds that the export declares. With no friends and no blocks, it declares none. */
  get kinds(): readonly ContactKind[] {
    return this.hasAny ? this.contacts.stated : [];
  }

  /** Adds them to `entries` by their list's owner. Yields after each owner. */
  *gather(context: MergeContext, entries: Spool<ExportEntry>): Generator<void> {
    const { ledger } = context;
    const { contacts } = this;
    const { kinds, stated, isChosen } = contacts;
    for (const kind of kinds) if (!stated.includes(kind)) ledger.finding(noneInSource(kind, false));
    let isComplete = skipRowsWithoutId(context, contacts).size === 0 && !contacts.isPartial && !this.isFiltered;
    for (const lists of mergedLists(context, contacts)) {
      if (!isChosen(lists.key)) continue;
      for (const contact of lists.blocked) if (isChosen(contact.otherKey)) skipBlocked(context, contact);
      for (const [rank, kind] of kinds.entries()) {
        const listed = lists[kind].filter(({ contact }) => isChosen(contact.otherKey));
        ledger.count(kind, listed.length);
        listed.sort((a, b) => (a.contact.otherKey < b.contact.otherKey ? -1 : 1));
        const others = listed.flatMap(({ contact, impliedBy }): [string, ContactValues][] => {
          if (impliedBy?.error) inheritError(contact, impliedBy.error);
          if (!contact.error) return [[contact.otherKey, contact.values]];
          skip(ledger, contact, contact.error);
          isComplete = false;
          return [];
        });
        if (others.length === 0) continue;
        this.hasAny = true;
        entries.add({ kind, userId: lists.key, others }, 2 + rank, lists.key);
      }
      yield;
    }
    if (!isComplete && this.hasAny) entries.add({ kind: 'contactsIncomplete' }, 2);
  }
}
