// What must be true of one-to-one history. It shares no code with the product.
import { differences, pairOf, textOf, wantedInPrivate } from './compare.js';

export const keyOf = (message) => [pairOf(message), message.time, message.seq, message.random].join('/');

export class DirectJudge {
  /** The sides from which users hid each message, by key. */
  #hidden = new Map();
  #recalled = new Set();
  /** What a rollback hid. The sandbox still lists it. */
  #retired = new Set();

  constructor(source, sandbox) {
    Object.assign(this, { source, sandbox });
  }

  hid(message, side) {
    this.#hidden.set(keyOf(message), new Set(this.#hidden.get(keyOf(message))).add(side));
  }

  recalled(message) {
    this.#recalled.add(keyOf(message));
  }

  #current() {
    const isRetired = (message) => this.#retired.has(keyOf(message)) && message.hiddenFrom.length === 2;
    return this.sandbox.history().direct.filter((message) => !isRetired(message));
  }

  /** A message that users deleted is still listed, so one that is imported again under a new key is a duplicate. */
  *problems(isFinished) {
    const current = this.#current();
    const imported = current.filter(({ kind }) => kind === 'imported');
    for (const pair of new Set([...this.source.messages.filter(({ to }) => to), ...imported].map(pairOf))) {
      const wanted = wantedInPrivate(this.source, pair);
      const held = imported.filter((message) => pairOf(message) === pair);
      for (const problem of differences(wanted, held, isFinished ? wanted.length : 0)) yield `${pair}: ${problem}`;
    }
    for (const message of current) yield* this.#visibility(message);
    const { blocks } = this.sandbox.contents();
    for (const [owner, other] of isFinished ? [...this.source.blocks].map((block) => block.split('/')) : [])
      if (!blocks[owner]?.includes(other)) yield `${owner} does not block ${other}`;
  }

  *#visibility(message) {
    const name = `${pairOf(message)}: ${message.kind} ${JSON.stringify(textOf(message).slice(0, 12))}`;
    for (const side of [message.from, message.to]) {
      const isDeleted = this.#hidden.get(keyOf(message))?.has(side) ?? false;
      if (isDeleted !== message.hiddenFrom.includes(side))
        yield `${name} is ${isDeleted ? 'back for' : 'hidden from'} ${side}`;
    }
    if (message.isRecalled !== this.#recalled.has(keyOf(message))) yield `${name} has changed its recall`;
  }

  /**
   * Imported messages must be hidden on both sides, and users' own messages unchanged. The next import starts from
   * nothing.
   */
  *rolledBack() {
    for (const message of this.#current()) {
      if (message.kind === 'live') yield* this.#visibility(message);
      else if (message.hiddenFrom.length === 2) this.#retired.add(keyOf(message));
      else yield `${pairOf(message)}: ${textOf(message).slice(0, 12)} has outlived the rollback`;
    }
  }
}
