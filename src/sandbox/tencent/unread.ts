import type { Group } from '../core/state.js';
import type { TencentContext } from './settings.js';

function countsUnread(group: Group): boolean {
  return !group.type.endsWith('ChatRoom');
}

/** The seq of the last message that a member has read. */
export function readPosition(group: Group, account: string): number {
  return countsUnread(group) ? group.messages.positionOf(account) : group.messages.count;
}

export function setUnread({ state }: TencentContext, group: Group, account: string, unread: number): void {
  if (countsUnread(group)) state.change('read', group.id, account, Math.max(0, group.messages.count - unread));
}
