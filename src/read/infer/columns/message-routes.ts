// Infers whether the receivers of some messages are groups or people. User 5 and group 5 may both exist.

import type { Route } from '../../values/message-states.js';

/** Lookups in the users and groups read so far. Each returns undefined if the answer is not known. */
export interface RecordLookups {
  isUser(id: string): boolean | undefined;
  isGroup(id: string): boolean | undefined;
  /** Those who have left count too. */
  isMember(groupId: string, userId: string): boolean | undefined;
}

export type SenderAndReceiver = readonly [sender: string, receiver: string];

/** Counts of the distinct pairs of a sender and a receiver. */
export interface Receivers {
  pairs: number;
  groups: number;
  notGroups: number;
  users: number;
  notUsers: number;
  /** Pairs whose receiver is a group that the sender is in. `strangers`: pairs where that is known to be false. */
  members: number;
  nonMembers: number;
}

/** Senders leave groups, and their member rows may be deleted. */
const MOST_NON_MEMBERS = 0.25;
const FEWEST_PAIRS = 5;
/** `init --yes` accepts proposals without review, and a few private messages can look like group messages. */
const FEWEST_TO_PROPOSE = 12;
const BY_CHANCE = 1e-6;

export function receiversOf(all: readonly SenderAndReceiver[], known: RecordLookups): Receivers {
  const pairs = [...new Map(all.map((pair) => [pair.join('\0'), pair])).values()];
  const count = (test: (pair: SenderAndReceiver) => boolean | undefined, wanted: boolean): number =>
    pairs.filter((pair) => test(pair) === wanted).length;
  const isGroup = ([, to]: SenderAndReceiver): boolean | undefined => known.isGroup(to);
  const isUser = ([, to]: SenderAndReceiver): boolean | undefined => known.isUser(to);
  const isMember = (pair: SenderAndReceiver): boolean | undefined => isGroup(pair) && known.isMember(pair[1], pair[0]);
  return {
    pairs: pairs.length,
    groups: count(isGroup, true),
    notGroups: count(isGroup, false),
    users: count(isUser, true),
    notUsers: count(isUser, false),
    members: count(isMember, true),
    nonMembers: count(isMember, false),
  };
}

export function looksLikeGroups({ members, nonMembers }: Receivers): boolean {
  return members > 0 && nonMembers <= (members + nonMembers) * MOST_NON_MEMBERS;
}

export function isLikelyGroups(seen: Receivers): boolean {
  return looksLikeGroups(seen) && seen.members >= FEWEST_TO_PROPOSE;
}

export function looksLikePeople({ users, notUsers, members, nonMembers }: Receivers): boolean {
  return users > 0 && notUsers <= (users + notUsers) * MOST_NON_MEMBERS && members < nonMembers;
}

/** The route, if the counts prove it. `people` (the private receivers) show how often one matches a group by chance. */
export function provenRoute(own: Receivers, people?: Receivers): Route | undefined {
  if (looksLikePeople(own) && (own.notGroups > own.groups || own.nonMembers >= FEWEST_PAIRS)) return 'private';
  if (own.groups === 0 || own.notGroups > own.groups * MOST_NON_MEMBERS) return undefined;
  if (own.users === 0 && own.notUsers > 0) return 'group';
  if (own.notGroups > 0 || own.nonMembers > 0 || own.members === 0) return undefined;
  if (own.notUsers > 1 && own.notUsers >= own.users) return 'group';
  const chance = people && (people.members + 1) / (people.members + people.nonMembers + 2);
  return chance && chance ** own.members < BY_CHANCE ? 'group' : undefined;
}
