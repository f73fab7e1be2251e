// Fits the values of friends to the target's limits.

import { shownNumber } from '../../lang/format.js';
import { say } from '../../lang/say.js';
import { foldersIn, formatFolders } from '../../model/contacts.js';
import { intended, type KnownContact } from '../../model/known.js';
import type { ContactValues } from '../../model/records.js';
import type { WantedContact } from '../../model/wanted.js';
import { type CheckContext, flagRepairable } from '../context.js';
import { fitValues } from '../fit-values.js';
import { flagUnclear, holdFields, keepKnown } from '../holds.js';
import { fitText } from '../text.js';
import { idsOf, type MergedContact } from './merge-pairs.js';

function fitTime(context: CheckContext, contact: MergedContact, values: ContactValues): void {
  const { added_at: added = 0 } = values;
  if (added <= context.now) return;
  const message = say('contacts.addedInFuture', { record: idsOf(contact), added });
  const note = { code: 'time-in-future', message, field: 'added_at', value: shownNumber('added_at', added) } as const;
  if (flagRepairable(context, 'times', contact, note, say('contacts.datedByImport'))) delete values.added_at;
}

/** Returns a contact's values as the target would store them. Sets its `error` if it must not be written. */
export function fitContact(
  context: CheckContext,
  contact: MergedContact,
  known: KnownContact | undefined,
): ContactValues {
  flagUnclear(context, contact);
  const { friend_group: folders } = contact.values;
  // The length limit applies to each folder name.
  const hasFolders = folders && context.capabilities.fields.friend_group;
  const values = fitValues(context, contact, hasFolders ? { ...contact.values, friend_group: '' } : contact.values);
  if (hasFolders)
    values.friend_group = formatFolders(
      foldersIn(folders).map((name) => fitText(context, contact, 'friend_group', name)),
    );
  fitTime(context, contact, values);
  if (contact.errors)
    keepKnown(context, values, holdFields(context, contact, known !== undefined), known && intended(known));
  return values;
}

/** Drops the folders beyond a list's limit. Folders that the target already has come first. */
export function fitFolders(
  { capabilities, ledger }: CheckContext,
  list: WantedContact[],
  known: Iterable<KnownContact>,
): void {
  const most = capabilities.contacts?.mostFolders ?? Infinity;
  const foldersOf = (contacts: Iterable<{ values: ContactValues }>): string[] =>
    [...contacts].flatMap(({ values }) => foldersIn(values.friend_group));
  const wanted = new Set(foldersOf(list));
  if (wanted.size <= most) return;
  const kept = new Set(
    [...new Set([...foldersOf(known).filter((name) => wanted.has(name)), ...wanted])].slice(0, most),
  );
  for (const { values } of list) {
    const folders = foldersIn(values.friend_group);
    if (folders.every((name) => kept.has(name))) continue;
    ledger.lose('friend_group', say('contacts.tooManyFolders', { most }));
    values.friend_group = formatFolders(folders.filter((name) => kept.has(name)));
    if (!values.friend_group) delete values.friend_group;
  }
}
