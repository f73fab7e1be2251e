import type { GroupMessage } from '../core/group-history.js';
import type { SandboxGroup } from '../core/state.js';
import { anyRandom, dated } from './message-rules.js';
import type { TencentContext } from './settings.js';

const SYSTEM_ACCOUNT = '@TIM#SYSTEM';

/**
 * `profile`: a group's texts, its owner, or its making. `member`: a join, removal, mute or admin change.
 * `option`: mute-all or the join option. `detail`: any other field of a group or a member.
 */
export type NoticeCause = 'profile' | 'member' | 'option' | 'detail';

/** Stores one notice for a write, if any of its changes causes one. */
export function storeNotice(
  context: TencentContext,
  group: SandboxGroup,
  causes: Partial<Record<NoticeCause, boolean>>,
): void {
  const { state, settings, now } = context;
  const isStored =
    causes.profile ||
    (causes.member && group.type !== 'ChatRoom') ||
    (causes.option && settings.optionNotices) ||
    (causes.detail && settings.detailNotices);
  if (!isStored) return;
  const notice: GroupMessage = {
    kind: 'notice',
    from: SYSTEM_ACCOUNT,
    random: anyRandom(),
    body: [],
    ...dated(context, now),
  };
  state.change('post', group.id, notice, settings.noticesMoveLastMsgTime ? now : null);
}
