import { type CheckContext, FIXES, type Fix } from '../check/context.js';
import { CustomKeys } from '../check/custom-keys.js';
import { GroupChecker } from '../check/groups.js';
import { InvalidRows } from '../check/invalid-rows.js';
import { mergedGroups, skipRowsWithoutGroup } from '../check/merge-source.js';
import { Accounts } from '../check/users.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { memberCap } from '../model/capabilities.js';
import { type KnownGroupWithMembers, type KnownState, presentMembers, staysAbsent } from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { GroupSizes } from '../model/result.js';
import { chunks, nowSeconds } from '../model/values.js';
import type { WantedGroup } from '../model/wanted.js';
import type { Goal, GoalSink, PlanContext } from '../plan/goal.js';
import { planKnownGroup, planNewGroup } from '../plan/groups.js';
import { planAbsentGroup } from '../plan/removals.js';
import { planUser } from '../plan/users.js';
import { SizeHistogram } from '../report/size-histogram.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import type { Stage } from '../state/scratch/stage.js';
import { type Brakes, brakesFor } from './brakes.js';
import type { Source } from './load-source.js';
import { knownGroups, type OpenTarget } from './open-target.js';
import type { Services } from './services.js';

const NOTHING_KNOWN: KnownState = {
  users: () => new Map(),
  userKeyOf: () => undefined,
  groups: () => () => undefined,
  groupKeyOf: () => undefined,
};

export function fixesOf({ fix = [] }: Settings): ReadonlySet<Fix> {
  return new Set(FIXES.filter((name) => fix.includes(name) || fix.includes('all')));
}

/** Accounts are never deleted. They are only noted as gone, so that no repair brings one back. */
function noteAbsentUsers(checkpoint: Checkpoint, stage: Stage, accounts: Accounts, sink: GoalSink): void {
  const at = { file: checkpoint.path, line: 0 };
  for (const keys of chunks(stage.absentUsers(checkpoint.userKeys()), 1000)) {
    for (const user of checkpoint.users(keys).values()) {
      const { key, id, values, leftSource } = user;
      if (!leftSource && !accounts.isRespelled(key))
        sink.addUser({ action: 'record', key, id, values, known: { ...user, leftSource: true }, at });
    }
  }
}

/** Checks the whole source against the target's table, and plans it against the checkpoint. It sends nothing. */
export async function checkAndPlan(
  { command, settings, ledger, progress }: Pick<Services, 'command' | 'settings' | 'progress'> & { ledger: Ledger },
  target: OpenTarget,
  { stage, stated, partial, corrections }: Source,
  sink: GoalSink,
): Promise<{ brakes: Brakes; groupSizes: GroupSizes; groupsWithoutOwner: number }> {
  const { capabilities, checkpoint } = target;
  const updates = command === 'sync';
  const prunesMembers = updates && settings.prune === true;
  const prunesGroups = updates && settings.pruneGroups === true;
  const context: CheckContext & PlanContext = {
    capabilities,
    ledger,
    now: nowSeconds(),
    fixes: fixesOf(settings),
    baseUrl: settings.baseUrl,
    customKeys: new CustomKeys(),
    updates,
    prunesMembers,
    prunesGroups,
    stated,
    corrections,
    onConflict: settings.onConflict,
    reclaims: settings.reclaim === true,
    force: settings.force === true,
    dryRun: settings.dryRun === true,
  };
  const known = checkpoint.isEmpty() ? NOTHING_KNOWN : checkpoint;

  const brakes = brakesFor(settings, context);
  const sizes = new SizeHistogram(capabilities.limits.count.membersPerGroup);
  const take = (goal: Goal | undefined, before: KnownGroupWithMembers | undefined): void => {
    // What people have dissolved can no longer be lost.
    if (before && updates && !staysAbsent(before)) {
      const size = presentMembers(before).length;
      brakes.removals.weigh(size, goal);
      brakes.changes.weigh(before, size, goal);
    }
    if (goal) sink.addGoal(goal);
  };
  const takeKnown = (wanted: WantedGroup, before: KnownGroupWithMembers): void => {
    const goal = planKnownGroup(context, wanted, before);
    if (updates) brakes.leftOut.noteCreator(wanted, before, goal);
    take(goal, before);
  };
  let done = 0;
  progress.show(() => ({ phase: say('cli.phases.checking'), done, total: stage.rows, unit: 'records' }));

  const accounts = new Accounts(context, stage, known, updates && !target.only);
  for (const [wanted, before] of accounts.check()) {
    const goal = planUser(context, wanted, before);
    if (goal) {
      if (updates) brakes.changes.weighUser(goal);
      sink.addUser(goal);
    }
    if (progress.needsBreath) await progress.breathe();
  }
  const mayLackUsers = updates && !target.only && !partial && !settings.dryRun;
  if (mayLackUsers && accounts.current < checkpoint.currentUserCount())
    noteAbsentUsers(checkpoint, stage, accounts, sink);

  const strays = new Set([...skipRowsWithoutGroup(context, stage)].map((key) => accounts.keyOf(key)));
  const invalid = new InvalidRows(updates ? checkpoint.correctedUserKeys() : new Set());
  const held: [WantedGroup, KnownGroupWithMembers][] = [];
  const checker = new GroupChecker(context, { source: stage, known, accounts, strays, prunes: prunesMembers });
  const gone = new Set(stage.groupsWithGone);
  let [knownInSource, newGroups, groupsWithoutOwner] = [0, 0, 0];
  for (const page of stage.groupPages()) {
    const recorded = known.groups(page.map(({ key }) => key));
    const existing = (key: string): KnownGroupWithMembers | undefined => {
      const group = recorded(key);
      return group?.id === undefined ? undefined : group;
    };
    // An import may be fed the rejected members alone. To a sync, a group that left the list of groups has left.
    for (const group of mergedGroups(context, stage, page, (key) => !updates && existing(key) !== undefined)) {
      gone.delete(group.groupKey);
      const before = existing(group.groupKey);
      if (before) knownInSource++;
      if (!group.values.owner) groupsWithoutOwner++;
      const wanted = checker.check(group, before);
      const kind = wanted?.kind ?? capabilities.kindsFor(group.values.group_type, undefined)[0] ?? '';
      sizes.add(group.groupKey, group.members.filter(({ error }) => !error).length, memberCap(capabilities, kind));
      if (wanted && !before) newGroups++;
      invalid.note(group);
      if (wanted && before && invalid.mayExplain(before)) held.push([wanted, before]);
      else if (wanted && before) takeKnown(wanted, before);
      else take(wanted && planNewGroup(context, wanted), before);
      done += group.members.length;
      if (progress.needsBreath) await progress.breathe();
    }
  }

  for (const [wanted, before] of held) takeKnown(invalid.sparing(wanted, before), before);

  const unsure = partial || stage.hasRowsWithoutGroup;
  const mayHaveLeft = updates && knownInSource < checkpoint.groupCount();
  for (const before of mayHaveLeft ? knownGroups(target, (key) => gone.has(key) || !stage.hasGroup(key)) : []) {
    if (before.id === undefined || (before.corrected && invalid.hasGroups && !gone.has(before.key))) continue;
    if (unsure && !gone.has(before.key)) ledger.notice(say('commands.noneGone'));
    else {
      const goal = planAbsentGroup(context, before);
      if (stage.whyLeftOut(before.key) === 'direct') brakes.leftOut.noteChat(before, goal);
      take(goal, before);
    }
    if (progress.needsBreath) await progress.breathe();
  }
  if (!capabilities.groupIds && newGroups > 0)
    ledger.notice(say('commands.assignsIds', { vendor: capabilities.title }));
  if (groupsWithoutOwner > 0) ledger.notice(say('checks.owners.counted', { groups: groupsWithoutOwner }));
  context.customKeys.report(ledger);
  return { brakes, groupSizes: sizes.result(), groupsWithoutOwner };
}
