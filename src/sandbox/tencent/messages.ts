import { z } from 'zod';
import { Refusal } from '../core/service.js';
import { findGroup, groupId } from './rules.js';
import { type TencentContext, write } from './settings.js';

/** A notice is stored like any message, unless its group is gone. */
export function storeNotice({ state, settings, now }: TencentContext, group: unknown): void {
  if (typeof group !== 'string' || !state.groups.has(group)) return;
  state.change('message', group, settings.noticesMoveLastMsgTime ? now : null);
}

export const messageWrites = {
  // Stands for a person's chat client. Only the count and the time are kept.
  send_group_msg: write(z.strictObject({ GroupId: groupId }), (context, { GroupId }) => {
    if (!context.direct) throw new Refusal(10003, 'no such command');
    context.state.change('message', findGroup(context, GroupId).id, context.now);
  }),
};
