import { say } from '../../lang/say.js';
import { isVendorError, readHalving, type VendorError } from '../../model/calls.js';
import type { ContactAction } from '../../model/contacts.js';
import { type KnownContact, PRESENCE } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { ContactState, ContactTarget } from '../../model/target.js';
import { chunks } from '../../model/values.js';
import { type ContactGoal, contactIdsOf, isMutual, isToBeAdded } from '../../plan/contacts/goal.js';
import { findingAt, recordAt } from '../../plan/next-values.js';
import { whenConfirmed, whenRefused, whenSent } from '../../plan/progress.js';
import type { ListChange } from '../../state/checkpoint/contacts.js';
import type { RunContext } from '../context.js';
import { settleConflicts } from '../write/conflicts.js';
import type { EndedFriends } from './ended-friends.js';
import { asAdded, asSeen, type ContactWrite } from './entry.js';

type Stage = 'sent' | 'confirmed' | 'refused';

/** A contact's record at one stage of a write. `before` is its record before the call. */
function recordAtStage(
  stage: Stage,
  { goal: { key, id }, due }: Pick<ContactWrite, 'goal' | 'due'>,
  before: KnownContact | undefined,
): KnownContact {
  const { action, values = {} } = due ?? {};
  const record: KnownContact = before ?? { key, id, values: {}, status: 'missing', ours: true };
  if (action === 'add') {
    const sent: KnownContact = { key, id, values: {}, sent: values, status: 'adding', ours: true };
    if (stage !== 'refused') return stage === 'sent' ? sent : asAdded(sent);
    // An earlier unanswered call may be the reason for the refusal.
    return record.status === 'adding' ? record : { ...sent, status: 'missing' };
  }
  if (action === 'remove') {
    if (stage === 'refused') return { ...record, leftSource: true };
    return { ...record, status: 'removing', leftSource: true, confirmed: stage === 'sent' ? undefined : [PRESENCE] };
  }
  const progress = { sent: whenSent, confirmed: whenConfirmed, refused: whenRefused }[stage];
  return { ...record, ...progress({ ...record, ...whenSent(record, values) }, values), status: 'editing' };
}

/** Sends the writes to one list, and updates the checkpoint at each call. */
export class ListSender {
  /** The last fault that left a write's outcome unknown, since this was last cleared. */
  fault: VendorError | undefined;

  constructor(
    private readonly context: RunContext,
    private readonly lists: ContactTarget,
    private readonly goal: ContactGoal,
    /** Set only for a block list. */
    private readonly ended: EndedFriends | undefined,
  ) {}

  async send(action: ContactAction, entries: ContactWrite[]): Promise<void> {
    const size = this.context.capabilities.contacts?.batch[action] ?? 1;
    for (const batch of chunks(entries, size)) {
      if (action === 'remove' && isMutual(this.context.capabilities, this.goal.kind))
        for (const entry of batch) await this.clearTheirRemark(entry);
      const before = new Map(batch.map((entry) => [entry, this.recordsOf(entry)]));
      const save = (stage: Stage, some: ContactWrite[]): void => this.save(stage, some, before);
      const refuse = (entry: ContactWrite, error: VendorError): [] => {
        if (error.details.lacksFolder && !entry.lacksFolder) entry.lacksFolder = true;
        else entry.reason = error.reason;
        save('refused', [entry]);
        return [];
      };
      for (const entry of batch) this.announce(entry);
      // A call that is refused as a whole is halved, to find the contact at fault.
      await readHalving(batch, (some) => this.call(action, some, save, refuse), refuse);
    }
  }

  /** Records on both sides the mutual friendships that a read has found, so the other side does not add them again. */
  saveSeen(entries: ContactWrite[], list: ReadonlyMap<string, ContactState>): void {
    const { contacts } = this.context.checkpoint;
    const { owner } = this.goal;
    const changes = entries.flatMap((entry): ListChange[] => {
      const { key, id } = entry.goal;
      const state = list.get(id);
      if (!state || !isToBeAdded(entry.record)) return [];
      const theirs = contacts.one('friend', key, owner.key);
      entry.record = asSeen(entry.goal, entry.record, state);
      return [
        [owner.key, [entry.record]],
        [key, isToBeAdded(theirs) ? [asSeen(owner, theirs, state)] : []],
      ];
    });
    contacts.saveContacts('friend', changes);
  }

  /** If one side shows that users made a mutual friendship, marks the other side too, so that it is not removed. */
  saveNotOurs(entries: ContactWrite[]): void {
    const { contacts } = this.context.checkpoint;
    const changes = entries.flatMap(({ goal, state, due, conflicts }): ListChange[] => {
      const theirs = state && !due && conflicts.length === 0 && contacts.one('friend', goal.key, this.goal.owner.key);
      return theirs ? [[goal.key, [{ ...theirs, ours: false }]]] : [];
    });
    contacts.saveContacts('friend', changes);
  }

  /** Gives up on writes that got no clear answer, and records that so the other side of a pair does not send them. */
  giveUp(entries: ContactWrite[], reason: Message): void {
    const changes = entries.flatMap((entry): ListChange[] => {
      entry.reason = reason;
      return this.recordsOf(entry).flatMap(([owner, record]): ListChange[] =>
        record ? [[owner, [{ ...record, reason }]]] : [],
      );
    });
    this.context.checkpoint.contacts.saveContacts(this.goal.kind, changes);
  }

  private async call(
    action: ContactAction,
    entries: ContactWrite[],
    save: (stage: Stage, some: ContactWrite[]) => void,
    refuse: (entry: ContactWrite, error: VendorError) => void,
  ): Promise<[]> {
    const { kind, owner } = this.goal;
    const onSend = (): void => {
      if (action === 'add') this.ended?.mark(entries.map(({ goal }) => goal));
      save('sent', entries);
    };
    const contacts = entries.map(({ goal, due }) => ({ id: goal.id, values: due?.values ?? {} }));
    const errors = await this.lists.write(kind, action, owner.id, contacts, onSend).catch((error: unknown) => {
      if (!isVendorError(error, 'retry')) throw error;
      return new Map(contacts.map(({ id }) => [id, error]));
    });
    for (const entry of entries) {
      const error = errors.get(entry.goal.id);
      if (isVendorError(error, 'retry', 'slow-down')) this.fault = error;
      else if (error) refuse(entry, error);
      else entry.wrote = true;
    }
    const confirmed = entries.filter(({ goal }) => !errors.has(goal.id));
    save('confirmed', confirmed);
    return [];
  }

  /** Clears the other user's remark. It may outlast the friendship, as a removal is only sure to clear the sender's. */
  private async clearTheirRemark({ goal: other }: ContactWrite): Promise<void> {
    const { contacts } = this.context.checkpoint;
    const { owner } = this.goal;
    const theirs = contacts.one('friend', other.key, owner.key);
    if (!theirs || !(theirs.values.remark || theirs.sent?.remark)) return;
    const values = { remark: '' };
    const status = theirs.status === 'done' ? 'editing' : theirs.status;
    const onSend = (): void =>
      contacts.saveContacts('friend', [[other.key, [{ ...theirs, ...whenSent(theirs, values), status }]]]);
    // The removal matters more, so it goes ahead even if this fails.
    await this.lists.write('friend', 'edit', other.id, [{ id: owner.id, values }], onSend).catch((error: unknown) => {
      if (!isVendorError(error)) throw error;
    });
  }

  /** Reports a write that may undo a change by users. */
  private announce(entry: ContactWrite): void {
    const { context, goal } = this;
    const recordIds = contactIdsOf(goal.kind, goal.owner.key, entry.goal);
    const wonBySource = entry.conflicts.filter(({ winner }) => winner === 'source');
    settleConflicts(context, recordIds, undefined, wonBySource);
    if (entry.due?.action !== 'add' || !entry.wasUncertain) return;
    entry.wasUncertain = false;
    const [message, remedy] = [say('contacts.addedAgain', { record: recordAt(recordIds) }), say('contacts.undoAgain')];
    context.checkpoint.outstanding.addNewFinding(
      findingAt(recordIds, { code: 'added-again', severity: 'warning', message, remedy }),
    );
  }

  /** The records that a write changes, each with its list's owner. Adding or removing a mutual friend changes two. */
  private recordsOf({ goal: other, record, due }: ContactWrite): [string, KnownContact | undefined][] {
    const { capabilities, checkpoint } = this.context;
    const { kind, owner } = this.goal;
    if (!isMutual(capabilities, kind) || due?.action === 'edit') return [[owner.key, record]];
    const theirs = checkpoint.contacts.one(kind, other.key, owner.key);
    // A side without a record has no job left that would finish a new one.
    if (!theirs && due?.action === 'remove') return [[owner.key, record]];
    return [
      [owner.key, record],
      [other.key, theirs],
    ];
  }

  private save(
    stage: Stage,
    entries: ContactWrite[],
    before: Map<ContactWrite, [string, KnownContact | undefined][]>,
  ): void {
    const { kind, owner } = this.goal;
    const mirrors: ListChange[] = [];
    const saved = entries.map((entry) => {
      const { due, reason } = entry;
      const [own, mirror] = before.get(entry) ?? [];
      if (mirror) {
        const theirs = recordAtStage(stage, { goal: { ...owner, values: {} }, due }, mirror[1]);
        mirrors.push([mirror[0], [{ ...theirs, reason }]]);
      }
      entry.record = { ...recordAtStage(stage, entry, own?.[1]), reason };
      return entry.record;
    });
    this.context.checkpoint.contacts.saveContacts(kind, [[owner.key, saved], ...mirrors]);
  }
}
