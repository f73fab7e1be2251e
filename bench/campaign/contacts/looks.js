// What one run has read from the target, and when. A race is a user's action between a write and the read before it.

export class Looks {
  /** Accounts that this run has made. It need not read the lists between them. */
  fresh = new Set();
  #times = new Map();

  constructor(vendor) {
    this.vendor = vendor;
  }

  note({ kind, action, owner, others }, now) {
    const names = { read: [`${kind}/${owner}`], check: others.map((other) => `check/${owner}/${other}`) }[action];
    for (const name of names ?? []) this.#times.set(name, [...this.#of(name), now]);
  }

  #of = (name) => this.#times.get(name) ?? [];
  #isFresh = ({ owner, other }) => this.fresh.has(owner) && this.fresh.has(other);
  #lastRead = ({ kind, sender }) => this.#of(`${kind}/${sender}`).at(-1);

  /** NetEase has no check of a pair, so there the blocker's list is read. */
  #checks({ owner, other }, block) {
    return this.#of(this.vendor === 'tencent' ? `check/${owner}/${other}` : `block/${block.owner}`);
  }

  /** Whether the run may have learned the state of this row. */
  covers(row) {
    const owners = row.isMutual ? [row.owner, row.other] : [row.owner];
    return this.#isFresh(row) || owners.some((owner) => this.#times.has(`${row.kind}/${owner}`));
  }

  hasChecked(friend, block) {
    return this.#checks(friend, block).length > 0;
  }

  /** Whether the write to this row was decided before a user's action at this time. */
  missed(row, time) {
    const read = this.#lastRead(row);
    return read === undefined ? this.#isFresh(row) : read < time;
  }

  missedBlock(friend, block) {
    const read = this.#lastRead(friend);
    if (read === undefined) return this.#isFresh(friend);
    return this.#checks(friend, block).some((time) => read < time && time < block.changedAt);
  }
}
