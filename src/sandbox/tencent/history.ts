import type { BackendView } from '../core/service.js';
import { byId } from '../core/state.js';
import type { History } from '../types.js';
import { isExpired } from './message-rules.js';
import type { TencentSettings } from './settings.js';
import { readPosition } from './unread.js';

/** Returns a copy of all messages, which later calls do not change. */
export function historyOf(backend: BackendView<TencentSettings>): History {
  const { groups, conversations } = backend.state;
  const clock = { settings: backend.settings, now: backend.now() };
  return {
    groups: byId(groups, ({ messages }) =>
      messages.list.map((message, index) => ({
        seq: index + 1,
        from: message.from,
        time: message.time,
        random: message.random,
        body: structuredClone(message.body),
        kind: message.kind,
        isRecalled: message.isRecalled ?? false,
        isExpired: isExpired(clock, message),
      })),
    ),
    direct: conversations.all().map((message) => {
      const { from, to, time, seq, random, body, custom, kind, isRecalled = false, hiddenFrom = [] } = message;
      const hidden = [...new Set(isExpired(clock, message) ? [from, to] : hiddenFrom)].sort();
      return { from, to, time, seq, random, body: structuredClone(body), custom, kind, isRecalled, hiddenFrom: hidden };
    }),
    unread: byId(groups, (group) => byId(group.members, ({ id }) => group.messages.count - readPosition(group, id))),
  };
}
