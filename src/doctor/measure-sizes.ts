// Measures the longest texts and the largest group capacity.

import { isVendorError } from '../model/calls.js';
import { type Field, MEMBER_FIELDS } from '../model/records.js';
import type { GroupState } from '../model/target.js';
import type { Values } from '../model/values.js';
import { type ProbeGroup, type Prober, refusalOf } from '../providers/probe.js';
import { type OwnGroups, SMALL_CAPACITY } from './own-groups.js';
import { CallsUsedUpError } from './probe-client.js';
import { type Measurement, measure } from './search.js';

const LONGEST_TEXT = 10_000;
const LARGEST_GROUP = 2_000_000;

async function isAccepted(call: Promise<unknown>): Promise<boolean> {
  const refusal = await refusalOf(call);
  if (refusal?.reaction === 'absent') throw refusal;
  return !refusal;
}

export function measureText(
  probeGroup: ProbeGroup,
  prober: Prober,
  field: Field,
  likely: number[],
): Promise<Measurement> {
  const { target, group, members, read } = probeGroup;
  const [id] = members;
  const isMembers = MEMBER_FIELDS.some((one) => one === field);
  // The name must start with the mark, which finds the group if the probe is killed.
  const start = { group_name: group.values.group_name, group_avatar: 'https://example.com/' }[field as string] ?? 'a';
  const longest = start.padEnd(LONGEST_TEXT, 'a');
  return measure({
    likely,
    least: start.length,
    most: LONGEST_TEXT,
    write(size) {
      const values = { [field]: longest.slice(0, size) };
      if (isMembers) return isAccepted(target.apply(group, { op: 'edit-member', id, values }));
      return isAccepted(prober.edit?.(group, values) ?? target.apply(group, { op: 'edit-group', values }));
    },
    async readBack() {
      const state = await read();
      const values: Values | undefined = isMembers ? state.members.get(id) : state.values;
      const text = values?.[field];
      if (typeof text !== 'string') return undefined;
      return longest.startsWith(text) ? text.length : 0;
    },
  });
}

/** Measures the largest capacity by editing a group. */
export function measureCapacity(probeGroup: ProbeGroup, group: GroupState, likely: number[]): Promise<Measurement> {
  return measure({
    likely,
    least: SMALL_CAPACITY,
    most: LARGEST_GROUP,
    write: (max_members) => isAccepted(probeGroup.target.apply(group, { op: 'edit-group', values: { max_members } })),
    readBack: async () => (await probeGroup.read(group)).values.max_members,
  });
}

/** Confirms the capacity by creating a group, as an import does. The vendor may be stricter there than in an edit. */
export async function confirmCapacity(
  probeGroup: ProbeGroup,
  groups: OwnGroups,
  prober: Prober,
  likely: number[],
  edited: Measurement,
): Promise<Measurement> {
  const holds = async (max_members: number): Promise<boolean> => {
    const making = groups.make(prober.kind, { max_members }, probeGroup.madeAlone ? [] : probeGroup.members);
    const refusal = await refusalOf(making);
    if (refusal && prober.isCrowded?.(refusal)) throw refusal;
    if (refusal) return false;
    const { values } = await probeGroup.read(await making);
    await groups.dissolve(await making);
    return (values.max_members ?? max_members) >= max_members;
  };
  // If no group can be created at the moment, keep the result of the edit.
  const keepsResult = (error: unknown): boolean | Promise<never> =>
    isVendorError(error) || error instanceof CallsUsedUpError || Promise.reject(error);
  if ('limit' in edited && (await holds(edited.limit).catch(keepsResult))) return edited;
  // Try the refused size again, as one refusal may be a temporary fault.
  if ('limit' in edited && (await holds(edited.limit))) return edited;
  const most = 'limit' in edited ? edited.limit : LARGEST_GROUP;
  const made = await measure({ likely, least: SMALL_CAPACITY, most, write: holds });
  return 'atLeast' in made && 'limit' in edited ? { limit: made.atLeast } : made;
}
