import { isVendorError, type VendorError } from '../../model/calls.js';
import type { MemberValues } from '../../model/records.js';
import { incomplete, itemsOf, numberOf, type Reply, textOf } from '../reply.js';
import { MEMBERS_PER_PAGE } from './capabilities.js';
import type { TencentClient } from './client.js';
import { addMembers } from './records.js';

const MOST_ASKS = 4;

/** Each group's record, or the error that Tencent gave for that group alone. A group that does not exist is left out. */
export async function groupInfos(
  client: TencentClient,
  ids: string[],
  filter?: Reply,
): Promise<Map<string, Reply | VendorError>> {
  const infos = new Map<string, Reply | VendorError>();
  let open = ids;
  for (let ask = 0; ask < MOST_ASKS && open.length > 0; ask++) {
    for (const id of open) infos.set(id, incomplete(`record of "${id}"`));
    const reply = await client.call(
      'get_group_info',
      { GroupIdList: open, ResponseFilter: filter },
      { expect: 'GroupInfo' },
    );
    for (const [index, info] of itemsOf(reply.GroupInfo).entries()) {
      const id = textOf(info.GroupId) || (open[index] ?? '');
      const error = client.errorIn('get_group_info', info);
      if (error?.reaction === 'absent') infos.delete(id);
      else infos.set(id, error ?? info);
    }
    open = open.filter((id) => isVendorError(infos.get(id), 'retry', 'slow-down'));
  }
  return infos;
}

/** Pages through a group into `members`, which keeps what was read if a page fails. Returns Tencent's own count. */
export async function pageMembers(
  client: TencentClient,
  id: string,
  kind: string,
  filter: Reply,
  members: Map<string, MemberValues>,
): Promise<number> {
  const cursors = new Set<string>();
  for (let offset = 0, cursor = ''; ; ) {
    const position = kind === 'Community' ? { Next: cursor } : { Offset: offset };
    const page = await client.call('get_group_member_info', {
      GroupId: id,
      Limit: MEMBERS_PER_PAGE,
      ...position,
      ...filter,
    });
    const before = members.size;
    addMembers(members, page.MemberList);
    const listed = itemsOf(page.MemberList).length;
    const total = numberOf(page.MemberNum);
    cursors.add(cursor);
    offset += listed;
    cursor = textOf(page.Next);
    const ended = kind === 'Community' ? cursors.has(cursor) : members.size === before || offset >= (total ?? Infinity);
    if (ended) return total ?? members.size;
  }
}
