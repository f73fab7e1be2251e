import { type FilteredMessages, MessageFilter, type MessageFilterOptions } from '../check/history/message-filter.js';
import { mergeGroup } from '../check/merge-group.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { DEFAULT_HISTORY_DAYS, SECONDS_PER_DAY, type SkipReason } from '../model/history.js';
import { hasAccount } from '../model/known.js';
import { SILENT_LEDGER } from '../model/ledger.js';
import type { Origin } from '../model/source.js';
import type { StagedMessageRows } from '../model/staged.js';
import { chunks, fieldsOf, nowSeconds } from '../model/values.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { HISTORY_DAYS } from '../state/checkpoint/history.js';
import type { Stage } from '../state/scratch/stage.js';
import type { StagedMessages } from '../state/scratch/staged-messages.js';
import type { OpenTarget } from './open-target.js';
import type { Services } from './services.js';

/** The size of the caches of groups and users. A full cache is cleared. */
const MOST_CACHED = 50_000;
const PAGE = 1000;

export interface SourceHistory extends FilteredMessages {
  rows: StagedMessageRows;
  /** The oldest time that the target keeps, in seconds. An export keeps all. */
  oldest: number;
  /** Some input has messages, or the columns for them. */
  isStated: boolean;
}

interface Given {
  stage: Stage;
  rows: StagedMessages;
  hasUserTable: boolean;
  only: ReadonlySet<string> | undefined;
  target: OpenTarget | undefined;
}

/** The retention period. It is saved for later runs, as a cron job without the flag would lose messages for good. */
export function recordedDays({ historyDays }: Settings, checkpoint: Checkpoint): number {
  return historyDays ?? Number(checkpoint.setting(HISTORY_DAYS) ?? DEFAULT_HISTORY_DAYS);
}

function groupFaults({ command }: Services, { stage, only, target }: Given): MessageFilterOptions['faultOf'] {
  const silent = { ledger: SILENT_LEDGER, fixes: new Set<never>() };
  const dissolved = new Set<string>();
  for (const group of stage.groups(stage.groupsWithGone))
    if (mergeGroup(silent, group.key, group.rows(), stage).gone) dissolved.add(group.key);
  const faultOf = (key: string): SkipReason | undefined => {
    if (only?.has(key) === false) return 'notChosen';
    if (stage.hasGroup(key)) return dissolved.has(key) ? 'dissolvedGroup' : undefined;
    const why = stage.whyLeftOut(key);
    if (why) return why === 'direct' ? 'unknownRecipient' : 'groupLeftOut';
    const known = target?.checkpoint.profile(key);
    if (known?.id === undefined) return 'unknownGroup';
    // An import may get only the messages. In a sync, a group that the source lacks has left it.
    return command === 'import' && !known.leftSource ? undefined : 'dissolvedGroup';
  };
  const faults = new Map<string, SkipReason | undefined>();
  return (key) => {
    if (faults.size >= MOST_CACHED) faults.clear();
    if (!faults.has(key)) faults.set(key, faultOf(key));
    return faults.get(key);
  };
}

/** The users who had a profile and have since left the users' table. Their messages must not keep them as users. */
function erasedUsers({ stage, hasUserTable, only, target }: Given): Set<string> {
  const erased = new Set<string>();
  if (!target || !hasUserTable || only || target.checkpoint.isEmpty()) return erased;
  const { checkpoint } = target;
  for (const keys of chunks(stage.unnamedUsers(checkpoint.userKeys()), PAGE))
    for (const { key, values } of checkpoint.users(keys).values()) if (fieldsOf(values).length > 0) erased.add(key);
  return erased;
}

/** Adds the senders and recipients of messages to the source's users. */
class Senders {
  private readonly recent = new Set<string>();
  /** The users of messages that are too old. They get no new account, but an existing one must not count as gone. */
  private readonly former = new Map<string, Origin>();

  constructor(private readonly given: Given) {}

  add(key: string, at: Origin, where: 'group' | 'direct', isTooOld: boolean): void {
    const { stage, only } = this.given;
    if ((only && where === 'direct') || this.recent.has(key)) return;
    if (isTooOld) {
      if (this.former.set(key, at).size >= PAGE) this.flush();
      return;
    }
    if (this.recent.size >= MOST_CACHED) this.recent.clear();
    this.recent.add(key);
    stage.mention(key, at, where === 'group');
  }

  flush(): void {
    const { stage, target } = this.given;
    for (const user of target?.checkpoint.users([...this.former.keys()]).values() ?? [])
      if (hasAccount(user) && !user.leftSource) stage.mention(user.key, this.former.get(user.key) as Origin);
    this.former.clear();
  }
}

/** Counts the messages, and sorts those that may be imported. Undefined for a target that takes none. */
export async function loadHistory(services: Services, given: Given): Promise<SourceHistory | undefined> {
  const { settings, ledger, progress } = services;
  const { stage, rows, target } = given;
  const days = target && recordedDays(settings, target.checkpoint);
  ledger.count('message', rows.rows);
  ledger.history.begin(days);
  if (target && !target.capabilities.history) {
    ledger.lose('messages', say('history.lost.noImport', { vendor: target.capabilities.title }), rows.rows);
    ledger.history.skip('unsupported', rows.rows);
    return undefined;
  }
  for (const why of ['recalled', 'deleted', 'notice'] as const) ledger.history.skip(why, rows.withdrawn[why]);
  if (rows.rows > 0)
    progress.show(() => ({
      phase: say('cli.phases.sorting'),
      done: rows.rowsReturned,
      total: rows.rows,
      unit: 'records',
    }));
  for (const [key, people] of stage.directChats()) for (const person of people) rows.addPerson('group', key, person);
  const oldest = days ? nowSeconds() - days * SECONDS_PER_DAY : 0;
  const [senders, erased] = [new Senders(given), erasedUsers(given)];
  const options: MessageFilterOptions = {
    ledger,
    oldest,
    isUnproven: !target?.checkpoint.messages.hasAny() && !(services.command === 'sync' && settings.keepGoing),
    faultOf: groupFaults(services, given),
    isDeleted: (key) => stage.isDeleted(key) || erased.has(key),
    onPerson: senders.add.bind(senders),
  };
  const filter = new MessageFilter(options, rows);
  await progress.through(filter.run());
  senders.flush();
  const { firstTimes, hasDirect } = filter;
  const isStated = rows.rows > 0 || ledger.inputs.some(({ fields }) => fields.includes('sender_id'));
  return { rows, oldest, firstTimes, hasDirect, isStated };
}
