import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import type { SandboxGroup, SandboxMember } from '../core/state.js';
import type { Body } from '../types.js';
import { customKeys, toPairs } from './custom-data.js';
import { MEMBER_FIELDS, memberFields, ROLE_NAMES } from './records.js';
import { accounts, findGroupWithMembers, groupId, requireBatch, uint32 } from './rules.js';
import { read, type TencentSettings } from './settings.js';

const COMMUNITY_PAGE = 100;
const CURSOR = /^page-([0-9a-z]+)$/;

const query = z.strictObject({
  GroupId: groupId,
  MemberInfoFilter: z.array(z.enum(['Member_Account', ...MEMBER_FIELDS])).optional(),
  MemberRoleFilter: z.array(z.enum(ROLE_NAMES)).optional(),
  AppDefinedDataFilter_GroupMember: customKeys.optional(),
});
const pagedQuery = query.extend({
  Limit: uint32.min(1).optional(),
  Offset: uint32.optional(),
  Next: z.string().optional(),
});
type Query = z.infer<typeof query>;
type PagedQuery = z.infer<typeof pagedQuery>;
type MemberPage = { page: SandboxMember[]; next?: string };

function hasWantedRole(member: SandboxMember, { MemberRoleFilter }: Query): boolean {
  return MemberRoleFilter?.includes(ROLE_NAMES[member.role]) ?? true;
}

function describe(settings: TencentSettings, group: SandboxGroup, member: SandboxMember, input: Query): Body {
  const { MemberInfoFilter: fields, AppDefinedDataFilter_GroupMember: keys } = input;
  return {
    Member_Account: member.id,
    ...memberFields(settings, group, member, fields),
    AppMemberDefinedData: toPairs(settings, 'memberKeys', member.custom, keys ?? (fields && [])),
  };
}

function pageByOffset(settings: TencentSettings, group: SandboxGroup, input: PagedQuery): MemberPage {
  const { Limit, Offset = 0, Next } = input;
  if (Next !== undefined) throw new Refusal(10004, 'Next is for a Community; use Offset');
  if (Limit && Limit > settings.pageLimit) throw new Refusal(10004, `Limit is at most ${settings.pageLimit}`);
  const members = [...group.members.values()].filter((member) => hasWantedRole(member, input));
  return { page: members.slice(Offset, Limit && Offset + Limit) };
}

function pageByCursor(settings: TencentSettings, group: SandboxGroup, input: PagedQuery): MemberPage {
  const { Limit = COMMUNITY_PAGE, Offset, Next } = input;
  if (Offset !== undefined || Next === undefined) throw new Refusal(10004, 'a Community pages by Next, not Offset');
  if (Limit > COMMUNITY_PAGE) throw new Refusal(10004, `Limit is at most ${COMMUNITY_PAGE} for a Community`);
  const start = Next === '' ? '0' : CURSOR.exec(Next)?.[1];
  if (start === undefined) throw new Refusal(10004, 'Next is not a cursor from an earlier reply');
  const page: SandboxMember[] = [];
  for (let slot = Number.parseInt(start, 36); slot < group.joinOrder.length; slot++) {
    const member = group.joinOrder[slot];
    if (!member || !hasWantedRole(member, input)) continue;
    if (page.length === Limit) {
      const repeated = settings.overlappingPages && Limit > 1 ? page.at(-1) : undefined;
      return { page, next: `page-${(repeated ?? member).slot.toString(36)}` };
    }
    page.push(member);
  }
  return { page, next: '' };
}

export const memberReads = {
  get_group_member_info: read(pagedQuery, (context, input) => {
    const group = findGroupWithMembers(context, input.GroupId);
    const { page, next } = (group.type === 'Community' ? pageByCursor : pageByOffset)(context.settings, group, input);
    const MemberList = page.map((member) => describe(context.settings, group, member, input));
    return { MemberNum: group.members.size, MemberList, Next: next };
  }),

  get_specified_group_member_info: read(query.extend({ Member_List_Account: accounts }), (context, input) => {
    const { settings } = context;
    requireBatch(input.Member_List_Account, 50);
    const group = findGroupWithMembers(context, input.GroupId);
    const MemberList = unordered([...new Set(input.Member_List_Account)]).flatMap((account) => {
      const member = group.members.get(account);
      if (member) return hasWantedRole(member, input) ? [describe(settings, group, member, input)] : [];
      if (settings.nonMembers === 'fail') throw new Refusal(10004, 'an account is not a member');
      return settings.nonMembers === 'no-role' ? [{ Member_Account: account, Role: '', JoinTime: 0 }] : [];
    });
    return { GroupId: group.id, MemberList };
  }),

  get_role_in_group: read(z.strictObject({ GroupId: groupId, User_Account: accounts }), (context, input) => {
    requireBatch(input.User_Account, 500);
    const group = findGroupWithMembers(context, input.GroupId);
    return {
      UserIdList: unordered(input.User_Account).map((account) => {
        const member = group.members.get(account);
        return { Member_Account: account, Role: member ? ROLE_NAMES[member.role] : 'NotMember' };
      }),
    };
  }),
};
