import type { Options } from '../config/options.js';
import { say } from '../lang/say.js';
import { groupChat } from '../model/history.js';
import { type KnownGroupWithMembers, presentMembers } from '../model/known.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { carryOut, Plan, replannedBy } from '../pipeline/carry-out.js';
import { checkRestored } from '../pipeline/compare-target.js';
import { variablesFor } from '../pipeline/connect.js';
import { type CommandRun, execute } from '../pipeline/execute.js';
import { deliverNews } from '../pipeline/news.js';
import { chooseTarget, knownGroups, type OpenTarget, openTarget, recoverFromCrash } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { incompleteVerdict } from '../pipeline/verdicts.js';
import type { Goal } from '../plan/goal.js';
import { dissolution, planRollback } from '../plan/removals.js';
import { PROVIDERS } from '../providers/index.js';
import type { RunContext } from '../run/context.js';
import { GroupFailure } from '../run/failures.js';
import { readEach } from '../run/read-back/read-groups.js';
import { keepIfOthersJoined } from '../run/write/dissolve.js';

function* madeGroups(target: OpenTarget): Generator<KnownGroupWithMembers> {
  for (const known of knownGroups(target)) if (known.id !== undefined) yield known;
}

/** For the preview: the groups that would not be dissolved. The real run reads each one just before dissolving it. */
async function groupsToKeep({ progress }: Services, target: OpenTarget, run: RunContext): Promise<Set<string>> {
  const kept = new Set<string>();
  const at = { file: target.checkpoint.path, line: 0 };
  function* goals(): Generator<Goal> {
    for (const known of madeGroups(target)) if (known.ours) yield dissolution(known, at);
  }
  progress.showCalls(say('cli.phases.readingTarget'), run.gateway);
  await readEach(run, goals(), (goal, state) => {
    if (!state || state instanceof GroupFailure) return;
    const group_id = goal.group.key;
    const messages = (state.messages ?? 0) - (run.checkpoint.messages.chat(groupChat(group_id))?.held ?? 0);
    if (keepIfOthersJoined(run, goal, state)) kept.add(group_id);
    else if (messages > 0) {
      const message = say('commands.holdsMessages', { group: group_id, messages });
      run.ledger.finding({ code: 'group-has-messages', severity: 'warning', message, group_id });
    }
  });
  return kept;
}

export async function* undo(services: Services): CommandRun {
  const { command, settings, ledger, progress } = services;
  const writes = settings.yes === true && !settings.dryRun;
  const choice = chooseTarget(settings);
  yield { target: choice, dryRun: !writes };
  const hasCredentials =
    settings.sandbox || variablesFor(settings, 'target').get(PROVIDERS[choice.vendor].appVariable) !== undefined;
  const target = await openTarget(services, choice, {
    writes,
    connects: writes || (hasCredentials && !settings.dryRun),
    needsCheckpoint: true,
  });
  const { run, checkpoint } = target;
  yield { target };
  if (run && writes) await recoverFromCrash(services, run);
  const kept = run && !writes ? await groupsToKeep(services, target, run) : new Set<string>();
  if (!run && !settings.force) ledger.notice(say('commands.targetUnread'));

  const plan = new Plan(services, target, writes);
  for (const kind of plan.kinds) await progress.through(kind.planRollback(ledger));
  for (const known of madeGroups(target)) {
    ledger.count('group', 1);
    ledger.count('member', presentMembers(known).length);
    const goal = kept.has(known.key) ? undefined : planRollback(ledger, known, { file: checkpoint.path, line: 0 });
    if (goal) plan.addGoal(goal);
    if (progress.needsPause) await progress.pause();
  }
  yield { cost: plan.seal() };
  if (!run || !writes) {
    const { groups, members, friends, blocks, messages } = ledger.changes;
    const message = say('verdicts.rollback.preview', {
      groups: groups.removed,
      members: members.removed,
      friends: friends?.removed,
      blocks: blocks?.removed,
      messages: messages?.removed,
    });
    return { status: 'ready', message, remedy: say('verdicts.rollback.addYes') };
  }

  yield { verification: run.tallies.verification };
  // An import after a rollback starts from nothing.
  const groupKeys = target.only ? [...target.only] : null;
  checkpoint.memory.forgetRemembered(groupKeys);
  checkpoint.openFindings.replace([], { groupKeys }, () => {});
  await carryOut(services, target, plan, replannedBy(command, target));
  yield { news: deliverNews(ledger, checkpoint) };
  const remedy = say(ledger.found('warning', 'group-spared') > 0 ? 'verdicts.rollback.addForce' : 'common.runAgain');
  const fault = incompleteVerdict(services, run.tallies, await checkRestored(services, target, plan));
  return fault ? { ...fault, remedy } : { status: 'done', message: say('verdicts.rollback.done', run.tallies.removed) };
}

/** Dissolves the groups that we created, and removes our members from adopted ones. Without `yes` it only previews. */
export function rollback(options: Options): Promise<Worded<Result>> {
  return execute('rollback', options, undo);
}
