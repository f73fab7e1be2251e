// What `doctor` needs of a vendor, beyond the calls of a migration.

import { randomInt } from 'node:crypto';
import { say } from '../lang/say.js';
import { isVendorError, type VendorError } from '../model/calls.js';
import type { Limits } from '../model/capabilities.js';
import type { Message } from '../model/message.js';
import type { Field, GroupValues } from '../model/records.js';
import type { GroupState, Target } from '../model/target.js';
import type { ContactProber } from './contact-probe.js';

/** The possible causes of a refused first call. */
export type Aspect = 'credentials' | 'admin rights' | 'region' | 'clock';
export type MemberBatch = 'add' | 'remove' | 'roles';
export type CapacityName = 'membersPerGroup' | 'membersPerLargeGroup';

/** Measured limits, in the config file's format. */
export type MeasuredLimits = { [Section in 'text' | 'batch' | 'count']?: Partial<Limits[Section]> };

/** A group that the probe created, and the limits measured so far. */
export interface ProbeGroup {
  target: Target;
  group: GroupState;
  owner: string;
  members: [string, string];
  /** The group was created with no member but its owner. */
  madeAlone: boolean;
  limits: MeasuredLimits;
  atLeast: MeasuredLimits;
  /** An id that no account has. */
  stranger: string;
  /** Reads this group, or another of the probe's. */
  read(group?: GroupState): Promise<GroupState>;
}

/** The result of testing one assumption. */
export interface Observation {
  outcome: 'confirmed' | 'differs' | 'not tested';
  detail: Message;
}

/** A row of "Where the documents are unclear" on the vendor's page. */
export interface Assumption {
  point: Message;
  /** By default it is tested on a group of all three accounts. It may need that group gone, or one of another type. */
  when?: 'dissolved' | `type ${string}`;
  /** The experiment, or why there is none. */
  test: Message | ((probeGroup: ProbeGroup) => Promise<Observation>);
}

/** A vendor's calls and data for `doctor`. */
export interface Prober {
  /** Unix seconds by the vendor's clock. */
  now(): number;
  /** A read that works on any app whose credentials are right. */
  hello(): Promise<void>;
  blame(error: VendorError): Aspect;
  /** The aspects that this vendor does not have, each with the explanation to show. */
  lacks: Partial<Record<Aspect, Message>>;
  /** Those of the accounts that exist. */
  existing(accounts: string[]): Promise<string[]>;
  /** The group type to measure on. */
  kind: string;
  /** The limits to measure, each with its documented values. Without a capacity, the group's fixed one is read. */
  texts: Partial<Record<Field, number[]>>;
  capacities: Partial<Record<CapacityName, number[]>>;
  batches: Partial<Record<MemberBatch, number[]>>;
  /** Whether a new group was refused because its owner has too many. */
  isCrowded?(refusal: VendorError): boolean;
  /** Used instead of the target's edit, where refusals and temporary faults need another way to tell them apart. */
  edit?(group: GroupState, values: GroupValues): Promise<void>;
  /** Sends the ids in one call, as they are. Resolves to false if the reply accounts for only some. */
  sendBatch(group: GroupState, batch: MemberBatch, ids: string[]): Promise<boolean>;
  assumptions: Assumption[];
  /** Absent where the vendor has neither friends nor blocks. */
  contacts?: ContactProber;
  /** A message that holds an image, where the vendor imports messages. */
  imageBody?: string;
}

/** An id that no account has. */
export function madeUpId(): string {
  return `0${randomInt(1e11, 1e12)}_`;
}

export function observed(holds: boolean, detail: Message): Observation {
  return { outcome: holds ? 'confirmed' : 'differs', detail };
}

export function untested(detail: Message): Observation {
  return { outcome: 'not tested', detail };
}

/** The call's refusal, or undefined if it succeeded. A temporary fault proves nothing, so it is thrown. */
export async function refusalOf(call: Promise<unknown>): Promise<VendorError | undefined> {
  try {
    await call;
    return undefined;
  } catch (error) {
    if (isVendorError(error, 'refused', 'too-big', 'full', 'absent', 'taken')) return error;
    throw error;
  }
}

/** The refusal's code, or undefined for a call that succeeded. */
export function codeOf(refusal: VendorError | undefined): number | undefined {
  return refusal && (refusal.details.code ?? refusal.details.httpStatus ?? -1);
}

/** For vendors that assign group ids: tests that `size` and the member list agree as the reader expects. */
export async function ownerCounting({ target, group, owner, read }: ProbeGroup): Promise<Observation> {
  const { members } = await read();
  const size = (await target.listJoined?.(owner))?.find(({ id }) => id === group.id)?.size;
  if (size === undefined) return untested(say('probe.seen.noSize'));
  return observed(
    members.get(owner)?.role === 'owner' && (size === members.size || size === members.size - 1),
    say('probe.seen.size', { size, people: members.size }),
  );
}

/** Adds a real account and one that does not exist in one call, while the real one is outside the group. */
export async function oneBadMember(
  { target, group, members: [, member], stranger, read }: ProbeGroup,
  send: (ids: string[]) => Promise<unknown>,
): Promise<Observation> {
  const membership = [{ id: member, values: {} }];
  await target.apply(group, { op: 'remove', members: membership });
  const refusal = await refusalOf(send([member, stranger]));
  const { members } = await read();
  if (!members.has(member)) await target.apply(group, { op: 'add', members: membership });
  const seen = say('probe.seen.badMember', { code: codeOf(refusal), isAdded: members.has(member) });
  return observed(!members.has(stranger), seen);
}
