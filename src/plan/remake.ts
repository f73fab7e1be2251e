import { type Capabilities, kindOf } from '../model/capabilities.js';
import {
  intended,
  type KnownGroupWithMembers,
  type KnownMember,
  overrideOf,
  PRESENCE,
  presentMembers,
  replaceOverrides,
  type Tracked,
} from '../model/known.js';
import { isMoreClosed } from '../model/policies.js';
import type { GroupValues } from '../model/records.js';
import { fieldsOf, type Values } from '../model/values.js';
import { withoutBlanks } from './differences.js';
import { creationOf, type Goal } from './goal.js';
import { roomFor } from './groups.js';
import { whenDue } from './progress.js';

/** The values to restore: the source's, except where the target's were accepted. */
function restorable<V extends Values>(record: Tracked<V>): V {
  const values: Values = { ...intended(record) };
  for (const { field, target, accepted } of record.overrides ?? []) {
    if (accepted && field !== PRESENCE) values[field] = target;
  }
  return values as V;
}

/** The more closed of what was written and what was last seen; closed where neither is known. */
function joinPolicyOf({ seen }: KnownGroupWithMembers, values: GroupValues): GroupValues['join_policy'] {
  const written = values.join_policy ?? seen?.joinPolicy ?? 'closed';
  return isMoreClosed('join_policy', seen?.joinPolicy, written) ? seen?.joinPolicy : written;
}

/** The goal to create a dissolved group again. Undefined if it needs an owner and the owner must not return. */
export function planRemake(capabilities: Capabilities, known: KnownGroupWithMembers): Goal | undefined {
  const { members: _, ...group } = known;
  const current = presentMembers(known).filter(({ leftSource, status }) => !leftSource && status !== 'removing');
  const staysOut = (member: KnownMember): boolean => overrideOf(member, PRESENCE)?.accepted === true;
  const returning = current.filter((member) => !staysOut(member));
  const values = withoutBlanks(capabilities, {
    group_name: known.key,
    created_at: known.seen?.createdAt,
    owner: known.seen?.owner,
    ...restorable(known),
  });
  if (!capabilities.fields.created_at) delete values.created_at;
  if (capabilities.fields.join_policy && !kindOf(capabilities, known.kind).joinPolicy)
    values.join_policy = joinPolicyOf(known, values);
  const capacity = roomFor(capabilities, known.kind, returning.length, values.max_members);
  if (capacity) values.max_members = capacity;
  if (!returning.some(({ id }) => id === values.owner)) delete values.owner;
  if (capabilities.needsOwner && !values.owner) return undefined;

  const members = returning.map((member) => {
    const kept = withoutBlanks(capabilities, restorable(member));
    if (member.id === values.owner) {
      // An owner comes with the group, at the vendor's own join time.
      delete kept.join_time;
      kept.role = 'owner';
    } else if (kept.role === 'owner') kept.role = 'member';
    const overrides = replaceOverrides(member, ({ accepted }) => !accepted);
    const record = { values: { ...intended(member), join_time: kept.join_time }, overrides };
    return { key: member.key, id: member.id, values: kept, record, ours: true, corrected: member.corrected };
  });
  const fields = fieldsOf(values);
  const { key, id, kind, ownerPicked, corrected, implied, datedByHistory } = group;
  const notes = { ownerPicked, corrected, implied, datedByHistory };
  return {
    ...creationOf({ key, id, kind, values, status: 'creating', unsettled: fields, ours: true, ...notes }, members),
    recorded: current.filter(staysOut),
    remakes: { ...group, values: intended(known), ...whenDue({}, {}) },
  };
}
