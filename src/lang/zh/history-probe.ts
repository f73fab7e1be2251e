import type { SendOutcome } from '../../model/doctor.js';
import type { history as English } from '../en/history-probe.js';
import { answer } from './contact-probe.js';
import { count } from './format.js';

const FOUND = {
  kept: '回读与发送的一致',
  lost: '回读不到该消息',
  changed: '回读的发送者、时间或内容与发送的不同',
};

const outcome = ({ code, found }: SendOutcome): string => `导入${answer(code)}，${FOUND[found]}`;

export const history: typeof English = {
  points: {
    empty: '刚导入成员的新群组中没有消息',
    old: '超出保存期的消息',
    edge: '即将超出保存期的消息',
    plain: '一小时前的消息',
    sameSecond: '同一秒内的两条消息',
    image: '群组中的图片',
    mute: '禁言之后导入历史消息',
    direct: '单聊消息，以及删除后用同一标识再次导入',
  },
  seen: {
    empty: ({ held }) => (held === 0 ? '没有消息' : `已有 ${count(held)} 条消息`),
    old: ({ days, ...seen }) =>
      `${count(days)} 天前的消息${outcome(seen)}；${
        seen.found === 'kept'
          ? '可以调大 --history-days，但请先核对套餐的保存期，这类消息之后仍可能过期'
          : 'im-migrate 会跳过这类消息'
      }`,
    edge: ({ days, ...seen }) => `差一小时满 ${count(days)} 天的消息${outcome(seen)}`,
    plain: (seen) => outcome(seen),
    sameSecond: ({ code, found }) =>
      `导入${answer(code)}，${found === 'kept' ? '两条都' : '并非两条都'}能原样回读；无论哪种情况，im-migrate 都会把它们错开一秒`,
    image: ({ isHandled, ...seen }) => {
      if (!isHandled) return `${outcome(seen)}；请用 media_url 提供图片，不要放在现成的消息体中`;
      return `${outcome(seen)}；现成消息体中的图片会${seen.found === 'kept' ? '原样' : '以链接形式'}导入`;
    },
    mute: ({ hasNotice, ...seen }) =>
      `禁言${hasNotice ? '留下了' : '没有留下'}群通知；更早的消息${outcome(seen)}；无论哪种情况，im-migrate 都先导入历史消息再禁言`,
  },
  untried: {
    direct: '该会话会留在两个账号的会话列表中',
  },
  plan: '  向另一个群组导入几条时间在过去的消息和一张图片，并在其中禁言一名成员',
  kept: '保存期内的消息回读与发送的一致',
  closed: '新群组中已有消息，因此 im-migrate 不会向任何群组导入历史消息',
  notKept: '保存期内的普通消息未能原样回读',
  tooShort: ({ days }) => `应用的消息保存期不足 ${count(days)} 天`,
  lowerDays: '请把 --history-days 设为套餐的保存天数，或先在控制台延长保存期。',
  report: '请暂时不要使用 --with messages 迁移。如果不是应用的问题，请反馈这段输出。',
  onlyIfMoved: '只有使用 --with messages 迁移时才有影响。如需使用，请重新探测。',
};
