// A made-up source that can be edited at random, and a judge that compares it with a sandbox's own contents.
// The judge shares no code with the product.

const FOREVER = 4294967295;
const CREATED = 1_600_000_000;

/** Mulberry32. */
export function seeded(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return { next, below, pick: (items) => items[below(items.length)], chance: (share) => next() < share };
}

const joinTime = (user) => CREATED + 1000 + Number(user.slice(1)) * 60;

export class World {
  groups = [];
  #serial = 0;

  constructor(seed, { groups = 6, users = 24, largest = 10 } = {}) {
    this.random = seeded(seed);
    this.largest = largest;
    this.names = new Map(Array.from({ length: users }, (_, index) => [`U${index + 1}`, `用户 ${index + 1}`]));
    while (this.groups.length < groups) this.addGroup();
  }

  text(stem) {
    return `${stem} ${++this.#serial}`;
  }

  addGroup() {
    const { random } = this;
    // Few owners and few names, so that groups cannot be told apart by either.
    const owner = random.pick(['U1', 'U2']);
    const group = {
      id: `g${++this.#serial}`,
      name: random.pick(['同名群', '同名群', 'R&D "core", 100%']),
      // A private group has neither admins nor mutes on some targets.
      isPrivate: random.chance(0.3),
      announcement: random.chance(0.5) ? this.text('Notice') : '',
      owner,
      owners: new Set([owner]),
      members: new Map([[owner, { admin: false, card: '', muted: false }]]),
    };
    for (let count = random.below(this.largest); count > 0; count--) this.join(group);
    this.groups.push(group);
  }

  join(group) {
    const { random } = this;
    const user = random.pick([...this.names.keys()]);
    const ranked = !group.isPrivate;
    const member = {
      admin: ranked && random.chance(0.2),
      card: random.chance(0.3) ? this.text('名片') : '',
      muted: ranked && random.chance(0.2),
    };
    if (!group.members.has(user)) group.members.set(user, member);
    return user;
  }

  edit() {
    const { random } = this;
    const group = random.pick(this.groups);
    const user = random.pick([...group.members.keys()]);
    const member = group.members.get(user);
    const handOver = (heir, leaves) => {
      if (heir !== group.owner && leaves) group.members.delete(group.owner);
      group.owner = heir;
      group.owners.add(heir);
    };
    const toggle = (field) => () => Object.assign(member, { [field]: !group.isPrivate && !member[field] });
    random.pick([
      () => this.addGroup(),
      () => this.groups.length > 2 && this.groups.splice(this.groups.indexOf(group), 1),
      () => this.join(group),
      () => this.join(group),
      () => user !== group.owner && group.members.delete(user),
      () => user !== group.owner && group.members.delete(user),
      toggle('admin'),
      toggle('muted'),
      () => Object.assign(member, { card: member.card ? '' : this.text('名片') }),
      () => Object.assign(group, { name: this.text('Group') }),
      () => Object.assign(group, { announcement: random.chance(0.3) ? '' : this.text('Notice') }),
      () => handOver(user, random.chance(0.5)),
      () => handOver(this.join(group), random.chance(0.5)),
      () => this.names.set(user, this.text('Name')),
    ])();
  }

  #rows(group) {
    return [...group.members].map(([user, { admin, card, muted }]) => {
      const role = user === group.owner ? 'owner' : admin ? 'admin' : 'member';
      return { user, role, card, mutedUntil: muted && role !== 'owner' ? FOREVER : 0 };
    });
  }

  toCsv() {
    const header =
      'group_id,group_name,group_type,join_policy,created_at,announcement,user_id,user_name,role,join_time,name_card,muted_until';
    const lines = this.groups.flatMap((group) =>
      this.#rows(group).map(({ user, role, card, mutedUntil }) =>
        [
          group.id,
          group.name,
          ...(group.isPrivate ? ['private', ''] : ['public', 'approval']),
          CREATED,
          group.announcement,
          user,
          this.names.get(user),
          role,
          joinTime(user),
          card,
          mutedUntil,
        ]
          .map((cell) => `"${String(cell).replaceAll('"', '""')}"`)
          .join(),
      ),
    );
    return `${[header, ...lines].join('\n')}\n`;
  }

  /** What is missing, extra, doubled or different on the target. Only losses that the vendor imposes are excused. */
  discrepancies(vendor, contents) {
    const accountOf = (user) => (vendor === 'netease' ? user.toLowerCase() : user);
    const rich = vendor !== 'iflytek';
    const problems = [];
    const unmatched = [...contents.groups];
    for (const group of this.groups) {
      const rows = this.#rows(group);
      const type = {
        tencent: group.isPrivate ? 'Private' : 'Public',
        iflytek: group.isPrivate ? '0' : '1',
        netease: 'advanced',
      }[vendor];
      const holds = ({ members }, { user, role, card, mutedUntil }) => {
        const member = members[accountOf(user)];
        // A founding owner gets the vendor's own join time.
        const dated = vendor !== 'tencent' || group.owners.has(user) || member?.joinTime === joinTime(user);
        return (
          member?.role === role && dated && (!rich || (member.nameCard === card && member.mutedUntil === mutedUntil))
        );
      };
      const fits = (actual, exactly) =>
        (vendor !== 'tencent' || (actual.id === group.id && actual.createdAt === CREATED)) &&
        actual.name === group.name &&
        actual.type === type &&
        actual.owner === accountOf(group.owner) &&
        (actual.announcement === group.announcement || (!exactly && !rich && !group.announcement)) &&
        Object.keys(actual.members).length === rows.length &&
        rows.every((row) => holds(actual, row));
      const match = unmatched.find((actual) => fits(actual, true)) ?? unmatched.find((actual) => fits(actual, false));
      if (match) unmatched.splice(unmatched.indexOf(match), 1);
      else problems.push(`no group matches ${JSON.stringify({ ...group, members: rows })}`);
      for (const { user } of rows) {
        const name = contents.users[accountOf(user)]?.name;
        if (name !== this.names.get(user)) problems.push(`${user} is named ${name}, not ${this.names.get(user)}`);
      }
    }
    return [...problems, ...unmatched.map((group) => `unexpected group ${JSON.stringify(group)}`)];
  }
}
