import type { Capabilities, HistoryRules } from '../../model/capabilities.js';
import type { Estimate } from '../estimate.js';
import type { ChatGoal } from './goal.js';

type Call = keyof HistoryRules['calls'];

/** Counts the calls that history takes when nothing goes wrong, and the time that they need. */
export class HistoryCalls {
  private readonly counts = new Map<Call, number>();
  /** The time that the slowest group needs at its own pace. */
  private slowestGroup = 0;

  constructor(
    private readonly capabilities: Capabilities,
    private readonly rules: HistoryRules,
  ) {}

  /** `secondsAhead`: how far its last message was moved into the future. */
  addGroup({ due, isOpen }: ChatGoal, unreadCounts: number, secondsAhead: number): void {
    const { append, readGroup } = this.rules.batch;
    const writes = Math.ceil(due / append);
    this.add('append', writes);
    this.add('readGroup', Math.ceil(due / readGroup) + 2 * Number(isOpen));
    this.add('setUnread', unreadCounts);
    const pace = this.capabilities.limits.rate.groupMessages ?? Infinity;
    this.slowestGroup = Math.max(this.slowestGroup, writes / Math.max(1, Math.floor(pace / append)), secondsAhead);
  }

  addDirect({ due, isOpen }: ChatGoal, readsFirst: boolean): void {
    this.add('sendDirect', due);
    this.add('readDirect', Math.ceil(due / this.rules.batch.readDirect) + Number(isOpen) + Number(readsFirst));
  }

  /** For each of the two users: read, hide, and read again. */
  addHiding(messages: number): void {
    const { hideDirect, readDirect } = this.rules.batch;
    this.add('hideDirect', 2 * Math.ceil(messages / hideDirect));
    this.add('readDirect', 2 * (Math.ceil(messages / readDirect) + 1));
  }

  /** Adds the calls to the whole run's, and returns history's part. */
  addTo(estimate: Estimate, rate: number): { requests: number; seconds: number } {
    let [requests, seconds] = [0, this.slowestGroup];
    for (const [call, count] of this.counts) {
      const name = this.rules.calls[call];
      estimate.add(name, count);
      requests += count;
      seconds = Math.max(seconds, requests / rate, count / (this.capabilities.limits.rate[name] ?? Infinity));
    }
    estimate.leastSeconds = seconds;
    return { requests, seconds: Math.ceil(seconds) };
  }

  private add(call: Call, count: number): void {
    this.counts.set(call, (this.counts.get(call) ?? 0) + count);
  }
}
