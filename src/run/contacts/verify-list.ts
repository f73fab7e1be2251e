import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { CONTACT_LISTS } from '../../model/contacts.js';
import type { Finding } from '../../model/findings.js';
import { intended, type KnownContact, overrideOf, PRESENCE, staysAbsent } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { ContactKind } from '../../model/records.js';
import type { ContactState } from '../../model/target.js';
import type { Person } from '../../model/wanted.js';
import {
  asRemembered,
  type ContactSink,
  contactIdsOf,
  type GoalContact,
  USUAL_MOMENT,
} from '../../plan/contacts/goal.js';
import { WORK_KEYS } from '../../state/checkpoint/outstanding.js';
import { countChecked } from '../context.js';
import { reportFailure } from '../failures.js';
import { expectedOf, type RecordVerifier, repairBase } from '../read-back/verify-record.js';
import { isOurs } from './entry.js';

type List = Map<string, ContactState>;

const pairOf = (owner = '', other = ''): string => JSON.stringify([owner, other]);

/** Whether the source still lists it, and no block of ours may have ended it. */
function isExpected({ leftSource, status }: KnownContact): boolean {
  return !leftSource && status !== 'blocked' && status !== 'removing';
}

/** Compares lists with the checkpoint. A friend or a block that users have added is not a difference. */
export class ListVerifier {
  /**
   * The contacts that a repair must not restore: those that the last sync held back (by pair), and its postponed
   * removals (by list and pair).
   */
  private readonly heldBack = new Map<string, Finding>();

  constructor(
    private readonly judge: RecordVerifier,
    private readonly repairs: ContactSink,
  ) {
    for (const finding of judge.context.checkpoint.openFindings.all())
      if (finding.other_id && (finding.held || finding.code === 'removal-withheld'))
        this.heldBack.set((finding.held ? '' : finding.field) + pairOf(finding.user_id, finding.other_id), finding);
  }

  async verify(kind: ContactKind, owner: Person): Promise<void> {
    const { context, at, treatment } = this.judge;
    const { ledger, tallies, checkpoint, target } = context;
    const known = [...checkpoint.contacts.listOf(kind, owner.key).values()].filter(
      (one) => isExpected(one) || !staysAbsent(one),
    );
    const expected = known.filter(isExpected);
    ledger.count(kind, expected.length);
    if (known.length === 0) return;
    try {
      const ids = known.map(({ id }) => id);
      const list: List = (await target.contacts?.read(kind, owner.id, ids)) ?? new Map();
      const missing = expected.filter((one) => !list.has(one.id) && !overrideOf(one, PRESENCE)?.accepted);
      const missingIds = missing.map(({ id }) => id);
      const checksBlocks = kind === 'friend' && treatment.repairs;
      const blocked = checksBlocks ? await target.contacts?.between('block', owner.id, missingIds) : undefined;
      countChecked(context, CONTACT_LISTS[kind], expected.length);
      this.compare(kind, owner, known, list, new Set(blocked?.keys()));
    } catch (error) {
      if (!isVendorError(error)) throw error;
      tallies.verification.unread++;
      for (const one of expected)
        reportFailure(
          context,
          contactIdsOf(kind, owner.key, { ...one, at }),
          intended(one),
          error.reason,
          'target-unread',
        );
    }
  }

  private compare(
    kind: ContactKind,
    owner: Person,
    known: KnownContact[],
    list: List,
    blocked: ReadonlySet<string>,
  ): void {
    const { judge } = this;
    const { at, treatment, context } = judge;
    const [revisions, bases, goals]: [KnownContact[], KnownContact[], GoalContact[]] = [[], [], []];
    for (const record of known) {
      const { key, id, status } = record;
      const state = list.get(id);
      const pair = pairOf(owner.key, key);
      const heldFinding = this.heldBack.get(CONTACT_LISTS[kind] + pair) ?? this.heldBack.get(pair);
      if (!isExpected(record) || (!state && heldFinding?.code === 'removal-withheld')) {
        if (isExpected(record)) context.ledger.tally(kind, 'already', 1);
        // It has left the source and users have removed it, so nothing is left to do.
        if (!state && status === 'done') revisions.push(asRemembered(record));
        if (!state && heldFinding && treatment.saves) context.checkpoint.openFindings.remove(heldFinding);
        continue;
      }
      const values = expectedOf(record);
      const differences = state && judge.differences(record, isOurs(record, state) ? values : {}, state.values);
      const cannotRepair = this.obstacleTo(kind, !state && blocked.has(id), heldFinding);
      const recordIds = contactIdsOf(kind, owner.key, { key, at });
      const unfinished = status !== 'done';
      const { toRepair, revised } = judge.judge(recordIds, record, { differences, unfinished, cannotRepair });
      // If it was absent and is back without our mark, users have added it.
      if (revised) revisions.push({ ...record, ...revised, ours: record.ours && (!state || isOurs(record, state)) });
      if (!toRepair) continue;
      const base = { key, id, values, ours: true, madeAt: record.madeAt };
      bases.push(
        differences
          ? { ...base, values: repairBase(values, differences), status: 'editing' }
          : { ...base, status: 'missing' },
      );
      goals.push({ key, id, values, corrected: record.corrected, needs: differences ? 'edit' : 'add', at });
    }
    if (treatment.saves) context.checkpoint.contacts.saveContacts(kind, [[owner.key, revisions]]);
    this.repairs.record(kind, owner.key, bases);
    this.repairs.addGoal({
      kind,
      owner,
      moment: USUAL_MOMENT[kind],
      action: 'write',
      contacts: goals,
      size: list.size + goals.length,
    });
  }

  private obstacleTo(kind: ContactKind, isBlocked: boolean, heldFinding: Finding | undefined): Message | undefined {
    if (!this.judge.treatment.repairs) return undefined;
    if (isBlocked) return say('contacts.blockPrevents');
    return heldFinding || this.judge.midSync.has(WORK_KEYS[CONTACT_LISTS[kind]])
      ? say('run.verify.syncFirst')
      : undefined;
  }
}
