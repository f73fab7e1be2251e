// The judge's own base, source and target for each cell. The judge cannot see what a killed run recorded, so a cell has
// a set of possible bases, which shrinks to one when a run ends in exit 0.

/** The base of a value that has not been migrated yet. */
export const NEW = 'new';
const BLANK = { exists: false, in: false, admin: false, card: '', mute: 0, announcement: '' };

export class Model {
  cells = new Map();
  source = new Map();
  target = new Map();

  cell(name) {
    if (!this.cells.has(name)) {
      const [group, user, field] = name.split('/');
      const bases = new Set([BLANK[field] ?? NEW]);
      this.cells.set(name, { name, group, user, field, bases, since: new Set(), history: [] });
    }
    return this.cells.get(name);
  }

  membership = ({ group, user }) => this.cell(`${group}/${user}/in`);
  isListed = (cell) => this.source.has(this.membership(cell).name);

  /** The source's value. Under --prune, whoever is not listed should be out, and hold no role that the product gave. */
  wanted(cell) {
    const { name, group, field } = cell;
    if (this.source.has(name) || !group) return this.source.get(name);
    if (field === 'exists') return false;
    if (!this.source.has(`${group}//exists`)) return undefined;
    return field === 'in' || (field === 'admin' && !this.isListed(cell)) ? false : undefined;
  }

  actual({ name, group, field }, target = this.target) {
    const isFlag = field === 'exists' || (field === 'in' && target.has(`${group}//exists`));
    return isFlag ? target.has(name) : target.get(name);
  }

  /** The members who joined on the target. With `surely`, only those whom no run can have recorded as added by it. */
  strangers(group, surely) {
    return [...this.cells.values()].filter((cell) => {
      const came = cell.group === group && cell.field === 'in' && cell.writer === 'person' && this.actual(cell);
      return came && !(surely && (cell.added || cell.addedBefore || cell.claimed || this.isListed(cell)));
    });
  }

  /** Whether the target wins a conflict on this cell, given its value and base. */
  stands(cell, value, base) {
    const { group, user, field } = cell;
    const wanted = this.wanted(cell);
    const owner = this.target.get(`${group}//owner`);
    if (!group) return false;
    if (value === undefined) return true;
    if (field === 'exists') {
      const handedOver = this.cell(`${group}//owner`).writer === 'person';
      return !wanted && (handedOver || this.strangers(group).length > 0);
    }
    if (field === 'in') return !wanted && user === owner;
    if (field === 'owner') {
      const heir = this.cell(`${group}/${wanted}/in`);
      return value !== base || (!this.actual(heir) && heir.writer === 'person' && heir.bases.has(true));
    }
    if (field === 'mute') return (value !== 0 && value !== base) || (user === owner && wanted !== 0);
    return false;
  }

  /** Notes what the current run could record if it read the target now. */
  glance() {
    for (const cell of this.cells.values()) {
      const [wanted, value] = [this.wanted(cell), this.actual(cell)];
      if (cell.field === 'in' && wanted && !value && cell.bases.has(false)) cell.claimed = true;
      // A run that finds a member gone from both sides may record it and be killed. If they come back, the product did
      // not add them.
      if (cell.field === 'in' && wanted === false && !value) cell.mayBeDropped = true;
      if (cell.field === 'admin' && this.isListed(cell) && this.membership(cell).bases.has(false)) cell.bases.add(NEW);
      if (wanted === undefined) {
        cell.bases.add(BLANK[cell.field] ?? NEW);
        if (cell.field === 'admin') cell.bases.add(NEW).add(true);
        continue;
      }
      const held =
        value !== wanted && [...cell.bases].some((base) => base !== wanted && this.stands(cell, value, base));
      if (held) cell.held = true;
      if (held && cell.field === 'owner' && cell.bases.has(value)) cell.keptOwner = value;
      if (held || value === wanted) cell.bases.add(wanted);
    }
  }

  /** After exit 0 the base is the source. */
  settle() {
    for (const cell of this.cells.values()) {
      const wanted = this.wanted(cell);
      if (wanted !== undefined) cell.bases = new Set([wanted]);
      Object.assign(cell, { handedOver: false, mayBeTheRuns: false, unrecorded: undefined });
      if (cell.field !== 'in' || wanted || this.actual(cell)) continue;
      // A member whose kick is remembered is still one whom the product added.
      const addedBefore = cell.kept && cell.writer === 'person' && (cell.added || cell.addedBefore);
      Object.assign(cell, { added: false, addedBefore, claimed: false });
    }
  }
}
