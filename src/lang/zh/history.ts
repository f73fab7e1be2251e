import type { SkipReason } from '../../model/history.js';
import type { Closure } from '../../model/known.js';
import type { history as English } from '../en/history.js';
import { count, duration, quote, show, spaceAfter } from './format.js';

const SKIPS: Record<Exclude<SkipReason, 'tooOld'>, string> = {
  invalid: '有错误',
  closed: '群内已有新消息或系统通知，无法再导入',
  late: '早于群组的创建时间或群内最新的消息',
  failedEarlier: '在之前的运行中失败',
  recalled: '已撤回',
  deleted: '已删除',
  notice: '系统通知',
  repeat: '消息 ID 重复',
  empty: '内容为空',
  toSelf: '发给自己',
  deletedUser: '发送者或接收者已被删除',
  noAccount: '发送者或接收者在目标端没有账号',
  dissolvedGroup: '群组已解散',
  unknownGroup: '源数据中没有该群组',
  groupLeftOut: '群组未被迁移',
  unknownRecipient: '单聊消息，无法确定接收者',
  wasPrivate: '现在属于群组，但此前已作为单聊消息导入',
  notChosen: '不在 --groups 范围内',
  unsupported: '目标端没有导入消息的接口',
};

const CLOSURES: Record<Closure, string> = {
  message: '中已有新消息，或源数据中没有的消息',
  notice: '中已有系统通知（如禁言、移出成员）',
  dissolved: '在目标端已被解散',
};

export const history: typeof English = {
  notLive: ({ vendor }) => `暂不支持从${spaceAfter(vendor)}的在线应用读取消息`,
  giveTables: '请从 --with 中去掉 messages，或改用文件、数据库提供全部数据。',
  unreadAs: {
    notAsked:
      '源数据中有消息，但不会导入。之后这些群组可能永远无法再导入历史消息：群组不接受早于其创建时间或最新系统通知的消息',
    notSynced: '之前的运行导入过消息，但本次同步没有读取消息',
    noneInSource: '源数据中没有找到消息',
  },
  addWith: '如需导入，请现在就加上 --with messages。',
  unfinished: ({ group }) =>
    `之前的运行尚未导完群组${quote(group)}的历史消息。本次运行不含该群的消息，继续写入可能导致其余消息无法再导入`,
  finishFirst: '请提供该群的消息，并加上 --with messages 再次导入或同步。如要放弃其余消息，请运行 verify --accept。',
  unknownGroup: ({ id, chat }) => `源数据中没有群组${quote(chat)}，消息${quote(id)}及该群的其他消息不会导入`,
  unknownRecipient: ({ id, chat }) =>
    `消息${quote(id)}不会导入：源数据未表明会话${quote(chat)}恰有两人且发送者是其中之一`,
  noGroupMatches: ({ example }) => `没有任何消息属于源数据中的群组；其中一条的群组是${quote(example)}`,
  checkGroupColumn: '请同时提供群组，并把 group_id 映射到与群组 ID 一致的列。',
  repeatDiffers: ({ id, line }) => `消息${quote(id)}重复出现，且发送者或内容不同；以第 ${line} 行为准`,
  mapUniqueId: '如果它们是两条消息，请把 message_id 映射到能区分它们的列。',
  inFuture: ({ id, time }) => `消息${quote(id)}的时间是 ${show('created_at', time)}，晚于当前时间`,
  tooLong: ({ id, bytes, limit }) => `消息${quote(id)}发送时有 ${count(bytes)} 字节，上限是 ${count(limit)}`,
  cut: '文本已截断',
  shortenBody: '请在源数据中缩短：--fix text 不会截断现成的消息体。',
  shortenLink: '请提供媒体的地址，而不是媒体内容本身。',
  badBody: ({ id, cause }) => `消息${quote(id)}的消息体无效：${cause}`,
  mendBody: '请改正。如果该列是纯文本，请改为映射到 text。',
  tooOld: ({ messages, days }) => `${count(messages)} 条消息已超过 ${count(days)} 天，被跳过`,
  extend: ({ days }) =>
    `如需保留，请在厂商控制台延长消息保存时长，并加上 --history-days ${days}（或延长后的实际天数）。请在首次导入前完成：群组不接受早于其最新消息的消息。`,
  datedByMessage: '新群组的创建时间设在其第一条消息之前，否则更早的消息会被拒绝。',
  hidden: ({ group, undated, later }) =>
    `群组${quote(group)}中，${[
      undated > 0 && `${count(undated)} 名成员没有入群时间，将看不到任何历史消息`,
      later > 0 && `${count(later)} 名成员入群较晚，只能看到部分历史消息`,
    ]
      .filter(Boolean)
      .join('；')}`,
  closed: ({ group, closed, messages }) =>
    `群组${quote(group)}${CLOSURES[closed]}，无法再导入历史消息${messages ? `；目前有 ${count(messages)} 条未导入` : ''}`,
  late: ({ group, messages }) => `群组${quote(group)}有 ${count(messages)} 条消息早于其创建时间或最新消息，无法导入`,
  withdrawn: ({ id }) => `消息${quote(id)}在源数据中已被撤回或删除，但仍保留在目标端`,
  wasPrivate: ({ id }) => `消息${quote(id)}此前已作为单聊消息导入。源数据现在把它归入了群组，但不会导入该群组`,
  edited: ({ id }) => `消息${quote(id)}在源数据中的时间和内容已改变，目标端仍保持原样`,
  failed: ({ id, reason }) => `消息${quote(id)}：${reason}`,
  chatFailed: ({ group_id, user_id, other_id, reason }) =>
    `${group_id === undefined ? `“${user_id}”与“${other_id}”之间` : `群组“${group_id}”`}的消息：${reason}`,
  found: {
    missing: '目标端没有这条消息',
    different: '目标端的发送者、时间或内容与之不同',
    outOfReach: '其中一方的账号已被删除，无法隐藏',
    stillShown: '隐藏后仍然可见',
  },
  afterRefusal:
    '请排除原因后再次运行。群消息只有在其后尚无消息或通知时才能补上。如要放弃这条消息，请运行 verify --accept。',
  afterMismatch:
    '该消息不会重发。请确认 --history-days 不超过套餐的保存天数。单聊中，拉黑或回滚后检查点丢失也会造成此问题；后一种情况请再次回滚并重新导入。如要接受现状，请运行 verify --accept。',
  unread: ({ cause }) => `历史消息未能读取：${cause}`,
  stuck: ({ cause }) => `历史消息未能导完，因此没有再写入其他内容：${cause}`,
  runAgainSoon: '请在有人发言之前再次运行同一命令。',
  remade: ({ group }) => `群组${quote(group)}已重新创建，但没有原来的历史消息`,
  importAgain: '只要群内还没有禁言等系统通知，下次同步就会导入其历史消息；否则请用 --groups 回滚该群后重新导入。',
  unreadNotSet: ({ group, calls, cause }) =>
    `群组${quote(group)}的未读数未能全部设置，${count(calls)} 次调用失败：${cause}`,
  afterBlock: '两人之间有拉黑关系。解除拉黑后的第一次同步会重发这条消息。',
  nothingHides: '该消息已无法隐藏，另一方可能仍能看到。',
  removedByPeople: '被用户撤回或被一方删除的消息不算作差异。',
  staysInAdopted: '已导入接管群组的消息会保留：没有接口能在成员无感知的情况下移除它们。',
  outsideGroups: '单聊消息不属于任何群组，指定 --groups 时不会处理。',
  lost: {
    noImport: ({ vendor }) => `${spaceAfter(vendor)}没有导入消息的接口`,
    groupIsLive: '此后群内已有人发言，这些消息必须保持未读',
    asText: '媒体及其他类型的消息会转为文本，有链接的附上链接',
    noAddress: '链接不是网址，无法打开；--base-url 可以补全路径',
    mediaRefused: '群组拒绝了消息体中的媒体，已改为以文本发送其链接',
  },
  summary: {
    title: '历史消息',
    cost: ({ requests, seconds }) => `仅历史消息需要 ${count(requests)} 次请求，约 ${duration(seconds)}`,
    skipped: ({ why, messages, days = 0 }) =>
      `跳过 ${count(messages)} 条：${why === 'tooOld' ? `已超过 ${count(days)} 天` : SKIPS[why]}`,
    moved: ({ messages, seconds }) =>
      `${count(messages)} 条的时间被推后，最多 ${duration(seconds)}，因为群组每秒只接受一条消息`,
    media: ({ links }) => `${count(links)} 个媒体链接可能随旧系统下线而失效；加上 --report 后，可在 media.csv 中查看`,
  },
};
