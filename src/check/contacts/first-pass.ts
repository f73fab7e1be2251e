// A first pass over all lists, for the facts that one user's rows cannot show.

import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import { SILENT_LEDGER } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import type { Origin } from '../../model/source.js';
import { detached } from '../../model/values.js';
import { type ContactSource, isDeletedOrUnknown, mergedLists } from './merge-lists.js';
import { isActive, type MergedContact } from './merge-pairs.js';

export interface ContactScan {
  /** The number of friends, how many of them may or may not be mutual, and the first such row. */
  friends: number;
  unsettled: number;
  example?: MergedContact;
  blocks: number;
  /** For each list that is over its cap: its size, and the people on it who fit. */
  fitting: Record<ContactKind, Map<string, { size: number; people: ReadonlySet<string> }>>;
}

export interface ScannedContacts extends ContactSource {
  scan: ContactScan;
  /** The `kinds` that some input can hold, even if it has no rows. */
  stated: readonly ContactKind[];
  /** Rows may be missing from anyone's list. */
  isPartial: boolean;
  /** With `--groups`: whether a user is in one of them. Call it only after the users are checked. */
  isChosen(userKey: string): boolean;
}

/** `onPerson` is called for every user who is on a list or has one. Yields after each user. */
export function* scanContacts(
  source: ContactSource,
  target?: {
    caps: Partial<Record<ContactKind, number>>;
    knownList(kind: ContactKind, owner: string): ReadonlyMap<string, unknown>;
  },
  onPerson: (key: string, at: Origin) => void = () => {},
): Generator<void, ContactScan> {
  const scan: ContactScan = {
    friends: 0,
    unsettled: 0,
    blocks: 0,
    fitting: { friend: new Map(), block: new Map() },
  };
  for (const lists of mergedLists({ ledger: SILENT_LEDGER, fixes: new Set() }, source)) {
    const { key, pairs } = lists;
    scan.friends += lists.friend.length;
    scan.blocks += lists.block.length;
    for (const { contact, isUnsettled } of lists.friend) {
      if (!isUnsettled) continue;
      scan.unsettled++;
      if (contact.at.line < (scan.example?.at.line ?? Infinity)) scan.example = contact;
    }
    for (const kind of source.kinds) {
      const cap = target?.caps[kind] ?? Infinity;
      const { length: size } = lists[kind];
      if (size <= cap) continue;
      // Contacts that the target already has come first.
      const known = target?.knownList(kind, key);
      const others = lists[kind]
        .map(({ contact }) => contact.otherKey)
        .sort((a, b) => Number(known?.has(b)) - Number(known?.has(a)));
      const people = new Set(others.slice(0, cap).map(detached));
      scan.fitting[kind].set(detached(key), { size, people });
    }
    for (const { otherKey, own, theirs } of isDeletedOrUnknown(source, key) ? [] : pairs) {
      const row = source.kinds.flatMap((kind) => [own[kind], theirs[kind]]).find(isActive);
      if (!row || otherKey === key || isDeletedOrUnknown(source, otherKey)) continue;
      onPerson(key, row.at);
      break;
    }
    yield;
  }
  return scan;
}

/** Refuses rows with no reverse row. Tables store a friendship once or twice, so such a row is ambiguous. */
export function refuseUnsettled({ friends, unsettled, example }: ContactScan): void {
  if (!example) return;
  const { userKey: user, otherKey: other, at } = example;
  const message = say('contacts.unsettled', { friends, unsettled, user, other });
  throw new InputError({ code: 'unclear-friendship', message, file: at.file, line: at.line || undefined });
}
