// Measures the limits and tests the assumptions. The most useful come first, as the calls may run out.

import { say } from '../lang/say.js';
import { VendorError } from '../model/calls.js';
import { kindOf } from '../model/capabilities.js';
import type { Field } from '../model/records.js';
import type { GroupState } from '../model/target.js';
import { type MemberBatch, madeUpId, type ProbeGroup, refusalOf } from '../providers/probe.js';
import type { App } from './check-app.js';
import { measureBatch } from './measure-batch.js';
import { confirmCapacity, measureCapacity, measureText } from './measure-sizes.js';
import type { OwnGroups } from './own-groups.js';
import type { LimitSection, ProbeRecord } from './probe-record.js';
import type { Measurement } from './search.js';

export class LimitProbe {
  constructor(
    private readonly app: App,
    private readonly groups: OwnGroups,

    private readonly results: ProbeRecord,
  ) {}

  async run(): Promise<void> {
    const { prober, capabilities } = this.app;
    const { limits } = this.results.facts;
    const probeGroup = await this.setUp();
    const { group } = probeGroup;
    const documented = prober.capacities.membersPerGroup;
    const capacities = documented && [...documented, ...this.configured('count', 'membersPerGroup')];
    const edited = await this.results.record('count', 'membersPerGroup', async () => {
      if (capacities) return measureCapacity(probeGroup, group, capacities);
      const shown = (await probeGroup.read()).values.max_members;
      return shown ? { limit: shown } : { unmeasured: say('probe.unmeasured.noCapacity') };
    });
    // For an undocumented limit, try the values measured in the same section: they are often equal.
    const likely = (section: LimitSection, name: string, given: number[] = []): number[] => [
      ...(given.length > 0 ? given : Object.values(limits[section] ?? {})),
      ...this.configured(section, name),
    ];
    const batch = (name: MemberBatch): Promise<Measurement> =>
      this.results.record('batch', name, () =>
        measureBatch(probeGroup, prober, name, likely('batch', name, prober.batches[name])),
      );
    await batch('add');
    for (const [field, given] of Object.entries(prober.texts))
      await this.results.record('text', field, () =>
        measureText(probeGroup, prober, field as Field, likely('text', field, given)),
      );
    if (capacities)
      await this.results.record('count', 'membersPerGroup', () =>
        confirmCapacity(probeGroup, this.groups, prober, capacities, edited),
      );
    for (const kind of Object.keys(capabilities.kinds)) if (kind !== group.kind) await this.tryKind(probeGroup, kind);
    await this.results.observe(probeGroup, undefined);
    for (const name of ['remove', 'roles'] as const) if (prober.batches[name]) await batch(name);
    await this.groups.dissolve(group).catch(this.results.recordFault);
    await this.results.observe(probeGroup, 'dissolved');
  }

  /** The value that a migration would use, which an earlier probe may have saved. */
  private configured(section: LimitSection, name: string): number[] {
    const values: Record<string, number | undefined> = this.app.capabilities.limits[section];
    return values[name] === undefined ? [] : [values[name]];
  }

  private async setUp(): Promise<ProbeGroup> {
    const { target } = this.app.connection;
    const { kind } = this.app.prober;
    const [owner, ...members] = this.groups.accounts;
    let making = this.groups.make(kind);
    // Try twice, as one refusal may be a temporary fault.
    if (await refusalOf(making)) making = this.groups.make(kind);
    const refusal = await refusalOf(making);
    if (refusal && this.app.capabilities.limits.batch.create === 0) throw refusal;
    const group = refusal ? await this.groups.make(kind, {}, members) : await making;
    this.results.facts.groupTypes[kind] = true;
    if (!refusal)
      await target
        .apply(group, { op: 'add', members: members.map((id) => ({ id, values: {} })) })
        .catch(this.results.recordFault);
    const read = async (which: GroupState = group): Promise<GroupState> => {
      const state = (await target.readGroups([this.groups.query(which)])).get(which.id);
      if (!state) throw new VendorError('absent', say('probe.groupGone'));
      return state;
    };
    const stranger = madeUpId();
    const { limits, atLeast } = this.results.facts;
    return { target, group, owner, members, madeAlone: !refusal, limits, atLeast, stranger, read };
  }

  private async tryKind(probeGroup: ProbeGroup, kind: string): Promise<void> {
    const likely = kindOf(this.app.capabilities, kind).large && this.app.prober.capacities.membersPerLargeGroup;
    try {
      let making = this.groups.make(kind);
      let refusal = await refusalOf(making);
      if (refusal && !this.app.prober.isCrowded?.(refusal)) {
        // The type counts as unavailable only if it is refused again after a group of another type was created.
        await this.groups.dissolve(
          await this.groups.make(probeGroup.group.kind, {}, probeGroup.madeAlone ? [] : probeGroup.members),
        );
        making = this.groups.make(kind);
        refusal = await refusalOf(making);
      }
      // A refusal because the owner or the app has too many groups says nothing about the type.
      if (refusal && this.app.prober.isCrowded?.(refusal)) throw refusal;
      this.results.facts.groupTypes[kind] = !refusal;
      if (likely)
        await this.results.record('count', 'membersPerLargeGroup', async () =>
          refusal
            ? { unmeasured: refusal.reason }
            : measureCapacity(probeGroup, await making, [
                ...likely,
                ...this.configured('count', 'membersPerLargeGroup'),
              ]),
        );
      if (refusal) return;
      let group = await making;
      if (this.app.prober.assumptions.some(({ when }) => when === `type ${kind}`)) {
        // These tests may transfer the ownership.
        this.groups.amend(group.values.group_name, { holders: [probeGroup.owner, probeGroup.members[1]] });
        await this.results.observe({ ...probeGroup, group }, `type ${kind}`);
        group = await probeGroup.read(group);
      }
      await this.groups.dissolve(group);
    } catch (error) {
      const why = this.results.recordFault(error);
      if (!(kind in this.results.facts.groupTypes)) this.results.facts.unmeasured[`type ${kind}`] = why;
    }
  }
}
