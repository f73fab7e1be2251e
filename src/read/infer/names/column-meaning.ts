// Infers from a column's name what it says about membership and roles. The values are checked later.

import type { RecordKind } from '../../../model/records.js';
import type { StateHint } from '../../values/row-state.js';
import { foldName } from '../../values/words.js';
import { type NamePart, partsOf } from './name-parts.js';

const GONE: readonly NamePart[] = ['dissolve', 'leave', 'kick', 'ban', 'delete', 'pending'];
const PERHAPS_GONE: readonly NamePart[] = ['deactivated', 'off', 'cancel', 'asked'];

const REMAINDER = /^(?!is|has|was).*(?<!ly[_ -]?)left$/i;

function subjectOf(name: string, parts: readonly NamePart[], kind: RecordKind): RecordKind {
  if (kind !== 'member') return kind;
  if (parts.includes('deactivated') || /^(?:user|account|profile)\./i.test(name)) return 'user';
  const ofPerson = parts.some((part) => ['member', 'user', 'leave', 'kick', 'asked', 'pending'].includes(part));
  // `group_status` may be the member's status in the group, so only "dissolved" or "deleted" refers to the group.
  const first = parts.find((part) => part !== 'filler');
  const ends = parts.includes('dissolve') || (first === 'group' && parts.includes('delete'));
  return ends && !ofPerson ? 'group' : 'member';
}

/** What a column's name says about the state or role of a record of this kind. */
export function stateHintOf(name: string, kind: RecordKind): StateHint {
  const parts = partsOf(name.replace(/^\w+\.(?=.)/, ''));
  const has = (...wanted: NamePart[]): NamePart | undefined => wanted.find((part) => parts.includes(part));
  const of = subjectOf(name, parts, kind);
  const plain = !has('unknown');
  const hint = (says: StateHint['says'], sure = false, topic?: NamePart): StateHint => ({
    says,
    sure,
    of,
    parts,
    topic,
  });

  // `can_leave`, `kick_count`, `last_message_deleted` and `credits_left` are about something else.
  if (has('elsewhere', 'content', 'count') || (!plain && REMAINDER.test(name))) return hint('nothing');

  const gone = has(...GONE);
  if (has('cause', 'remark')) {
    return gone && gone !== 'pending' && plain ? { ...hint('gone', false, gone), isTrace: true } : hint('nothing');
  }
  const topic = gone ?? has(...PERHAPS_GONE);
  // In `quit_type` and `apply_status`, 1 is a code and not a yes.
  if (has('state') || (gone && has('kind'))) return hint(plain ? 'state' : 'nothing', false, topic);
  const isFlag = !has('id', 'label', 'kind');
  if (isFlag && gone) {
    // A group that is "left" or "banned" may still exist, and a user who "left" may have left anything.
    const fits = of === 'member' || gone === 'delete' || gone === 'kick' || (of === 'group' && gone === 'dissolve');
    return hint('gone', plain && fits, gone);
  }
  // Combined with an unknown word, these are settings, such as `enable_forum` and `invite_sent`.
  if (isFlag && plain) {
    const present = has('valid', 'on', ...(of === 'member' ? (['inside', 'accepted'] as const) : []));
    if (topic === 'asked' && (of !== 'member' || present === 'on')) return hint('nothing');
    if (present && topic !== 'off' && topic !== 'cancel') return hint('present', present !== 'on', present);
    if (topic) return hint('gone', false, topic);
    if (of === 'member' && has('ended') && !has('grade', 'job', 'rank', 'owner', 'admin'))
      return hint('gone', false, 'ended');
  }

  if (of === 'user' || has('time')) return hint('nothing');
  const leads = has('owner', 'chief', 'admin');
  // On a member's row, `manager_id` is another person, even if its value is 1.
  const isPerson = has('label') ?? (of === 'member' && has('id'));
  if (leads) return hint(leads === 'admin' ? 'admin' : 'owner', plain && leads !== 'chief' && !isPerson, leads);
  if (of === 'group') return hint('nothing');
  if (has('job')) return hint('grade');
  if (has('rank')) return hint('rank', plain);
  const isOnly = (...wanted: NamePart[]): boolean =>
    parts.every((part) => [...wanted, 'filler', 'member', 'user', 'group', 'label'].includes(part));
  if ((has('flag') && isOnly('flag')) || /^(?:member_?)?flags$/i.test(name)) return hint('state');
  if ((has('level') && plain) || (has('kind') && has('user', 'member') && isOnly('kind'))) return hint('level');
  return hint(has('level', 'grade') ? 'grade' : 'nothing');
}

/** Whether the column says when the row was written, as `time`, `updated_at` and 操作时间 do. */
export function datesRow(name: string): boolean {
  return /^(?:(?:last|gmt)?(?:updated?|modified|modify|changed?|created?|event|action|op|operate|operation|log|status|record|occurred|更新|修改|变更|创建|操作|事件|记录)?(?:at|on|time|date|datetime|timestamp|ts|时间|日期)|(?:last|gmt)?(?:updated|modified)|[mu]time)$/.test(
    foldName(name),
  );
}

/** Whether the name is that of a member count, such as `member_count`, `totalUsers` or 群人数. */
export function countsMembers(name: string): boolean {
  const parts = partsOf(name);
  const counted = parts.includes('member') || parts.includes('user') || /人数|人數/.test(name);
  const allowed: NamePart[] = ['count', 'member', 'user', 'group', 'filler'];
  return counted && parts.includes('count') && parts.every((part) => allowed.includes(part)) && !/number$/i.test(name);
}

/** Whether the name refers to a creator, such as `creator_id`, `who_created` or 创建人. */
export function namesCreator(name: string): boolean {
  return /creat|found|build|author|创建|建群|发起/i.test(name);
}

/** Whether the name is that of a state, type, time, count or setting. Its numbers match ids only by chance. */
export function isNamedAsNonId(name: string): boolean {
  const { says, parts } = stateHintOf(name, 'member');
  const isOther = parts.some((part) => /^(?:kind|time|count|flag|content|elsewhere|remark)$/.test(part));
  return (
    isOther || !/^(?:nothing|owner|admin)$/.test(says) || /^(?:is|has)[^a-z]|sort|order|version|updat|modif/i.test(name)
  );
}

export function isAboutAlerts(text: string): boolean {
  return /notif|disturb|push|alert|sound|免打扰|提醒|通知|静音/i.test(text) && !/禁言/.test(text);
}

/** Whether a name or a comment is about who may speak. `other`: notifications, a microphone, or who muted and why. */
export function muteMeaningOf(text: string): 'mutes' | 'allows' | 'other' | undefined {
  const words = text.replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ');
  if (isAboutAlerts(words) || /voice|audio|video|\bmic|reason|\bby\b|原因|操作人/i.test(words)) return 'other';
  if (
    /(?:can|allow\w*|may|enable\w*) ?(?:speak|talk|chat|say|send|post|write)|(?:允许|可以?|能否?)(?:发言|说话)/i.test(
      words,
    ) &&
    !/不允许|不可|不能|禁言/.test(words)
  )
    return 'allows';
  const forbids =
    /(?:\bno|not|forbid\w*|ban\w*|prohibit\w*|disable\w*|stop) ?(?:speak|speech|talk|chat|say|send|post)|(?:speak|speech|talk|chat) ?(?:ban|forbid|disabled)/i;
  return /(?<!com|per)mute|silen|shut ?up|\bgag|禁言|[禁不].{0,2}(?:发言|说话)/i.test(words) || forbids.test(words)
    ? 'mutes'
    : undefined;
}
