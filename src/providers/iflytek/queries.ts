import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import type { GroupValues, MemberValues } from '../../model/records.js';
import type { GroupState, ListedGroup } from '../../model/target.js';
import {
  type CallOptions,
  idsOf,
  incomplete,
  itemsOf,
  numberOf,
  type Reply,
  shown,
  textOf,
  witnesses,
} from '../reply.js';
import type { IflytekClient } from './client.js';

/** One code for both a missing group and a missing user. */
const UNKNOWN = 31001;
const NOT_IMPORTED = 31017;
const NOT_ALLOWED = [31004, 31005];
const NONE_FOUND = [30004, 31007];

function listedIn(reply: Reply): ListedGroup[] {
  return itemsOf(reply.grouplist).map(({ gid, gname, owner, size }) => ({
    id: textOf(gid),
    name: textOf(gname),
    owner: textOf(owner),
    size: numberOf(size),
  }));
}

/** Returns undefined for a user who is not imported. */
export async function groupsOf(
  client: IflytekClient,
  uid: string,
  effect?: CallOptions['effect'],
): Promise<ListedGroup[] | undefined> {
  const reply = await client.call('group/getlist', { uid }, { effect, accept: [UNKNOWN, NOT_IMPORTED, ...NONE_FOUND] });
  return [UNKNOWN, NOT_IMPORTED].includes(numberOf(reply.ret) ?? 0) ? undefined : listedIn(reply);
}

/** What a search matches is undocumented, so this may find no owner. */
export async function searchForOwner(client: IflytekClient, gid: string): Promise<string[]> {
  const reply = await client.call('group/search', { condition: gid }, { accept: NONE_FOUND });
  return listedIn(reply).flatMap(({ id, owner }) => (id === gid ? [owner] : []));
}

function stateIn(id: string, info: Reply): GroupState {
  const owner = textOf(info.owner);
  // Whether `members` includes the owner and the admins is not stated, so the highest role wins.
  const members = new Map<string, MemberValues>();
  for (const member of idsOf(info.members)) members.set(member, { role: 'member' });
  for (const admin of idsOf(info.managers)) members.set(admin, { role: 'admin' });
  if (owner) members.set(owner, { role: 'owner' });
  const values = shown<GroupValues>({
    group_name: textOf(info.gname),
    owner,
    announcement: textOf(info.announcement),
    introduction: textOf(info.describe),
    max_members: numberOf(info.maxusers),
    group_avatar: typeof info.icon === 'string' ? info.icon : undefined,
    group_custom: typeof info.custom === 'string' ? info.custom : undefined,
  });
  return { id, kind: textOf(info.type), values, members };
}

/** The group's state. A missing member list may be empty or may have failed, so that case is checked. */
async function completeState(client: IflytekClient, gid: string, info: Reply, expected: string[]): Promise<GroupState> {
  const state = stateIn(gid, info);
  if (!state.values.owner) throw incomplete('owner');
  for (const uid of Array.isArray(info.members) ? [] : witnesses(expected, state.members))
    if ((await groupsOf(client, uid))?.some(({ id }) => id === gid)) throw incomplete('members');
  return state;
}

/**
 * Reads a group as the first of `readers` who is allowed to. The group counts as gone only if an existing user gets
 * "not found", and no reader is in it or is denied access. `members` are other users who are expected to be in it.
 */
export async function readGroup(
  client: IflytekClient,
  gid: string,
  readers: string[],
  members: { id: string }[] = [],
): Promise<GroupState | undefined> {
  const queue = new Set(readers.filter(Boolean));
  let denied = false;
  let gone = false;
  let searched = false;
  for (const uid of queue) {
    const accept = [UNKNOWN, NOT_IMPORTED, ...NOT_ALLOWED];
    const reply = await client.call('group/getinfo', { gid, uid }, { expect: 'info', accept });
    const code = numberOf(reply.ret) ?? 0;
    if (code === 0) return completeState(client, gid, reply.info as Reply, [...queue, ...members.map(({ id }) => id)]);
    const groups = await groupsOf(client, uid);
    const listed = groups?.find(({ id }) => id === gid);
    if (listed) queue.add(listed.owner);
    denied ||= listed !== undefined || NOT_ALLOWED.includes(code);
    gone ||= code === UNKNOWN && groups !== undefined;
    // All the readers that we know may have left, so search for the current owner.
    if (denied && !searched && uid === [...queue].at(-1)) {
      searched = true;
      for (const owner of await searchForOwner(client, gid)) queue.add(owner);
    }
  }
  if (gone && !denied) return undefined;
  throw new VendorError('refused', say('iflytek.noReader'));
}
