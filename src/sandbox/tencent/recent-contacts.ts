import { z } from 'zod';
import { Refusal } from '../core/service.js';
import { isPastRetention, requireDirectCall } from './message-rules.js';
import { uint32, zeroOrOne } from './rules.js';
import { read, type TencentContext, write } from './settings.js';

const DIRECT = 1;
const KEPT_CONVERSATIONS = 100;

function requireAccount({ state }: TencentContext, account: string): void {
  if (!state.users.has(account)) throw new Refusal(50001, 'an account has not been imported');
}

// These names include their service, because `delete` and `get_list` alone would be unclear in a log.
export const recentOperations = {
  'recentcontact/get_list': read(
    z.strictObject({
      From_Account: z.string(),
      TimeStamp: uint32,
      StartIndex: uint32,
      TopTimeStamp: uint32,
      TopStartIndex: uint32,
      AssistFlags: uint32,
    }),
    (context, { From_Account: user }) => {
      requireAccount(context, user);
      const SessionItem = [...context.state.conversations.recent.of(user)]
        .filter(([, time]) => context.settings.retentionFrom === 'import' || !isPastRetention(context, time))
        .sort((a, b) => b[1] - a[1])
        .slice(0, KEPT_CONVERSATIONS)
        .map(([To_Account, MsgTime]) => ({ Type: DIRECT, To_Account, MsgTime, TopFlag: 0 }));
      return { CompleteFlag: 1, TimeStamp: 0, StartIndex: 0, TopTimeStamp: 0, TopStartIndex: 0, SessionItem };
    },
  ),

  'recentcontact/delete': write(
    z.strictObject({
      From_Account: z.string(),
      Type: z.literal(DIRECT),
      To_Account: z.string(),
      ClearRamble: zeroOrOne.optional(),
    }),
    (context, { From_Account: user, To_Account: peer, ClearRamble }) => {
      requireDirectCall(context, 60009);
      requireAccount(context, user);
      context.state.change('recent', user, peer, null);
      if (ClearRamble) context.state.change('direct-clear', user, peer);
    },
  ),
};
