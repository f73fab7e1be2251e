import { TEXT_BYTES } from './tencent/group-writes.js';
import type { SandboxVendor } from './types.js';

/** The limits of the user's edition (pricing plan). */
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

/** Sandbox settings that give a rehearsal the same limits as the real run. */
export function settingsForEdition(vendor: SandboxVendor, edition: Edition): Record<string, unknown> {
  const { membersPerGroup: memberCap, text } = edition;
  if (vendor === 'iflytek') return { memberCap };
  const contactCaps = {
    ...(Number.isFinite(edition.friendsPerUser) && { friendCap: edition.friendsPerUser }),
    ...(Number.isFinite(edition.blocksPerUser) && { blockCap: edition.blocksPerUser }),
  };
  if (vendor === 'netease') return { memberCap, teamsPerOwner: edition.groupsPerOwner, ...contactCaps };
  const { group_name = 0, introduction = 0, announcement = 0, group_avatar = 0 } = text;
  const { Name, Introduction, Notification, FaceUrl } = TEXT_BYTES.small;
  const isLarge =
    group_name > Name || introduction > Introduction || announcement > Notification || group_avatar > FaceUrl;
  return {
    memberCap,
    communityCap: edition.membersPerLargeGroup,
    dailyGroupQuota: edition.groupsPerDay,
    ...(edition.historyDays && { retentionDays: edition.historyDays }),
    ...(text.body && { messageBytes: text.body }),
    textLimits: isLarge ? 'large' : 'small',
    ...contactCaps,
  };
}
