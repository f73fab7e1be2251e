// Watches every change of the sandbox's friends and blocks, and records who made it. It shares no code with the
// product.
import { Looks } from './looks.js';
import { Row } from './row.js';
import { targetRows } from './target.js';
import { defectsOf, onAdd, onEdit, onRemoval } from './verdicts.js';

const show = (values) => (values ? `[${Object.values(values).join('|')}]` : 'none');

export class ContactJudge {
  problems = [];
  /** The product's changes, by verdict. */
  tally = { plain: 0, overruled: 0, raced: 0, unrecorded: 0, alike: 0 };
  #rows = new Map();
  #accounts = new Set();
  /** Set while a run is under way. */
  #looks;
  #prunes;
  /** The writes of this run that were answered, each with the function that records it. */
  #answered = [];
  #runs = 0;
  #now = 0;

  constructor(vendor, sandbox) {
    Object.assign(this, { vendor, sandbox });
  }

  #row(name) {
    if (!this.#rows.has(name)) this.#rows.set(name, new Row(name, this.vendor));
    return this.#rows.get(name);
  }

  #pair = (kind, { owner, other }) => [this.#row(`${kind}/${owner}/${other}`), this.#row(`${kind}/${other}/${owner}`)];
  #blocksAcross = (row) => (row.kind === 'friend' ? this.#pair('block', row) : []);

  /** `prunes` says, by kind, whether the run may remove rows. */
  begin(wanted, prunes) {
    this.#runs++;
    this.#looks = new Looks(this.vendor);
    this.#prunes = prunes;
    for (const name of wanted.keys()) this.#row(name);
    for (const row of this.#rows.values()) {
      const values = wanted.get(row.name);
      if (show(values) !== show(row.wanted)) this.#note(row, `source ${show(values)}`);
      row.wanted = values;
      if (!values) row.barred &&= 'perhaps';
    }
  }

  /** A run that ends `byItself` (is not killed) has recorded every reply that it got. */
  end(byItself = false) {
    if (byItself) this.#record(() => true);
    this.#answered = [];
    this.#looks = undefined;
  }

  /** A call has arrived, and is not applied yet. A list gets one call at a time, so the last reply has been handled. */
  arrived(call) {
    const { kind, action, owner, others } = call;
    if (!this.#looks) return;
    this.#looks.note(call, ++this.#now);
    if (action !== 'check') this.#record((row) => row.kind === kind && row.sender === owner);
    for (const other of action === 'check' ? [] : others) {
      const [row, mirror] = this.#pair(kind, { owner, other });
      if (row.isMutual && action === 'add' && row.isOurs && row.known === 'surely') this.#report(row, 'is added twice');
      row.sender = owner;
      if (row.isMutual && action !== 'edit') mirror.sender = owner;
    }
    this.#glance();
  }

  #record(isDealtWith) {
    for (const { row, record } of this.#answered.filter(({ row }) => isDealtWith(row))) {
      record();
      this.#note(row, 'recorded');
    }
    this.#answered = this.#answered.filter(({ row }) => !isDealtWith(row));
  }

  /** `isAnswered`: the product's call got its reply. */
  observe(writer, isAnswered = true) {
    const contents = this.sandbox.contents();
    for (const user of Object.keys(contents.users).filter((user) => !this.#accounts.has(user))) {
      this.#accounts.add(user);
      if (writer === 'product') this.#looks?.fresh.add(user);
    }
    const target = targetRows(this.vendor, this.sandbox, contents);
    for (const name of target.keys()) this.#row(name);
    const changed = [...this.#rows.values()].filter((row) => show(row.actual) !== show(target.get(row.name)));
    const blocked = changed
      .filter((row) => row.kind === 'block' && !row.actual)
      .flatMap((row) => this.#pair('friend', row));
    this.#now++;
    for (const row of changed) {
      const next = target.get(row.name);
      this.#note(row, `${writer} ${show(next)}${isAnswered ? '' : ' unanswered'}`);
      if (writer === 'product') this.#judge(row, next, blocked.includes(row));
      this.#apply(row, next, writer, isAnswered);
    }
    // No call clears the remark of a NetEase friendship that a block has ended, so it is no longer the product's.
    for (const row of blocked.filter(({ isMutual, actual, fields }) => isMutual && !actual && fields.remark))
      row.fields.remark.writer = 'person';
    // A deletion that came before the product's block may be forgotten.
    for (const row of writer === 'product' ? blocked : []) if (!row.actual) row.doubt('overruled');
    this.#glance();
  }

  #judge(row, next, isEndedByBlock) {
    const looks = this.#looks ?? new Looks(this.vendor);
    const blocks = this.#blocksAcross(row).filter(({ actual }) => actual);
    const prunes = this.#prunes[row.kind];
    let verdicts;
    if (!row.actual) verdicts = [onAdd(row, next, blocks, looks)];
    else if (next) {
      const fields = Object.keys(next).filter((field) => next[field] !== row.actual[field]);
      verdicts = fields.map((field) => onEdit(row, field, next[field], prunes, looks));
    } else if (isEndedByBlock) verdicts = [row.isOurs ? 'plain' : 'overruled'];
    else verdicts = [onRemoval(row, prunes, looks)];
    for (const verdict of new Set(verdicts))
      if (verdict in this.tally) this.tally[verdict]++;
      else this.#report(row, verdict);
  }

  #apply(row, next, writer, isAnswered) {
    const old = row.actual;
    const isOurWrite = writer === 'product';
    const whenRecorded = (record) => isAnswered && this.#answered.push({ row, record });
    row.actual = next;
    if (old && next) {
      for (const field of row.editable.filter((field) => old[field] !== next[field])) {
        const [state, value] = [row.fields[field], next[field]];
        Object.assign(state, { writer, changedAt: this.#now }, isOurWrite && { unrecorded: value });
        if (isOurWrite) whenRecorded(() => Object.assign(state, { bases: new Set([value]), unrecorded: undefined }));
      }
      return;
    }
    Object.assign(row, { writer, changedAt: this.#now, passes: undefined });
    const excuse = this.#looks?.covers(row) ? 'raced' : 'unrecorded';
    if (next && isOurWrite) {
      row.madeByProduct();
      whenRecorded(() => Object.assign(row, { known: 'surely', due: {} }));
    } else if (next) row.madeByPerson(excuse);
    else if (isOurWrite) {
      // Users deleted the product's row and made their own. The product may still remember the deletion.
      if (row.wasDeleted && !row.due.remove) row.doubt('overruled');
      else row.known = undefined;
      whenRecorded(() => row.due.remove && Object.assign(row, { ourStamp: undefined }));
    } else {
      row.wasDeleted ||= !!row.known;
      if (row.due.remove || row.due.block) row.doubt(excuse);
    }
  }

  #glance() {
    const looks = this.#looks;
    for (const row of looks ? [...this.#rows.values()].filter((row) => looks.covers(row)) : []) {
      row.glance(this.#prunes[row.kind]);
      if (!row.wanted || !row.due.add || row.actual) continue;
      const bars = (block) => block.actual && !block.isOurs && looks.hasChecked(row, block);
      if (this.#blocksAcross(row).some(bars)) row.barred ??= 'perhaps';
      // Until its outcome is recorded, a block that the product sends may be what ended the friendship.
      for (const friend of row.kind === 'block' ? this.#pair('friend', row) : []) {
        friend.due.block = true;
        if (!friend.actual && friend.known === 'surely') friend.doubt('unrecorded');
      }
    }
  }

  /** After exit 0, every change of the source has arrived, unless users on the target have changed that row. */
  settle() {
    const prunes = this.#prunes;
    for (const row of [...this.#rows.values()]) {
      // Without --prune-blocks no call is made about such a block, so the run does not see that a user lifted it.
      const waits =
        !prunes.block && this.#blocksAcross(row).some((block) => block.ourStamp || block.passingStamp || block.due.add);
      for (const defect of defectsOf(row, prunes[row.kind], waits)) this.#report(row, defect);
      row.settle(prunes[row.kind], waits);
    }
  }

  #note(row, event) {
    row.history.push(`run ${this.#runs}${this.#looks ? '' : '+'}: ${event}`);
  }

  #report(row, fault) {
    const related = [...this.#pair('friend', row), ...this.#pair('block', row)].filter(({ history }) => history.length);
    const histories = related.map(({ name, history }) => `\n    ${name}: ${history.join('; ')}`);
    this.problems.push(`run ${this.#runs}, ${row.name} ${fault}${histories.join('')}`);
  }
}
