// What `doctor` needs of a vendor, beyond the calls of a migration.

import { randomInt } from 'node:crypto';
import { say } from '../lang/say.js';
import { isVendorError, type VendorError } from '../model/calls.js';
import type { Limits } from '../model/capabilities.js';
import type { Message } from '../model/message.js';
import type { Field, GroupValues } from '../model/records.js';
import type { GroupState, Target } from '../model/target.js';
import type { ContactProber } from './contact-probe.js';

/** What a refused first call can be blamed on. */
export type Aspect = 'credentials' | 'admin rights' | 'region' | 'clock';
export type MemberBatch = 'add' | 'remove' | 'roles';
export type CapacityName = 'membersPerGroup' | 'membersPerLargeGroup';

/** In the config file's form. */
export type MeasuredLimits = { [Section in 'text' | 'batch' | 'count']?: Partial<Limits[Section]> };

/** A group of the probe's own, and what has been learned so far. */
export interface ProbeGroup {
  target: Target;
  group: GroupState;
  owner: string;
  members: [string, string];
  /** The group was made with no member but its owner. */
  madeAlone: boolean;
  limits: MeasuredLimits;
  atLeast: MeasuredLimits;
  /** An id that no account has. */
  stranger: string;
  /** The group, or another of the probe's, as it is now. */
  read(group?: GroupState): Promise<GroupState>;
}

export interface Observation {
  outcome: 'confirmed' | 'differs' | 'not tested';
  detail: Message;
}

/** A row of "Where the documents are unclear" on the vendor's page. */
export interface Assumption {
  point: Message;
  /** It is tried on a group of all three accounts, unless it needs that group gone, or a new one of another type. */
  when?: 'dissolved' | `type ${string}`;
  /** The experiment, or why there is none. */
  test: Message | ((bench: ProbeGroup) => Promise<Observation>);
}

export interface Prober {
  /** Unix seconds by the vendor's clock. */
  now(): number;
  /** A read that works on any app whose credentials are right. */
  hello(): Promise<void>;
  blame(error: VendorError): Aspect;
  /** Why an aspect needs no check here. */
  lacks: Partial<Record<Aspect, Message>>;
  /** Those of the accounts that exist. */
  existing(accounts: string[]): Promise<string[]>;
  /** The group type to measure on. */
  kind: string;
  /** What can be measured, each with the values that the documents give. With no capacity, a group shows a fixed one. */
  texts: Partial<Record<Field, number[]>>;
  capacities: Partial<Record<CapacityName, number[]>>;
  batches: Partial<Record<MemberBatch, number[]>>;
  /** Whether a new group was refused because its owner has too many. */
  isCrowded?(refusal: VendorError): boolean;
  /** Replaces the target's own edit, where a refusal has to be told from a passing fault in another way. */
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

/** Nothing if the call went through. A passing fault is no answer, and is thrown. */
export async function refusalOf(call: Promise<unknown>): Promise<VendorError | undefined> {
  try {
    await call;
    return undefined;
  } catch (error) {
    if (isVendorError(error, 'refused', 'too-big', 'full', 'absent', 'taken')) return error;
    throw error;
  }
}

/** Nothing for a call that went through. */
export function codeOf(refusal: VendorError | undefined): number | undefined {
  return refusal && (refusal.details.code ?? refusal.details.httpStatus ?? -1);
}

/** For vendors that assign group ids: whether `size` and the list of members are as the reader allows. */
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
