// One direction of a friendship or a block, with what the product can have recorded of it. The judge cannot see what a
// killed run recorded, so such a fact is 'perhaps' until a later call or an exit 0 makes it 'surely'.

const EDITABLE = ['remark', 'folders'];

export class Row {
  /** The source's values and the target's, or nothing where there is no such row. */
  wanted;
  actual;
  /** Who made or removed it last, and when. */
  writer;
  changedAt;
  /** Whose list the latest write of it was sent to. */
  sender;
  /** Whether the product knows that the row existed, so that its absence means that someone removed it. */
  known;
  /** The verdict on an add while `known` is 'perhaps'. */
  excuse;
  /** Whether users have deleted it since the product last wrote it, while the product knew of it. */
  wasDeleted = false;
  /** Whether a user's block has kept it off the target since the source began to list it. */
  barred;
  /** The stamp of the row that the product wrote, until it has learnt that this row is gone. */
  ourStamp;
  /** No finished run has read back the row that the product wrote, so its stamp may be unknown. */
  isUnread = false;
  /** Why a row that users made may be mistaken for the product's. */
  passes;
  passingStamp;
  /** The writes that a run may have sent without recording their outcome: add, remove, and a block of the pair. */
  due = {};
  /** By field, the possible `bases`, the values that may have been `sent`, and who set it last. */
  fields = {};
  history = [];

  constructor(name, vendor) {
    const [kind, owner, other] = name.split('/');
    Object.assign(this, { name, kind, owner, other, isMutual: vendor === 'netease' && kind === 'friend' });
    // Tencent marks the friends that an import wrote.
    this.isMarked = vendor === 'tencent' && kind === 'friend';
  }

  get isOurs() {
    return !!this.actual && this.writer === 'product';
  }

  get editable() {
    return EDITABLE.filter((field) => this.actual?.[field] !== undefined);
  }

  doubt(excuse) {
    if (this.known) Object.assign(this, { known: 'perhaps', excuse });
  }

  madeByProduct() {
    Object.assign(this, { known: 'perhaps', excuse: 'unrecorded', ourStamp: this.actual.stamp, barred: undefined });
    Object.assign(this, { due: { add: true }, wasDeleted: false, isUnread: true });
    for (const field of this.editable) {
      // A NetEase add carries no remark. It brings back the one that the last friendship had.
      const [base, writer] = this.isMutual ? ['', this.fields[field]?.writer] : [this.actual[field], 'product'];
      this.fields[field] = { bases: new Set([base]), sent: new Set(), writer };
    }
  }

  /** `excuse` is the verdict to use if the user's action coincides with a pending write. */
  madeByPerson(excuse) {
    if ([this.ourStamp, this.passingStamp].includes(this.actual.stamp)) this.passes = 'alike';
    else if ((this.due.add || this.isUnread) && !this.isMarked)
      Object.assign(this, { passes: excuse, passingStamp: this.actual.stamp });
    for (const field of this.editable) this.fields[field] ??= { bases: new Set(), sent: new Set() };
  }

  /** Notes what the current run could record, or be about to write, if it read the row now. */
  glance(prunes) {
    const { wanted, actual, due } = this;
    if (actual && (wanted || due.remove) && !this.known && this.barred !== 'surely')
      Object.assign(this, { known: 'perhaps', excuse: 'unrecorded' });
    if (wanted && !actual && this.known !== 'surely' && this.barred !== 'surely') due.add = true;
    if (!wanted && prunes && (this.isOurs || this.passes)) due.remove = true;
    for (const field of wanted ? this.editable : [])
      this.fields[field][actual[field] === wanted[field] ? 'bases' : 'sent'].add(wanted[field]);
  }

  /** After exit 0 the base is the source. A row that `waits` has not been read. */
  settle(prunes, waits) {
    const { wanted } = this;
    if (wanted && !waits) this[this.barred ? 'barred' : 'known'] = 'surely';
    if (wanted && !waits) this.isUnread = false;
    if (!wanted) this.barred = undefined;
    if (!wanted && prunes) Object.assign(this, { ourStamp: undefined, passingStamp: undefined });
    if ((wanted && !waits) || (!wanted && prunes)) this.due = {};
    for (const field of wanted ? this.editable : [])
      Object.assign(this.fields[field], { bases: new Set([wanted[field]]), sent: new Set(), unrecorded: undefined });
  }
}
