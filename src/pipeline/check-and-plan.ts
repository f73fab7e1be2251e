import { type CheckContext, FIXES, type Fix } from '../check/context.js';
import { CustomKeys } from '../check/custom-keys.js';
import { GroupChecker } from '../check/groups.js';
import { InvalidRows } from '../check/invalid-rows.js';
import { statedPolicy } from '../check/kind.js';
import type { MergedGroup } from '../check/merge-group.js';
import { mergedGroups, skipRowsWithoutGroup } from '../check/merge-source.js';
import { Accounts } from '../check/users.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { memberCap } from '../model/capabilities.js';
import type { KnownGroupWithMembers, KnownState, Remembered } from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { GroupSizes } from '../model/result.js';
import { nowSeconds } from '../model/values.js';
import type { WantedGroup } from '../model/wanted.js';
import type { GoalSink, PlanContext } from '../plan/goal.js';
import { SizeHistogram } from '../report/size-histogram.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { AbsentUsers } from './absent-users.js';
import { type Brakes, brakesFor } from './brakes.js';
import type { Kind, Planning } from './kinds/kind.js';
import type { LoadedSource } from './load-source.js';
import { knownGroups, type OpenTarget } from './open-target.js';
import { GroupPlanner } from './plan-groups.js';
import type { Services } from './services.js';
import { policySetter } from './source-policies.js';
import { SyncNotes } from './sync-notes.js';

const NOTHING_KNOWN: KnownState = {
  users: () => new Map(),
  userKeyOf: () => undefined,
  groups: () => () => undefined,
  groupKeyOf: () => undefined,
};

export function fixesOf({ fix = [] }: Settings): ReadonlySet<Fix> {
  return new Set(FIXES.filter((name) => fix.includes(name) || fix.includes('all')));
}

/** Looks up what is remembered of a group. It caches the last one, as the planner goes group by group. */
function memoryOf(checkpoint: Checkpoint): PlanContext['remembered'] {
  const remembersAny = !checkpoint.memory.isEmpty();
  let last = { groupKey: '', memory: new Map<string, Remembered>() };
  return (groupKey) => {
    if (remembersAny && groupKey !== last.groupKey) last = { groupKey, memory: checkpoint.memory.ofGroup(groupKey) };
    return last.memory;
  };
}

export interface Planned {
  brakes: Brakes;
  notes: SyncNotes;
  groupSizes: GroupSizes;
  groupsWithoutOwner: number;
}

/** Checks the source against the target's capabilities, and plans it against the checkpoint. It sends nothing. */
export async function checkAndPlan(
  services: Pick<Services, 'command' | 'settings' | 'progress' | 'scratch'> & { ledger: Ledger },
  target: OpenTarget,
  source: LoadedSource,
  sink: GoalSink & { kinds: Kind[] },
): Promise<Planned> {
  const { command, settings, ledger, progress, scratch } = services;
  const { stage, stated, partial, corrections } = source;
  const { capabilities, checkpoint } = target;
  const updates = command === 'sync';
  const prunesMembers = updates && settings.prune === true;
  const prunesGroups = updates && settings.pruneGroups === true;
  const keepsGoing = updates && settings.keepGoing === true;
  const notes = new SyncNotes(scratch, source);
  const context: CheckContext & PlanContext = {
    capabilities,
    ledger,
    now: nowSeconds(),
    fixes: fixesOf(settings),
    baseUrl: settings.baseUrl,
    customKeys: new CustomKeys(),
    setPolicy: policySetter(settings),
    unreadPolicy: source.unreadPolicy,
    history: source.history,
    updates,
    prunesMembers,
    prunesGroups,
    hasUserTable: source.hasUserTable,
    stated,
    corrections,
    onConflict: settings.onConflict,
    reclaims: settings.reclaim === true,
    force: settings.force === true,
    dryRun: settings.dryRun === true,
    graceMs: settings.grace ?? 0,
    holds: keepsGoing ? notes : undefined,
    remembered: memoryOf(checkpoint),
    reportOnce: (finding) => notes.reportOnce(finding),
    noteOpen: (finding) => notes.noteOpen(finding),
  };
  const known = checkpoint.isEmpty() ? NOTHING_KNOWN : checkpoint;

  const brakes = brakesFor(settings, context);
  const sizes = new SizeHistogram(capabilities.limits.count.membersPerGroup);
  let done = 0;
  progress.show(() => {
    const { kept = 0, given = 0 } = source.history?.rows.progress ?? {};
    return { phase: say('cli.phases.checking'), done: done + given, total: stage.rows + kept, unit: 'records' };
  });

  const accounts = new Accounts(context, stage, known, updates && !target.only);
  const planning: Planning = { context, source, accounts, brakes, notes };
  const planKinds = async (kinds: Kind[]): Promise<void> => {
    for (const kind of kinds) {
      for (const checked of kind.check(planning)) {
        kind.plan(planning, checked);
        if (progress.needsPause) await progress.pause();
      }
    }
  };
  const afterGroups = sink.kinds.filter(({ followsGroups }) => followsGroups);
  await planKinds(sink.kinds.filter(({ followsGroups }) => !followsGroups));
  const absentUsers = new AbsentUsers(target, source, accounts);
  const planner = new GroupPlanner(context, { absentUsers, checkpoint, brakes, notes, sink, keepsGoing });
  const ungrouped = new Set([...skipRowsWithoutGroup(context, stage)].map((key) => accounts.keyOf(key)));
  const invalid = new InvalidRows(updates ? checkpoint.correctedUserKeys() : new Set());
  const waiting: [WantedGroup, KnownGroupWithMembers][] = [];
  const checker = new GroupChecker(context, { source: stage, known, accounts, ungrouped, prunes: prunesMembers });
  const gone = new Set(stage.groupsWithGone);
  const markedInDissolved = new Map<string, Set<string>>();
  let [knownInSource, newGroups, groupsWithoutOwner] = [0, 0, 0];
  for (const page of stage.groupPages()) {
    const recorded = known.groups(page.map(({ key }) => key));
    const existing = (key: string): KnownGroupWithMembers | undefined => {
      const group = recorded(key);
      return group?.id === undefined ? undefined : group;
    };
    // An import may get only the rejected members. In a sync, a group missing from the list of groups has left.
    const isKnown = (key: string): boolean => !updates && existing(key) !== undefined;
    const noteMarked = ({ groupKey, marked }: MergedGroup): void => {
      if (updates && marked && existing(groupKey))
        markedInDissolved.set(groupKey, new Set(marked.map((key) => accounts.keyOf(key))));
    };
    for (const group of mergedGroups(context, stage, page, isKnown, noteMarked)) {
      gone.delete(group.groupKey);
      const before = existing(group.groupKey);
      if (before) knownInSource++;
      if (!group.values.owner) groupsWithoutOwner++;
      const wanted = checker.check(group, before);
      const kind = wanted?.kind ?? capabilities.kindsFor(group.values.group_type, undefined)[0] ?? '';
      sizes.add(group.groupKey, group.members.filter(({ error }) => !error).length, memberCap(capabilities, kind));
      if (wanted && !before) newGroups++;
      invalid.note(group);
      for (const kind of afterGroups) if (wanted) kind.noteGroup?.(planning, wanted, before);
      if (wanted && before && invalid.mayExplain(before)) waiting.push([wanted, before]);
      else if (wanted && before) planner.planKnown(wanted, before);
      else if (wanted) planner.planNew(wanted);
      else if (before) planner.planInvalid(before, checker.presences(group), statedPolicy(group.values));
      done += group.members.length;
      if (progress.needsPause) await progress.pause();
    }
  }

  for (const [wanted, before] of waiting) planner.planKnown(invalid.keepingCorrected(wanted, before), before);

  // Under --keep-going, a member's row without a group id makes only that user's groups uncertain.
  const mayLackMember = ({ members }: KnownGroupWithMembers): boolean =>
    !keepsGoing ||
    stage.hasGroupWithoutId ||
    ungrouped.has('') ||
    [...members.keys()].some((key) => ungrouped.has(key));
  const mayHaveLeft = updates && knownInSource < checkpoint.groupCount();
  for (const before of mayHaveLeft ? knownGroups(target, (key) => gone.has(key) || !stage.hasGroup(key)) : []) {
    if (before.id === undefined || (before.corrected && invalid.hasGroups && !gone.has(before.key))) continue;
    const unsure = partial || (stage.hasRowsWithoutGroup && mayLackMember(before));
    const why = gone.has(before.key) ? 'marked' : unsure ? 'doubtful' : 'missing';
    const goal = planner.planAbsent(before, why, markedInDissolved.get(before.key));
    if (why === 'doubtful') ledger.notice(say('commands.noneGone'));
    else if (stage.whyLeftOut(before.key) === 'direct') brakes.leftOut.noteChat(before, goal);
    if (progress.needsPause) await progress.pause();
  }
  planner.finish();
  await planKinds(afterGroups);
  // In reverse order, as the accounts need to know whose removals the other kinds have postponed.
  for (const kind of sink.kinds.toReversed()) await progress.through(kind.planAbsent(planning));
  if (!capabilities.groupIds && newGroups > 0)
    ledger.notice(say('commands.assignsIds', { vendor: capabilities.title }));
  if (groupsWithoutOwner > 0) ledger.notice(say('checks.owners.counted', { groups: groupsWithoutOwner }));
  context.customKeys.report(ledger);
  return { brakes, notes, groupSizes: sizes.result(), groupsWithoutOwner };
}
