import { z } from 'zod';
import { unordered } from '../core/batch.js';
import type { SandboxFriend } from '../core/contacts.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import {
  accountItems,
  BAD_PARAMETER,
  bareItem,
  checkItems,
  owned,
  page,
  readItems,
  relation,
  requireOwner,
  requireSmallBatch,
} from './contact-rules.js';
import { CUSTOM_TAG, STANDARD_TAGS } from './friend-fields.js';
import { PROFILE_FIELDS } from './profiles.js';
import { uint32 } from './rules.js';
import { read } from './settings.js';

const NO_RELATION = 'CheckResult_Type_NoRelation';
const readableTag = z
  .string()
  .refine((tag) => STANDARD_TAGS.has(tag) || PROFILE_FIELDS.has(tag) || CUSTOM_TAG.test(tag), 'no such tag');

type Tagged = [tag: string, value: string | number | string[]];

function standardTags(friend: SandboxFriend): Tagged[] {
  return [...STANDARD_TAGS].map(([tag, field]) => [tag, friend[field]]);
}

/** Leaves out the tags that are not set, and the list if none is. */
function valueItems(tags: Tagged[]): Body[] | undefined {
  const set = tags.filter(([, value]) => typeof value === 'number' || value.length > 0);
  return set.length > 0 ? unordered(set).map(([Tag, Value]) => ({ Tag, Value })) : undefined;
}

export const friendReads = {
  friend_get: read(
    owned.extend({ StartIndex: uint32, StandardSequence: uint32.optional(), CustomSequence: uint32.optional() }),
    (context, { From_Account: owner, StartIndex, StandardSequence, CustomSequence }) => {
      requireOwner(context, owner);
      const friends = context.state.contacts.friends.of(owner);
      const sequence = context.state.contacts.friends.version(owner);
      const show = (To_Account: string, friend: SandboxFriend): Body => ({
        To_Account,
        ValueItem: valueItems([
          ...(StandardSequence === sequence ? [] : standardTags(friend)),
          ...(CustomSequence === sequence ? [] : Object.entries(friend.custom)),
        ]),
      });
      const { rows, next } = page(context, friends, StartIndex, context.settings.friendPageSize, show);
      return {
        UserDataItem: rows,
        StandardSequence: sequence,
        CustomSequence: sequence,
        FriendNum: friends.size,
        CompleteFlag: next === 0 ? 1 : 0,
        NextStartIndex: next,
      };
    },
  ),

  friend_get_list: read(
    owned.extend({ To_Account: accountItems, TagList: z.array(readableTag).min(1) }),
    (context, { From_Account: owner, To_Account, TagList }) => {
      const { users, contacts } = context.state;
      requireSmallBatch(context, To_Account.length);
      const describe = (other: string): Body | Refusal => {
        const [friend, user] = [contacts.friends.of(owner).get(other), users.get(other)];
        if (!friend || !user) return new Refusal(BAD_PARAMETER, 'Err_SNS_FriendGetList_Friend_Not_Exist');
        const profile = [...PROFILE_FIELDS].map(([tag, field]): Tagged => [tag, user[field]]);
        const tags = [...standardTags(friend), ...Object.entries(friend.custom), ...profile];
        return { SnsProfileItem: valueItems(tags.filter(([tag]) => TagList.includes(tag))) };
      };
      return readItems('InfoItem', checkItems(context, owner, To_Account, bareItem), describe);
    },
  ),

  friend_check: read(
    owned.extend({ To_Account: accountItems, CheckType: z.enum(['CheckResult_Type_Single', 'CheckResult_Type_Both']) }),
    (context, { From_Account: owner, To_Account, CheckType }) => {
      const describe = (other: string): Body => {
        const found = relation(context.state.contacts.friends, owner, other, CheckType.endsWith('Both'));
        return { Relation: found ? `CheckResult_Type_${found}` : NO_RELATION };
      };
      return readItems('InfoItem', checkItems(context, owner, To_Account, bareItem), describe, {
        Relation: NO_RELATION,
      });
    },
  ),
};
