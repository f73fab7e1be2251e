// How Chinese writes numbers, lists and users' values. Only the Chinese catalogue uses these.

import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { type CountedValue, count, isPlainWord, shortened, shownNumber } from '../format.js';

export { count };

export function quote(text: string): string {
  return `“${shortened(text)}”`;
}

export function list(items: readonly string[]): string {
  return items.join('、');
}

export function show(field: Field, value: Value | undefined): string {
  if (!value) return '（空）';
  return typeof value === 'string' ? quote(value) : shownNumber(field, value);
}

/** The meanings that a column's values can be mapped to. A field's own values, such as roles, are not translated. */
const MEANINGS = new Map([
  ['present', '有效'],
  ['gone', '已失效'],
  ['pending', '未成为好友'],
  ['blocked', '拉黑对方'],
  ['blocked_by', '被对方拉黑'],
  ['blocked_both', '互相拉黑'],
  ['other', '其他'],
  ['deactivated', '已停用'],
  ['dissolved', '已解散'],
  ['direct', '单聊'],
  ['group', '群消息'],
  ['private', '单聊消息'],
  ['recalled', '已撤回'],
  ['deleted', '已删除'],
  ['notice', '系统通知'],
  ['text', '文本'],
  ['image', '图片'],
  ['audio', '语音'],
  ['video', '视频'],
  ['file', '文件'],
  ['location', '位置'],
  ['outgoing', '发出'],
  ['incoming', '收到'],
  ['dated', '有结束时间'],
  ['silent', '未说明'],
  ['unclear', '含义不明'],
]);

export function showCounts(values: readonly CountedValue[], most = 12): string {
  const shown = values.slice(0, most).map(({ value, count: times, meaning }) => {
    const text = isPlainWord(value) ? value : value === '' ? '空值' : quote(value);
    return `${text}${meaning && meaning !== value ? ` = ${MEANINGS.get(meaning) ?? meaning}` : ''}（${count(times)}）`;
  });
  return list(shown) + (values.length > most ? '等' : '');
}

export function duration(seconds: number): string {
  const rounded = Math.round(seconds);
  if (rounded < 90) return `${seconds < 10 ? Number(seconds.toFixed(1)) : rounded} 秒`;
  const minutes = Math.round(rounded / 60);
  return minutes < 90 ? `${minutes} 分钟` : `${Math.floor(minutes / 60)} 小时 ${minutes % 60} 分钟`;
}

/** For a name that is followed by Chinese text: 腾讯云 IM needs a space after it, and 网易云信 does not. */
export function spaceAfter(name: string): string {
  return /\w$/.test(name) ? `${name} ` : name;
}

/** For a value that follows Chinese text: a number needs a space before it, and a quoted text does not. */
export function spaceBefore(value: string): string {
  return /^[\w-]/.test(value) ? ` ${value}` : value;
}
