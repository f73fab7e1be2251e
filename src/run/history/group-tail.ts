// The newest messages of a group show what became of a call with no clear reply, and whether the group is still silent.

import type { Closure, KnownChat, KnownMessage } from '../../model/known.js';
import type { HistoryRun } from './context.js';
import { asSeen, isOurs, type Seen, SeenMessages } from './identity.js';

export class GroupTail extends SeenMessages {
  /** Reads from the newest message back to the cursor, or to the second `from` if that is later. */
  static async read(run: HistoryRun, groupId: string, { held = 0 }: KnownChat, from: number): Promise<GroupTail> {
    const all: Seen[] = [];
    for (let next: number | undefined; ; ) {
      const page = (await run.history.readGroup(groupId, next)).map((stored) => asSeen(run.rules, stored));
      all.push(...page);
      const oldest = page.findLast(({ state }) => state !== 'placeholder');
      const below = (page.at(-1)?.seq ?? 0) - 1;
      if (!oldest || oldest.time < from || below <= held || below >= (next ?? Infinity)) return new GroupTail(all);
      next = below;
    }
  }

  /** Returns the message as stored if the group has it, and moves the cursor to it. */
  claim(cursor: KnownChat, sent: KnownMessage): KnownMessage | undefined {
    const seen = this.take(sent);
    if (!seen) return undefined;
    const stored: KnownMessage = { ...sent, time: seen.time, seq: seen.seq, random: seen.random, status: 'stored' };
    if (stored.time > (cursor.last?.time ?? 0)) cursor.last = stored;
    return stored;
  }

  /** For when all of ours have been claimed. Notes how much the group holds, unless something has closed it. */
  closure(cursor: KnownChat): Closure | undefined {
    const { last, held = 0 } = cursor;
    const newest = this.all.find(({ state }) => state !== 'placeholder');
    // If our last message was dropped behind a success, the newest is an earlier one of ours.
    const isEarlier = newest && last && newest.state !== 'notice' && newest.seq <= held && newest.time < last.time;
    if (newest && !isEarlier && !(last && isOurs(last, newest)))
      return newest.state === 'notice' ? 'notice' : 'message';
    cursor.held = this.all[0]?.seq ?? 0;
    return undefined;
  }
}
