import type { KnownList } from '../../check/contacts/check-lists.js';
import { say } from '../../lang/say.js';
import { CONTACT_KINDS, CONTACT_LISTS } from '../../model/contacts.js';
import type { KnownContact, WorkKind } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import type { WantedList } from '../../model/wanted.js';
import { countListCalls } from '../../plan/contacts/calls.js';
import { type ContactGoal, type ContactSink, isRemovable } from '../../plan/contacts/goal.js';
import { planUndo } from '../../plan/contacts/removals.js';
import type { WritePhase } from '../../plan/goal.js';
import { forEach } from '../../run/calls/pool.js';
import type { RecordVerifier } from '../../run/read-back/verify-record.js';
import type { WriteContext } from '../../run/write/runner.js';
import type { KnownContacts, ListChange } from '../../state/checkpoint/contacts.js';
import { WORK_KEYS } from '../../state/checkpoint/outstanding.js';
import { Spools } from '../../state/scratch/scratch.js';
import { reportUnreadContacts } from '../load-contacts.js';
import type { Kind, KindDeps, Planning } from './kind.js';
import { ContactPlanner, personOf } from './plan-contacts.js';

type Checked = [WantedList, KnownList];

/** Friends and blocks. They are one kind, as each depends on the other. */
export class ContactsKind implements Kind<Checked>, ContactSink {
  readonly covers = new Set<WorkKind>();
  readonly work = new Set<WorkKind>();
  private readonly stored: KnownContacts;
  /** The kinds that earlier runs have written. */
  private readonly knownKinds: ContactKind[];
  private readonly allAreNew: boolean;
  private readonly goals: Spools<WritePhase, ContactGoal>;
  private readonly records: Spools<ContactKind, ListChange>;
  private planner?: ContactPlanner;

  constructor(private readonly deps: KindDeps) {
    const { scratch, target } = deps;
    this.stored = target.checkpoint.contacts;
    this.knownKinds = CONTACT_KINDS.filter((kind) => this.stored.hasAny(kind));
    this.allAreNew = target.checkpoint.isEmpty();
    this.goals = new Spools(scratch, 'contact_goals');
    this.records = new Spools(scratch, 'contact_records');
  }

  check(planning: Planning): Iterable<Checked> {
    const { context, source } = planning;
    reportUnreadContacts(context, source.contacts, this.knownKinds);
    if (!source.contacts) return [];
    for (const kind of this.deps.target.only ? [] : source.contacts.kinds) this.covers.add(CONTACT_LISTS[kind]);
    this.planner = new ContactPlanner(this.deps, planning, source.contacts, this);
    return this.planner.checker.check();
  }

  plan(_: Planning, [wanted, known]: Checked): void {
    this.planner?.planListed(wanted, known);
  }

  planAbsent(): Iterable<void> {
    return this.planner?.planAbsent() ?? [];
  }

  *planRollback(ledger: Ledger): Generator<void> {
    const { settings, target } = this.deps;
    const at = { file: target.checkpoint.path, line: 0 };
    for (const kind of this.chosenKinds(ledger)) {
      if (kind === 'block' && !settings.pruneBlocks) {
        let blocks = 0;
        for (const known of this.known([kind])) if (isRemovable(known)) blocks++;
        if (blocks > 0) ledger.notice(say('contacts.blocksStay', { blocks }));
        continue;
      }
      this.covers.add(CONTACT_LISTS[kind]);
      for (const owner of this.stored.owners(kind)) {
        const list = [...this.stored.listOf(kind, owner).values()];
        yield planUndo(ledger, this, kind, personOf(target.checkpoint, owner), list, at);
      }
    }
  }

  async verify(judge: RecordVerifier): Promise<void> {
    const { ListVerifier } = await import('../../run/contacts/verify-list.js');
    const verifier = new ListVerifier(judge, this);
    for (const kind of this.chosenKinds(judge.context.ledger))
      await forEach(this.stored.owners(kind), judge.context.concurrency, (owner) =>
        verifier.verify(kind, personOf(this.deps.target.checkpoint, owner)),
      );
  }

  addGoal(goal: ContactGoal): void {
    if (goal.contacts.length === 0) return;
    const { estimate, target, isKept } = this.deps;
    countListCalls(estimate, target.capabilities, goal, (id) => this.allAreNew || estimate.newAccounts.has(id));
    this.work.add(CONTACT_LISTS[goal.kind]);
    if (isKept) this.goals.add(goal.moment, goal, CONTACT_KINDS.indexOf(goal.kind), goal.owner.key);
  }

  record(kind: ContactKind, owner: string, saved: KnownContact[], forgotten: string[] = []): void {
    if (this.deps.isKept && saved.length + forgotten.length > 0)
      this.records.add(kind, [owner, saved, forgotten], 0, owner);
  }

  saveRecords(): void {
    for (const kind of this.knownKinds) {
      if (this.covers.has(CONTACT_LISTS[kind])) this.stored.forgetFailures(kind);
      for (const change of this.records.get(kind)) this.stored.saveContacts(kind, [change]);
    }
  }

  async write(moment: WritePhase, writing: WriteContext): Promise<void> {
    const { writeLists } = await import('../../run/contacts/list-job.js');
    await writeLists(writing, this.goals.get(moment));
    if (moment === 'afterRemovals')
      for (const list of this.work) writing.context.checkpoint.outstanding.finish(WORK_KEYS[list]);
  }

  *known(kinds = this.knownKinds): Generator<KnownContact> {
    for (const kind of kinds)
      for (const owner of this.stored.owners(kind)) yield* this.stored.listOf(kind, owner).values();
  }

  /** The kinds for `verify` and `rollback`. A contact belongs to no group, so `--groups` leaves all of them out. */
  private chosenKinds(ledger: Ledger): ContactKind[] {
    if (!this.deps.target.only) return this.knownKinds;
    if (this.knownKinds.length > 0) ledger.notice(say('contacts.outsideGroups'));
    return [];
  }
}
