// Watches every change of the stand-in's contents, and knows who made it. It shares no code with the product.
import { isDeepStrictEqual } from 'node:util';
import { birthDefects, keyOf, sourceCells, targetCells } from './cells.js';
import { Model, NEW } from './model.js';

export class Judge {
  problems = [];
  /**
   * People's acts that a write replaced. `overruled`: by the conflict rule. The rest no client can avoid:
   * `raced` came between a run's read and its write of that field, `unrecorded` put back a value whose write a killed
   * or failed run had not recorded, and `unproved` was in a group whose first import had not finished.
   */
  tally = { overruled: 0, raced: 0, unrecorded: 0, unproved: 0 };
  #model = new Model();
  #running = false;
  #runs = 0;
  #read = new Set();
  #finished = new Set();
  #theirs = new Map();

  constructor(vendor, sandbox) {
    Object.assign(this, { vendor, sandbox });
  }

  isFinished = (key) => this.#finished.has(key);

  begin(world) {
    const model = this.#model;
    const before = model.source;
    model.source = sourceCells(this.vendor, world);
    this.#running = true;
    this.#runs++;
    this.#read.clear();
    for (const name of model.source.keys()) model.cell(name);
    for (const cell of model.cells.values()) {
      const value = model.source.get(cell.name);
      if (value !== before.get(cell.name)) cell.history.push(`run ${this.#runs}: source ${value}`);
      Object.assign(cell, { since: new Set(), recordedBefore: cell.bases.has(model.wanted(cell)) });
    }
    model.glance();
  }

  end() {
    this.#running = false;
  }

  /** The run asks for a record: a group by its key, or `/user`. */
  reads(record) {
    this.#read.add(record);
  }

  /** People have made a group, which no run may touch. */
  leaveAlone(id) {
    this.#theirs.set(
      id,
      this.sandbox.contents().groups.find((group) => group.id === id),
    );
  }

  observe(writer) {
    const model = this.#model;
    const next = targetCells(this.vendor, this.sandbox.contents());
    for (const name of next.keys()) model.cell(name);
    const changes = [...model.cells.values()]
      .map((cell) => [cell, model.actual(cell), model.actual(cell, next)])
      .filter(([, old, value]) => old !== value);
    if (writer === 'product') for (const change of changes) this.#checkWrite(...change, next);
    for (const [cell, old, value] of changes) {
      cell.history.push(`run ${this.#runs}${this.#running ? '' : '+'}: ${writer} ${value}`);
      if (this.#read.has(cell.group || `/${cell.user}`)) cell.since.add(old);
      if (cell.field === 'in' && value && writer === 'product') cell.added = true;
      if (cell.field === 'mute' && value === undefined) cell.outlasting = old;
      // A Tencent mute outlasts leaving, and stays the doing of whoever set it.
      else if (!(value && old === undefined && value === cell.outlasting)) Object.assign(cell, { writer, held: false });
    }
    model.target = next;
    if (this.#running) model.glance();
  }

  #checkWrite(cell, old, value, next) {
    const model = this.#model;
    if (cell.field === 'exists' && !value) this.#checkDissolution(cell);
    else if (cell.writer === 'person' && old !== undefined && value !== undefined) {
      // NetEase unmutes an heir, and whoever is about to be removed has nothing to lose.
      const isHeir =
        cell.field === 'mute' && this.vendor === 'netease' && next.get(`${cell.group}//owner`) === cell.user;
      const { added, claimed } = cell.group && cell.user ? model.membership(cell) : {};
      const isLeaving = cell.field !== 'in' && (added || claimed) && !model.isListed(cell);
      const excuse = isHeir || isLeaving ? 'overruled' : this.#excuse(cell, old, value);
      if (!excuse) this.#report(cell, `a person's ${old} became ${value}`);
      else if (excuse !== 'plain') this.tally[excuse]++;
    }
  }

  #checkDissolution(cell) {
    const strangers = this.forced ? [] : this.#model.strangers(cell.group, true);
    if (this.#model.wanted(cell)) this.#report(cell, 'a listed group was dissolved');
    else if (strangers.some(({ since }) => !since.has(false))) this.#report(cell, 'dissolved with strangers in it');
    else if (strangers.length > 0) this.tally.raced++;
  }

  /** Why a write may replace a person's value, if it may. */
  #excuse(cell, old, value) {
    const model = this.#model;
    const { field, group, user, bases, since } = cell;
    // An iFlytek edit has to send the whole profile, as it was read.
    const isResent = this.vendor === 'iflytek' && !user && ['name', 'announcement'].includes(field);
    if (isResent && since.has(value)) return 'raced';
    if (value !== model.wanted(cell)) return undefined;
    if (field === 'in' && !value) return cell.added ? 'overruled' : cell.claimed && 'unrecorded';

    const changedFrom = [...bases].filter(
      (base) => base !== value && (base !== NEW || !group || !user || model.isListed(cell)),
    );
    const allows = (found) => changedFrom.some((base) => found === base || !model.stands(cell, found, base));
    if (group && !this.#finished.has(group) && changedFrom.length > 0 && (allows(old) || field !== 'mute' || value))
      return 'unproved';
    if (!allows(old)) return [...since].some(allows) && 'raced';
    if (!bases.has(old)) return 'overruled';
    if (since.size > 0) return 'raced';
    return cell.recordedBefore ? 'unrecorded' : 'plain';
  }

  /** After exit 0, every change of the source has arrived, unless a person has acted since or the target won. */
  settle(world) {
    const model = this.#model;
    const contents = this.sandbox.contents();
    for (const cell of model.cells.values()) {
      const [wanted, value] = [model.wanted(cell), model.actual(cell)];
      if (wanted === undefined || value === wanted || (value === undefined && cell.group)) continue;
      const isTheirs = cell.writer === 'person' || cell.held;
      const cameUnasked = cell.field === 'in' && value && cell.writer === 'person' && !cell.added;
      const isExcused = cameUnasked || (isTheirs && cell.bases.has(wanted));
      if (!isExcused || (this.forced && cell.field === 'exists')) this.#report(cell, `is ${value}, not ${wanted}`);
    }
    const addedByUs = (group, user) => model.cell(`${group}/${user}/in`).writer === 'product';
    this.problems.push(...birthDefects(this.vendor, world, contents, addedByUs));
    this.#checkGroups(contents.groups);
    model.settle();
    for (const { id } of world.groups) this.#finished.add(id);
  }

  #checkGroups(groups) {
    for (const [id, made] of this.#theirs) {
      if (!groups.some((group) => isDeepStrictEqual(group, made)))
        this.problems.push(`people's group ${id} was touched`);
    }
    const keys = groups.map(keyOf);
    for (const [index, group] of groups.entries()) {
      const isExpected = keys[index] ? keys.indexOf(keys[index]) === index : this.#theirs.has(group.id);
      if (!isExpected) this.problems.push(`unexpected group ${JSON.stringify(group)}`);
    }
  }

  #report(cell, fault) {
    const related = [
      cell,
      ...['in', 'admin'].map((field) => `${cell.group}/${cell.user}/${field}`),
      `${cell.group}//owner`,
    ];
    const told = [...new Set(related.map((item) => this.#model.cells.get(item.name ?? item)))].filter(Boolean);
    const histories = told.map(({ name, history }) => `\n    ${name}: ${history.join('; ')}`);
    this.problems.push(`run ${this.#runs}, ${cell.name}: ${fault}${histories.join('')}`);
  }
}
