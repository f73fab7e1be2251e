import { isVendorError, type VendorError } from '../../model/calls.js';
import type { MemberValues } from '../../model/records.js';
import { incomplete, itemsOf, numberOf, type Reply, textOf, unanswered } from '../reply.js';
import { MEMBERS_PER_PAGE } from './capabilities.js';
import type { TencentClient } from './client.js';
import { accountIn, addMembers, unresolvedIn } from './records.js';

const MOST_TRIES = 4;

/** Each group's record, or the error that Tencent gave for that group alone. A group that does not exist is left out. */
export async function groupInfos(
  client: TencentClient,
  ids: string[],
  filter?: Reply,
): Promise<Map<string, Reply | VendorError>> {
  const infos = new Map<string, Reply | VendorError>();
  let open = ids;
  for (let ask = 0; ask < MOST_TRIES && open.length > 0; ask++) {
    for (const id of open) infos.set(id, unanswered('record', id));
    const body = { GroupIdList: open, ResponseFilter: filter };
    const reply = await client.call('get_group_info', body, { expect: 'GroupInfo' });
    for (const [index, info] of itemsOf(reply.GroupInfo).entries()) {
      const id = textOf(info.GroupId) || (open[index] ?? '');
      const error = client.errorIn('get_group_info', info);
      if (error?.reaction === 'absent') infos.delete(id);
      else if (error || info.Type) infos.set(id, error ?? info);
    }
    open = open.filter((id) => isVendorError(infos.get(id), 'retry', 'slow-down'));
  }
  return infos;
}

/**
 * Pages through a group into `members`, which keeps what was read if a page fails. Returns Tencent's last count, how
 * many members it could not name, and each count that a page gave. These differ if users joined or left meanwhile.
 */
export async function pageMembers(
  client: TencentClient,
  id: string,
  kind: string,
  filter: Reply,
  members: Map<string, MemberValues>,
): Promise<{ total: number; unresolved: number; counts: number[] }> {
  const counts = new Set<number>();
  const cursors = new Set<string>();
  let unresolved = 0;
  for (let offset = 0, cursor = ''; ; ) {
    const position = kind === 'Community' ? { Next: cursor } : { Offset: offset };
    const body = { GroupId: id, Limit: MEMBERS_PER_PAGE, ...position, ...filter };
    const page = await client.call('get_group_member_info', body);
    const before = members.size;
    addMembers(members, page.MemberList);
    const listed = itemsOf(page.MemberList).length;
    const total = numberOf(page.MemberNum);
    if (total !== undefined) counts.add(total);
    const isPayloadDue = total === undefined ? offset === 0 : offset < total;
    if (!Array.isArray(page.MemberList) && isPayloadDue) throw incomplete('MemberList');
    const nameless = unresolvedIn(page.MemberList);
    unresolved += nameless;
    cursors.add(cursor);
    offset += listed;
    cursor = textOf(page.Next);
    const addedNobody = members.size === before && (nameless === 0 || total === undefined);
    const ended = kind === 'Community' ? cursors.has(cursor) : addedNobody || offset >= (total ?? Infinity);
    if (ended) return { total: total ?? members.size + unresolved, unresolved, counts: [...counts] };
  }
}

async function whoIsIn(client: TencentClient, id: string, accounts: string[]): Promise<string[]> {
  const body = { GroupId: id, User_Account: accounts };
  const { UserIdList } = await client.call('get_role_in_group', body, { expect: 'UserIdList' });
  const roles = new Map(itemsOf(UserIdList).map((record) => [accountIn(record), record.Role]));
  return accounts.filter((account) => {
    if (!roles.get(account)) throw unanswered('role', account);
    return roles.get(account) !== 'NotMember';
  });
}

/** Reads into `members` those of the accounts that are in the group. */
export async function querySome(
  client: TencentClient,
  id: string,
  accounts: string[],
  filter: Reply,
  members: Map<string, MemberValues>,
): Promise<void> {
  const query = async (asked: string[]): Promise<unknown> => {
    const body = { GroupId: id, Member_List_Account: asked, ...filter };
    const { MemberList } = await client.call('get_specified_group_member_info', body);
    addMembers(members, MemberList);
    return MemberList;
  };
  // How a non-member is answered is undocumented: left out, without a role, or by failing the whole call.
  const list = await query(accounts).catch((error: unknown) => {
    if (!isVendorError(error, 'refused') || error.details.exhausted) throw error;
  });
  const named = new Set(Array.isArray(list) ? itemsOf(list).map(accountIn) : accounts);
  const unclear = accounts.filter((account) => named.has(account) && !members.has(account));
  const present = unclear.length > 0 ? await whoIsIn(client, id, unclear) : [];
  if (present.length > 0) await query(present);
  const unread = present.find((account) => !members.has(account));
  if (unread !== undefined) throw unanswered('record', unread);
}
