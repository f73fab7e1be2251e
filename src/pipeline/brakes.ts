import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { ChangeBrake } from '../plan/change-brake.js';
import type { PlanContext } from '../plan/goal.js';
import { NowLeftOut } from '../plan/now-left-out.js';
import { type BrakeLimit, RemovalBrake } from '../plan/removal-brake.js';
import type { Kind } from './kinds/kind.js';
import { knownGroups, type OpenTarget } from './open-target.js';
import type { Verdict } from './verdicts.js';

export interface Brakes {
  removals: RemovalBrake;
  changes: ChangeBrake;
  /** The removals that need an explanation, as the source may not have changed. */
  leftOut: NowLeftOut;
}

function limitOf(flag: string | undefined): BrakeLimit | undefined {
  if (flag === undefined) return undefined;
  return flag.endsWith('%') ? { percent: Number.parseFloat(flag) } : { count: Number(flag) };
}

export function brakesFor({ maxRemovals, maxChanges }: Settings, { capabilities, now, ledger }: PlanContext): Brakes {
  return {
    removals: new RemovalBrake(limitOf(maxRemovals)),
    changes: new ChangeBrake(capabilities, now, limitOf(maxChanges)),
    leftOut: new NowLeftOut(ledger),
  };
}

/** The verdict on a plan that a brake refuses. */
export function applyBrakes(
  { removals, changes, leftOut }: Brakes,
  target: OpenTarget,
  kinds: readonly Kind[],
  dryRun: boolean,
): Verdict | undefined {
  const removing = removals.objections();
  const { reasons: changing, needed } = changes.objections({
    *others() {
      for (const kind of kinds) yield* kind.known?.() ?? [];
    },
    groups: () => knownGroups(target),
  });
  const flags = [
    removing.length > 0 && `--max-removals ${removals.total}`,
    changing.length > 0 && `--max-changes ${needed}`,
  ];
  if (!flags.some(Boolean)) return undefined;
  return {
    status: 'brake',
    message: say('verdicts.braked', {
      reasons: [...removing, ...changing, ...leftOut.causes()],
      onlyRemovals: changing.length === 0,
      dryRun,
    }),
    remedy: say('verdicts.releaseBrake', { flags: flags.filter(Boolean).join(' ') }),
  };
}
