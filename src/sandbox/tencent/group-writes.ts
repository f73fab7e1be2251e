import { z } from 'zod';
import { Refusal } from '../core/service.js';
import type { GroupProfile } from '../core/state.js';
import type { Body } from '../types.js';
import { customPairs, withPairs } from './custom-data.js';
import { storeNotice } from './notices.js';
import {
  accountFault,
  findGroup,
  findGroupWithMembers,
  findMember,
  groupId,
  groupType,
  isBroadcast,
  join,
  requireBytes,
  uint32,
  zeroOrOne,
} from './rules.js';
import { type TencentContext, write } from './settings.js';

export const TEXT_BYTES = {
  small: { Name: 30, Introduction: 240, Notification: 300, FaceUrl: 100 },
  large: { Name: 100, Introduction: 400, Notification: 400, FaceUrl: 500 },
};
const TEXT_FIELDS = ['Name', 'Introduction', 'Notification', 'FaceUrl'] as const;
const STANDARD_CAPACITY = 2000;
const LARGEST_CAPACITY = 6000;
const CHINA_OFFSET = 8 * 3600;

const profile = z.strictObject({
  Name: z.string().min(1).optional(),
  Introduction: z.string().optional(),
  Notification: z.string().optional(),
  FaceUrl: z.string().optional(),
  ApplyJoinOption: z.enum(['FreeAccess', 'NeedPermission', 'DisableApply']).optional(),
  AppDefinedData: customPairs.optional(),
});
const creation = profile.extend({
  Type: groupType,
  Name: z.string().min(1),
  GroupId: z.string().optional(),
  Owner_Account: z.string().optional(),
  CreateTime: uint32.optional(),
  MaxMemberCount: uint32.min(1).optional(),
  SupportTopic: zeroOrOne.optional(),
});

function checkedTexts({ settings }: TencentContext, input: z.infer<typeof profile>): Partial<GroupProfile> {
  for (const field of TEXT_FIELDS) requireBytes(field, input[field], TEXT_BYTES[settings.textLimits][field]);
  return {
    name: input.Name,
    introduction: input.Introduction,
    announcement: input.Notification,
    avatar: input.FaceUrl,
  };
}

function editionCap({ settings }: TencentContext, type: string): number {
  return type === 'Community' ? settings.communityCap : settings.memberCap;
}

function checkCapacity(context: TencentContext, type: string, capacity: number): void {
  if (type !== 'Community' && capacity > LARGEST_CAPACITY) throw new Refusal(10004, 'the capacity is over 6000');
  if (capacity > editionCap(context, type)) throw new Refusal(10038, "the capacity is over the plan's member cap");
}

function joinOption({ settings }: TencentContext, type: string, wanted: string | undefined): string {
  if (type !== 'Public' && settings.joinOption === 'public-only') {
    return type === 'Private' ? 'DisableApply' : 'FreeAccess';
  }
  return wanted ?? (type === 'Community' ? 'FreeAccess' : 'NeedPermission');
}

function chooseId({ state, settings }: TencentContext, type: string, wanted: string | undefined): string {
  const community = type === 'Community';
  if (wanted === undefined) {
    return `${community ? '@TGS#_' : ''}@TGS#${(36 ** 8 + state.groupsEverMade).toString(36).toUpperCase()}`;
  }
  if (!/^[\x20-\x7e]{1,48}$/.test(wanted)) throw new Refusal(10004, 'GroupId must be 1 to 48 printable ASCII bytes');
  if (community && !wanted.startsWith('@TGS#_')) throw new Refusal(10004, 'a Community id must start with @TGS#_');
  if (!community && wanted.startsWith('@TGS#')) throw new Refusal(10004, 'GroupId must not start with @TGS#');
  if (state.groups.has(wanted)) throw new Refusal(settings.takenIdCode, 'the group id is in use');
  return wanted;
}

/** The name of the counter of groups created minus groups dissolved today, in China's time zone. */
function todaysGroups({ now }: TencentContext): string {
  return `groups on day ${Math.floor((now + CHINA_OFFSET) / 86_400)}`;
}

function create(context: TencentContext, input: z.infer<typeof creation>, counted: boolean, standard: number): Body {
  const { state, settings, now } = context;
  const { Type: type, Owner_Account: owner } = input;
  const community = type === 'Community';
  if (community && !settings.communities) throw new Refusal(11000, 'Community groups are switched off');
  if (community && input.ApplyJoinOption) throw new Refusal(10004, 'a Community takes no ApplyJoinOption here');
  if (!community && input.SupportTopic !== undefined) throw new Refusal(10004, 'SupportTopic is for a Community');
  const texts = checkedTexts(context, input);
  const capacity = input.MaxMemberCount ?? Math.min(community ? Infinity : standard, editionCap(context, type));
  checkCapacity(context, type, capacity);
  const AppDefinedData = withPairs(settings, 'groupKeys', undefined, input.AppDefinedData);
  const id = chooseId(context, type, input.GroupId);
  const ownerFault = owner === undefined ? undefined : accountFault(context, owner);
  if (ownerFault) throw ownerFault;
  if (state.groups.size >= settings.groupCap) throw new Refusal(10058, 'the plan allows no more groups');
  if (counted && state.count(todaysGroups(context)) >= settings.dailyGroupQuota) {
    throw new Refusal(10006, 'the operation is over its rate limit');
  }

  const createdAt = input.CreateTime || now;
  const groupSettings = {
    ApplyJoinOption: joinOption(context, type, input.ApplyJoinOption),
    InviteJoinOption: community || type === 'Private' ? 'FreeAccess' : 'DisableInvite',
    MuteAllMember: 'Off',
    AppDefinedData,
    ...(community && { SupportTopic: input.SupportTopic ?? 0 }),
  };
  state.change('group', id, { ...texts, type, capacity, createdAt, settings: groupSettings });
  if (counted) state.change('count', todaysGroups(context), 1);
  if (owner !== undefined) join(context, id, owner, 'owner', settings.ownerJoinTime === 'call' ? now : createdAt);
  return { GroupId: id };
}

export const groupWrites = {
  import_group: write(creation, (context, input) => {
    if (isBroadcast(input.Type)) throw new Refusal(10007, `${input.Type} groups cannot be imported`);
    return create(context, input, context.settings.importCountsTowardQuota, STANDARD_CAPACITY);
  }),

  // The only way to get a broadcast group, which a live source may hold.
  create_group: write(creation.omit({ CreateTime: true }), (context, input) => {
    const reply = create(context, input, true, editionCap(context, input.Type));
    context.notified = true;
    storeNotice(context, findGroup(context, String(reply.GroupId)), { profile: true });
    return reply;
  }),

  modify_group_base_info: write(
    profile.extend({
      GroupId: groupId,
      MaxMemberNum: uint32.min(1).optional(),
      InviteJoinOption: z.enum(['FreeAccess', 'NeedPermission', 'DisableInvite']).optional(),
      MuteAllMember: z.enum(['On', 'Off']).optional(),
      From_Account: z.string().optional(),
    }),
    (context, input) => {
      const group = findGroup(context, input.GroupId);
      const { MaxMemberNum: capacity, ApplyJoinOption, InviteJoinOption, MuteAllMember, AppDefinedData } = input;
      const texts = checkedTexts(context, input);
      if (capacity !== undefined) {
        checkCapacity(context, group.type, capacity);
        if (capacity < group.members.size) throw new Refusal(10004, 'MaxMemberNum is below the number of members');
      }
      const settings = {
        ...(ApplyJoinOption && { ApplyJoinOption: joinOption(context, group.type, ApplyJoinOption) }),
        ...(InviteJoinOption && { InviteJoinOption }),
        ...(MuteAllMember && { MuteAllMember }),
        ...(AppDefinedData && {
          AppDefinedData: withPairs(context.settings, 'groupKeys', group.settings.AppDefinedData, AppDefinedData),
        }),
      };
      context.state.change('group', group.id, { ...texts, capacity, settings });
      context.notified = TEXT_FIELDS.some((field) => input[field] !== undefined);
      storeNotice(context, group, {
        profile: context.notified,
        option: Boolean(ApplyJoinOption ?? MuteAllMember),
        detail: Boolean(capacity ?? InviteJoinOption ?? AppDefinedData),
      });
    },
  ),

  change_group_owner: write(z.strictObject({ GroupId: groupId, NewOwner_Account: z.string() }), (context, input) => {
    const group = findGroupWithMembers(context, input.GroupId);
    const newOwner = findMember(group, input.NewOwner_Account);
    if (newOwner.role === 'owner') return;
    const role = group.type === 'Private' ? 'member' : context.settings.oldOwnerRole;
    if (group.owner) context.state.change('member', group.id, group.owner, { role });
    context.state.change('member', group.id, newOwner.id, { role: 'owner' });
    context.notified = true;
    storeNotice(context, group, { profile: true });
  }),

  destroy_group: write(z.strictObject({ GroupId: groupId }), (context, { GroupId }) => {
    context.state.change('dissolve', findGroup(context, GroupId).id);
    context.state.change('count', todaysGroups(context), -1);
    context.notified = true;
  }),
};
