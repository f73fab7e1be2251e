import { refuseUnsettled, type ScannedContacts, scanContacts } from '../check/contacts/first-pass.js';
import type { ContactSource } from '../check/contacts/merge-lists.js';
import { say } from '../lang/say.js';
import { contactCaps } from '../model/capabilities.js';
import { CONTACT_KINDS, CONTACT_LISTS, contactKindsOf, OTHER_FIELDS } from '../model/contacts.js';
import type { Finding } from '../model/findings.js';
import type { ContactKind } from '../model/records.js';
import type { PlanContext } from '../plan/goal.js';
import type { Stage } from '../state/scratch/stage.js';
import type { StagedContacts } from '../state/scratch/staged-contacts.js';
import type { OpenTarget } from './open-target.js';
import type { Services } from './services.js';

/** Under `--keep-going`, this few rows with no reverse row are held back: the source was read during a change. */
const MOST_UNSETTLED = { percent: 10, few: 5 };

interface Given {
  stage: Stage;
  rows: StagedContacts;
  isPartial: boolean;
  hasFilter: boolean;
  target: OpenTarget | undefined;
}

/** Scans the friends and blocks that were read, and adds their users to the source. */
export async function loadContacts(
  { command, settings, ledger, progress }: Services,
  { stage, rows, isPartial, hasFilter, target }: Given,
): Promise<ScannedContacts> {
  const kinds = contactKindsOf(settings.with);
  const { friendship } = settings;
  const source: ContactSource = { rows, kinds, friendship, isDeleted: (key) => stage.isDeleted(key) };
  const pass = scanContacts(
    source,
    target && {
      caps: contactCaps(target.capabilities),
      knownList: (kind, owner) => target.checkpoint.contacts.listOf(kind, owner),
    },
    stage.mention.bind(stage),
  );
  let step = pass.next();
  for (; !step.done; step = pass.next()) if (progress.needsPause) await progress.pause();
  const scan = step.value;
  const { percent, few } = MOST_UNSETTLED;
  const isFew = scan.unsettled <= few || scan.unsettled * 100 <= scan.friends * percent;
  const isHeld = command === 'sync' && settings.keepGoing && isFew && target?.checkpoint.contacts.hasAny('friend');
  if (!isHeld && (!target || target.capabilities.contacts)) refuseUnsettled(scan);

  const stated = kinds.filter((kind) => ledger.inputs.some(({ fields }) => fields.includes(OTHER_FIELDS[kind])));
  if (hasFilter) ledger.notice(say('contacts.onlyAmongChosen'));
  return { ...source, scan, stated, isPartial, isChosen: stage.isChosen.bind(stage) };
}

/** The warning for a kind that `--with` names and no input holds. `known`: earlier runs migrated some. */
export function noneInSource(kind: ContactKind, known: boolean): Finding {
  const list = CONTACT_LISTS[kind];
  const message = say('contacts.noneInSource', { list, known });
  return { code: 'contacts-unread', severity: 'warning', message, field: list };
}

/** Warns of lists that the run does not read. They get no new blocks, and `--quiet` would otherwise hide that. */
export function reportUnreadContacts(
  { ledger, updates, noteOpen }: PlanContext,
  source: ScannedContacts | undefined,
  known: readonly ContactKind[],
): void {
  for (const kind of CONTACT_KINDS) {
    const [list, isAsked, isKnown] = [CONTACT_LISTS[kind], source?.kinds.includes(kind), known.includes(kind)];
    if (source?.stated.includes(kind) || !(isAsked || (isKnown && updates))) continue;
    const unasked = { message: say('contacts.notSynced', { list }), remedy: say('contacts.addWith', { list }) };
    const finding: Finding = { ...noneInSource(kind, isKnown), ...(!isAsked && unasked) };
    ledger.finding(finding);
    if (isKnown) noteOpen(finding);
  }
}
