// Runs the probe's experiments, and records the result of each or why it has none.

import { say } from '../lang/say.js';
import { isVendorError } from '../model/calls.js';
import type { Message } from '../model/message.js';
import type { ContactAssumption } from '../providers/contact-probe.js';
import { type Assumption, type Observation, type ProbeGroup, type Prober, untested } from '../providers/probe.js';
import { CallsUsedUpError } from './probe-client.js';
import type { ProbeFacts } from './result.js';
import type { Measurement } from './search.js';

export type LimitSection = keyof ProbeFacts['limits'];

const UNREACHED = say('probe.unmeasured.unreached');

export class ProbeRecord {
  /** Always up to date, so that a probe that stops midway still reports its results. */
  readonly facts: ProbeFacts;
  /** The first fault that made an experiment fail. */
  firstFault?: Message;
  private readonly points: (Assumption | ContactAssumption)[];

  constructor(private readonly prober: Prober) {
    const { texts, batches, capacities, assumptions, contacts } = prober;
    this.points = [...assumptions, ...(contacts?.assumptions ?? [])];
    const names = Object.entries({
      count: { membersPerGroup: [], ...capacities },
      batch: batches,
      text: texts,
    }).flatMap(([section, limits]) => Object.keys(limits).map((name) => `${section}.${name}`));
    this.facts = {
      limits: {},
      atLeast: {},
      unmeasured: Object.fromEntries(names.map((name) => [name, UNREACHED])),
      groupTypes: {},
      assumptions: this.points.map(({ point, test }) => ({
        point,
        ...untested(typeof test === 'function' ? UNREACHED : test),
      })),
    };
  }

  /** Records the fault of one experiment, so that the others can go on. Returns its reason. */
  readonly recordFault = (error: unknown): Message => {
    if (!isVendorError(error) && !(error instanceof CallsUsedUpError)) throw error;
    this.firstFault ??= error.reason;
    return error.reason;
  };

  async record(section: LimitSection, name: string, work: () => Promise<Measurement>): Promise<Measurement> {
    const found = await work().catch((error: unknown): Measurement => ({ unmeasured: this.recordFault(error) }));
    if ('unmeasured' in found && found.isFault) this.firstFault ??= found.unmeasured;
    const { limits, atLeast, unmeasured } = this.facts;
    const note = (all: ProbeFacts['limits'], value: number | undefined): void => {
      const others = Object.entries(all[section] ?? {}).filter(([other]) => other !== name);
      all[section] = Object.fromEntries(value === undefined ? others : [...others, [name, value]]);
      if (value === undefined && others.length === 0) delete all[section];
    };
    note(limits, 'limit' in found ? found.limit : undefined);
    note(atLeast, 'atLeast' in found ? found.atLeast : undefined);
    if ('unmeasured' in found) unmeasured[`${section}.${name}`] = found.unmeasured;
    else delete unmeasured[`${section}.${name}`];
    return found;
  }

  async observe(probeGroup: ProbeGroup, when: Assumption['when']): Promise<void> {
    for (const assumption of this.prober.assumptions) {
      const { test, when: due } = assumption;
      if (due !== when || typeof test !== 'function') continue;
      const seen = await test(probeGroup).catch((error: unknown): Observation => untested(this.recordFault(error)));
      this.note(assumption, seen);
    }
  }

  note(assumption: Assumption | ContactAssumption, seen: Observation): void {
    this.facts.assumptions[this.points.indexOf(assumption)] = { point: assumption.point, ...seen };
  }

  /** Sets `why` as the reason of each experiment on friends and blocks that has not run. */
  leaveUntried(why: Message): void {
    for (const row of this.facts.assumptions.slice(this.prober.assumptions.length))
      if (row.detail === UNREACHED) row.detail = why;
  }
}
