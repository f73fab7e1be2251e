// Whether the product may make a change to a row. The verdict is a fault, in words, or one of:
//   plain       it replaces no user's action
//   overruled   the source wins by the conflict rule, or the product's block ends or supersedes the action
//   raced       the action came between a run's read of the pair and its write
//   unrecorded  the action undid a write whose reply was not recorded, or made one that a killed run had left undone
//   alike       users made one of the product's rows again, and the target shows no difference

export function onAdd(row, next, blocks, looks) {
  const { wanted } = row;
  if (!wanted) return 'is added, though the source does not ask for it';
  if (row.isMarked && Object.keys(wanted).some((field) => next[field] !== wanted[field]))
    return "is added without the source's values";
  if (row.known === 'surely') return 'is added again, though people removed it';
  if (row.barred === 'surely') return 'is added, though a block had kept it off the target';
  if (blocks.some((block) => block.isOurs || !looks.missedBlock(row, block))) return 'is added across a block';
  if (blocks.length > 0) return 'raced';
  return row.known ? row.excuse : 'plain';
}

export function onRemoval(row, prunes, looks, sender = row.sender) {
  if (row.wanted) return 'is removed, though the source lists it';
  if (!prunes) return 'is removed without its flag';
  if (row.isOurs) return 'plain';
  if (row.passes) return row.passes;
  return row.due.remove && looks.missed({ ...row, sender }, row.changedAt)
    ? 'raced'
    : 'is removed, though people made it';
}

export function onEdit(row, field, value, prunes, looks) {
  // A NetEase remark outlives its friendship, so clearing it is part of the other side's removal, and relies on that
  // side's read.
  if (row.isMutual && !row.wanted && value === '') return onRemoval(row, prunes, looks, row.other);
  if (value !== row.wanted?.[field]) return `gets the ${field} ${value}, which is not the source's`;
  if (!row.isOurs)
    return row.passes ?? (looks.missed(row, row.changedAt) ? 'raced' : `gets a new ${field}, though people made it`);
  if (!row.fields[field]) return `is written over, with a new ${field}`;
  const { bases, sent, writer, changedAt, unrecorded } = row.fields[field];
  if (writer !== 'person') return 'plain';
  if ([...bases].every((base) => base === value))
    return sent.has(row.actual[field]) ? 'unrecorded' : `loses a person's ${field}, though the source's is as before`;
  if (unrecorded === value) return 'unrecorded';
  return looks.missed(row, changedAt) ? 'raced' : 'overruled';
}

/** What is wrong with a row after exit 0. */
export function* defectsOf(row, prunes, waits) {
  const { wanted, actual, isOurs } = row;
  if (wanted && !actual && !row.known && !row.barred && !waits) yield 'is missing';
  if (!wanted && isOurs && prunes) yield 'is still there';
  for (const field of wanted && isOurs ? row.editable : []) {
    const { writer, bases } = row.fields[field];
    if (actual[field] !== wanted[field] && !(writer === 'person' && bases.has(wanted[field])))
      yield `has the ${field} '${actual[field]}', not '${wanted[field]}'`;
  }
}
