import pLimit from 'p-limit';
import { say } from '../../lang/say.js';
import { isVendorError, VendorError } from '../../model/calls.js';
import type { Field, MemberValues } from '../../model/records.js';
import type { GroupQuery, GroupState } from '../../model/target.js';
import { chunks, fieldsOf, isCustomField, parseKeyed, pick, type Values } from '../../model/values.js';
import { numberOf, type Reply } from '../reply.js';
import { isListed, MEMBERS_PER_QUERY, needsProfile } from './capabilities.js';
import type { TencentClient } from './client.js';
import { groupInfos, pageMembers, querySome } from './queries.js';
import { addMembers, GROUP_NAMES, groupValuesIn, kindIn, MEMBER_NAMES } from './records.js';

const QUERIES_AT_ONCE = 64;
const MOST_PASSES = 2;
const ALWAYS_READ: Field[] = ['owner', 'created_at', 'max_members', 'join_policy', 'role'];

/** The fields and custom keys that some records use. Asking for no more keeps replies under their size limit. */
function usedIn(
  names: Partial<Record<Field, string>>,
  records: { values: Values }[],
): { fields: Field[]; names: string[]; keys?: string[] } {
  const fields = new Set(ALWAYS_READ);
  const keys = new Set<string>();
  for (const { values } of records) {
    for (const field of fieldsOf(values)) {
      fields.add(field);
      if (isCustomField(field)) for (const key of parseKeyed(values[field]).keys()) keys.add(key);
    }
  }
  const plain = [...fields].flatMap((field) => (isCustomField(field) ? [] : (names[field] ?? [])));
  return {
    fields: [...fields].filter((field) => names[field]),
    names: plain,
    keys: keys.size > 0 ? [...keys] : undefined,
  };
}

/** Keeps only the fields and custom keys that were asked for, as the app may have other keys of its own. */
function narrowed<V extends Values>(actual: V, wanted: V): V {
  const values: Values = pick(actual, [...ALWAYS_READ, ...fieldsOf(wanted)]);
  for (const field of fieldsOf(values).filter(isCustomField)) {
    const keys = parseKeyed(wanted[field]);
    values[field] = JSON.stringify(Object.fromEntries([...parseKeyed(values[field])].filter(([key]) => keys.has(key))));
  }
  return values as V;
}

/**
 * Pages everyone into `members`, and throws if the list stays shorter than its count. Paging can miss users while
 * others join and leave, so a short list is paged again. Returns whether one pass reached every count it was given.
 */
async function pageAll(
  client: TencentClient,
  { id, kind }: GroupQuery,
  stated: number | undefined,
  filter: Reply,
  members: Map<string, MemberValues>,
): Promise<boolean> {
  for (let pass = 1; ; pass++) {
    const paged = new Map<string, MemberValues>();
    const { unresolved, counts } = await pageMembers(client, id, kind, filter, paged);
    if (counts.length === 0) counts.push(stated ?? 0);
    const isComplete = paged.size + unresolved >= Math.max(...counts);
    if (isComplete) members.clear();
    for (const [account, values] of paged) members.set(account, values);
    if (isComplete) return true;
    if (pass < MOST_PASSES) continue;
    // A busy group keeps changing, so all passes together need only reach the lowest count.
    const least = Math.min(...counts);
    if (members.size + unresolved >= least) return false;
    throw new VendorError('retry', say('tencent.miscounted', { stated: least, listed: members.size }));
  }
}

async function membersOf(
  client: TencentClient,
  query: GroupQuery,
  info: Reply | undefined,
): Promise<Map<string, MemberValues>> {
  if (info && /^(AV|B)ChatRoom$/.test(kindIn(info))) return new Map();
  const { fields, names, keys } = usedIn(MEMBER_NAMES, query.members);
  const members = addMembers(new Map(), isListed(query) ? info?.MemberList : undefined, fields);
  const filter = { MemberInfoFilter: names, AppDefinedDataFilter_GroupMember: keys };
  const stated = numberOf(info?.MemberNum);
  const kind = info ? kindIn(info) : query.kind;
  const isFullyRead =
    query.whole &&
    (members.size >= (stated ?? Infinity) || (await pageAll(client, { ...query, kind }, stated, filter, members)));
  const unseen = isFullyRead ? [] : query.members.filter(({ id }) => !members.has(id)).map(({ id }) => id);
  const limit = pLimit(QUERIES_AT_ONCE);
  const read = (accounts: string[]): Promise<unknown> => querySome(client, query.id, accounts, filter, members);
  await limit.map(chunks(unseen, MEMBERS_PER_QUERY), read).finally(limit.clearQueue);
  for (const { id, values } of query.members) {
    const actual = members.get(id);
    if (actual) members.set(id, narrowed(actual, values));
  }
  return members;
}

async function profiles(
  client: TencentClient,
  queries: GroupQuery[],
  listsMembers: boolean,
): ReturnType<typeof groupInfos> {
  if (queries.length === 0) return new Map();
  const listed = listsMembers ? queries.filter(isListed) : [];
  const group = usedIn(GROUP_NAMES, queries);
  const listedMembers = listed.flatMap(({ members }) => members);
  const member = usedIn(MEMBER_NAMES, listedMembers);
  try {
    const ids = queries.map(({ id }) => id);
    const infos = await groupInfos(client, ids, {
      GroupBaseInfoFilter: ['Type', 'MemberNum', 'NextMsgSeq', ...group.names],
      AppDefinedDataFilter_Group: group.keys,
      MemberInfoFilter: listed.length > 0 ? ['Account', ...member.names] : undefined,
      AppDefinedDataFilter_GroupMember: member.keys,
    });
    // A single group may be reported as too big, in a reply that is otherwise complete.
    const oversized = listed.filter(({ id }) => isVendorError(infos.get(id), 'too-big'));
    for (const { id } of oversized) infos.delete(id);
    return new Map([...infos, ...(await profiles(client, oversized, false))]);
  } catch (error) {
    // A group has grown beyond one reply. The engine halves a larger pack; a single group is paged.
    if (isVendorError(error, 'too-big') && queries.length === 1 && listed.length > 0)
      return profiles(client, queries, false);
    throw error;
  }
}

export async function readGroups(client: TencentClient, queries: GroupQuery[]): Promise<Map<string, GroupState>> {
  // The filter covers a whole call, so large groups must not share one with those whose members are listed.
  const listed = profiles(client, queries.filter(isListed), true);
  const others = queries.filter((query) => needsProfile(query) && !isListed(query));
  const unlisted = profiles(client, others, false);
  const states = new Map<string, GroupState>();

  const read = async (query: GroupQuery): Promise<void> => {
    const profile = (isListed(query) ? listed : unlisted).then((infos) => {
      const info = infos.get(query.id);
      if (isVendorError(info)) throw info;
      if (!info && needsProfile(query)) throw new VendorError('absent', say('tencent.noGroup'));
      return info;
    });
    // Named members can be asked for without waiting for the profile.
    const listing = query.whole
      ? profile.then((info) => membersOf(client, query, info))
      : membersOf(client, query, undefined);
    try {
      const [info, members] = await Promise.all([profile, listing]);
      const kind = info ? kindIn(info) : query.kind;
      const values = info ? narrowed(groupValuesIn(info), query.values) : {};
      if (kind !== 'Public') delete values.join_policy;
      const nextMessage = numberOf(info?.NextMsgSeq);
      states.set(query.id, { id: query.id, kind, values, members, messages: nextMessage && nextMessage - 1 });
    } catch (error) {
      if (!isVendorError(error, 'absent')) throw error;
    }
  };
  await Promise.all([listed, unlisted, ...queries.map(read)]);
  return states;
}
