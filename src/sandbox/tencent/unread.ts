import type { SandboxGroup } from '../core/state.js';
import type { TencentContext } from './settings.js';

function countsUnread(group: SandboxGroup): boolean {
  return !group.type.endsWith('ChatRoom');
}

/** The seq of the last message that a member has read. */
export function readPosition(group: SandboxGroup, account: string): number {
  return countsUnread(group) ? group.messages.positionOf(account) : group.messages.count;
}

export function setUnread({ state }: TencentContext, group: SandboxGroup, account: string, unread: number): void {
  if (countsUnread(group)) state.change('read', group.id, account, Math.max(0, group.messages.count - unread));
}
