import { z } from 'zod';
import { countBefore, type DirectKey, type SandboxDirectMessage } from '../core/conversations.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { BAD_REQUEST, formatKey, parseKey, requireAccounts } from './direct-rules.js';
import { type FittedPage, fillPage, isExpired } from './message-rules.js';
import { uint32 } from './rules.js';
import { read, type TencentContext, type TencentSettings } from './settings.js';

const RECALLED_FLAG = 8;

const query = z.strictObject({
  Operator_Account: z.string(),
  Peer_Account: z.string(),
  MaxCnt: uint32.min(1),
  MinTime: uint32,
  MaxTime: uint32,
  LastMsgKey: z.string().optional(),
});
type Query = z.infer<typeof query>;

function describe(settings: TencentSettings, message: SandboxDirectMessage): Body {
  return {
    From_Account: message.from,
    To_Account: message.to,
    MsgSeq: message.seq,
    MsgRandom: message.random,
    MsgTimeStamp: message.time,
    MsgFlagBits: message.isRecalled ? RECALLED_FLAG : 0,
    IsPeerRead: 0,
    MsgKey: formatKey(settings, message),
    MsgBody: message.body,
    CloudCustomData: settings.returnsCustomData ? message.custom : undefined,
  };
}

function isVisible(context: TencentContext, message: SandboxDirectMessage, user: string): boolean {
  const { directReadLagMs } = context.settings;
  const isTooNew = directReadLagMs > 0 && Date.now() - (message.writtenMs ?? 0) < directReadLagMs;
  return !isTooNew && !message.hiddenFrom?.includes(user) && !isExpired(context, message);
}

/** What one side sees in the time range and before `cursor`, newest first. */
function* rowsBefore(context: TencentContext, input: Query, cursor: DirectKey | undefined): Generator<Body> {
  const messages = context.state.conversations.between(input.Operator_Account, input.Peer_Account);
  const margin = context.settings.directBounds === 'inclusive' ? 0 : 1;
  // A later page starts inside the second that `MaxTime` names, whatever the bounds mean.
  const endTime = input.MaxTime + 1 - (cursor ? 0 : margin);
  const end = countBefore(messages, { time: endTime, seq: 0, random: 0 });
  for (let index = Math.min(end, cursor ? countBefore(messages, cursor) : end) - 1; index >= 0; index--) {
    const message = messages[index];
    if (!message || message.time < input.MinTime + margin) return;
    if (isVisible(context, message, input.Operator_Account)) yield describe(context.settings, message);
  }
}

function pageOf(context: TencentContext, input: Query, cursor: DirectKey | undefined): FittedPage {
  const { overlappingDirectPages, directPageBytes } = context.settings;
  if (cursor && overlappingDirectPages) {
    const justAfter = { ...cursor, random: cursor.random + 1 };
    const overlapping = fillPage(rowsBefore(context, input, justAfter), input.MaxCnt, directPageBytes);
    // A page that held only the repeated message would never move the cursor.
    if (overlapping.page.length > 1) return overlapping;
  }
  return fillPage(rowsBefore(context, input, cursor), input.MaxCnt, directPageBytes);
}

export const directReads = {
  admin_getroammsg: read(query, (context, input) => {
    requireAccounts(context, input.Operator_Account, input.Peer_Account);
    const cursor = input.LastMsgKey ? parseKey(context.settings, input.LastMsgKey) : undefined;
    if (input.LastMsgKey && !cursor) throw new Refusal(BAD_REQUEST, 'LastMsgKey is not from an earlier reply');
    const { page, isCut } = pageOf(context, input, cursor);
    const oldest = page.at(-1);
    return {
      Complete: isCut ? 0 : 1,
      MsgCnt: page.length,
      LastMsgTime: oldest?.MsgTimeStamp ?? 0,
      LastMsgKey: oldest?.MsgKey ?? '',
      MsgList: page.reverse(),
    };
  }),
};
