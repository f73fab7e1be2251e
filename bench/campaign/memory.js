// Users' actions (a kick, a mute, a dissolution) must be remembered after the source drops the record. A cell's `kept`
// is 'surely' if a run had to know of the action, and 'perhaps' if the action raced with the run that dropped the
// record. It is 'lifted' for a mute that the run saw, and that users lifted before the record was dropped.

const isPresence = ({ field }) => field === 'in' || field === 'exists';

export class Memory {
  constructor(model) {
    this.model = model;
  }

  /** The source has changed from `before`, and a run begins. */
  sourceChanged(before) {
    const { model } = this;
    for (const cell of [...model.cells.values()].filter(isPresence)) {
      const [was, is] = [before.has(cell.name), model.source.has(cell.name)];
      if (was && !is && cell.bases.has(true)) cell.kept = cell.bases.size === 1 ? 'surely' : 'perhaps';
      if (was || !is) continue;
      if (cell.kept && cell.writer === 'person' && !model.actual(cell))
        cell.bases = new Set(cell.kept === 'surely' ? [true] : [true, ...cell.bases]);
      cell.kept = undefined;
    }
  }

  /** What users do from now on, to a record that is still there, may come too late for the run. */
  groupRead(group) {
    for (const cell of this.model.cells.values())
      if (cell.group === group && isPresence(cell) && cell.kept && this.model.actual(cell)) cell.kept = 'perhaps';
  }

  /** Returns whether the cell is still attributed to a user, though this change is not theirs. */
  outlasts(cell, old, value, writer, owner) {
    // Whoever was out of a group is still out of it when it is dissolved, and when it is made again.
    if (cell.field === 'in' && !old && !value) return cell.writer === 'person';
    if (cell.field !== 'mute') return false;
    if (value === undefined) {
      const isSure = writer === 'product' && !cell.bases.has(old) && cell.since.size === 0;
      if (cell.writer === 'person' && old) cell.kept = isSure ? 'surely' : 'perhaps';
      else if (cell.writer === 'person' && [...cell.since].some(Boolean)) cell.kept = 'lifted';
      else cell.kept &&= 'perhaps';
      return false;
    }
    if (writer === 'person') cell.kept &&= 'perhaps';
    // NetEase unmutes a new owner. A moderator's mute may come back when they stop being the owner.
    else if (old && !value && cell.writer === 'person' && owner === cell.user) cell.kept = 'perhaps';
    else if (cell.kept && value) {
      cell.writer = 'person';
      cell.kept = 'perhaps';
      return true;
    }
    return false;
  }

  /** After exit 0: the mutes that should be back and are not. */
  *lostMutes() {
    const { model } = this;
    for (const cell of model.cells.values()) {
      if (cell.field !== 'mute' || !model.isListed(cell) || model.actual(cell) === undefined) continue;
      const isOwner = model.target.get(`${cell.group}//owner`) === cell.user;
      if (cell.kept === 'surely' && model.actual(cell) === 0 && !isOwner) yield cell;
      if (!isOwner && model.source.get(`${cell.group}//owner`) !== cell.user) cell.kept = undefined;
    }
  }

  /** A group is not made again for an owner whom users had removed from it. */
  keepsUnmade({ group, field }) {
    const owner = this.model.cell(`${group}/${this.model.source.get(`${group}//owner`)}/in`);
    return field === 'exists' && owner.writer === 'person' && owner.bases.has(true);
  }
}
