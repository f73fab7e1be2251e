import { z } from 'zod';
import type { GroupMessage } from '../core/group-history.js';
import type { Rates } from '../core/rates.js';
import { type Operation, Refusal } from '../core/service.js';
import type { SandboxGroup } from '../core/state.js';
import type { Body } from '../types.js';
import { hasMedia, messageBody } from './elements.js';
import { anyRandom, dated, isPastRetention, jsonBytes } from './message-rules.js';
import { findGroupWithMembers, groupId, refuseTopic, uint32, zeroOrOne } from './rules.js';
import { type TencentContext, type TencentSettings, write } from './settings.js';

const RESULT = { stored: 0, bad: 10004, banned: 80001, tooLong: 80002 };

const item = z.strictObject({
  From_Account: z.string().min(1),
  SendTime: uint32,
  Random: uint32.optional(),
  MsgBody: messageBody,
});
const request = z.strictObject({
  GroupId: groupId,
  RecentContactFlag: zeroOrOne.optional(),
  TopicId: z.string().optional(),
  MsgList: z.array(item).min(1),
});
type Request = z.infer<typeof request>;

/** What happens to one message. A message that is silently dropped has the same `result` as a stored one. */
interface MessageResult {
  message: GroupMessage;
  result: number;
  isKept: boolean;
}

function checkCall({ state, settings }: TencentContext, group: SandboxGroup, input: Request): void {
  const { groupMessageBatch, groupElements, longMessage, messageBytes, unknownSender } = settings;
  refuseTopic(input.TopicId);
  if (input.MsgList.length > groupMessageBatch)
    throw new Refusal(10004, `at most ${groupMessageBatch} messages a call`);
  if (input.RecentContactFlag && group.type === 'Community') {
    throw new Refusal(10004, 'a Community takes no RecentContactFlag');
  }
  for (const { From_Account, MsgBody } of input.MsgList) {
    if (groupElements === 'basic' && hasMedia(MsgBody)) throw new Refusal(10004, 'media elements cannot be imported');
    if (longMessage === 'call' && jsonBytes(MsgBody) > messageBytes) throw new Refusal(10020, 'a message is too long');
    if (typeof unknownSender === 'number' && !state.users.has(From_Account)) {
      throw new Refusal(unknownSender, 'a sender has not been imported');
    }
  }
}

function resultOf(
  context: TencentContext,
  group: SandboxGroup,
  { from, time, body }: GroupMessage,
  newest: number,
): number {
  const { state, settings, now } = context;
  const text = JSON.stringify(body);
  if (Buffer.byteLength(text) > settings.messageBytes) return RESULT.tooLong;
  if (settings.bannedWords.some((word) => text.includes(word))) return RESULT.banned;
  const isInOrder = settings.sameSecond === 'accept' ? time >= newest : time > newest;
  if (!isInOrder || time <= group.createdAt || time >= now) return RESULT.bad;
  if (settings.expiredGroupImport === 'refuse' && isPastRetention(context, time)) return RESULT.bad;
  return settings.unknownSender === 'item' && !state.users.has(from) ? RESULT.bad : RESULT.stored;
}

function repeats(settings: TencentSettings, message: GroupMessage, earlier: GroupMessage): boolean {
  const { randomScope, randomClock, randomWindowSeconds } = settings;
  if (message.random !== earlier.random) return false;
  if (randomScope === 'sender' && message.from !== earlier.from) return false;
  if (randomScope === 'content' && JSON.stringify(message.body) !== JSON.stringify(earlier.body)) return false;
  return (
    (randomClock !== 'sent' && Math.abs(message.storedAt - earlier.storedAt) < randomWindowSeconds) ||
    (randomClock !== 'arrival' && Math.abs(message.time - earlier.time) < randomWindowSeconds)
  );
}

/** Decides every message before any is stored, since some settings fail the whole call for one of them. */
function decideMessages(context: TencentContext, group: SandboxGroup, input: Request, room: number): MessageResult[] {
  const { settings } = context;
  const history = group.messages;
  const kept: GroupMessage[] = [];
  const floor = Math.max(history.newestChatAt, settings.noticesBlockHistory ? history.newestNoticeAt : 0);
  let hasFailed = false;
  return input.MsgList.map(({ From_Account: from, SendTime, Random: random = anyRandom(), MsgBody: body }) => {
    const message: GroupMessage = { kind: 'imported', from, random, body, ...dated(context, SendTime) };
    const isStopped = hasFailed && settings.failedMessage === 'stop';
    let result = isStopped ? RESULT.bad : resultOf(context, group, message, kept.at(-1)?.time ?? floor);
    const isRepeated = (earlier: GroupMessage): boolean => repeats(settings, message, earlier);
    const isRepeat = history.withRandom(random).some(isRepeated) || kept.some(isRepeated);
    if (result === RESULT.stored && isRepeat && settings.repeatedRandom === 'refuse') result = RESULT.bad;
    if (result !== RESULT.stored) {
      if (settings.failedMessage === 'call')
        throw new Refusal(result === RESULT.tooLong ? 10020 : result, 'a message is not valid');
      hasFailed = true;
    }
    const isWanted = result === RESULT.stored && !isRepeat;
    const hasRoom = kept.length < room;
    if (isWanted && !hasRoom && settings.overGroupRate === 'refuse') {
      throw new Refusal(10023, 'the group is over its message rate');
    }
    if (isWanted && hasRoom) kept.push(message);
    return { message, result, isKept: isWanted && hasRoom };
  });
}

function store({ state, settings, now }: TencentContext, group: SandboxGroup, results: MessageResult[]): Body[] {
  // Dropped messages are numbered as if they had been stored, so that the reply does not show the loss.
  let dropped = 0;
  return results.flatMap(({ message, result, isKept }) => {
    const entry = { Result: result, MsgSeq: 0, MsgTime: message.time };
    if (result !== RESULT.stored) return settings.failedResults === 'listed' ? [entry] : [];
    if (!isKept) return [{ ...entry, MsgSeq: settings.droppedSeq === 'zero' ? 0 : group.messages.count + ++dropped }];
    state.change('post', group.id, message, settings.importedLastMsgTime === 'sent' ? message.time : now);
    return [{ ...entry, MsgSeq: group.messages.count }];
  });
}

export const groupImport = (rates: Rates): Record<string, Operation<TencentSettings>> => ({
  import_group_msg: write(request, (context, input) => {
    const group = findGroupWithMembers(context, input.GroupId);
    checkCall(context, group, input);
    const limit = context.direct ? 0 : context.settings.groupMessageRate;
    const [window, at] = [`messages in group ${group.serial}`, performance.now()];
    const results = decideMessages(context, group, input, limit === 0 ? Infinity : limit - rates.used(window, at));
    for (const { isKept } of results) if (isKept && limit > 0) rates.allows(window, at, limit);
    return { ImportMsgResult: store(context, group, results) };
  }),
});
