// Watches every change of the sandbox's contents, and records who made it. It shares no code with the product.
import { isDeepStrictEqual } from 'node:util';
import { birthDefects, joinsByInvitation, keyOf, mayDropMembers, sourceCells, targetCells } from './cells.js';
import { Memory } from './memory.js';
import { Model } from './model.js';
import { Replies } from './replies.js';
import { verdictOn } from './verdicts.js';

export class Judge {
  problems = [];
  /** Users' actions that a write replaced, by verdict. */
  tally = { overruled: 0, raced: 0, unrecorded: 0 };
  /** Set for a rollback with --force, which keeps no group. */
  forced = false;
  #model = new Model();
  #memory = new Memory(this.#model);
  #replies;
  #running = false;
  #runs = 0;
  #read = new Set();
  #theirs = new Map();

  constructor(vendor, sandbox) {
    Object.assign(this, { vendor, sandbox });
    this.#replies = new Replies(vendor, this.#model);
  }

  /** Whether a run must have recorded that it made this group. */
  isRecorded = (key) => this.#model.cell(`${key}//exists`).unrecorded === undefined;

  begin(world) {
    const model = this.#model;
    const before = model.source;
    model.source = sourceCells(this.vendor, world);
    this.#running = true;
    this.#runs++;
    this.#read.clear();
    for (const name of model.source.keys()) {
      model.cell(name);
      // An owner has no value here, and so no base when they become a member.
      if (name.endsWith('/in')) model.cell(name.replace(/in$/, 'admin'));
    }
    this.#memory.sourceChanged(before);
    for (const cell of model.cells.values()) {
      const value = model.source.get(cell.name);
      if (value !== before.get(cell.name)) cell.history.push(`run ${this.#runs}: source ${value}`);
      Object.assign(cell, { since: new Set(), recordedBefore: cell.bases.has(model.wanted(cell)) });
    }
    model.glance();
  }

  /** A run that ends `byItself` (is not killed) has recorded every reply that it got. */
  end(byItself = false) {
    this.#running = false;
    this.#replies.ended(byItself);
  }

  /** The run asks for a record: a group by its key, or `/user`. */
  reads(record) {
    this.#read.add(record);
    this.#replies.arrived(record, true);
    this.#memory.groupRead(record);
  }

  /** A write to this group has arrived, and is not applied yet. */
  writes(key) {
    this.#replies.arrived(key, false);
  }

  /** Users have made a group, which no run may touch. */
  leaveAlone(id) {
    this.#theirs.set(
      id,
      this.sandbox.contents().groups.find((group) => group.id === id),
    );
  }

  /** `isAnswered`: the product's call got its reply. */
  observe(writer, isAnswered = true) {
    const model = this.#model;
    const contents = this.sandbox.contents();
    const next = targetCells(this.vendor, contents);
    for (const name of next.keys()) model.cell(name);
    const changes = [...model.cells.values()]
      .map((cell) => [cell, model.actual(cell), model.actual(cell, next)])
      .filter(([, old, value]) => old !== value);
    const made = [];
    // If a hand-over races with a user's, the owner whom the user chose becomes an ordinary member. The run never saw
    // them.
    const displaced = changes
      .filter(
        ([cell]) => writer === 'product' && cell.field === 'owner' && cell.writer === 'person' && cell.since.size > 0,
      )
      .map(([{ group }, heir]) => model.cell(`${group}/${heir}/admin`));
    for (const [cell, old, value] of changes) {
      if (writer === 'person') this.#replies.changed(cell);
      else {
        this.#checkWrite(cell, old, value, next);
        const isAdd = cell.user !== '' && cell.group !== '' && !model.actual(model.membership(cell));
        const needsRead = isAdd && mayDropMembers(this.vendor, contents, cell.group);
        const mayNeedRead = isAdd && joinsByInvitation(this.vendor, contents, cell.group);
        this.#replies.applied(cell, value, { isAnswered, needsRead, mayNeedRead });
      }
    }
    for (const [cell, old, value] of changes) {
      cell.history.push(`run ${this.#runs}${this.#running ? '' : '+'}: ${writer} ${value}`);
      // An iFlytek edit resends the profile as it was read, which may be what a user had set.
      const isResent =
        cell.writer === 'person' && cell.user === '' && cell.since.has(value) && value !== model.wanted(cell);
      const owner = next.get(`${cell.group}//owner`);
      const staysTheirs =
        this.#memory.outlasts(cell, old, value, writer, owner) || (this.vendor === 'iflytek' && isResent);
      if (this.#read.has(cell.group || `/${cell.user}`)) cell.since.add(old);
      cell.mayBeTheRuns = writer === 'person' && this.#read.has(cell.group) && this.#wasDue(cell, value);
      if (cell.field === 'in' && value && writer === 'product')
        Object.assign(cell, { added: true, mayBeDropped: false });
      if (cell.field === 'owner' && writer === 'product') cell.keptOwner = undefined;
      if (cell.field === 'owner' && old && writer === 'product')
        model.cell(`${cell.group}/${old}/in`).handedOver = true;
      // The call that makes a group shows the run what the group holds, as a read does.
      if (cell.field === 'exists' && value && writer === 'product') made.push(cell.group);
      if (staysTheirs) continue;
      if (cell.field === 'mute' && value === undefined) cell.outlasting = old;
      // A Tencent mute survives leaving, and is still attributed to whoever set it.
      else if (!(value && old === undefined && value === cell.outlasting)) Object.assign(cell, { writer, held: false });
    }
    for (const group of made) this.#read.add(group);
    for (const cell of displaced) cell.held = true;
    model.target = next;
    if (this.#running) model.glance();
  }

  /** The last run had this value to write, and has not been seen to finish. */
  #wasDue(cell, value) {
    return value === this.#model.wanted(cell) && !cell.bases.has(value);
  }

  #checkWrite(cell, old, value, next) {
    const { vendor, forced } = this;
    const write = { cell, old, value, next, vendor, forced };
    const verdict = verdictOn(this.#model, write);
    if (verdict === 'fault') this.#report(cell, `${old} became ${value}, which undoes what a person did`);
    else if (verdict !== 'plain') this.tally[verdict]++;
  }

  /** After exit 0, every change of the source has arrived, unless a user has acted since or the target won. */
  settle(world) {
    const model = this.#model;
    const contents = this.sandbox.contents();
    for (const cell of model.cells.values()) {
      const [wanted, value] = [model.wanted(cell), model.actual(cell)];
      if (wanted === undefined || value === wanted || (value === undefined && cell.group)) continue;
      const isTheirs = cell.writer === 'person' || cell.held;
      const cameUnasked =
        cell.field === 'in' && value && cell.writer === 'person' && (!cell.added || cell.mayBeDropped);
      const staysUnmade = wanted && this.#memory.keepsUnmade(cell);
      if (staysUnmade) cell.writer = 'person';
      // Someone who leaves the source loses only a role that the product gave.
      const keepsRole = cell.field === 'admin' && cell.writer === 'person' && !model.isListed(cell);
      // A run that saw the source's mute lifted knows that this one, which looks the same, is a moderator's.
      const staysMuted = this.vendor === 'netease' && cell.field === 'mute' && cell.writer === 'person' && !wanted;
      const isExcused = cameUnasked || keepsRole || staysUnmade || staysMuted || (isTheirs && cell.bases.has(wanted));
      if (!isExcused || (this.forced && cell.field === 'exists')) this.#report(cell, `is ${value}, not ${wanted}`);
    }
    for (const cell of this.#memory.lostMutes()) this.#report(cell, "has lost a moderator's mute");
    const addedByUs = (group, user) => model.cell(`${group}/${user}/in`).writer === 'product';
    this.problems.push(...birthDefects(this.vendor, world, contents, addedByUs));
    this.#checkGroups(contents.groups);
    model.settle();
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
