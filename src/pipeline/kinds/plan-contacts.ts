import { ContactChecker, type KnownList } from '../../check/contacts/check-lists.js';
import type { ScannedContacts } from '../../check/contacts/first-pass.js';
import { CONTACT_LISTS } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import type { Person, PresenceOf, WantedList } from '../../model/wanted.js';
import { type ContactSink, isRemovable } from '../../plan/contacts/goal.js';
import { type ListContext, planList } from '../../plan/contacts/lists.js';
import { type Leavers, planLeavers } from '../../plan/contacts/removals.js';
import type { RemovalBrake } from '../../plan/removal-brake.js';
import type { Checkpoint } from '../../state/checkpoint/checkpoint.js';
import { KeySet } from '../../state/scratch/scratch.js';
import type { KindDeps, Planning } from './kind.js';

export function personOf(checkpoint: Checkpoint, key: string): Person {
  return { key, id: checkpoint.users([key]).get(key)?.id ?? key };
}

/** Plans the source's contact lists against the checkpoint's, and reports the removals to the brake. */
export class ContactPlanner {
  readonly checker: ContactChecker;
  private readonly context: ListContext;
  private readonly brake: RemovalBrake;
  /** By kind, the checkpoint's lists whose owner the source names. */
  private readonly seen: Partial<Record<ContactKind, KeySet>> = {};
  /** The unlisted contacts that came from a corrected rejected.csv. The source may hold them as invalid rows. */
  private readonly corrected: Leavers[] = [];

  constructor(
    private readonly deps: KindDeps,
    { context, accounts, brakes }: Planning,
    private readonly source: ScannedContacts,
    sink: ContactSink,
  ) {
    const { contacts: stored } = deps.target.checkpoint;
    const { adopt, reclaim, onConflict, pruneBlocks } = deps.settings;
    const isKnown = { friend: stored.hasAny('friend'), block: stored.hasAny('block') };
    // Once the checkpoint has a kind, a config that keeps these flags must not stop its new rows.
    const defers = (kind: ContactKind): boolean => !!adopt && onConflict === 'target' && (!!reclaim || !isKnown[kind]);
    this.brake = brakes.removals;
    this.context = {
      ...context,
      sink,
      changes: brakes.changes,
      prunes: {
        friend: context.prunesMembers && source.kinds.includes('friend'),
        block: context.updates && !!pruneBlocks && source.kinds.includes('block'),
      },
      defers: { friend: defers('friend'), block: defers('block') },
      blockedByUs(key) {
        const blocks = isKnown.block ? [...stored.blocksAround(key)] : [];
        return new Set(blocks.flatMap(([other, block]) => (isRemovable(block) ? other : [])));
      },
    };
    this.checker = new ContactChecker(context, {
      source,
      accounts,
      knownList: (kind, owner) => (isKnown[kind] ? stored.listOf(kind, owner) : new Map()),
      onSkipped: (finding) => context.updates && !context.dryRun && context.noteOpen(finding),
    });
  }

  planListed(wanted: WantedList, known: KnownList): void {
    const { kind, owner, contacts, presenceOf } = wanted;
    planList(this.context, wanted, known);
    if (known.size === 0 || !this.context.updates) return;
    this.seen[kind] ??= new KeySet(this.deps.scratch, `seen_${kind}_lists`);
    this.seen[kind].add(owner.key);
    const listed = new Set(contacts.map(({ key }) => key));
    this.planUnlisted(kind, owner.key, known, (key) => (listed.has(key) ? 'listed' : presenceOf(key)));
  }

  /** Plans the lists whose owner no row names. Yields after each. */
  *planAbsent(): Generator<void> {
    const { checker, context } = this;
    const { contacts: stored } = this.deps.target.checkpoint;
    for (const kind of context.updates ? this.source.kinds : []) {
      const owners = stored.owners(kind);
      for (const owner of this.seen[kind]?.lacking(owners) ?? owners)
        yield this.planUnlisted(kind, owner, stored.listOf(kind, owner), (key) =>
          checker.presenceWithoutRow(kind, owner, key),
        );
    }
    for (const list of checker.hasInvalid ? [] : this.corrected) planLeavers(context, this.brake, list);
  }

  private planUnlisted(kind: ContactKind, key: string, known: KnownList, presenceOf: PresenceOf): void {
    const [leavers, waiting]: [Leavers['leavers'], Leavers['leavers']] = [[], []];
    for (const contact of known.values()) {
      const presence = presenceOf(contact.key);
      if (isRemovable(contact)) this.brake.weighContacts(CONTACT_LISTS[kind], 1, 0);
      if (presence !== 'listed')
        (contact.corrected && presence !== 'gone' ? waiting : leavers).push([contact, presence]);
    }
    if (leavers.length + waiting.length === 0) return;
    const list = { kind, owner: personOf(this.deps.target.checkpoint, key), size: known.size };
    if (waiting.length > 0) this.corrected.push({ ...list, leavers: waiting });
    planLeavers(this.context, this.brake, { ...list, leavers });
  }
}
