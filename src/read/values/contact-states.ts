// Interprets one value in a row of friends or blocks, given the hint for its column.

import type { ContactKind } from '../../model/records.js';
import { isCode, type RowState, rowStateOf, type StateHint, type StateOptions, timeIn } from './row-state.js';
import { unqualified, valueWordOf } from './state-words.js';
import { byWord, foldName, foldWord, readBoolean } from './words.js';

/** The state of a contact row. `other`: the row is about something else, such as a group or a followed user. */
export type ContactRowState = 'present' | 'pending' | 'gone' | 'blocked' | 'blocked_by' | 'blocked_both' | 'other';

/** What is known about a state column in a table of friends or blocks. */
export interface ContactHint {
  /** What the table's rows are. */
  of: ContactKind;
  /** For a flag: the state of a row that the flag marks as not present. */
  marks?: ContactRowState | undefined;
  /** A plain "blocked" is known to mean that the row's owner, or its actor, blocks the other person. */
  knowsBlocker: boolean;
  /** The codes that a comment describes as blocks, without saying who blocks. */
  undirected?: readonly string[];
  /** The column's meaning is unknown, so only the distribution of its values can raise a question. */
  isUnknown?: boolean | undefined;
}

/** The words that a question offers for `values`. */
export const STATE_CHOICES: Record<ContactKind, string[]> = {
  friend: ['friend', 'pending', 'refused', 'deleted', 'blocked', 'blocked_by', 'blocked_both', 'other'],
  block: ['blocked', 'blocked_by', 'blocked_both', 'deleted', 'other'],
};

const START_OF_1971 = 31_536_000;

const WORDS = byWord<ContactRowState>({
  present:
    'friend friends buddy mutual both agree agreed accept added 好友 是好友 朋友 互为好友 成为好友 添加 接受 未拉黑',
  pending:
    'refuse reject decline sent received stranger notfriend 非好友 不是好友 陌生人 待处理 未处理 等待验证 未同意 未确认',
  gone: `unfriend unfriended remove lifted unblock unblocked cancel cancelled canceled
    删除好友 被删除 被好友删除 被对方删除 解除 解除好友 取消 取消拉黑 解除拉黑 移出黑名单`,
  blocked: 'block blocked blocks blocking black blacklist blacklisted 拉黑 黑名单 拉黑好友 拉黑对方 加入黑名单',
  blocked_by: 'blockedby beblocked beblack blockedbyfriend blockedbyother 被拉黑 被好友拉黑 被对方拉黑',
  blocked_both: 'blockedboth bothblocked blockboth mutualblock 互相拉黑 相互拉黑 双向拉黑',
  other: 'other follow following follower group team room channel 关注 群 群组 群聊',
});

const OF_MEMBERS: Partial<Record<string, ContactRowState>> = {
  present: 'present',
  waiting: 'pending',
  deleted: 'gone',
  gone: 'gone',
  person: 'present',
};

export function isBlockState(state: string | undefined): boolean {
  return state?.startsWith('blocked') ?? false;
}

export function contactStateOf(text: string): ContactRowState | undefined {
  const word = foldName(unqualified(text)).replace(/^已经?/, '');
  // For example `block_2_1`, next to `user_id_1` and `user_id_2`.
  const [, verb, order] = /^(block|pending)(?:ed)?(12|21|firstsecond|secondfirst)$/.exec(word) ?? [];
  if (verb) return verb === 'pending' ? verb : /^[1f]/.test(order ?? '') ? 'blocked' : 'blocked_by';
  return WORDS.get(word) ?? OF_MEMBERS[valueWordOf(text) ?? ''];
}

function fromWord(text: string, { of, knowsBlocker }: ContactHint): RowState {
  const state = contactStateOf(text);
  // In a block list, "normal" may mean that the block is active, or that it was lifted.
  if (of === 'block' && state === 'present' && /normal|friend|正常|好友/i.test(text)) return 'unclear';
  return state === 'blocked' && !knowsBlocker ? 'unclear' : (state ?? 'unclear');
}

/** Whether the text is a real time. A database writes "never" as 0, a zero date, or a day in 1970 or earlier. */
export function isSetTime(text: string): boolean {
  return (timeIn(text) ?? 0) > START_OF_1971;
}

function fromFlag(text: string, hint: StateHint, { marks = 'gone', knowsBlocker }: ContactHint): RowState {
  const state = rowStateOf(text, hint);
  if (state === 'silent' && marks === 'pending' && hint.says === 'present' && !isSetTime(text)) return marks;
  if (state !== 'gone' && state !== 'dated') return state;
  if (marks === 'blocked' && !knowsBlocker) return 'unclear';
  return state === 'dated' ? state : marks;
}

/** The state that a value gives. Options and comments win over the value's own word. `dated` means `contact.marks`. */
export function contactRowStateOf(
  text: string,
  hint: StateHint,
  contact: ContactHint,
  { gone, codes }: StateOptions,
): RowState {
  if (contact.isUnknown) return 'unclear';
  if (gone?.has(foldWord(text))) return 'gone';
  const code = codes?.get(foldWord(text)) ?? (text === '' ? undefined : codes?.get('*'));
  const said = code === undefined ? undefined : contactStateOf(code);
  if (said) return said;
  if (contact.undirected?.includes(foldWord(text))) return 'unclear';
  if (hint.says === 'state') {
    const state = fromWord(code ?? text, contact);
    return gone && state === 'unclear' && !contactStateOf(text) ? 'present' : state;
  }
  if (code !== undefined)
    return readBoolean(code) === undefined ? 'unclear' : fromFlag(code, { ...hint, sure: true }, contact);
  if (isCode(text) && (gone || codes)) return gone ? 'present' : 'unclear';
  return fromFlag(text, hint, contact);
}
