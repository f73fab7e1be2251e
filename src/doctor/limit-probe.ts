// Measures the limits and tries the assumptions, the most useful first, as the calls may run out.

import { say } from '../lang/say.js';
import { VendorError } from '../model/calls.js';
import { kindOf } from '../model/capabilities.js';
import type { Field } from '../model/records.js';
import type { GroupState } from '../model/target.js';
import { type MemberBatch, madeUpId, type ProbeGroup, refusalOf } from '../providers/probe.js';
import { measureBatch } from './batch-gauge.js';
import type { App } from './check-app.js';
import { confirmCapacity, measureCapacity, measureText } from './gauges.js';
import type { OwnGroups, ProbeAccounts } from './own-groups.js';
import type { ProbeRecord, Section } from './probe-record.js';
import type { Measurement } from './search.js';

export class LimitProbe {
  constructor(
    private readonly app: App,
    private readonly groups: OwnGroups,
    private readonly accounts: ProbeAccounts,
    private readonly notes: ProbeRecord,
  ) {}

  async run(): Promise<void> {
    const { prober, capabilities } = this.app;
    const { limits } = this.notes.facts;
    const bench = await this.setUp();
    const { group } = bench;
    const documented = prober.capacities.membersPerGroup;
    const capacities = documented && [...documented, ...this.inForce('count', 'membersPerGroup')];
    const edited = await this.notes.record('count', 'membersPerGroup', async () => {
      if (capacities) return measureCapacity(bench, group, capacities);
      const shown = (await bench.read()).values.max_members;
      return shown ? { limit: shown } : { unmeasured: say('probe.unmeasured.noCapacity') };
    });
    // Where no document gives a value, the limits of one section are often the same.
    const likely = (section: Section, name: string, given: number[] = []): number[] => [
      ...(given.length > 0 ? given : Object.values(limits[section] ?? {})),
      ...this.inForce(section, name),
    ];
    const batch = (name: MemberBatch): Promise<Measurement> =>
      this.notes.record('batch', name, () =>
        measureBatch(bench, prober, name, likely('batch', name, prober.batches[name])),
      );
    await batch('add');
    for (const [field, given] of Object.entries(prober.texts))
      await this.notes.record('text', field, () =>
        measureText(bench, prober, field as Field, likely('text', field, given)),
      );
    if (capacities)
      await this.notes.record('count', 'membersPerGroup', () =>
        confirmCapacity(bench, this.groups, prober, capacities, edited),
      );
    for (const kind of Object.keys(capabilities.kinds)) if (kind !== group.kind) await this.tryKind(bench, kind);
    await this.notes.observe(bench, undefined);
    for (const name of ['remove', 'roles'] as const) if (prober.batches[name]) await batch(name);
    await this.groups.dissolve(group).catch(this.notes.excuse);
    await this.notes.observe(bench, 'dissolved');
  }

  /** The value that a migration would use, which an earlier probe may have saved. */
  private inForce(section: Section, name: string): number[] {
    const values: Record<string, number | undefined> = this.app.capabilities.limits[section];
    return values[name] === undefined ? [] : [values[name]];
  }

  private async setUp(): Promise<ProbeGroup> {
    const { target } = this.app.connection;
    const { kind } = this.app.prober;
    const [owner, ...members] = this.accounts;
    let making = this.groups.make(kind);
    // One refusal may be a stray one.
    if (await refusalOf(making)) making = this.groups.make(kind);
    const refusal = await refusalOf(making);
    if (refusal && this.app.capabilities.limits.batch.create === 0) throw refusal;
    const group = refusal ? await this.groups.make(kind, {}, members) : await making;
    this.notes.facts.groupTypes[kind] = true;
    if (!refusal)
      await target
        .apply(group, { op: 'add', members: members.map((id) => ({ id, values: {} })) })
        .catch(this.notes.excuse);
    const read = async (which: GroupState = group): Promise<GroupState> => {
      const state = (await target.readGroups([this.groups.query(which)])).get(which.id);
      if (!state) throw new VendorError('absent', say('probe.groupGone'));
      return state;
    };
    const stranger = madeUpId();
    const { limits, atLeast } = this.notes.facts;
    return { target, group, owner, members, madeAlone: !refusal, limits, atLeast, stranger, read };
  }

  private async tryKind(bench: ProbeGroup, kind: string): Promise<void> {
    const likely = kindOf(this.app.capabilities, kind).large && this.app.prober.capacities.membersPerLargeGroup;
    try {
      let making = this.groups.make(kind);
      let refusal = await refusalOf(making);
      if (refusal && !this.app.prober.isCrowded?.(refusal)) {
        // A type is barred only if it is refused again after another was made.
        await this.groups.dissolve(await this.groups.make(bench.group.kind, {}, bench.madeAlone ? [] : bench.members));
        making = this.groups.make(kind);
        refusal = await refusalOf(making);
      }
      // An owner or an app with no room for another group says nothing about the type.
      if (refusal && this.app.prober.isCrowded?.(refusal)) throw refusal;
      this.notes.facts.groupTypes[kind] = !refusal;
      if (likely)
        await this.notes.record('count', 'membersPerLargeGroup', async () =>
          refusal
            ? { unmeasured: refusal.reason }
            : measureCapacity(bench, await making, [...likely, ...this.inForce('count', 'membersPerLargeGroup')]),
        );
      if (refusal) return;
      let group = await making;
      if (this.app.prober.assumptions.some(({ when }) => when === `type ${kind}`)) {
        // Such an experiment may hand the group over.
        this.groups.amend(group.values.group_name, { holders: [bench.owner, bench.members[1]] });
        await this.notes.observe({ ...bench, group }, `type ${kind}`);
        group = await bench.read(group);
      }
      await this.groups.dissolve(group);
    } catch (error) {
      const why = this.notes.excuse(error);
      if (!(kind in this.notes.facts.groupTypes)) this.notes.facts.unmeasured[`type ${kind}`] = why;
    }
  }
}
