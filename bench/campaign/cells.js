// The source and the target as flat maps of cells, which the judge compares. A cell is `/user/name`, `group//field` or
// `group/user/field`. One that is left out has no value: the source does not state it, or its record is not there.
import { FOREVER } from '../../test/support/people.js';

const MARK = 'key ';
const CREATED = 1_600_000_000;

export const accountOf = (vendor, user) => (vendor === 'netease' ? user.toLowerCase() : user);

/** The source as CSV. Each group's introduction holds its key, by which the judge recognises it on any target. */
export function markedCsv(world) {
  const [header, ...lines] = world.toCsv().trimEnd().split('\n');
  return `${header},introduction\n${lines.map((line) => `${line},${MARK}${line.split('"')[1]}\n`).join('')}`;
}

export function keyOf({ introduction }) {
  return introduction.startsWith(MARK) ? introduction.slice(MARK.length) : undefined;
}

/** Whether the contract lets an add to this group skip members silently. */
export function mayDropMembers(vendor, { groups }, key) {
  return vendor === 'netease' || (vendor === 'iflytek' && groups.find((group) => keyOf(group) === key)?.type === '0');
}

/** Whether the contract leaves open whether an invitee who accepts has joined, or waits for approval. */
export function joinsByInvitation(vendor, contents, key) {
  return vendor === 'iflytek' && !mayDropMembers(vendor, contents, key);
}

function putMember(cells, vendor, place, { role, nameCard, mutedUntil }) {
  cells.set(`${place}/in`, true);
  if (role !== 'owner') cells.set(`${place}/admin`, role === 'admin');
  if (vendor !== 'iflytek') cells.set(`${place}/card`, nameCard).set(`${place}/mute`, mutedUntil);
}

export function sourceCells(vendor, world) {
  const cells = new Map();
  for (const { id, name, announcement, owner, members } of world.groups) {
    cells.set(`${id}//exists`, true).set(`${id}//name`, name).set(`${id}//owner`, accountOf(vendor, owner));
    // iFlytek cannot clear a text.
    if (announcement || vendor !== 'iflytek') cells.set(`${id}//announcement`, announcement);
    for (const [user, { admin, card, muted }] of members) {
      const account = accountOf(vendor, user);
      const role = user === owner ? 'owner' : admin ? 'admin' : 'member';
      const mutedUntil = muted && user !== owner ? FOREVER : 0;
      putMember(cells, vendor, `${id}/${account}`, { role, nameCard: card, mutedUntil });
      cells.set(`/${account}/name`, world.names.get(user));
    }
  }
  return cells;
}

export function targetCells(vendor, { users, groups }) {
  const cells = new Map(Object.entries(users).map(([user, { name }]) => [`/${user}/name`, name]));
  for (const group of groups.filter(keyOf)) {
    const key = keyOf(group);
    cells.set(`${key}//exists`, true);
    for (const field of ['name', 'announcement', 'owner']) cells.set(`${key}//${field}`, group[field]);
    for (const [user, member] of Object.entries(group.members)) putMember(cells, vendor, `${key}/${user}`, member);
  }
  return cells;
}

/** Lists the errors in the values that are set at creation and cannot be changed. */
export function* birthDefects(vendor, world, { groups }, addedByUs) {
  for (const { id, isPrivate, owners } of world.groups) {
    const actual = groups.find((group) => keyOf(group) === id);
    if (!actual) continue;
    const types = { tencent: ['Public', 'Private'], iflytek: ['1', '0'], netease: ['advanced', 'advanced'] };
    if (actual.type !== types[vendor][Number(isPrivate)]) yield `${id} has type ${actual.type}`;
    if (vendor !== 'tencent') continue;
    if (actual.id !== id || actual.createdAt !== CREATED) yield `${id} is ${actual.id}, made at ${actual.createdAt}`;
    for (const [user, { joinTime }] of Object.entries(actual.members)) {
      // The owner at creation gets the vendor's own join time.
      const dated = joinTime === CREATED + 1000 + Number(user.slice(1)) * 60;
      if (!dated && !owners.has(user) && addedByUs(id, user)) yield `${id}/${user} joined at ${joinTime}`;
    }
  }
}
