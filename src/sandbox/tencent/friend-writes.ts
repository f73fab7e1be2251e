import { z } from 'zod';
import type { SandboxFriend } from '../core/contacts.js';
import { Refusal } from '../core/service.js';
import {
  accountItems,
  BAD_PARAMETER,
  bareItem,
  CONTACT_BATCH,
  checkCap,
  checkItems,
  endFriendship,
  owned,
  rawItems,
  requireOwner,
  requireSmallBatch,
  selfFault,
  writeItems,
} from './contact-rules.js';
import { addItem, areDeclared, customAfter, folderFault, importItem, updateItem } from './friend-fields.js';
import { zeroOrOne } from './rules.js';
import { type TencentContext, write } from './settings.js';

const PENDING_CAP = 100;
const UNDECLARED = 'a custom tag is not declared';
const LIST_FULL = new Refusal(30010, 'the friend list is full');
const ALREADY_FRIENDS = new Refusal(BAD_PARAMETER, 'Err_SNS_FriendAdd_Friend_Exist');
const deleteType = z.enum(['Delete_Type_Single', 'Delete_Type_Both']).optional();

const addRequest = owned.extend({
  AddFriendItem: rawItems,
  AddType: z.enum(['Add_Type_Single', 'Add_Type_Both']).default('Add_Type_Both'),
  ForceAddFlags: zeroOrOne.optional(),
});

function blockFault({ state }: TencentContext, owner: string, other: string): Refusal | undefined {
  if (state.contacts.blocks.has(owner, other)) return new Refusal(30515, 'To_Account is on the block list');
  return state.contacts.blocks.has(other, owner) ? new Refusal(30525, 'To_Account blocks From_Account') : undefined;
}

function lacksRoom({ state, settings }: TencentContext, owner: string, other: string): boolean {
  const friends = state.contacts.friends.of(owner);
  return !friends.has(other) && friends.size >= settings.friendCap;
}

function importFriend(context: TencentContext, owner: string, item: z.infer<typeof importItem>): Refusal | undefined {
  const { state, settings, now } = context;
  const other = item.To_Account;
  const old = state.contacts.friends.of(owner).get(other);
  if (old && settings.existingFriend === 'refuse') return ALREADY_FRIENDS;
  const refusal =
    selfFault(context, owner, other) ??
    (settings.importAcrossBlock === 'refuse' ? blockFault(context, owner, other) : undefined) ??
    (lacksRoom(context, owner, other) ? LIST_FULL : folderFault(context, owner, item.GroupName));
  if (refusal) return refusal;
  state.change('friend', owner, other, {
    remark: item.Remark ?? '',
    folders: item.GroupName ?? [],
    addedAt: item.AddTime ?? now,
    custom: customAfter(old, item.CustomItem),
    ...(!old && { source: item.AddSource, wording: item.AddWording }),
  });
  context.notified ||= settings.importNotifies;
  return undefined;
}

/** The refusal for an add that is not forced, unless the other user accepts everyone. */
function askConsent(context: TencentContext, owner: string, other: string): Refusal | undefined {
  const { state, settings, now } = context;
  if (settings.allowType === 'AllowAny') return undefined;
  if (settings.allowType === 'DenyAny') return new Refusal(30516, 'To_Account accepts nobody');
  if (state.contacts.requests.of(other).size >= PENDING_CAP) return new Refusal(30012, 'too many pending requests');
  state.change('listed', 'requests', other, owner, now);
  context.notified = true;
  return new Refusal(30539, 'the request awaits an answer');
}

function addFriend(
  context: TencentContext,
  { From_Account: owner, AddType, ForceAddFlags }: z.infer<typeof addRequest>,
  { To_Account: other, Remark, GroupName, AddSource, AddWording }: z.infer<typeof addItem>,
): Refusal | undefined {
  const { state, now } = context;
  const needsOwn = !state.contacts.friends.has(owner, other);
  const needsTheirs = AddType === 'Add_Type_Both' && !state.contacts.friends.has(other, owner);
  if (!needsOwn && !needsTheirs) return ALREADY_FRIENDS;
  const folders = GroupName === undefined ? [] : [GroupName];
  const refusal =
    selfFault(context, owner, other) ??
    blockFault(context, owner, other) ??
    (lacksRoom(context, owner, other) ? LIST_FULL : folderFault(context, owner, folders)) ??
    (needsTheirs && lacksRoom(context, other, owner) ? new Refusal(30014, "To_Account's list is full") : undefined) ??
    (ForceAddFlags === 1 ? undefined : askConsent(context, owner, other));
  if (refusal) return refusal;
  const row = { addedAt: now, source: AddSource, wording: AddWording };
  if (needsTheirs) state.change('friend', other, owner, row);
  if (needsOwn) state.change('friend', owner, other, { ...row, remark: Remark, folders });
  context.notified = true;
  return undefined;
}

function updateFriend(context: TencentContext, owner: string, item: z.infer<typeof updateItem>): Refusal | undefined {
  const old = context.state.contacts.friends.of(owner).get(item.To_Account);
  if (!old) return new Refusal(BAD_PARAMETER, 'To_Account is not a friend');
  const tagged = item.SnsItem.filter((field) => 'Tag' in field);
  const custom = customAfter(old, tagged);
  const patch: Partial<SandboxFriend> = Object.assign({ custom }, ...item.SnsItem.filter((field) => !('Tag' in field)));
  const refusal = folderFault(context, owner, patch.folders);
  if (!refusal) context.state.change('friend', owner, item.To_Account, patch);
  return refusal;
}

export const friendWrites = {
  friend_import: write(
    owned.extend({ AddFriendItem: rawItems.max(CONTACT_BATCH) }),
    (context, { From_Account: owner, AddFriendItem }) => {
      const { state, settings, now } = context;
      const schema = importItem
        .refine(({ AddTime = now }) => AddTime <= now || settings.futureAddTime === 'store', 'AddTime is in the future')
        .refine(({ CustomItem }) => areDeclared(context, CustomItem), UNDECLARED);
      const checked = checkItems(context, owner, AddFriendItem, schema);
      const entries = checkCap(context, checked, state.contacts.friends.of(owner), settings.friendCap, LIST_FULL);
      return writeItems(context, entries, (item) => importFriend(context, owner, item));
    },
  ),

  friend_add: write(addRequest, (context, request) => {
    const { state, settings } = context;
    const { From_Account: owner, AddFriendItem } = request;
    requireSmallBatch(context, AddFriendItem.length);
    const checked = checkItems(context, owner, AddFriendItem, addItem);
    const entries = checkCap(context, checked, state.contacts.friends.of(owner), settings.friendCap, LIST_FULL);
    return writeItems(context, entries, (item) => addFriend(context, request, item));
  }),

  friend_update: write(owned.extend({ UpdateItem: rawItems }), (context, { From_Account: owner, UpdateItem }) => {
    requireSmallBatch(context, UpdateItem.length);
    const schema = updateItem.refine(
      ({ SnsItem }) => SnsItem.every((field) => !('Tag' in field) || areDeclared(context, [field])),
      UNDECLARED,
    );
    const entries = checkItems(context, owner, UpdateItem, schema);
    return writeItems(context, entries, (item) => updateFriend(context, owner, item));
  }),

  friend_delete: write(
    owned.extend({ To_Account: accountItems, DeleteType: deleteType }),
    // No default is documented, so a client that relies on one gets the more harmful choice.
    (context, { From_Account: owner, To_Account, DeleteType = 'Delete_Type_Both' }) => {
      const { notFriendCode, omitErrorInfo } = context.settings;
      const { ResultItem } = writeItems(context, checkItems(context, owner, To_Account, bareItem), (item) =>
        endFriendship(context, owner, item.To_Account, DeleteType === 'Delete_Type_Both')
          ? undefined
          : new Refusal(notFriendCode, 'Err_SNS_FriendDelete_Not_Friend'),
      );
      // As in the documented sample: no Fail_Account, and an ErrorInfo that is not empty.
      return { ResultItem, ErrorInfo: omitErrorInfo ? undefined : '0' };
    },
  ),

  friend_delete_all: write(owned.extend({ DeleteType: deleteType }), (context, { From_Account: owner, DeleteType }) => {
    requireOwner(context, owner);
    for (const other of [...context.state.contacts.friends.of(owner).keys()]) {
      endFriendship(context, owner, other, DeleteType === 'Delete_Type_Both');
    }
  }),
};
