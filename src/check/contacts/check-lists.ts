import { say } from '../../lang/say.js';
import { contactCaps } from '../../model/capabilities.js';
import { CONTACT_LISTS } from '../../model/contacts.js';
import type { Finding } from '../../model/findings.js';
import type { KnownContact } from '../../model/known.js';
import type { ContactKind } from '../../model/records.js';
import type { Presence, PresenceOf, WantedContact, WantedList } from '../../model/wanted.js';
import { type CheckContext, type CheckedRecord, flag, skip } from '../context.js';
import { noteHolds } from '../holds.js';
import type { Accounts } from '../users.js';
import type { ScannedContacts } from './first-pass.js';
import { fitContact, fitFolders } from './fit-contact.js';
import {
  inheritError,
  isDeletedOrUnknown,
  type ListedContact,
  mergedLists,
  type PersonLists,
  skipBlocked,
  skipByDesign,
  skipRowsWithoutId,
} from './merge-lists.js';
import { type ContactPair, isActive, isBlocked, type MergedContact, silenced } from './merge-pairs.js';

export type KnownList = Map<string, KnownContact>;

interface Parts {
  source: ScannedContacts;
  accounts: Accounts;
  knownList(kind: ContactKind, owner: string): KnownList;
  /** Called for a row that the target cannot hold. Otherwise `--quiet` would hide it. */
  onSkipped(finding: Finding): void;
}

/** Checks each user's friends and blocks against the target's capabilities. */
export class ContactChecker {
  /** Some row has an error. */
  hasInvalid = false;
  private readonly silent: CheckContext;
  private incomplete: ReadonlySet<string> = new Set();

  constructor(
    private readonly context: CheckContext,
    private readonly parts: Parts,
  ) {
    this.silent = silenced(context);
  }

  *check(): Generator<[WantedList, KnownList]> {
    const { context } = this;
    const { source, accounts, knownList } = this.parts;
    const { ledger, capabilities } = context;
    if (!capabilities.contacts) {
      const { friends: friend, blocks: block } = source.scan;
      for (const kind of source.kinds) {
        const list = CONTACT_LISTS[kind];
        ledger.lose(list, say('contacts.notHeld', { list, vendor: capabilities.title }), { friend, block }[kind]);
      }
      return;
    }
    for (const kind of source.kinds) ledger.count(kind, 0);
    this.incomplete = new Set([...skipRowsWithoutId(context, source)].map((key) => accounts.keyOf(key)));
    this.hasInvalid = this.incomplete.size > 0;
    for (const lists of mergedLists(context, source)) {
      if (!source.isChosen(lists.key)) continue;
      for (const contact of lists.blocked) if (source.isChosen(contact.otherKey)) skipBlocked(context, contact);
      for (const kind of source.kinds) {
        const known = knownList(kind, accounts.keyOf(lists.key));
        if (known.size + lists[kind].length > 0) yield [this.checkList(kind, lists, known), known];
      }
    }
  }

  /** The presence of a pair that no row names. */
  presenceWithoutRow(kind: ContactKind, owner: string, other: string): Presence {
    const { source } = this.parts;
    if (!source.isChosen(owner) || !source.isChosen(other))
      return isDeletedOrUnknown(source, other) && source.isChosen(owner) ? 'gone' : 'listed';
    if (isDeletedOrUnknown(source, owner) || isDeletedOrUnknown(source, other)) return 'gone';
    if (!source.stated.includes(kind)) return 'listed';
    return source.isPartial || ['', owner, other].some((key) => this.incomplete.has(key)) ? 'doubtful' : 'missing';
  }

  private checkList(kind: ContactKind, lists: PersonLists, known: KnownList): WantedList {
    const { context } = this;
    const { source, accounts } = this.parts;
    const key = accounts.keyOf(lists.key);
    const ownerId = accounts.idOf(key);
    const contacts: WantedContact[] = [];
    const invalid = new Set<string>();
    const overflow = this.checkSize(kind, lists);
    for (const listed of lists[kind]) {
      const { contact, mirror, isUnsettled } = listed;
      if (!source.isChosen(contact.otherKey)) continue;
      context.ledger.count(kind, 1);
      if (kind === 'friend' && !mirror && !isUnsettled && context.capabilities.contacts?.mutual) {
        const vendor = context.capabilities.title;
        const message = say('contacts.oneWay', { user: lists.key, other: contact.otherKey, vendor });
        context.ledger.lose('friends', say('contacts.lostAsOneWay', { vendor }));
        this.parts.onSkipped(skipByDesign(context.ledger, contact, { code: 'one-way-friend', message }));
        continue;
      }
      const otherKey = accounts.keyOf(contact.otherKey);
      const id = accounts.idOf(otherKey);
      const values = this.fit(listed, known.get(otherKey));
      const cause = [ownerId, id].find((one) => typeof one !== 'string') ?? this.capError(contact, overflow);
      if (cause) inheritError(contact, cause);
      noteHolds(context, contact);
      if (!contact.error) contacts.push({ key: otherKey, id: id as string, values, at: contact.at });
      else {
        skip(context.ledger, contact, contact.error);
        invalid.add(otherKey);
        this.hasInvalid = true;
      }
    }
    if (kind === 'friend') fitFolders(context, contacts, known.values());
    const owner = { key, id: typeof ownerId === 'string' ? ownerId : '' };
    return { kind, owner, contacts, presenceOf: this.presences(kind, lists, invalid) };
  }

  /** Fits a contact. A friend inherits the error of the reverse row if that may be a block, or one call writes both. */
  private fit(
    { contact, mirror, impliedBy, isUnsettled }: ListedContact,
    known: KnownContact | undefined,
  ): WantedContact['values'] {
    const { context, silent } = this;
    const { userKey: user, otherKey: other } = contact;
    if (isUnsettled) {
      const message = say('contacts.noMirror', { user, other });
      flag(context.ledger, contact, 'error', { code: 'unclear-friendship', message });
    }
    const dependsOnMirror = mirror && mirror !== contact && (impliedBy || context.capabilities.contacts?.mutual);
    const { added_at } = dependsOnMirror ? fitContact(silent, mirror, known) : {};
    const values = impliedBy ? (added_at ? { added_at } : {}) : fitContact(context, contact, known);
    const cause = dependsOnMirror ? mirror.error : undefined;
    const doubt = cause ?? (contact.kind === 'friend' ? context.holds?.unclear(undefined, other, user) : undefined);
    if (doubt) inheritError(contact, doubt);
    return values;
  }

  /** Reports a list that is over its cap, and returns that error. */
  private checkSize(kind: ContactKind, lists: PersonLists): Finding | undefined {
    const { context } = this;
    const [first] = lists[kind];
    if (!first || !this.parts.source.scan.fitting[kind].has(lists.key)) return undefined;
    const owner: CheckedRecord<unknown> = { userKey: lists.key, values: {}, at: first.contact.at };
    flag(context.ledger, owner, 'error', this.tooLong(kind, lists.key));
    noteHolds(context, { ...owner, kind });
    return owner.error;
  }

  /** The error for a contact that does not fit in its list. A mutual friend needs room on both lists. */
  private capError({ kind, userKey, otherKey }: MergedContact, overflow: Finding | undefined): Finding | undefined {
    const fitting = this.parts.source.scan.fitting[kind];
    if (overflow && !fitting.get(userKey)?.people.has(otherKey)) return overflow;
    const needsBoth = kind === 'friend' && this.context.capabilities.contacts?.mutual;
    const isCut = needsBoth && fitting.get(otherKey)?.people.has(userKey) === false;
    return isCut ? { ...this.tooLong(kind, otherKey), severity: 'error' } : undefined;
  }

  private tooLong(kind: ContactKind, user: string): Pick<Finding, 'code' | 'message'> {
    const { capabilities } = this.context;
    const size = this.parts.source.scan.fitting[kind].get(user)?.size ?? 0;
    const most = contactCaps(capabilities)[kind] ?? 0;
    const message = say('contacts.tooLong', { kind, user, size, vendor: capabilities.title, most });
    return { code: 'list-too-long', message };
  }

  private presences(kind: ContactKind, lists: PersonLists, invalid: ReadonlySet<string>): PresenceOf {
    const { accounts } = this.parts;
    let pairs: Map<string, ContactPair> | undefined;
    return (other) => {
      if (invalid.has(other)) return 'listed';
      pairs ??= new Map(lists.pairs.map((pair) => [accounts.keyOf(pair.otherKey), pair]));
      const pair = pairs.get(other);
      const usual = this.presenceWithoutRow(kind, accounts.keyOf(lists.key), other);
      if (!pair || usual === 'listed' || usual === 'gone') return usual;
      return this.presenceIn(kind, lists.key, pair) ?? usual;
    };
  }

  /** The presence of an unlisted contact, judged by the pair's other rows. */
  private presenceIn(kind: ContactKind, key: string, pair: ContactPair): Presence | undefined {
    const { own, theirs, otherKey } = pair;
    const { holds } = this.context;
    if (kind === 'friend' && isBlocked(pair)) return 'gone';
    // A row that is not understood may be this contact.
    if (holds?.unclear(undefined, key, otherKey) || holds?.unclear(undefined, otherKey, key)) return 'listed';
    if (kind === 'block')
      return own.block?.gone ? 'gone' : own.friend?.error || theirs.friend?.error ? 'listed' : undefined;
    const isUnsettled = isActive(theirs.friend) && !(this.parts.source.friendship ?? theirs.friend.friendship);
    if (isUnsettled) return 'listed';
    return own.friend?.gone || theirs.friend?.gone ? 'gone' : undefined;
  }
}
