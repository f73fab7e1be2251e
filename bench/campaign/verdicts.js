// Whether the product may change a cell from `old` to `value`. The verdict is one of:
//   plain       it replaces no user's action
//   overruled   the source wins by the conflict rule
//   raced       the action came between a run's read of the record and its write of that field
//   unrecorded  the action undid a write whose reply was not recorded, or made one that a killed run had left undone
//   fault       none of these
import { NEW } from './model.js';

const MUTE_DRIFT_SECONDS = 5;

export function verdictOn(model, write) {
  const { cell, old, value, next, vendor } = write;
  const { field, group, user, since } = cell;
  if (field === 'exists' && !value) return onDissolution(model, write);
  if (cell.kept === 'lifted' && value && value !== model.wanted(cell)) return 'raced';
  if (cell.writer !== 'person' || old === undefined || value === undefined) return 'plain';
  // The source's latest new owner never took over, and the owner is still, or again, the one that it named before.
  if (old === cell.keptOwner && value === model.wanted(cell)) return 'overruled';
  // The run read that owner, and users handed the group over before its write.
  if (cell.keptOwner && since.has(cell.keptOwner) && value === model.wanted(cell)) return 'raced';
  // NetEase itself unmutes a new owner.
  if (field === 'mute' && vendor === 'netease' && next.get(`${group}//owner`) === user) return 'overruled';
  // Someone who is listed again gets the source's mute, if that lasts longer than the one that is remembered.
  if (field === 'mute' && cell.kept && value > old && value === model.wanted(cell)) return 'overruled';
  // Tencent takes a mute as a duration, so one that is sent again ends a moment later.
  if (field === 'mute' && cell.kept && old > 0 && Math.abs(value - old) <= MUTE_DRIFT_SECONDS) return 'plain';
  // An iFlytek edit has to send the whole profile, as it was read.
  if (vendor === 'iflytek' && !user && field !== 'owner' && since.has(value)) return 'raced';
  // iFlytek does not say whether a hand-over removes the former owner, so their leaving may look like part of it.
  if (vendor === 'iflytek' && cell.handedOver && value && model.isListed(cell)) return 'unrecorded';
  // Only NetEase says which role a hand-over leaves the former owner, so elsewhere a promotion may look like part of
  // it.
  if (vendor !== 'netease' && field === 'admin' && !value && model.membership(cell).handedOver) return 'unrecorded';
  if (group && user && !model.isListed(cell)) {
    const { added, addedBefore, claimed } = model.membership(cell);
    const isRemoval = field !== 'in' || !value;
    if (isRemoval && (added || addedBefore || claimed)) return added || addedBefore ? 'overruled' : 'unrecorded';
    if (field === 'in') return 'fault';
  }
  return value === model.wanted(cell) ? onSourceValue(model, write) : 'fault';
}

function onDissolution(model, { cell, forced }) {
  const strangers = forced ? [] : model.strangers(cell.group, true);
  if (model.wanted(cell) || strangers.some(({ since }) => !since.has(false))) return 'fault';
  return strangers.length > 0 ? 'raced' : 'plain';
}

function onSourceValue(model, { cell, old, value }) {
  const { group, user, bases, since } = cell;
  const isUnlisted = group && user && !model.isListed(cell);
  const changedFrom = [...bases].filter((base) => base !== value && !(base === NEW && isUnlisted));
  const allows = (found) => changedFrom.some((base) => found === base || !model.stands(cell, found, base));
  if (changedFrom.length === 0) return cell.mayBeTheRuns ? 'unrecorded' : 'fault';
  if (!allows(old)) return [...since].some(allows) ? 'raced' : 'fault';
  if (!bases.has(old)) return 'overruled';
  if (cell.unrecorded === value) return 'unrecorded';
  if (since.size > 0) return 'raced';
  return cell.recordedBefore ? 'unrecorded' : 'plain';
}
