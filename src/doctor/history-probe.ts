// The open points of message history, tried in a group of their own. History can only be appended, so the oldest
// message goes first and the mute last.

import { say } from '../lang/say.js';
import { isVendorError, VendorError } from '../model/calls.js';
import { DEFAULT_HISTORY_DAYS, SECONDS_PER_DAY } from '../model/history.js';
import type { Message } from '../model/message.js';
import type { GroupState, Membership } from '../model/target.js';
import { type Observation, observed, untested } from '../providers/probe.js';
import type { App, DoctorContext } from './check-app.js';
import { OwnChat } from './own-chat.js';
import type { OwnGroups, ProbeAccounts } from './own-groups.js';
import { CallsSpentError, HISTORY_CALLS } from './probe-client.js';
import { type Check, failed, type ProbeFacts, passed, warned } from './result.js';

const HOUR = 3600;
const POINTS = ['empty', 'old', 'edge', 'plain', 'sameSecond', 'image', 'mute', 'direct'] as const;
type Point = (typeof POINTS)[number];

/** What would spoil a migration of history. */
interface Trouble {
  detail: Message;
  remedy: Message;
}

class HistorySurvey {
  readonly seen = new Map<Point, Observation>([['direct', untested(say('probe.history.untried.direct'))]]);

  constructor(
    private readonly app: App,
    private readonly groups: OwnGroups,
    private readonly accounts: ProbeAccounts,
    private readonly days: number,
  ) {}

  /** Stops where no later answer would mean anything. */
  async run(): Promise<Trouble | undefined> {
    const { app, days, seen } = this;
    const { target } = app.connection;
    const { history: rules } = app.capabilities;
    if (!target.history || !rules) return undefined;
    const now = Math.floor(target.history.now());
    // A retention may be given as longer than the calendar reaches back.
    const retainedFrom = Math.max(now - days * SECONDS_PER_DAY, 2 * SECONDS_PER_DAY);
    const oldTime = retainedFrom - SECONDS_PER_DAY;
    const { group, counted } = await this.setUp(oldTime - HOUR);
    const [, sender, member] = this.accounts;
    const chat = new OwnChat(target.history, rules, group, sender);
    const report = say('probe.history.report');

    const held = Math.max(counted, (await chat.news()).length);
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
    // Only a refusal makes a migration send the link.
    const isHandled = image.found === 'kept' || (image.found === 'lost' && image.code !== undefined);
    seen.set('image', observed(isHandled, say('probe.history.seen.image', { ...image, isHandled })));
    await target.apply(group, { op: 'edit-member', id: member, values: { muted_until: now + HOUR } });
    const hasNotice = (await chat.news()).length > 0;
    const late = await chat.send(chat.message(time + 30));
    seen.set('mute', observed(true, say('probe.history.seen.mute', { ...late, hasNotice })));

    if (edge.found === 'kept') return undefined;
    return { detail: say('probe.history.tooShort', { days }), remedy: say('probe.history.lowerDays') };
  }

  /** As an import makes a group: dated back, with an admin and a member who joined then. */
  private async setUp(created_at: number): Promise<{ group: GroupState; counted: number }> {
    const { target } = this.app.connection;
    const [, admin, member] = this.accounts;
    const group = await this.groups.make(this.app.prober.kind, { created_at });
    const join_time = created_at + 1;
    const members: Membership[] = [
      { id: admin, values: { role: 'admin', join_time } },
      { id: member, values: { join_time } },
    ];
    await target.apply(group, { op: 'add', members });
    const state = (await target.readGroups([this.groups.query(group)])).get(group.id);
    if (state?.members.size !== this.accounts.length)
      throw new VendorError('refused', say('probe.unmeasured.notReadBack'));
    return { group, counted: state.messages ?? 0 };
  }
}

/** Fills in `facts`, also when it is stopped. It fails only a config that moves messages: others have no use for them. */
export async function probeHistory(
  { settings, allowance }: DoctorContext,
  app: App,
  groups: OwnGroups,
  accounts: ProbeAccounts,
  facts: ProbeFacts,
): Promise<Check> {
  const survey = new HistorySurvey(app, groups, accounts, settings.historyDays ?? DEFAULT_HISTORY_DAYS);
  let why = say('probe.unmeasured.unreached');
  allowance.extend(HISTORY_CALLS);
  try {
    const trouble = await survey.run();
    if (!trouble) return passed('history', say('probe.history.kept'));
    why = trouble.detail;
    return (settings.with?.includes('messages') ? failed : warned)('history', trouble.detail, trouble.remedy);
  } catch (error) {
    if (!isVendorError(error) && !(error instanceof CallsSpentError)) throw error;
    why = error.reason;
    return warned('history', say('probe.partial', { reason: why }), say('probe.history.onlyIfMoved'));
  } finally {
    facts.history = POINTS.map((name) => ({
      point: say(`probe.history.points.${name}`),
      ...(survey.seen.get(name) ?? untested(why)),
    }));
  }
}
