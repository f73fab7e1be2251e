// Which writes a run must have recorded. From outside that shows only in what the run does next: it reads a group, or
// makes its next call to it, only once it has handled the replies so far.

export class Replies {
  /** The writes of this run that were answered, by cell. */
  #answered = new Map();

  constructor(vendor, model) {
    Object.assign(this, { vendor, model });
  }

  /**
   * `needsRead`: by the contract, the call may skip members silently, so that only a read is its answer. `mayNeedRead`:
   * the same, unless the run goes on to its next write, as it knows by now what such a reply means.
   */
  applied(cell, value, { isAnswered, needsRead, mayNeedRead }) {
    this.#answered.delete(cell);
    cell.unrecorded = value;
    const isWanted = value !== undefined && value === this.model.wanted(cell);
    if (isAnswered && isWanted) this.#answered.set(cell, { value, needsRead, mayNeedRead });
  }

  /** A user has changed the cell, perhaps before the read that was to show the write. */
  changed(cell) {
    const write = this.#answered.get(cell);
    if (write?.needsRead || write?.mayNeedRead) this.#answered.delete(cell);
  }

  /** A call about this group has arrived. Tencent takes a group's writes in parallel. */
  arrived(group, isRead) {
    for (const [cell, write] of this.#answered) {
      if (cell.group !== group) continue;
      if ((write.needsRead || write.mayNeedRead) && isRead) write.isRead = true;
      else if (write.needsRead ? write.isRead : isRead || this.vendor !== 'tencent') this.#record(cell, write);
    }
  }

  ended(byItself) {
    if (byItself) for (const [cell, write] of this.#answered) this.#record(cell, write);
    this.#answered.clear();
  }

  #record(cell, { value }) {
    this.#answered.delete(cell);
    Object.assign(cell, { bases: new Set([value]), unrecorded: undefined, mayBeTheRuns: false });
    cell.history.push('recorded');
  }
}
