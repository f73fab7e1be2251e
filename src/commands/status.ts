import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { askedLanguage } from '../config/asked-language.js';
import type { Options, Settings } from '../config/options.js';
import { checkpointPath, stateFolder } from '../config/paths.js';
import { resolveSettings } from '../config/settings.js';
import { forPrograms } from '../lang/language.js';
import { publicError } from '../lang/public-error.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { CONTACT_KINDS, CONTACT_LISTS } from '../model/contacts.js';
import type { Finding } from '../model/findings.js';
import { staysAbsent } from '../model/known.js';
import type { Message, Worded } from '../model/message.js';
import { type ByKind, byKind, eachKind } from '../model/result.js';
import { savedGuesses } from '../pipeline/news.js';
import { openFindingsOfContact } from '../plan/contacts/open-findings.js';
import { historyClosed } from '../plan/history/goal.js';
import { accountLeft, openFindingsOfGroup, openFindingsOfMember, openFindingsOfUser } from '../plan/open-findings.js';
import { isRestored } from '../state/checkpoint/backups.js';
import { type AppBinding, bindingOf } from '../state/checkpoint/binding.js';
import { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { openForReading } from '../state/checkpoint/file.js';
import { type Failure, RunHistory, type RunRecord, type WorkCount } from '../state/checkpoint/history.js';
import { isLocked } from '../state/checkpoint/lock.js';
import { followLinks } from '../state/checkpoint/private-files.js';

const RUNS_SHOWN = 10;
const FAILURES_SHOWN = 50;

interface Overview {
  command: 'status';
  /** `none`, `running`, `killed`, or how the last run ended. */
  status: string;
  next: Message;
  checkpoint?: string;
  /** The other checkpoints in the default folder. */
  others: string[];
  target?: Omit<AppBinding, 'app'>;
  /** The records that the checkpoint knows of, and how far each kind is. */
  source: ByKind<number>;
  progress: ByKind<WorkCount>;
  findings: { errors: number; warnings: number; fixed: number };
  /** The first few. `findings.errors` counts them all. */
  failures: Failure[];
  /** How many groups have unfinished work. The accounts, friends, blocks and messages count as one each. */
  undone: number;
  /** The open findings: conflicts that the target won, access that stays, and what is held back. */
  standing: Finding[];
  /** The requests of the last run. */
  requests: RunRecord['requests'];
  /** Newest first. */
  runs: RunRecord[];
}

export type CheckpointStatus = Worded<Overview>;

/** The checkpoints that the user could mean, most recently used first. */
function candidates(settings: Settings): string[] {
  if (settings.state) return existsSync(settings.state) ? [settings.state] : [];
  const folder = stateFolder(settings);
  const changed = (path: string): number =>
    Math.max(
      ...['', '-wal']
        .map((end) => statSync(path + end, { throwIfNoEntry: false }))
        .map((stats) => (stats?.size ? stats.mtimeMs : 0)),
    );
  const named = settings.to && checkpointPath(settings, settings.to);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(settings.sandbox ? '.sandbox.db' : '.db') && name.startsWith(settings.to ?? ''))
    .map((name) => join(folder, name))
    .sort((a, b) => Number(b === named) - Number(a === named) || changed(b) - changed(a));
}

function openFindingsIn(checkpoint: Checkpoint): Finding[] {
  const { outstanding } = checkpoint;
  const standing = [...savedGuesses(checkpoint), ...[...outstanding.notedUsers()].flatMap(openFindingsOfUser)];
  for (const [group, members] of outstanding.notedGroups()) {
    standing.push(...openFindingsOfGroup(group));
    if (staysAbsent(group)) continue;
    for (const member of members)
      if (!group.leftSource || member.leftSource) standing.push(...openFindingsOfMember(group, member));
  }
  for (const noted of checkpoint.contacts.noted()) standing.push(...openFindingsOfContact(...noted));
  for (const chat of checkpoint.messages.cutShort())
    standing.push(historyClosed(chat, chat.closed ? undefined : chat.late));
  for (const finding of checkpoint.openFindings.all()) standing.push(finding);
  for (const user of checkpoint.usersWhoLeft()) standing.push(accountLeft(user));
  return standing;
}

function nextStep(
  last: RunRecord | undefined,
  progress: ByKind<WorkCount>,
  isUndone: boolean,
  standing: Finding[],
): Message {
  if (!last) return say('status.next.start');
  const { command } = last;
  if (last.status === 'running') return say('status.next.wait', { command });
  if (last.status === 'killed') return say('status.next.resume', { command });
  // Format 1 kept its remedies as English sentences.
  if (last.remedy?.says === 'common.verbatim' && last.status === 'partial') return say('status.next.retry');
  if (last.status !== 'done') return last.remedy ?? say('status.next.repeat', { command });
  if (isUndone) return say('status.next.retry');
  if (standing.some(({ held, code }) => held || code === 'removal-withheld')) return say('status.next.release');
  if (standing.some(({ code }) => code === 'conflict')) return say('status.next.settle');
  if (standing.length > 0) return say('status.next.review');
  return progress.groups.done > 0 || progress.friends || progress.blocks || progress.messages
    ? say('status.next.keepUp')
    : say('status.next.nothing');
}

export function readStatus(settings: Settings): Overview {
  const [named, ...others] = candidates(settings);
  const path = followLinks(named ?? '');
  const sql = openForReading(path);
  try {
    const history = new RunHistory(sql);
    const checkpoint = new Checkpoint(sql, path);
    const running = named !== undefined && isLocked(path);
    const runs = history
      .recentRuns(RUNS_SHOWN)
      .map((run, index) => (run.endedAt || (running && index === 0) ? run : { ...run, status: 'killed' }));
    const progress = byKind((kind) => history.tally(kind));
    const source = byKind(() => 0);
    for (const kind of CONTACT_KINDS)
      if (checkpoint.contacts.hasAny(kind)) progress[CONTACT_LISTS[kind]] = history.tally(CONTACT_LISTS[kind]);
    if (checkpoint.messages.hasAny()) progress.messages = history.tally('messages');
    for (const [kind, { done, pending, failed }] of eachKind(progress)) source[kind] = done + pending + failed;
    const binding = bindingOf(checkpoint);
    const undone = checkpoint.outstanding.planned().length;
    const restored = named !== undefined && !running && isRestored(checkpoint);
    const isUndone = undone > 0 || Object.values(progress).some(({ failed, pending }) => failed + pending > 0);
    const ending = runs[0]?.status ?? 'none';
    const standing = openFindingsIn(checkpoint);
    return {
      command: 'status',
      status: running ? 'running' : ending === 'done' && (isUndone || restored) ? 'partial' : ending,
      next: restored ? say('status.next.restored') : nextStep(runs[0], progress, isUndone, standing),
      checkpoint: named,
      others,
      target: binding && { vendor: binding.vendor, place: binding.place },
      source,
      progress,
      findings: { errors: Object.values(progress).reduce((sum, { failed }) => sum + failed, 0), warnings: 0, fixed: 0 },
      failures: history.failures(FAILURES_SHOWN),
      undone,
      standing,
      requests: runs[0]?.requests ?? { planned: 0, sent: 0 },
      runs,
    };
  } finally {
    sql.close();
  }
}

/** Reads the checkpoint, offline and even during a run. Throws a MigrationError if it cannot be read. */
export function status(options: Options = {}): CheckpointStatus {
  let settings: Settings | undefined;
  try {
    settings = resolveSettings(options);
    return inWords(readStatus(settings), forPrograms(settings.lang));
  } catch (error) {
    throw publicError(error, settings ? settings.lang : askedLanguage(options));
  }
}
