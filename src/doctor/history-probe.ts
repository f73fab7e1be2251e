// Tests the assumptions about message history in a separate group. History can only be appended, so the oldest message
// goes first and the mute last.

import { say } from '../lang/say.js';
import { isVendorError, VendorError } from '../model/calls.js';
import { DEFAULT_HISTORY_DAYS, SECONDS_PER_DAY } from '../model/history.js';
import type { Message } from '../model/message.js';
import type { GroupState, Membership } from '../model/target.js';
import { type Observation, observed, untested } from '../providers/probe.js';
import type { App, DoctorContext } from './check-app.js';
import { OwnChat } from './own-chat.js';
import type { OwnGroups } from './own-groups.js';
import { CallsUsedUpError, HISTORY_CALLS } from './probe-client.js';
import { type Check, failed, type ProbeFacts, passed, warned } from './result.js';

const HOUR = 3600;
const POINTS = ['empty', 'old', 'edge', 'plain', 'sameSecond', 'image', 'mute', 'direct'] as const;
type Point = (typeof POINTS)[number];

/** A problem that would break a migration of history. */
interface Problem {
  detail: Message;
  remedy: Message;
}

class HistoryProbe {
  readonly seen = new Map<Point, Observation>([['direct', untested(say('probe.history.untried.direct'))]]);

  constructor(
    private readonly app: App,
    private readonly groups: OwnGroups,

    private readonly days: number,
  ) {}

  /** Runs the tests, and stops early if the later ones would prove nothing. */
  async run(): Promise<Problem | undefined> {
    const { app, days, seen } = this;
    const { target } = app.connection;
    const { history: rules } = app.capabilities;
    if (!target.history || !rules) return undefined;
    const now = Math.floor(target.history.now());
    // The retention may be so long that it starts before 1970.
    const retainedFrom = Math.max(now - days * SECONDS_PER_DAY, 2 * SECONDS_PER_DAY);
    const oldTime = retainedFrom - SECONDS_PER_DAY;
    const { group, counted } = await this.setUp(oldTime - HOUR);
    const [, sender, member] = this.groups.accounts;
    const chat = new OwnChat(target.history, rules, group, sender);
    const report = say('probe.history.report');

    const held = Math.max(counted, (await chat.readNew()).length);
    seen.set('empty', observed(held === 0, say('probe.history.seen.empty', { held })));
    if (held > 0) return { detail: say('probe.history.closed'), remedy: report };

    const old = await chat.send(chat.message(oldTime));
    seen.set('old', observed(old.found === 'lost', say('probe.history.seen.old', { ...old, days: days + 1 })));
    const edge = await chat.send(chat.message(retainedFrom + HOUR));
    seen.set('edge', observed(edge.found === 'kept', say('probe.history.seen.edge', { ...edge, days })));
    const time = now - HOUR;
    const plain = await chat.send(chat.message(time));
    seen.set('plain', observed(plain.found === 'kept', say('probe.history.seen.plain', plain)));
    if (plain.found !== 'kept' || edge.found === 'changed')
      return { detail: say('probe.history.notKept'), remedy: report };

    const two = await chat.send(chat.message(time + 10), chat.message(time + 10));
    seen.set('sameSecond', observed(true, say('probe.history.seen.sameSecond', two)));
    const image = await chat.send(chat.message(time + 20, app.prober.imageBody));
    // A migration falls back to sending the link only if the image is refused.
    const isHandled = image.found === 'kept' || (image.found === 'lost' && image.code !== undefined);
    seen.set('image', observed(isHandled, say('probe.history.seen.image', { ...image, isHandled })));
    await target.apply(group, { op: 'edit-member', id: member, values: { muted_until: now + HOUR } });
    const hasNotice = (await chat.readNew()).length > 0;
    const late = await chat.send(chat.message(time + 30));
    seen.set('mute', observed(true, say('probe.history.seen.mute', { ...late, hasNotice })));

    if (edge.found === 'kept') return undefined;
    return { detail: say('probe.history.tooShort', { days }), remedy: say('probe.history.lowerDays') };
  }

  /** Creates a group as an import does: backdated, with an admin and a member who joined at that time. */
  private async setUp(created_at: number): Promise<{ group: GroupState; counted: number }> {
    const { target } = this.app.connection;
    const [, admin, member] = this.groups.accounts;
    const group = await this.groups.make(this.app.prober.kind, { created_at });
    const join_time = created_at + 1;
    const members: Membership[] = [
      { id: admin, values: { role: 'admin', join_time } },
      { id: member, values: { join_time } },
    ];
    await target.apply(group, { op: 'add', members });
    const state = (await target.readGroups([this.groups.query(group)])).get(group.id);
    if (state?.members.size !== this.groups.accounts.length)
      throw new VendorError('refused', say('probe.unmeasured.notReadBack'));
    return { group, counted: state.messages ?? 0 };
  }
}

/** Fills in `facts`, even if it is stopped. A problem fails the check only if the config migrates messages. */
export async function probeHistory(
  { settings, budget }: DoctorContext,
  app: App,
  groups: OwnGroups,
  facts: ProbeFacts,
): Promise<Check> {
  const probe = new HistoryProbe(app, groups, settings.historyDays ?? DEFAULT_HISTORY_DAYS);
  let why = say('probe.unmeasured.unreached');
  budget.extend(HISTORY_CALLS);
  try {
    const problem = await probe.run();
    if (!problem) return passed('history', say('probe.history.kept'));
    why = problem.detail;
    return (settings.with?.includes('messages') ? failed : warned)('history', problem.detail, problem.remedy);
  } catch (error) {
    if (!isVendorError(error) && !(error instanceof CallsUsedUpError)) throw error;
    why = error.reason;
    return warned('history', say('probe.partial', { reason: why }), say('probe.history.onlyIfMoved'));
  } finally {
    facts.history = POINTS.map((name) => ({
      point: say(`probe.history.points.${name}`),
      ...(probe.seen.get(name) ?? untested(why)),
    }));
  }
}
