// Reads whole lists of friends and of blocks, a page at a time.

import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import { formatFolders } from '../../model/contacts.js';
import type { ContactState } from '../../model/target.js';
import { idsOf, itemsOf, numberOf, type Reply, secondsOf, textOf } from '../reply.js';
import { contacts } from './capabilities.js';
import type { TencentClient } from './client.js';

/** The `AddSource` of the rows that this tool writes. No call can edit it, so it serves as a mark. */
export const ADD_SOURCE = 'AddSource_Type_Migrate';
export const FRIEND_TAGS = { remark: 'Tag_SNS_IM_Remark', friend_group: 'Tag_SNS_IM_Group' } as const;
/** A list that changes between pages may skip someone, so it is read again. */
const MOST_READS = 3;

type List = Map<string, ContactState>;

function friendIn({ ValueItem }: Reply): ContactState {
  const tags = new Map(itemsOf(ValueItem).map(({ Tag, Value }) => [Tag, Value]));
  const source = textOf(tags.get('Tag_SNS_IM_AddSource'));
  const added_at = secondsOf(tags.get('Tag_SNS_IM_AddTime'));
  const values = {
    remark: textOf(tags.get(FRIEND_TAGS.remark)),
    friend_group: formatFolders(idsOf([tags.get(FRIEND_TAGS.friend_group)].flat())),
  };
  return { values: added_at ? { ...values, added_at } : values, isMarked: source ? source === ADD_SOURCE : undefined };
}

/** `read` returns the start of the next page. After the last, it returns one that was already read, such as 0. */
async function eachPage(read: (start: number) => Promise<number>): Promise<void> {
  const starts = new Set<number>();
  for (let start = 0; !starts.has(start); start = await read(start)) starts.add(start);
}

export async function readFriends(client: TencentClient, From_Account: string): Promise<List> {
  for (let reading = 1; ; reading++) {
    const list: List = new Map();
    const totals = new Set<number>();
    await eachPage(async (StartIndex) => {
      const page = await client.call('friend_get', { From_Account, StartIndex }, { expect: 'FriendNum' });
      for (const item of itemsOf(page.UserDataItem)) list.set(textOf(item.To_Account), friendIn(item));
      totals.add(numberOf(page.FriendNum) ?? -1);
      return numberOf(page.CompleteFlag) ? 0 : (numberOf(page.NextStartIndex) ?? 0);
    });
    const stated = [...totals].find((total) => total !== list.size);
    if (stated === undefined) return list;
    if (reading === MOST_READS)
      throw new VendorError('retry', say('contacts.miscounted', { stated, listed: list.size }));
  }
}

export async function readBlocks(client: TencentClient, From_Account: string): Promise<List> {
  for (let reading = 1; ; reading++) {
    const list: List = new Map();
    const sequences = new Set<unknown>();
    await eachPage(async (StartIndex) => {
      const body = { From_Account, StartIndex, MaxLimited: contacts.batch.page, LastSequence: 0 };
      const page = await client.call('black_list_get', body, { expect: 'StartIndex' });
      for (const { To_Account, AddBlackTimeStamp } of itemsOf(page.BlackListItem))
        list.set(textOf(To_Account), { values: {}, madeAt: numberOf(AddBlackTimeStamp) });
      sequences.add(page.CurruentSequence);
      return numberOf(page.StartIndex) ?? 0;
    });
    if (sequences.size === 1) return list;
    if (reading === MOST_READS) throw new VendorError('retry', say('contacts.keepsChanging'));
  }
}
