import { TEXT_BYTES } from './tencent/group-writes.js';
import type { SandboxVendor } from './types.js';

/** The limits of the user's own plan. */
export interface Edition {
  membersPerGroup: number;
  membersPerLargeGroup: number;
  groupsPerOwner: number;
  groupsPerDay: number;
  friendsPerUser?: number;
  blocksPerUser?: number;
  historyDays?: number;
  text: { body?: number; group_name?: number; introduction?: number; announcement?: number; group_avatar?: number };
}

/** Settings under which a rehearsal meets the limits that the real run would. */
export function settingsForEdition(vendor: SandboxVendor, plan: Edition): Record<string, unknown> {
  const { membersPerGroup: memberCap, text } = plan;
  if (vendor === 'iflytek') return { memberCap };
  const contactCaps = {
    ...(Number.isFinite(plan.friendsPerUser) && { friendCap: plan.friendsPerUser }),
    ...(Number.isFinite(plan.blocksPerUser) && { blockCap: plan.blocksPerUser }),
  };
  if (vendor === 'netease') return { memberCap, teamsPerOwner: plan.groupsPerOwner, ...contactCaps };
  const { group_name = 0, introduction = 0, announcement = 0, group_avatar = 0 } = text;
  const { Name, Introduction, Notification, FaceUrl } = TEXT_BYTES.small;
  const isLarge =
    group_name > Name || introduction > Introduction || announcement > Notification || group_avatar > FaceUrl;
  return {
    memberCap,
    communityCap: plan.membersPerLargeGroup,
    dailyGroupQuota: plan.groupsPerDay,
    ...(plan.historyDays && { retentionDays: plan.historyDays }),
    ...(text.body && { messageBytes: text.body }),
    textLimits: isLarge ? 'large' : 'small',
    ...contactCaps,
  };
}
