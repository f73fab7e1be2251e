import { z } from 'zod';
import { unordered } from '../core/batch.js';
import type { SandboxFriend } from '../core/contacts.js';
import { merge } from '../core/merge.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import {
  contactRefusal,
  endFriendship,
  listed,
  pair,
  requireOwner,
  requirePair,
  tolerateRepeat,
} from './contact-rules.js';
import { accid, oneOf, text } from './rules.js';
import { type NeteaseContext, read, write } from './settings.js';

const [AT_ONCE, REQUEST, ACCEPT, REFUSE] = [1, 2, 3, 4];
const milliseconds = z
  .string()
  .regex(/^\d{1,19}$/, 'must be a time in milliseconds')
  .transform(Number);

function befriend(context: NeteaseContext, owner: string, other: string, serverex: string | undefined): void {
  const { state, settings, now } = context;
  const { friends, formerFriends } = state.contacts;
  if ([owner, other].some((id) => friends.of(id).size >= settings.friendCap)) {
    throw contactRefusal(context, 'a friend list is full');
  }
  const addRow = (from: string, to: string): void => {
    const remark = formerFriends.of(from).get(to);
    if (remark !== undefined) state.change('former-friend', from, to, null);
    state.change('friend', from, to, { remark, addedAt: now, updatedAt: now });
  };
  addRow(owner, other);
  addRow(other, owner);
  if (serverex !== undefined) edit(context, owner, other, undefined, { serverex });
}

function edit(
  { state, now }: NeteaseContext,
  owner: string,
  other: string,
  remark: string | undefined,
  extensions: Partial<SandboxFriend['custom']>,
): void {
  const custom = merge({ ...state.contacts.friends.of(owner).get(other)?.custom }, extensions);
  state.change('friend', owner, other, { remark, custom, updatedAt: now });
}

/** Returns undefined for a non-friend, unless the settings refuse the call. */
function findFriend(context: NeteaseContext, owner: string, other: string): SandboxFriend | undefined {
  const { state, settings } = context;
  requirePair(context, owner, other);
  const friend = state.contacts.friends.of(owner).get(other);
  if (!friend && settings.nonFriendReply !== 200) throw new Refusal(settings.nonFriendReply, 'not friends');
  return friend;
}

function formerRows({ state, settings }: NeteaseContext, owner: string): Body[] {
  if (settings.formerFriends === 'absent') return [];
  const former = [...state.contacts.formerFriends.of(owner)];
  return former.map(([faccid, alias]) => ({ faccid, createtime: 0, bidirection: false, alias: alias || undefined }));
}

export const friendOperations = {
  'friend/add': write(
    pair.extend({ type: oneOf(AT_ONCE, REQUEST, ACCEPT, REFUSE), msg: text, serverex: text }),
    (context, { accid: owner, faccid: other, type, serverex }) => {
      const { state, settings, now } = context;
      const { friends, blocks, requests } = state.contacts;
      requirePair(context, owner, other);
      if (settings.addAcrossBlock === 'refuse' && (blocks.has(owner, other) || blocks.has(other, owner))) {
        throw new Refusal(403, 'forbidden');
      }
      const isAnswer = type === ACCEPT || type === REFUSE;
      if (isAnswer && !requests.has(owner, other)) throw new Refusal(414, 'no such request');
      if (friends.has(owner, other)) {
        if (settings.repeatedAdd === 'refuse') throw new Refusal(414, 'already friends');
      } else if (type === REQUEST) state.change('listed', 'requests', other, owner, now);
      else if (type !== REFUSE) befriend(context, owner, other, serverex);
      if (isAnswer) state.change('listed', 'requests', owner, other, null);
      context.notified = true;
    },
  ),

  'friend/update': write(
    pair.extend({ alias: text, ex: text, serverex: text }),
    (context, { accid: owner, faccid: other, alias, ...extensions }) => {
      if (findFriend(context, owner, other)) edit(context, owner, other, alias, extensions);
    },
  ),

  'friend/delete': write(
    pair.extend({ isDeleteAlias: z.enum(['true', 'false']).optional() }),
    (context, { accid: owner, faccid: other, isDeleteAlias }) => {
      requirePair(context, owner, other);
      context.notified = context.state.contacts.friends.has(owner, other);
      if (context.notified) endFriendship(context, owner, other, isDeleteAlias === 'true');
      else tolerateRepeat(context);
    },
  ),

  'friend/get': read(
    z.strictObject({ accid, updatetime: milliseconds.optional(), createtime: milliseconds.optional() }),
    (context, { accid: owner, createtime, updatetime = createtime }) => {
      if (updatetime === undefined) throw new Refusal(414, 'updatetime is required');
      requireOwner(context, owner);
      const current = unordered([...context.state.contacts.friends.of(owner)])
        .filter(([, { updatedAt }]) => updatedAt * 1000 > updatetime)
        .map(([faccid, { addedAt, remark }]) => ({
          faccid,
          createtime: addedAt * 1000,
          bidirection: true,
          alias: remark || undefined,
        }));
      // The reply does not show that the list was truncated.
      const rows = [...formerRows(context, owner), ...current].slice(0, context.settings.friendListLimit);
      return { size: rows.length, friends: listed(context, rows) };
    },
  ),

  'friend/getByAccid': read(pair, (context, { accid: owner, faccid }) => {
    const friend = findFriend(context, owner, faccid);
    if (!friend) return undefined;
    const { addedAt, updatedAt, custom } = friend;
    const times = { createtime: addedAt * 1000, updatetime: updatedAt * 1000 };
    return {
      friend: { faccid, ...times, bidirection: true, ex: custom.ex || null, serverex: custom.serverex || null },
    };
  }),
};
