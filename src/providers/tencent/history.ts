import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import type { DirectMessage, GroupState, HistoryTarget, SentMessage, StoredMessage } from '../../model/target.js';
import { idsOf, incomplete, itemsOf, numberOf, type Reply, textOf } from '../reply.js';
import { history } from './capabilities.js';
import type { TencentClient } from './client.js';

const { batch, calls } = history;
/** Stored without an unread count, and not sent to devices. */
const AS_HISTORY = 2;
const MOST_IN_DIRECT_PAGE = 100;
const RECALLED_BIT = 8;
const [PLACEHOLDER, RECALLED] = [1, 2];

function storedIn(item: Reply, state: StoredMessage['state']): StoredMessage {
  return {
    from: textOf(item.From_Account),
    seq: numberOf(item.MsgSeq) ?? 0,
    time: numberOf(item.MsgTimeStamp) ?? 0,
    random: numberOf(item.MsgRandom) ?? 0,
    body: JSON.stringify(itemsOf(item.MsgBody)),
    state,
    key: textOf(item.MsgKey),
  };
}

function stateInGroup({ IsPlaceMsg, IsSystemMsg }: Reply): StoredMessage['state'] {
  if (numberOf(IsPlaceMsg) === PLACEHOLDER) return 'placeholder';
  if (numberOf(IsPlaceMsg) === RECALLED) return 'recalled';
  return numberOf(IsSystemMsg) ? 'notice' : 'ordinary';
}

export class TencentHistory implements HistoryTarget {
  constructor(private readonly client: TencentClient) {}

  now(): number {
    return this.client.http.now();
  }

  async append(
    { id, kind }: Pick<GroupState, 'id' | 'kind'>,
    messages: SentMessage[],
    { isLast, onSend }: { isLast: boolean; onSend?(): void },
  ): Promise<(number | VendorError)[] | undefined> {
    const body = {
      GroupId: id,
      RecentContactFlag: isLast && kind !== 'Community' ? 1 : undefined,
      MsgList: messages.map(({ from, time, random, body }) => ({
        From_Account: from,
        SendTime: time,
        Random: random,
        MsgBody: JSON.parse(body) as unknown,
      })),
    };
    const results = itemsOf((await this.client.call(calls.append, body, { effect: 'once', onSend })).ImportMsgResult);
    // Results have no key, so if their count differs they cannot be matched to the messages.
    if (results.length !== messages.length) return undefined;
    return results.map(
      ({ Result, MsgSeq }) => this.client.errorIn(calls.append, { ErrorCode: Result }) ?? numberOf(MsgSeq) ?? 0,
    );
  }

  async readGroup(GroupId: string, ReqMsgSeq?: number): Promise<StoredMessage[]> {
    const body = { GroupId, ReqMsgNumber: batch.readGroup, ReqMsgSeq, WithRecalledMsg: 1 };
    const { RspMsgList } = await this.client.call(calls.readGroup, body, {
      onReply(reply) {
        if (itemsOf(reply.RspMsgList).length === 0 && !numberOf(reply.IsFinished)) throw incomplete('RspMsgList');
      },
    });
    return itemsOf(RspMsgList)
      .map((item) => storedIn(item, stateInGroup(item)))
      .sort((one, other) => other.seq - one.seq);
  }

  async setUnread(GroupId: string, Member_Account: string, UnreadMsgNum: number): Promise<void> {
    await this.client.call(calls.setUnread, { GroupId, Member_Account, UnreadMsgNum });
  }

  async sendDirect(to: string, message: DirectMessage, onSend?: () => void): Promise<void> {
    const body = {
      SyncFromOldSystem: AS_HISTORY,
      From_Account: message.from,
      To_Account: to,
      MsgSeq: message.seq,
      MsgRandom: message.random,
      MsgTimeStamp: message.time,
      MsgBody: JSON.parse(message.body) as unknown,
    };
    await this.client.call(calls.sendDirect, body, { onSend });
  }

  async readDirect(reader: string, peer: string, first: number, last: number): Promise<StoredMessage[]> {
    const found = new Map<string, StoredMessage>();
    // The docs do not say whether the bounds are included, so both are a second wider.
    const query = { Operator_Account: reader, Peer_Account: peer, MaxCnt: MOST_IN_DIRECT_PAGE, MinTime: first - 1 };
    for (let page: Reply = { MaxTime: last + 1 }; ; ) {
      const reply = await this.client.call(calls.readDirect, { ...query, ...page }, { expect: 'Complete' });
      for (const item of itemsOf(reply.MsgList)) {
        const message = storedIn(item, (numberOf(item.MsgFlagBits) ?? 0) & RECALLED_BIT ? 'recalled' : 'ordinary');
        found.set(`${message.seq} ${message.random} ${message.time}`, message);
      }
      if (numberOf(reply.Complete) === 1) return [...found.values()];
      const LastMsgKey = textOf(reply.LastMsgKey);
      if (!LastMsgKey || LastMsgKey === page.LastMsgKey) throw new VendorError('retry', say('tencent.pagingStuck'));
      page = { MaxTime: numberOf(reply.LastMsgTime), LastMsgKey };
    }
  }

  async hideDirect(reader: string, peer: string, MsgKeyList: string[]): Promise<void> {
    const body = { Operator_Account: reader, Peer_Account: peer, MsgKeyList };
    const { InvalidMsgKeyList } = await this.client.call(calls.hideDirect, body);
    const invalid = idsOf(InvalidMsgKeyList).length;
    if (invalid > 0) throw new VendorError('refused', say('tencent.invalidKeys', { keys: invalid }));
  }
}
