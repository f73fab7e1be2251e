import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { KnownContact } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { ContactState, ContactTarget } from '../../model/target.js';
import { chunks } from '../../model/values.js';
import type { Person } from '../../model/wanted.js';
import { type ContactGoal, callsForBoth, isMutual, isToBeAdded, wasKeptOffByBlock } from '../../plan/contacts/goal.js';
import { forEach, ownTurn } from '../calls/pool.js';
import { rulesOf } from '../context.js';
import type { WriteContext } from '../write/runner.js';
import { EndedFriends } from './ended-friends.js';
import { type ContactWrite, decideRemoval, decideWrite } from './entry.js';
import { recordList } from './list-outcomes.js';
import { ListSender } from './list-sender.js';

/** Single items can fail, so a long list needs more rounds than a group does. */
const MOST_ROUNDS = 7;

function pairOf(one: Person, other: Person): string {
  return JSON.stringify([one.id, other.id].sort());
}

function asNotOurs({ key, id }: Person): KnownContact {
  return { key, id, values: {}, status: 'done', ours: false };
}

/** Brings one list to its goal: read, write what is due, read back, and repeat while that helps. */
class ListJob {
  private readonly entries: ContactWrite[];
  private readonly sender: ListSender;
  private readonly ended: EndedFriends | undefined;
  /** This run created the accounts of everyone in the list, so nobody can have a friend or a block yet. */
  private isFresh = false;
  private hasReadTwice = false;

  constructor(
    private readonly writing: WriteContext,
    private readonly lists: ContactTarget,
    private readonly goal: ContactGoal,
    /** This job only adds and removes mutual friendships, for both users. A later job reads each side back. */
    private readonly isForPairs: boolean,
    /** The pairs that such a job found blocked. Both sides use this, so they agree even if the block is lifted. */
    private readonly blockedPairs: Set<string>,
  ) {
    const { checkpoint, capabilities } = writing.context;
    const known = checkpoint.contacts.listOf(goal.kind, goal.owner.key);
    const followsPairs = !isForPairs && isMutual(capabilities, goal.kind);
    this.entries = goal.contacts.map((contact) => {
      const mirror = known.has(contact.key) ? undefined : this.otherSideOf(contact);
      const wasBlocked = !!mirror && wasKeptOffByBlock(mirror);
      const record = known.get(contact.key) ?? (wasBlocked || isToBeAdded(mirror) ? undefined : asNotOurs(contact));
      // What has failed for the pair is not tried again from each side.
      const reason = followsPairs && (goal.action !== 'write' || isToBeAdded(record)) ? record?.reason : undefined;
      const isBlocked = wasBlocked || (followsPairs && blockedPairs.has(pairOf(goal.owner, contact)));
      const obstacle = isBlocked ? 'block' : undefined;
      return { goal: contact, record, conflicts: [], reason, obstacle, wasUncertain: record?.status === 'adding' };
    });
    this.ended = goal.kind === 'block' ? new EndedFriends(writing.context, lists, goal) : undefined;
    this.sender = new ListSender(writing.context, lists, goal, this.ended);
  }

  async run(): Promise<void> {
    let unread: Message | undefined;
    try {
      await this.converge();
      if (!this.isForPairs) await this.explainRefusals();
      await this.ended?.settle(this.goal.contacts);
    } catch (error) {
      if (!isVendorError(error)) throw error;
      unread = error.reason;
    }
    if (!this.isForPairs) recordList(this.writing.context, this.goal, this.entries, unread);
  }

  /** The other side's record of a mutual friendship. It counts for both sides, as users may have ended it since. */
  private otherSideOf({ key }: Person): KnownContact | undefined {
    const { checkpoint, capabilities } = this.writing.context;
    const { kind, owner, action } = this.goal;
    return action === 'write' && isMutual(capabilities, kind)
      ? checkpoint.contacts.one(kind, key, owner.key)
      : undefined;
  }

  private async converge(): Promise<void> {
    const { entries, sender, goal, isForPairs } = this;
    const { accounts, context } = this.writing;
    await accounts.ready([goal.owner.id, ...entries.map((entry) => entry.goal.id)]);
    for (const entry of entries) {
      const cause = accounts.failures.get(goal.owner.id) ?? accounts.failures.get(entry.goal.id);
      if (cause) entry.reason = say('contacts.accountNotMade', { cause });
    }
    if (accounts.failures.has(goal.owner.id)) return;
    const { fresh } = accounts;
    this.isFresh = fresh.has(goal.owner.id) && entries.every(({ goal, record }) => fresh.has(goal.id) && !record);
    if (this.isFresh) this.decide(new Map());
    else await this.readAndDecide();
    for (let round = 0; ; round++) {
      const due = entries.filter((entry) => entry.due && !entry.reason && !(isForPairs && entry.due.action === 'edit'));
      if (due.length === 0) return;
      if (round === MOST_ROUNDS) return this.giveUp(due);
      sender.fault = undefined;
      await this.send(due);
      if (sender.fault) await context.gateway.backOff(round);
      else if (isForPairs) return;
      await this.readAndDecide();
    }
  }

  /** Reads the list and decides. A read may lag, so a confirmed write counts as undone only after a second read. */
  private async readAndDecide(): Promise<void> {
    this.decide(await this.read());
    if (this.hasReadTwice || !this.entries.some(({ conflicts }) => conflicts.some(({ undone }) => undone))) return;
    this.hasReadTwice = true;
    await this.writing.context.gateway.backOff(3);
    this.decide(await this.read());
  }

  private async read(): Promise<Map<string, ContactState>> {
    const { kind, owner, action } = this.goal;
    const expected = this.goal.contacts.map(({ id }) => id);
    const list = await this.lists.read(kind, owner.id, expected);
    if (!list && action === 'write' && (await this.writing.accounts.deleted.among([owner.id], [])).size > 0)
      for (const entry of this.entries) entry.obstacle = 'no-account';
    return list ?? new Map();
  }

  private decide(list: Map<string, ContactState>): void {
    const rules = rulesOf(this.writing.context);
    const { owner, defers } = this.goal;
    const { fresh } = this.writing.accounts;
    if (this.isForPairs && this.goal.action === 'write') this.sender.saveSeen(this.entries, list);
    for (const entry of this.entries) {
      const { key, id, values } = entry.goal;
      Object.assign(entry, { state: list.get(id), due: undefined, conflicts: [] });
      // If both accounts existed before, users may have removed a contact that a lost checkpoint had recorded.
      if (defers && !entry.state && !fresh.has(owner.id) && !fresh.has(id))
        entry.record ??= { key, id, values, status: 'done', ours: true };
      if (this.goal.action === 'write') decideWrite(rules, entry, this.goal.reclaims === true);
      else decideRemoval(entry);
    }
    if (this.isForPairs && this.goal.action !== 'write') this.sender.saveNotOurs(this.entries);
  }

  private async send(due: ContactWrite[]): Promise<void> {
    const needing = (action: string): ContactWrite[] => due.filter((entry) => entry.due?.action === action);
    // Check for blocks just before each batch of adds, so that there is little time for a new block in between.
    for (const adds of chunks(needing('add'), this.writing.context.capabilities.contacts?.batch.checks ?? 1)) {
      if (!this.isFresh) await (this.ended?.findFriends(adds.map(({ goal }) => goal)) ?? this.noteBlocks(adds));
      const possible = adds.filter(({ obstacle }) => !obstacle);
      await this.sender.send('add', possible);
    }
    await this.sender.send('edit', needing('edit'));
    await this.sender.send('remove', needing('remove'));
    // A failed call takes time, in which users may have started to use the new accounts.
    if (this.sender.fault) this.isFresh = false;
  }

  private async noteBlocks(entries: ContactWrite[]): Promise<void> {
    if (this.goal.kind === 'block') return;
    const ids = entries.map(({ goal }) => goal.id);
    const blocked = await this.lists.between('block', this.goal.owner.id, ids);
    for (const entry of entries.filter(({ goal }) => blocked.has(goal.id))) {
      entry.obstacle = 'block';
      if (this.isForPairs) this.blockedPairs.add(pairOf(this.goal.owner, entry.goal));
    }
  }

  private giveUp(entries: ContactWrite[]): void {
    const { capabilities, gateway } = this.writing.context;
    const { fault } = this.sender;
    this.sender.giveUp(entries, fault?.reason ?? say('contacts.undoneEachTime'));
    const call = capabilities.contacts?.calls[this.goal.kind][entries[0]?.due?.action ?? 'add'];
    if (fault && call) gateway.countFailure(call, fault);
  }

  /** A refused add is not a failure if the cause is a block, or an account that was deleted on the target. */
  private async explainRefusals(): Promise<void> {
    const { accounts } = this.writing;
    const isRefused = ({ goal, reason, due }: ContactWrite): boolean =>
      !!reason && due?.action === 'add' && !accounts.failures.has(goal.id);
    const refused = this.entries.filter(isRefused);
    if (refused.length === 0) return;
    const ids = refused.map(({ goal }) => goal.id);
    const deleted = await accounts.deleted.among(ids, []);
    for (const entry of refused) if (deleted.has(entry.goal.id)) entry.obstacle = 'no-account';
    await this.noteBlocks(refused.filter(({ obstacle }) => !obstacle));
  }
}

/** Writes many lists at once, and each list one call at a time. */
export async function writeLists(writing: WriteContext, goals: Iterable<ContactGoal>): Promise<void> {
  const { capabilities, target, concurrency, gateway } = writing.context;
  const { contacts: lists } = target;
  if (!lists) return;
  const blockedPairs = new Set<string>();
  const run = async (goal: ContactGoal, isForPairs: boolean): Promise<void> => {
    if (goal.contacts.length === 0) return;
    await ownTurn();
    gateway.signal.throwIfAborted();
    await new ListJob(writing, lists, goal, isForPairs, blockedPairs).run().catch((error: unknown) => {
      gateway.halt(error);
      throw error;
    });
  };
  await forEach(capabilities.contacts?.mutual ? goals : [], concurrency, async (goal) => {
    if (isMutual(capabilities, goal.kind))
      await run({ ...goal, contacts: goal.contacts.filter((other) => callsForBoth(goal.owner, other)) }, true);
  });
  await forEach(goals, concurrency, (goal) => run(goal, false));
}
