import { z } from 'zod';
import { applyBatch, unordered } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import { MUTED_FOREVER, type SandboxGroup } from '../core/state.js';
import type { Body } from '../types.js';
import { customPairs, withPairs } from './custom-data.js';
import { storeNotice } from './notices.js';
import {
  accountFault,
  accounts,
  findGroup,
  findGroupWithMembers,
  findMember,
  groupId,
  join,
  refusePrivate,
  refuseTopic,
  requireBatch,
  requireBytes,
  uint32,
  zeroOrOne,
} from './rules.js';
import { type TencentContext, type TencentSettings, write } from './settings.js';
import { setUnread } from './unread.js';

const RESULT = { failed: 0, joined: 1, alreadyThere: 2 };
const NAME_CARD_BYTES = 50;

const newMember = z.strictObject({
  Member_Account: z.string(),
  Role: z.literal('Admin').optional(),
  JoinTime: uint32.optional(),
  UnreadMsgNum: uint32.optional(),
});
type NewMember = z.infer<typeof newMember>;

function admit(
  context: TencentContext,
  group: SandboxGroup,
  list: NewMember[],
  mode: TencentSettings['memberFailure'],
): { reply: Body; anyJoined: boolean } {
  const results = new Map<string, number>();
  const candidates: NewMember[] = [];
  for (const item of list) {
    const { Member_Account: account, JoinTime: time } = item;
    if (results.has(account)) continue;
    results.set(account, group.members.has(account) ? RESULT.alreadyThere : RESULT.failed);
    if (group.members.has(account)) continue;
    if (time === undefined || (group.createdAt < time && time < context.now)) candidates.push(item);
    else if (context.settings.badJoinTime === 'batch') {
      throw new Refusal(10004, 'JoinTime must be after CreateTime and before now');
    }
  }
  const skipped = applyBatch(candidates, {
    mode,
    check: (item, ahead) =>
      accountFault(context, item.Member_Account) ??
      (group.members.size + ahead >= group.capacity ? new Refusal(10014, 'the group is full') : undefined),
    apply: ({ Member_Account, Role, JoinTime, UnreadMsgNum }) => {
      join(context, group.id, Member_Account, Role ? 'admin' : 'member', JoinTime ?? context.now);
      if (UnreadMsgNum) setUnread(context, group, Member_Account, UnreadMsgNum);
      results.set(Member_Account, RESULT.joined);
    },
  });
  const MemberList = unordered([...results]).map(([Member_Account, Result]) => ({ Member_Account, Result }));
  return { reply: { MemberList }, anyJoined: skipped.length < candidates.length };
}

function mute({ state, now }: TencentContext, group: SandboxGroup, account: string, seconds: number): void {
  state.change('mute', group.id, account, seconds === 0 ? 0 : Math.min(now + seconds, MUTED_FOREVER));
}

function announcesMembers(group: SandboxGroup, silence: number | undefined): boolean {
  return silence !== 1 && group.type !== 'ChatRoom';
}

export const memberWrites = {
  import_group_member: write(
    z.strictObject({ GroupId: groupId, MemberList: z.array(newMember).min(1) }),
    (context, { GroupId, MemberList }) => {
      requireBatch(MemberList, context.settings.batchLimit, context.settings.bigBatchCode);
      const group = findGroupWithMembers(context, GroupId);
      if (MemberList.some((item) => item.Role)) refusePrivate(group, 'admins');
      return admit(context, group, MemberList, context.settings.memberFailure).reply;
    },
  ),

  add_group_member: write(
    z.strictObject({
      GroupId: groupId,
      MemberList: z.array(newMember.pick({ Member_Account: true })).min(1),
      Silence: zeroOrOne.optional(),
    }),
    (context, { GroupId, MemberList, Silence }) => {
      requireBatch(MemberList, context.settings.addBatchLimit);
      const group = findGroupWithMembers(context, GroupId);
      const { reply, anyJoined } = admit(context, group, MemberList, 'batch');
      context.notified = anyJoined && announcesMembers(group, Silence);
      storeNotice(context, group, { member: context.notified });
      return reply;
    },
  ),

  delete_group_member: write(
    z.strictObject({
      GroupId: groupId,
      MemberToDel_Account: accounts,
      Silence: zeroOrOne.optional(),
      Reason: z.string().optional(),
    }),
    (context, { GroupId, MemberToDel_Account, Silence }) => {
      requireBatch(MemberToDel_Account, 100);
      const group = findGroupWithMembers(context, GroupId, 10004);
      const leavers = MemberToDel_Account.filter((account) => group.members.has(account));
      if (leavers.includes(group.owner)) throw new Refusal(10009, 'the owner cannot be removed');
      for (const account of leavers) context.state.change('leave', group.id, account);
      context.notified =
        leavers.length > 0 && (announcesMembers(group, Silence) || context.settings.silentDeleteNotifies);
      storeNotice(context, group, { member: context.notified });
    },
  ),

  modify_group_member_info: write(
    z.strictObject({
      GroupId: groupId,
      Member_Account: z.string(),
      Role: z.enum(['Admin', 'Member']).optional(),
      NameCard: z.string().optional(),
      MsgFlag: z.enum(['AcceptAndNotify', 'AcceptNotNotify', 'Discard', 'AcceptNotNotifyExceptAt']).optional(),
      MuteTime: uint32.optional(),
      AppMemberDefinedData: customPairs.optional(),
    }),
    (context, { GroupId, Member_Account, Role, NameCard, MsgFlag, MuteTime, AppMemberDefinedData: pairs }) => {
      const group = findGroupWithMembers(context, GroupId);
      const member = findMember(group, Member_Account);
      if (Role && member.role === 'owner') throw new Refusal(10007, "the owner's role cannot be set");
      if (Role === 'Admin') refusePrivate(group, 'admins');
      if (MuteTime !== undefined) refusePrivate(group, 'mutes');
      requireBytes('NameCard', NameCard, NAME_CARD_BYTES);
      context.state.change('member', group.id, member.id, {
        role: Role && (Role === 'Admin' ? 'admin' : 'member'),
        nameCard: NameCard,
        notify: MsgFlag,
        custom: pairs && withPairs(context.settings, 'memberKeys', member.custom, pairs),
      });
      if (MuteTime !== undefined) mute(context, group, member.id, MuteTime);
      context.notified = Role !== undefined || MuteTime !== undefined;
      storeNotice(context, group, { member: context.notified, detail: (NameCard ?? MsgFlag ?? pairs) !== undefined });
    },
  ),

  forbid_send_msg: write(
    z.strictObject({ GroupId: groupId, Members_Account: accounts, MuteTime: uint32, TopicId: z.string().optional() }),
    (context, { GroupId, Members_Account, MuteTime, TopicId }) => {
      requireBatch(Members_Account, 500);
      const group = findGroup(context, GroupId);
      refusePrivate(group, 'mutes');
      refuseTopic(TopicId);
      if (Members_Account.some((account) => !context.state.users.has(account))) {
        throw new Refusal(10019, 'an account has not been imported');
      }
      for (const account of Members_Account) mute(context, group, account, MuteTime);
      context.notified = true;
      storeNotice(context, group, { member: true });
    },
  ),

  set_unread_msg_num: write(
    z.strictObject({ GroupId: groupId, Member_Account: z.string(), UnreadMsgNum: uint32 }),
    (context, { GroupId, Member_Account, UnreadMsgNum }) => {
      const group = findGroup(context, GroupId);
      if (!group.type.endsWith('ChatRoom')) findMember(group, Member_Account);
      setUnread(context, group, Member_Account, UnreadMsgNum);
    },
  ),
};
