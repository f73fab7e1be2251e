import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import {
  accountItems,
  BAD_PARAMETER,
  bareItem,
  checkCap,
  checkItems,
  endFriendship,
  owned,
  page,
  readItems,
  relation,
  requireOwner,
  requireSmallBatch,
  selfFault,
  writeItems,
} from './contact-rules.js';
import { uint32 } from './rules.js';
import { read, type TencentContext, write } from './settings.js';

const LIST_FULL = new Refusal(30013, 'the block list is full');
const NO_RELATION = 'BlackCheckResult_Type_NO';
const batch = owned.extend({ To_Account: accountItems });

function block(context: TencentContext, owner: string, other: string): Refusal | undefined {
  const { state, settings, now } = context;
  const blocks = state.contacts.blocks.of(owner);
  if (blocks.has(other)) return new Refusal(BAD_PARAMETER, 'Err_SNS_BlackListAdd_Already_Exist');
  const refusal = selfFault(context, owner, other) ?? (blocks.size >= settings.blockCap ? LIST_FULL : undefined);
  if (refusal) return refusal;
  state.change('listed', 'blocks', owner, other, now);
  if (!settings.blockKeepsFriends) endFriendship(context, owner, other, true);
  return undefined;
}

export const blockOperations = {
  black_list_add: write(batch, (context, { From_Account: owner, To_Account }) => {
    const { state, settings } = context;
    const checked = checkItems(context, owner, To_Account, bareItem);
    const entries = checkCap(context, checked, state.contacts.blocks.of(owner), settings.blockCap, LIST_FULL);
    return writeItems(context, entries, (item) => block(context, owner, item.To_Account));
  }),

  black_list_delete: write(batch, (context, { From_Account: owner, To_Account }) =>
    writeItems(context, checkItems(context, owner, To_Account, bareItem), ({ To_Account: other }) => {
      if (!context.state.contacts.blocks.has(owner, other)) return new Refusal(BAD_PARAMETER, 'not blocked');
      context.state.change('listed', 'blocks', owner, other, null);
      return undefined;
    }),
  ),

  black_list_get: read(
    owned.extend({ StartIndex: uint32, MaxLimited: uint32.min(1), LastSequence: uint32 }),
    (context, { From_Account: owner, StartIndex, MaxLimited }) => {
      const { blocks } = context.state.contacts;
      requireOwner(context, owner);
      requireSmallBatch(context, MaxLimited);
      const size = Math.min(MaxLimited, context.settings.blockPageSize);
      const show = (To_Account: string, AddBlackTimeStamp: number): Body => ({ To_Account, AddBlackTimeStamp });
      const { rows, next } = page(context, blocks.of(owner), StartIndex, size, show);
      // The misspelling is Tencent's.
      return { BlackListItem: rows, StartIndex: next, CurruentSequence: blocks.version(owner) };
    },
  ),

  black_list_check: read(
    batch.extend({ CheckType: z.enum(['BlackCheckResult_Type_Single', 'BlackCheckResult_Type_Both']) }),
    (context, { From_Account: owner, To_Account, CheckType }) => {
      const describe = (other: string): Body => {
        const found = relation(context.state.contacts.blocks, owner, other, CheckType.endsWith('Both'));
        return { Relation: found ? `BlackCheckResult_Type_${found}` : NO_RELATION };
      };
      const entries = checkItems(context, owner, To_Account, bareItem);
      return readItems('BlackListCheckItem', entries, describe, { Relation: NO_RELATION });
    },
  ),
};
