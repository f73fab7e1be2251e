import { z } from 'zod';
import type { GroupMessage } from '../core/group-history.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { DEFAULT_BODY, messageBody } from './elements.js';
import { anyRandom, dated, fillPage, isExpired, requireDirectCall } from './message-rules.js';
import { findGroup, findGroupWithMembers, groupId, refuseTopic, uint32, zeroOrOne } from './rules.js';
import { read, type TencentContext, write } from './settings.js';

const PLACE = { ordinary: 0, expired: 1, recalled: 2 };
const FINISHED = { cut: 0, whole: 1, cutAndExpired: 2 };
const NORMAL_PRIORITY = 2;
const NO_SUCH_MESSAGE = 10030;
const DEFAULT_SENDER = 'administrator';
const NOTICE = { MsgType: 'TIMGroupTipElem', MsgContent: {} };

function describe(context: TencentContext, message: GroupMessage, seq: number): Body {
  const { keepsRandom, placeholders, noticeBody } = context.settings;
  const isNotice = message.kind === 'notice';
  const row = {
    From_Account: message.from,
    IsPlaceMsg: PLACE.ordinary,
    IsSystemMsg: isNotice ? 1 : undefined,
    MsgBody: isNotice ? (noticeBody === 'object' ? NOTICE : [NOTICE]) : message.body,
    MsgPriority: NORMAL_PRIORITY,
    // Flipping the bits gives a value that is not the sender's, and is the same in every read.
    MsgRandom: keepsRandom || message.kind !== 'imported' ? message.random : ~message.random >>> 0,
    MsgSeq: seq,
    MsgTimeStamp: message.time,
  };
  if (isExpired(context, message)) {
    const blanks = { From_Account: '', IsSystemMsg: undefined, MsgRandom: 0, MsgTimeStamp: 0 };
    return { ...row, ...(placeholders === 'bare' && blanks), IsPlaceMsg: PLACE.expired, MsgBody: [] };
  }
  return message.isRecalled ? { ...row, IsPlaceMsg: PLACE.recalled, MsgBody: [] } : row;
}

export const groupMessageOperations = {
  group_msg_get_simple: read(
    z.strictObject({
      GroupId: groupId,
      ReqMsgNumber: uint32.min(1),
      ReqMsgSeq: uint32.min(1).optional(),
      WithRecalledMsg: zeroOrOne.optional(),
      TopicId: z.string().optional(),
    }),
    (context, { GroupId, ReqMsgNumber, ReqMsgSeq = Infinity, WithRecalledMsg, TopicId }) => {
      const { messages } = findGroupWithMembers(context, GroupId);
      refuseTopic(TopicId);
      const highest = Math.min(ReqMsgSeq, messages.count);
      function* rows(): Generator<Body> {
        for (let seq = highest; seq > Math.max(0, highest - ReqMsgNumber); seq--) {
          const message = messages.at(seq);
          if (message && (WithRecalledMsg || !message.isRecalled)) yield describe(context, message, seq);
        }
      }
      const { page, isCut } = fillPage(rows(), context.settings.messagePageSize, context.settings.messagePageBytes);
      const cut = page.every((row) => row.IsPlaceMsg === PLACE.expired) ? FINISHED.cutAndExpired : FINISHED.cut;
      return { GroupId, IsFinished: isCut ? cut : FINISHED.whole, RspMsgList: page };
    },
  ),

  send_group_msg: write(
    z.strictObject({
      GroupId: groupId,
      From_Account: z.string().optional(),
      Random: uint32.optional(),
      MsgBody: messageBody.optional(),
    }),
    (context, { GroupId, From_Account, Random: random = anyRandom(), MsgBody: body = DEFAULT_BODY }) => {
      const { state, now } = context;
      requireDirectCall(context, 10003);
      const group = findGroup(context, GroupId);
      if (From_Account !== undefined && !state.users.has(From_Account)) {
        throw new Refusal(10019, 'the sender has not been imported');
      }
      const from = From_Account ?? DEFAULT_SENDER;
      state.change('post', group.id, { kind: 'live', from, random, body, ...dated(context, now) }, now);
      return { MsgSeq: group.messages.count, MsgTime: now };
    },
  ),

  group_msg_recall: write(
    z.strictObject({
      GroupId: groupId,
      MsgSeqList: z
        .array(z.strictObject({ MsgSeq: uint32 }))
        .min(1)
        .max(10),
    }),
    (context, { GroupId, MsgSeqList }) => {
      requireDirectCall(context, 10003);
      const group = findGroupWithMembers(context, GroupId);
      const RecallRetList = MsgSeqList.map(({ MsgSeq }) => {
        const message = group.messages.at(MsgSeq);
        if (!message || message.isRecalled || isExpired(context, message)) return { MsgSeq, RetCode: NO_SUCH_MESSAGE };
        context.state.change('recall', group.id, MsgSeq);
        return { MsgSeq, RetCode: 0 };
      });
      return { RecallRetList };
    },
  ),
};
