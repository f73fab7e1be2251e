// Writes and removes the probe's friendships and blocks. No vendor can restore a row exactly, so the probe touches only
// rows that did not exist when the pair was added to the journal.

import { say } from '../lang/say.js';
import { isVendorError, VendorError } from '../model/calls.js';
import type { ContactAction } from '../model/contacts.js';
import type { CallOutcome } from '../model/doctor.js';
import type { ContactKind } from '../model/records.js';
import type { Contact, ContactState, ContactTarget } from '../model/target.js';
import { foldCase } from '../model/values.js';
import { type ContactProber, type ListEntry, PROBE_REMARK, type ProbePair } from '../providers/contact-probe.js';
import { codeOf, refusalOf } from '../providers/probe.js';
import { clock } from '../run/calls/clock.js';
import type { PairEntry, ProbeJournal } from './journal.js';
import { ConnectionLostError } from './probe-client.js';

const MOST_TRIES = 3;
/** Longer lists take several calls to read, and the clean-up has few. */
export const MOST_ROWS = 50;
const KINDS = ['friend', 'block'] as const;

type List = Map<string, ContactState>;

/** Caches the app's friend and block lists until the next write. */
export class ListCache {
  readonly known = new Map<string, List>();

  constructor(
    readonly target: ContactTarget,
    readonly prober: ContactProber,
  ) {}

  async read(kind: ContactKind, owner: string): Promise<List> {
    const key = `${kind} ${owner}`;
    const list = this.known.get(key) ?? (await this.target.read(kind, owner)) ?? new Map();
    this.known.set(key, list);
    return list;
  }
}

export class OwnPair implements ProbePair {
  readonly owner: string;
  readonly other: string;
  readonly stranger: string;

  constructor(
    private readonly lists: ListCache,
    private readonly journal: ProbeJournal,
    private entry: PairEntry,
  ) {
    ({ owner: this.owner, other: this.other, stranger: this.stranger } = entry);
  }

  /** Every row that an experiment may write. */
  private get rows(): [ContactKind, ListEntry][] {
    const { owner, other, stranger } = this;
    const rows: ListEntry[] = [...[other, owner, stranger].map((id): ListEntry => [owner, id]), [other, owner]];
    return KINDS.flatMap((kind) => rows.map((row): [ContactKind, ListEntry] => [kind, row]));
  }

  async isFree(): Promise<boolean> {
    for (const [kind, row] of this.rows)
      if ((await this.find(kind, row)) || (await this.list(kind, row[0])).size > MOST_ROWS) return false;
    return true;
  }

  list(kind: ContactKind, owner: string): Promise<List> {
    return this.lists.read(kind, owner);
  }

  /** A server that ignores case may answer in lower case. */
  async find(kind: ContactKind, [from, to]: ListEntry = [this.owner, this.other]): Promise<ContactState | undefined> {
    const list = await this.list(kind, from);
    return list.get(to) ?? [...list].find(([id]) => foldCase(id) === foldCase(to))?.[1];
  }

  async arrange(kind: ContactKind, isListed: boolean, [from, id]: ListEntry = [this.owner, this.other]): Promise<void> {
    let failure: unknown;
    for (let tries = 0; !!(await this.find(kind, [from, id])) !== isListed; tries++) {
      if (tries === MOST_TRIES) throw failure ?? new VendorError('refused', say('probe.unmeasured.notReadBack'));
      failure = await this.write(kind, isListed ? 'add' : 'remove', from, [{ id, values: {} }]).catch(
        (error: unknown) => (isVendorError(error) ? error : Promise.reject(error)),
      );
    }
  }

  async send(
    kind: ContactKind,
    action: ContactAction,
    contacts: Contact[] = [{ id: this.other, values: {} }],
    from = this.owner,
  ): Promise<CallOutcome> {
    const writing = this.write(kind, action, from, contacts);
    const refusal = await refusalOf(writing);
    if (refusal) return { code: codeOf(refusal) };
    const failure = await writing;
    return failure ? { code: codeOf(await refusalOf(Promise.reject(failure))), isItem: true } : {};
  }

  /** Waits for a write that may still take effect, removes the rows, and removes the pair from the journal. */
  async restore(settleMs: number, isEarlier: boolean): Promise<void> {
    await clock.sleep(Math.min(settleMs, Math.max(0, (this.entry.doubtedAt ?? 0) + settleMs - Date.now())));
    this.lists.known.clear();
    for (const [kind, row] of this.rows) {
      // Someone else added this row after the earlier probe was killed.
      if (isEarlier && (await this.find(kind, row))?.isMarked === false) continue;
      await this.arrange(kind, false, row);
    }
    this.journal.savePair(null);
  }

  /** Throws if the call fails. Returns the error if only an item fails. */
  private async write(
    kind: ContactKind,
    action: ContactAction,
    from: string,
    contacts: Contact[],
  ): Promise<VendorError | undefined> {
    const { target, prober, known } = this.lists;
    const to = contacts[0]?.id ?? '';
    const keepsRemark =
      kind === 'friend' &&
      action === 'remove' &&
      !(await this.find(kind, [from, to]))?.values.remark?.startsWith(PROBE_REMARK);
    known.clear();
    this.journal.savePair({ ...this.entry, doubtedAt: Date.now() });
    try {
      if (keepsRemark && prober.unfriend) return void (await prober.unfriend(from, to));
      const failures = [...(await target.write(kind, action, from, contacts)).values()];
      return failures.find(({ reaction }) => reaction === 'retry') ?? failures[0];
    } catch (error) {
      if (isVendorError(error, 'retry') || error instanceof ConnectionLostError)
        this.entry = { ...this.entry, doubtedAt: Date.now() };
      throw error;
    } finally {
      this.journal.savePair(this.entry);
    }
  }
}
