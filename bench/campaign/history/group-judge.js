// What must be true of the groups' history. It shares no code with the product.
import { differences, wantedInGroup } from './compare.js';

const isImported = ({ kind }) => kind === 'imported';

export class GroupJudge {
  /** For each closed group: how many of its messages must be stored. No later one may be stored. */
  #owed = new Map();
  /** Posting changes a user's own unread count, and may come before the counts are set. */
  #spokenIn = new Set();
  #told = new Set();
  #perhapsTold = new Set();

  constructor(source, sandbox) {
    Object.assign(this, { source, sandbox });
  }

  /** By name, as the target gives a Community another id. */
  #groups() {
    const [contents, history] = [this.sandbox.contents(), this.sandbox.history()];
    return this.source.groups.map((group) => {
      const actual = contents.groups.find(({ name }) => name === group.name);
      const [held = [], unread] = [history.groups[actual?.id], history.unread[actual?.id]];
      return { group, actual, held, unread, wanted: wantedInGroup(this.source, group.id) };
    });
  }

  /** What the group holds at this moment is all the history that it can ever get. */
  spokeIn(name) {
    const { group, held } = this.#groups().find((one) => one.group.name === name);
    if (held.every(({ kind }) => kind !== 'notice') && !this.#owed.has(group.id))
      this.#owed.set(group.id, held.filter(isImported).length);
    else this.beforeSourceGrows();
    this.#spokenIn.add(group.id);
  }

  /** A notice is caused by the product, so it excuses only the messages that the source did not have yet. */
  beforeSourceGrows() {
    for (const { group, held, wanted } of this.#groups())
      if (!held.every(isImported) && !this.#owed.has(group.id)) this.#owed.set(group.id, wanted.length);
  }

  /** The groups that are closed to some of the source's messages, and that no run has reported. */
  #untold() {
    const isCutShort = ({ id }) => wantedInGroup(this.source, id).length > (this.#owed.get(id) ?? Infinity);
    return this.source.groups.filter((group) => isCutShort(group) && !this.#told.has(group.id)).map(({ id }) => id);
  }

  /** A run that was killed after its last reply may have recorded its new findings and not printed it. */
  mayHaveTold() {
    for (const id of this.#untold()) this.#perhapsTold.add(id);
  }

  *told(ids) {
    const untold = this.#untold();
    for (const id of ids) {
      if (!untold.includes(id))
        yield `group ${id} is called closed, ${this.#told.has(id) ? 'again' : 'and lacks nothing'}`;
      this.#told.add(id);
    }
  }

  /** While work is left, a group must hold the start of its history with no gap, since a gap cannot be filled later. */
  *problems(isFinished) {
    for (const { group, actual, held, unread, wanted } of this.#groups()) {
      const possible = wanted.slice(0, this.#owed.get(group.id));
      const imported = held.filter(isImported);
      const notice = held.findIndex(({ kind }) => kind === 'notice');
      const found = [...differences(possible, imported, isFinished ? possible.length : imported.length)];
      if (notice >= 0 && notice < possible.length) found.push(`a notice is at seq ${notice + 1}, before the history`);
      if (isFinished && !actual) found.push('it does not exist');
      if (isFinished && actual) found.push(...this.#memberProblems(group, actual, held, unread));
      yield* found.map((problem) => `group ${group.id}: ${problem}`);
    }
    for (const id of isFinished ? this.#untold() : [])
      if (!this.#perhapsTold.has(id)) yield `group ${id} is closed, and no run said so`;
  }

  *#memberProblems(group, actual, held, counts) {
    const [listed, joined] = [group.members.map(({ user }) => user), Object.keys(actual.members)];
    if (listed.toSorted().join() !== joined.toSorted().join()) yield `its members are ${joined}, not ${listed}`;
    if (actual.announcement !== group.announcement) yield `its announcement is "${actual.announcement}"`;
    const imported = held.filter(isImported).length;
    for (const { user, unread, card = '', isMuted = false } of group.members) {
      const member = actual.members[user];
      if (member && (member.nameCard !== card || member.mutedUntil > 0 !== isMuted))
        yield `${user} lacks a card or a mute`;
      if (group.type === 'chatroom' || this.#spokenIn.has(group.id)) continue;
      // A notice counts as unread if it comes after the count is set.
      const least = Math.min(unread, imported);
      if (!(counts[user] >= least && counts[user] <= least + held.length - imported))
        yield `${user} has ${counts[user]} unread, not ${least}`;
    }
  }

  *rolledBack() {
    for (const { id } of this.sandbox.contents().groups) yield `group ${id} has outlived the rollback`;
    for (const memory of [this.#owed, this.#spokenIn, this.#told, this.#perhapsTold]) memory.clear();
  }
}
