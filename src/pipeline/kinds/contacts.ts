import { ContactChecker, type KnownList } from '../../check/contacts/check-lists.js';
import { say } from '../../lang/say.js';
import { CONTACT_KINDS, CONTACT_LISTS } from '../../model/contacts.js';
import type { Finding } from '../../model/findings.js';
import type { KnownContact, WorkKind } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import type { Person, PresenceOf, WantedList } from '../../model/wanted.js';
import { countListCalls } from '../../plan/contacts/calls.js';
import type { ContactGoal, ContactSink } from '../../plan/contacts/goal.js';
import { isRemovable } from '../../plan/contacts/goal.js';
import { type ListContext, planList } from '../../plan/contacts/lists.js';
import { type Leavers, planLeavers, planUndo } from '../../plan/contacts/removals.js';
import type { Moment } from '../../plan/goal.js';
import { forEach } from '../../run/calls/pool.js';
import { writeLists } from '../../run/contacts/list-job.js';
import { ListVerifier } from '../../run/contacts/verify-list.js';
import type { Judge } from '../../run/read-back/verify-record.js';
import type { Writing } from '../../run/write/runner.js';
import type { KnownContacts, ListChange } from '../../state/checkpoint/contacts.js';
import { WORK_KEYS } from '../../state/checkpoint/outstanding.js';
import { KeySet, Spools } from '../../state/scratch/scratch.js';
import { noneInSource } from '../load-contacts.js';
import type { Kind, Planning, Setting } from './kind.js';

type Checked = [WantedList, KnownList];

/** Friends and blocks. They are one kind, as each depends on the other. */
export class ContactsKind implements Kind<Checked>, ContactSink {
  readonly covers = new Set<WorkKind>();
  readonly work = new Set<WorkKind>();
  private readonly stored: KnownContacts;
  /** The kinds that earlier runs have written. */
  private readonly knownKinds: ContactKind[];
  private readonly allAreNew: boolean;
  private readonly goals: Spools<Moment, ContactGoal>;
  private readonly records: Spools<ContactKind, ListChange>;
  /** By kind, the checkpoint's lists whose owner the source names. */
  private readonly seen: Partial<Record<ContactKind, KeySet>> = {};
  /** Those that came from a corrected rejected.csv. The source may hold them as invalid rows. */
  private readonly corrected: Leavers[] = [];
  private checker?: ContactChecker;
  private context?: ListContext;

  constructor(private readonly setting: Setting) {
    const { scratch, target } = setting;
    this.stored = target.checkpoint.contacts;
    this.knownKinds = CONTACT_KINDS.filter((kind) => this.stored.hasAny(kind));
    this.allAreNew = target.checkpoint.isEmpty();
    this.goals = new Spools(scratch, 'contact_goals');
    this.records = new Spools(scratch, 'contact_records');
  }

  check({ context, source: { contacts: source }, accounts }: Planning): Iterable<Checked> {
    this.tellUnread(context, source?.kinds ?? [], source?.stated ?? []);
    if (!source) return [];
    for (const kind of this.setting.target.only ? [] : source.kinds) this.covers.add(CONTACT_LISTS[kind]);
    this.checker = new ContactChecker(context, {
      source,
      accounts,
      knownList: (kind, owner) => (this.knownKinds.includes(kind) ? this.stored.listOf(kind, owner) : new Map()),
      onSkipped: (finding) => context.updates && !context.dryRun && context.noteStanding(finding),
    });
    return this.checker.check();
  }

  plan(planning: Planning, [wanted, known]: Checked): void {
    const { kind, owner, contacts, presenceOf } = wanted;
    planList(this.contextOf(planning), wanted, known);
    if (known.size === 0 || !planning.context.updates) return;
    this.seen[kind] ??= new KeySet(this.setting.scratch, `seen_${kind}_lists`);
    this.seen[kind].add(owner.key);
    const listed = new Set(contacts.map(({ key }) => key));
    this.planUnlisted(planning, kind, owner.key, known, (key) => (listed.has(key) ? 'listed' : presenceOf(key)));
  }

  *planAbsent(planning: Planning): Generator<void> {
    const { checker } = this;
    if (!checker || !planning.context.updates) return;
    for (const kind of planning.source.contacts?.kinds ?? []) {
      const owners = this.stored.owners(kind);
      for (const owner of this.seen[kind]?.lacking(owners) ?? owners) {
        const presenceOf: PresenceOf = (key) => checker.presenceWithoutRow(kind, owner, key);
        yield this.planUnlisted(planning, kind, owner, this.stored.listOf(kind, owner), presenceOf);
      }
    }
    for (const list of checker.hasInvalid ? [] : this.corrected)
      planLeavers(this.contextOf(planning), planning.brakes.removals, list);
  }

  *planRollback(ledger: Ledger): Generator<void> {
    const { settings, target } = this.setting;
    const at = { file: target.checkpoint.path, line: 0 };
    for (const kind of this.wholeKinds(ledger)) {
      if (kind === 'block' && !settings.pruneBlocks) {
        let blocks = 0;
        for (const known of this.known([kind])) if (isRemovable(known)) blocks++;
        if (blocks > 0) ledger.notice(say('contacts.blocksStay', { blocks }));
        continue;
      }
      this.covers.add(CONTACT_LISTS[kind]);
      for (const owner of this.stored.owners(kind))
        yield planUndo(ledger, this, kind, this.personOf(owner), [...this.stored.listOf(kind, owner).values()], at);
    }
  }

  async verify(judge: Judge): Promise<void> {
    const verifier = new ListVerifier(judge, this);
    for (const kind of this.wholeKinds(judge.context.ledger))
      await forEach(this.stored.owners(kind), judge.context.concurrency, (owner) =>
        verifier.verify(kind, this.personOf(owner)),
      );
  }

  addGoal(goal: ContactGoal): void {
    if (goal.contacts.length === 0) return;
    const { estimate, target, isKept } = this.setting;
    countListCalls(estimate, target.capabilities, goal, (id) => this.allAreNew || estimate.newAccounts.has(id));
    this.work.add(CONTACT_LISTS[goal.kind]);
    if (isKept) this.goals.add(goal.moment, goal, CONTACT_KINDS.indexOf(goal.kind), goal.owner.key);
  }

  record(kind: ContactKind, owner: string, saved: KnownContact[], forgotten: string[] = []): void {
    if (this.setting.isKept && saved.length + forgotten.length > 0)
      this.records.add(kind, [owner, saved, forgotten], 0, owner);
  }

  seal(): void {}

  saveRecords(): void {
    for (const kind of this.knownKinds) {
      if (this.covers.has(CONTACT_LISTS[kind])) this.stored.forgetFailures(kind);
      for (const change of this.records.get(kind)) this.stored.saveContacts(kind, [change]);
    }
  }

  async write(moment: Moment, writing: Writing): Promise<void> {
    await writeLists(writing, this.goals.get(moment));
    if (moment === 'afterRemovals')
      for (const list of this.work) writing.context.checkpoint.outstanding.finish(WORK_KEYS[list]);
  }

  *known(kinds = this.knownKinds): Generator<KnownContact> {
    for (const kind of kinds)
      for (const owner of this.stored.owners(kind)) yield* this.stored.listOf(kind, owner).values();
  }

  /** A list that a run does not read gets no new blocks, and nothing else would say so under `--quiet`. */
  private tellUnread(
    { ledger, updates, noteStanding }: Planning['context'],
    asked: readonly ContactKind[],
    stated: readonly ContactKind[],
  ): void {
    for (const kind of CONTACT_KINDS) {
      const [list, isKnown] = [CONTACT_LISTS[kind], this.knownKinds.includes(kind)];
      if (stated.includes(kind) || !(asked.includes(kind) || (isKnown && updates))) continue;
      const unasked = { message: say('contacts.notSynced', { list }), remedy: say('contacts.addWith', { list }) };
      const finding: Finding = { ...noneInSource(kind, isKnown), ...(!asked.includes(kind) && unasked) };
      ledger.finding(finding);
      if (isKnown) noteStanding(finding);
    }
  }

  private planUnlisted(
    planning: Planning,
    kind: ContactKind,
    key: string,
    known: KnownList,
    presenceOf: PresenceOf,
  ): void {
    const { removals } = planning.brakes;
    const all = [...known.values()];
    removals.weighContacts(CONTACT_LISTS[kind], all.filter(isRemovable).length, 0);
    const unlisted = all
      .map((one): Leavers['leavers'][number] => [one, presenceOf(one.key)])
      .filter(([, presence]) => presence !== 'listed');
    if (unlisted.length === 0) return;
    const list = { kind, owner: this.personOf(key), size: known.size };
    const waiting = unlisted.filter(([{ corrected }, presence]) => corrected && presence !== 'gone');
    if (waiting.length > 0) this.corrected.push({ ...list, leavers: waiting });
    planLeavers(this.contextOf(planning), removals, {
      ...list,
      leavers: unlisted.filter((one) => !waiting.includes(one)),
    });
  }

  private contextOf({ context, brakes, source }: Planning): ListContext {
    const { adopt, reclaim, onConflict, pruneBlocks } = this.setting.settings;
    const reads = (kind: ContactKind): boolean => source.contacts?.kinds.includes(kind) === true;
    // Once the checkpoint has a kind, a config that keeps these flags must not stop its new rows.
    const defers = (kind: ContactKind): boolean =>
      !!adopt && onConflict === 'target' && (!!reclaim || !this.knownKinds.includes(kind));
    this.context ??= {
      ...context,
      sink: this,
      changes: brakes.changes,
      prunes: {
        friend: context.prunesMembers && reads('friend'),
        block: context.updates && !!pruneBlocks && reads('block'),
      },
      defers: { friend: defers('friend'), block: defers('block') },
      blockedByUs: (key) => {
        const blocks = this.knownKinds.includes('block') ? [...this.stored.blocksAround(key)] : [];
        return new Set(blocks.flatMap(([other, block]) => (isRemovable(block) ? other : [])));
      },
    };
    return this.context;
  }

  /** The kinds for `verify` and `rollback`. A contact belongs to no group, so `--groups` leaves all of them out. */
  private wholeKinds(ledger: Ledger): ContactKind[] {
    if (!this.setting.target.only) return this.knownKinds;
    if (this.knownKinds.length > 0) ledger.notice(say('contacts.outsideGroups'));
    return [];
  }

  private personOf(key: string): Person {
    return { key, id: this.setting.target.checkpoint.users([key]).get(key)?.id ?? key };
  }
}
