import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { bareNumber } from '../core/json.js';
import { type Operation, Refusal } from '../core/service.js';
import type { SandboxGroup } from '../core/state.js';
import type { Body } from '../types.js';
import { customKeys, toPairs } from './custom-data.js';
import { GROUP_FIELDS, groupFields, MEMBER_FIELDS, memberFields } from './records.js';
import { groupId, groupType, isBroadcast, uint32 } from './rules.js';
import { read, type TencentContext, type TencentSettings } from './settings.js';

// Every cursor is odd and above 2^63, so one that passed through a double is never valid.
const CURSOR_BASE = 2n ** 63n + 1n;
const CURSOR_STEP = 2n ** 20n;
const LARGEST_PAGE = 10_000;

const responseFilter = z.strictObject({
  GroupBaseInfoFilter: z.array(z.enum(GROUP_FIELDS)).optional(),
  MemberInfoFilter: z.array(z.enum(['Account', ...MEMBER_FIELDS])).optional(),
  AppDefinedDataFilter_Group: customKeys.optional(),
  AppDefinedDataFilter_GroupMember: customKeys.optional(),
});
type Filter = z.infer<typeof responseFilter> | undefined;

function memberList(settings: TencentSettings, group: SandboxGroup, filter: Filter): Body[] | undefined {
  const fields = filter && (filter.MemberInfoFilter ?? []);
  const keys = filter && (filter.AppDefinedDataFilter_GroupMember ?? []);
  if (fields?.length === 0 && keys?.length === 0) return undefined;
  if (isBroadcast(group.type)) return [];
  const withAccount = fields?.includes('Account') ?? true;
  return [...group.members.values()].map((member) => ({
    Member_Account: withAccount ? member.id : undefined,
    ...memberFields(settings, group, member, fields),
    AppMemberDefinedData: toPairs(settings, 'memberKeys', member.custom, keys),
  }));
}

function groupInfo({ state, settings }: TencentContext, appId: number, id: string, filter: Filter): Body {
  const group = state.groups.get(id);
  if (!group) return { GroupId: id, ErrorCode: settings.missingGroupCode, ErrorInfo: 'no such group' };
  const MemberList = memberList(settings, group, filter);
  if (MemberList && MemberList.length > settings.listedMembers)
    return { GroupId: id, ErrorCode: settings.bigGroupCode, ErrorInfo: 'too many members; page through them' };
  const fields = filter && (filter.GroupBaseInfoFilter ?? []);
  const keys = filter && (filter.AppDefinedDataFilter_Group ?? []);
  return {
    GroupId: id,
    ErrorCode: 0,
    ErrorInfo: settings.omitErrorInfo ? undefined : '',
    Appid: (fields?.includes('Appid') ?? true) ? appId : undefined,
    ...groupFields(settings, group, fields),
    AppDefinedData: toPairs(settings, 'groupKeys', group.settings.AppDefinedData, keys),
    SupportTopic: filter ? undefined : group.settings.SupportTopic,
    MemberList,
  };
}

/** The serial of the last group that was already listed. */
function serialOf(cursor: bigint): number {
  if (cursor === 0n) return 0;
  if (cursor < CURSOR_BASE || (cursor - CURSOR_BASE) % CURSOR_STEP !== 0n) {
    throw new Refusal(10004, 'Next is not a cursor from an earlier reply; it has 64 bits');
  }
  return Number((cursor - CURSOR_BASE) / CURSOR_STEP);
}

export const groupReads = (appId: number): Record<string, Operation<TencentSettings>> => ({
  get_group_info: read(
    z.strictObject({ GroupIdList: z.array(groupId).min(1).max(50), ResponseFilter: responseFilter.optional() }),
    (context, { GroupIdList, ResponseFilter }) => ({
      GroupInfo: unordered(GroupIdList).map((id) => groupInfo(context, appId, id, ResponseFilter)),
    }),
  ),

  get_appid_group_list: read(
    z.strictObject({
      Limit: uint32.min(1).max(LARGEST_PAGE).default(LARGEST_PAGE),
      Next: z.union([z.literal(0), z.string().regex(/^\d{1,20}$/)]).default(0),
      GroupType: groupType.optional(),
    }),
    ({ state, settings }, { Limit, Next, GroupType }) => {
      const after = serialOf(BigInt(Next));
      const groups = [...state.groups.values()].filter((group) => !GroupType || group.type === GroupType);
      const remaining = groups.filter((group) => group.serial > after);
      const page = remaining.slice(0, Math.min(Limit, settings.groupPageSize));
      const last = page.length < remaining.length ? page.at(-1) : undefined;
      return {
        TotalCount: groups.length,
        GroupIdList: page.map((group) => ({ GroupId: group.id })),
        Next: last ? bareNumber(CURSOR_BASE + BigInt(last.serial) * CURSOR_STEP) : 0,
      };
    },
  ),
});
