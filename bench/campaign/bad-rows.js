// Puts bad values into rows of the source, as its users do. Only a record that matches the target is made bad, and only
// until it changes. So the judge needs no special rule: what is held back must stay as it is, and all the rest must
// arrive.
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';

const MOST = 3;

const LONG_ID = {
  of: () => 0,
  spoil: (rows, row) => rows.push({ ...row, role: 'member', user_id: `${row.user_id}${'x'.repeat(100)}` }),
};

/**
 * `of` returns the values that must stay the same for the row to stay bad. `spoil` gets the group's rows and the
 * member's row.
 */
const KINDS = [
  {
    of: ({ name }) => name,
    spoil(rows) {
      for (const row of rows) row.group_name = '长'.repeat(200);
    },
  },
  { of: ({ owner }, member) => [owner, member], spoil: (_, row) => Object.assign(row, { role: 'owner' }) },
  {
    of: ({ owner }, member) => [owner, member],
    spoil: (_, row) => Object.assign(row, { role: 'whatever', name_card: 'Held' }),
  },
];

export class BadRows {
  /** How many bad rows were put into the source. */
  count = 0;
  #spoiled = [];

  constructor(vendor, random) {
    this.random = random;
    // iFlytek takes ids of any length.
    this.kinds = vendor === 'iflytek' ? KINDS : [...KINDS, LONG_ID];
  }

  /** Chooses bad rows for a source that has just been migrated. Some of the earlier bad rows stay. */
  choose({ groups }) {
    const { random } = this;
    this.#spoiled = this.#spoiled.filter(() => random.chance(0.4));
    for (let more = random.below(MOST + 1 - this.#spoiled.length); more > 0; more--) {
      const group = random.pick(groups);
      const user = random.pick([...group.members.keys()].filter((one) => one !== group.owner));
      if (!user || this.#spoiled.some(({ id }) => id === group.id)) continue;
      const bad = { id: group.id, user, kind: random.pick(this.kinds) };
      this.#spoiled.push({ ...bad, state: stateOf(bad, groups) });
      this.count++;
    }
  }

  apply({ groups }, csv) {
    this.#spoiled = this.#spoiled.filter((bad) => stateOf(bad, groups) === bad.state);
    if (this.#spoiled.length === 0) return csv;
    const byGroup = new Map(groups.map(({ id }) => [id, []]));
    for (const row of parse(csv, { columns: true })) byGroup.get(row.group_id).push(row);
    for (const { id, user, kind } of this.#spoiled) {
      const rows = byGroup.get(id);
      kind.spoil(
        rows,
        rows.find((row) => row.user_id === user),
      );
    }
    return stringify([...byGroup.values()].flat(), { header: true });
  }
}

function stateOf({ id, user, kind }, groups) {
  const group = groups.find((one) => one.id === id);
  const member = group?.members.get(user);
  return member && JSON.stringify(kind.of(group, member));
}
