// Measures the limits and tries the assumptions, the most useful first, as the calls may run out.

import { randomInt } from 'node:crypto';
import { isVendorError, VendorError } from '../../model/calls.js';
import { kindOf } from '../../model/capabilities.js';
import type { Field } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import {
  type Assumption,
  type Bench,
  type MemberBatch,
  type Observation,
  refusalOf,
  untested,
} from '../../providers/probe.js';
import { measureBatch } from './batch-gauge.js';
import type { App } from './check-app.js';
import { confirmCapacity, measureCapacity, measureText } from './gauges.js';
import { CallsSpentError } from './line.js';
import type { Accounts, OwnGroups } from './own-groups.js';
import type { ProbeFacts } from './result.js';
import type { Measure } from './search.js';

type Section = keyof ProbeFacts['limits'];

const UNREACHED = 'the probe did not get this far';

export class Survey {
  /** True at any moment, so that a probe that stops midway still reports what it has. */
  readonly facts: ProbeFacts;
  /** The first fault that spoiled an experiment. */
  mishap?: string;

  constructor(
    private readonly app: App,
    private readonly groups: OwnGroups,
    private readonly accounts: Accounts,
  ) {
    const { texts, batches, capacities, assumptions } = app.prober;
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
      assumptions: assumptions.map(({ point, test }) => ({
        point,
        ...untested(typeof test === 'string' ? test : UNREACHED),
      })),
    };
  }

  async run(): Promise<void> {
    const { prober, capabilities } = this.app;
    const { limits } = this.facts;
    const bench = await this.setUp();
    const { group } = bench;
    const documented = prober.capacities.membersPerGroup;
    const capacities = documented && [...documented, ...this.inForce('count', 'membersPerGroup')];
    const edited = await this.record('count', 'membersPerGroup', async () => {
      if (capacities) return measureCapacity(bench, group, capacities);
      const shown = (await bench.read()).values.max_members;
      return shown ? { limit: shown } : { unmeasured: 'a group shows no capacity' };
    });
    // Where no document gives a value, the limits of one section are often the same.
    const likely = (section: Section, name: string, given: number[] = []): number[] => [
      ...(given.length > 0 ? given : Object.values(limits[section] ?? {})),
      ...this.inForce(section, name),
    ];
    const batch = (name: MemberBatch): Promise<Measure> =>
      this.record('batch', name, () => measureBatch(bench, prober, name, likely('batch', name, prober.batches[name])));
    await batch('add');
    for (const [field, given] of Object.entries(prober.texts))
      await this.record('text', field, () => measureText(bench, prober, field as Field, likely('text', field, given)));
    if (capacities)
      await this.record('count', 'membersPerGroup', () =>
        confirmCapacity(bench, this.groups, prober, capacities, edited),
      );
    for (const kind of Object.keys(capabilities.kinds)) if (kind !== group.kind) await this.tryKind(bench, kind);
    await this.observe(bench, undefined);
    for (const name of ['remove', 'roles'] as const) if (prober.batches[name]) await batch(name);
    await this.groups.dissolve(group).catch(this.excuse);
    await this.observe(bench, 'dissolved');
  }

  /** A fault of one experiment spoils no other. */
  private readonly excuse = (error: unknown): string => {
    if (!isVendorError(error) && !(error instanceof CallsSpentError)) throw error;
    this.mishap ??= error.message;
    return error.message;
  };

  /** The value that a migration would use, which an earlier probe may have saved. */
  private inForce(section: Section, name: string): number[] {
    const values: Record<string, number | undefined> = this.app.capabilities.limits[section];
    return values[name] === undefined ? [] : [values[name]];
  }

  private async setUp(): Promise<Bench> {
    const { target } = this.app.connection;
    const { kind } = this.app.prober;
    const [owner, ...members] = this.accounts;
    const making = this.groups.make(kind);
    const refusal = await refusalOf(making);
    if (refusal && this.app.capabilities.limits.batch.create === 0) throw refusal;
    const group = refusal ? await this.groups.make(kind, {}, members) : await making;
    this.facts.groupTypes[kind] = true;
    if (!refusal)
      await target.apply(group, { op: 'add', members: members.map((id) => ({ id, values: {} })) }).catch(this.excuse);
    const read = async (which: GroupState = group): Promise<GroupState> => {
      const state = (await target.readGroups([this.groups.query(which)])).get(which.id);
      if (!state) throw new VendorError('absent', "the probe's group is gone");
      return state;
    };
    const stranger = `0${randomInt(1e11, 1e12)}_`;
    const { limits, atLeast } = this.facts;
    return { target, group, owner, members, madeAlone: !refusal, limits, atLeast, stranger, read };
  }

  private async tryKind(bench: Bench, kind: string): Promise<void> {
    const likely = kindOf(this.app.capabilities, kind).large && this.app.prober.capacities.membersPerLargeGroup;
    try {
      const making = this.groups.make(kind);
      const refusal = await refusalOf(making);
      // An owner or an app with no room for another group says nothing about the type.
      if (refusal && this.app.prober.isCrowded?.(refusal)) throw refusal;
      this.facts.groupTypes[kind] = !refusal;
      if (likely)
        await this.record('count', 'membersPerLargeGroup', async () =>
          refusal
            ? { unmeasured: refusal.message }
            : measureCapacity(bench, await making, [...likely, ...this.inForce('count', 'membersPerLargeGroup')]),
        );
      if (refusal) return;
      let group = await making;
      if (this.app.prober.assumptions.some(({ when }) => when === `type ${kind}`)) {
        // Such an experiment may hand the group over.
        this.groups.amend(group.values.group_name, { holders: [bench.owner, bench.members[1]] });
        await this.observe({ ...bench, group }, `type ${kind}`);
        group = await bench.read(group);
      }
      await this.groups.dissolve(group);
    } catch (error) {
      const why = this.excuse(error);
      if (!(kind in this.facts.groupTypes)) this.facts.unmeasured[`type ${kind}`] = why;
    }
  }

  private async record(section: Section, name: string, work: () => Promise<Measure>): Promise<Measure> {
    const found = await work().catch((error: unknown): Measure => ({ unmeasured: this.excuse(error) }));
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

  private async observe(bench: Bench, when: Assumption['when']): Promise<void> {
    for (const [index, { point, test, when: due }] of this.app.prober.assumptions.entries()) {
      if (due !== when || typeof test === 'string') continue;
      const seen = await test(bench).catch((error: unknown): Observation => untested(this.excuse(error)));
      this.facts.assumptions[index] = { point, ...seen };
    }
  }
}
