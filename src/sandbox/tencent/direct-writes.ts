import { z } from 'zod';
import { countBefore, type SandboxDirectMessage } from '../core/conversations.js';
import { Refusal } from '../core/service.js';
import { BAD_RECIPIENT, BAD_TIME, formatKey, parseKey, requireAccounts, storeDirect } from './direct-rules.js';
import { DEFAULT_BODY, messageBody } from './elements.js';
import { anyRandom, dated, jsonBytes, requireDirectCall } from './message-rules.js';
import { uint32 } from './rules.js';
import { type TencentContext, write } from './settings.js';

const MODE = { history: 2, relay: 5 };
const KEYS_A_CALL = 30;

const pair = z.strictObject({ From_Account: z.string(), To_Account: z.string() });
const imported = pair.extend({
  SyncFromOldSystem: z.literal([MODE.history, MODE.relay]),
  MsgSeq: uint32.optional(),
  MsgRandom: uint32,
  MsgTimeStamp: z.number().int().min(0),
  MsgBody: messageBody,
  CloudCustomData: z.string().optional(),
});

function checkImport({ state, settings, now }: TencentContext, input: z.infer<typeof imported>): void {
  if (jsonBytes(input) > settings.messageBytes) throw new Refusal(93000, 'the request is too long');
  if (!state.users.has(input.To_Account)) throw new Refusal(90012, 'the recipient has not been imported');
  if (!state.users.has(input.From_Account)) throw new Refusal(90048, 'the sender has not been imported');
  if (input.From_Account === input.To_Account && settings.selfMessage === 'refuse') {
    throw new Refusal(BAD_RECIPIENT, 'the recipient is the sender');
  }
  if (input.MsgTimeStamp > now && settings.futureDirectTime === 'refuse') {
    throw new Refusal(BAD_TIME, 'MsgTimeStamp is in the future; it counts seconds');
  }
}

function findOriginal(
  { state, settings }: TencentContext,
  message: SandboxDirectMessage,
): SandboxDirectMessage | undefined {
  const { from, to, time, random } = message;
  if (settings.directDuplicates === 'without-seq') {
    const messages = state.conversations.between(from, to);
    for (let index = countBefore(messages, { time, seq: 0, random: 0 }); messages[index]?.time === time; index++) {
      if (messages[index]?.from === from && messages[index]?.random === random) return messages[index];
    }
  }
  return state.conversations.find(from, to, message);
}

export const directWrites = {
  importmsg: write(imported, (context, input) => {
    const { state, settings, direct } = context;
    const { From_Account: from, To_Account: to } = input;
    checkImport(context, input);
    if (settings.blockedImport === 'drop' && state.contacts.blocks.has(to, from)) return;
    const message: SandboxDirectMessage = {
      kind: 'imported',
      from,
      to,
      seq: input.MsgSeq ?? anyRandom(),
      random: input.MsgRandom,
      body: input.MsgBody,
      custom: input.CloudCustomData ?? '',
      writtenMs: direct ? undefined : Date.now(),
      ...dated(context, input.MsgTimeStamp),
    };
    const original = findOriginal(context, message);
    if (!original) {
      storeDirect(context, message);
      context.notified = input.SyncFromOldSystem === MODE.relay;
    } else if (original.hiddenFrom && settings.removedKey === 'returns') {
      const { time, seq, random } = original;
      state.change('direct-mark', from, to, { time, seq, random }, 'shown');
    }
  }),

  delete_c2c_msg_ramble: write(
    z.strictObject({
      Operator_Account: z.string(),
      Peer_Account: z.string(),
      MsgKeyList: z.array(z.string()).min(1).max(KEYS_A_CALL),
    }),
    (context, { Operator_Account: user, Peer_Account: peer, MsgKeyList }) => {
      const { state, settings } = context;
      requireAccounts(context, user, peer);
      const InvalidMsgKeyList: string[] = [];
      for (const text of MsgKeyList) {
        const key = parseKey(settings, text);
        if (!key) InvalidMsgKeyList.push(text);
        else if (state.conversations.find(user, peer, key)) state.change('direct-mark', user, peer, key, 'hidden');
      }
      return { InvalidMsgKeyList };
    },
  ),

  sendmsg: write(
    imported.omit({ SyncFromOldSystem: true, MsgTimeStamp: true }).partial({ MsgRandom: true, MsgBody: true }),
    (context, input) => {
      const { state, settings, now } = context;
      const { From_Account: from, To_Account: to } = input;
      requireDirectCall(context, 60009);
      requireAccounts(context, from, to);
      if (state.contacts.blocks.has(to, from)) throw new Refusal(20007, 'the recipient blocks the sender');
      const message: SandboxDirectMessage = {
        kind: 'live',
        from,
        to,
        // Increasing, so that messages sent within one second keep their order.
        seq: input.MsgSeq ?? state.conversations.between(from, to).length + 1,
        random: input.MsgRandom ?? anyRandom(),
        body: input.MsgBody ?? DEFAULT_BODY,
        custom: input.CloudCustomData ?? '',
        ...dated(context, now),
      };
      if (!findOriginal(context, message)) storeDirect(context, message);
      return { MsgTime: now, MsgKey: formatKey(settings, message) };
    },
  ),

  admin_msgwithdraw: write(pair.extend({ MsgKey: z.string() }), (context, input) => {
    const { From_Account: from, To_Account: to } = input;
    requireDirectCall(context, 60009);
    requireAccounts(context, from, to);
    const key = parseKey(context.settings, input.MsgKey);
    if (!key) throw new Refusal(90054, 'MsgKey is not valid');
    const message = context.state.conversations.find(from, to, key);
    if (message?.from !== from) throw new Refusal(20022, 'no such message');
    if (message.isRecalled) throw new Refusal(20023, 'the message is already recalled');
    context.state.change('direct-mark', from, to, key, 'recalled');
  }),
};
