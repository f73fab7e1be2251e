import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import { type KnownGroupWithMembers, mayBePresent, staysAbsent } from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { Message } from '../model/message.js';
import { hasLeft, type WantedGroup } from '../model/wanted.js';
import type { Goal } from './goal.js';

/** A one-to-one chat, or with `user` the creator of a group. */
type Keys = [group: string, user?: string];

function findingOn([group, user]: Keys): Finding {
  const message =
    user === undefined ? say('plan.nowLeftOut.chat', { group }) : say('plan.nowLeftOut.creator', { user, group });
  return { code: 'now-left-out', severity: 'warning', message, group_id: group, user_id: user };
}

/**
 * Tracks what an earlier run wrote and a sync leaves out: creators who have left, and one-to-one chats. The source may
 * not have changed at all, so the run must say why they are removed. It plans nothing itself.
 */
export class NowLeftOut {
  private readonly unreported: Keys[] = [];
  private readonly going = { creators: 0, chats: 0 };

  constructor(private readonly ledger: Ledger) {}

  noteCreator({ key, absentCreator, presenceOf }: WantedGroup, known: KnownGroupWithMembers, goal?: Goal): void {
    const member = absentCreator === undefined ? undefined : known.members.get(absentCreator);
    if (!mayBePresent(member) || !member.ours || !hasLeft(presenceOf(member.key))) return;
    if (staysAbsent(known) || staysAbsent(member)) return;
    this.note([key, member.key], member.leftSource);
    if (goal?.removals.some(({ id }) => id === member.id && id !== goal.group.values.owner)) this.going.creators++;
  }

  noteChat(known: KnownGroupWithMembers, goal?: Goal): void {
    if (!known.ours || staysAbsent(known)) return;
    this.note([known.key], known.leftSource);
    if (goal?.action === 'dissolve') this.going.chats++;
  }

  /** For the message of a brake. */
  causes(): Message[] {
    const { creators, chats } = this.going;
    return [
      ...(creators > 0 ? [say('plan.brake.absentCreators', { some: creators })] : []),
      ...(chats > 0 ? [say('plan.brake.directChats', { some: chats })] : []),
    ];
  }

  /** The findings that no run has reported yet. */
  *news(): Generator<Finding> {
    for (const keys of this.unreported) yield findingOn(keys);
  }

  /** The run that first reports a record also saves in the checkpoint that it has left the source. */
  private note(keys: Keys, hadLeft: true | undefined): void {
    this.ledger.finding(findingOn(keys));
    if (!hadLeft) this.unreported.push(keys);
  }
}
