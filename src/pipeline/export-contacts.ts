import { inherit, mergedLists, skipBlocked, skipStrays } from '../check/contacts/merge-lists.js';
import type { SurveyedContacts } from '../check/contacts/survey.js';
import { type MergeContext, skip } from '../check/context.js';
import type { ExportFormat } from '../export/index.js';
import type { ContactKind } from '../model/records.js';
import type { Spool } from '../state/scratch/scratch.js';
import { noneInSource } from './load-contacts.js';

/** The kinds that an export says it holds. With no friend and no block it says nothing of them, and stays in format 1. */
export function exportedKinds(contacts: SurveyedContacts | undefined): readonly ContactKind[] {
  return contacts && contacts.survey.friends + contacts.survey.blocks > 0 ? contacts.stated : [];
}

/** Puts each friend and block that has no error into `text`, by its list's owner. Yields after each owner. */
export function* renderContacts(
  context: MergeContext,
  contacts: SurveyedContacts,
  writer: ExportFormat,
  text: Spool<string>,
): Generator<void> {
  const { ledger } = context;
  const { kinds, stated, isChosen } = contacts;
  for (const kind of kinds) if (!stated.includes(kind)) ledger.finding(noneInSource(kind, false));
  let isWhole = skipStrays(context, contacts).size === 0 && !contacts.isPartial;
  for (const lists of mergedLists(context, contacts)) {
    if (!isChosen(lists.key)) continue;
    for (const contact of lists.blocked) if (isChosen(contact.otherKey)) skipBlocked(context, contact);
    for (const [rank, kind] of kinds.entries()) {
      const listed = lists[kind].filter(({ contact }) => isChosen(contact.otherKey));
      ledger.count(kind, listed.length);
      listed.sort((a, b) => (a.contact.otherKey < b.contact.otherKey ? -1 : 1));
      const lines = listed.map(({ contact, origin }) => {
        if (origin?.error) inherit(contact, origin.error);
        if (!contact.error) return writer.contact(kind, lists.key, contact.otherKey, contact.values);
        skip(ledger, contact, contact.error);
        isWhole = false;
        return '';
      });
      if (lines.length > 0) text.add(lines.join(''), 2 + rank, lists.key);
    }
    yield;
  }
  if (!isWhole && exportedKinds(contacts).length > 0) text.add(writer.contactsIncomplete(), 2);
}
