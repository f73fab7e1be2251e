// A made-up chat service: groups, blocks and messages. Messages are only ever added, and in the order of their times.

/** Every text holds it, so that a search can show that none has reached a log or the checkpoint. */
export const TEXT_MARK = 'said-';

// Groups are numbered as users are, so that a private message could be mistaken for a group's.
const MEMBERS = ['1', '2', '3', '4', '5', '6', '7', '8'];
const LEAVERS = ['91', '92'];
const TYPES = ['public', 'public', 'private', 'chatroom', 'community'];
const ENDINGS = ['', '', ' 你好', ' "R&D", 100%', '\nsecond line 🙂', ` ${'long '.repeat(120)}end`];
const DAY_MS = 86_400_000;
const JOINED = 1_600_000_000;
const FOREVER = 4294967295;
const MOST_BLOCKS = 3;

function csv(header, rows) {
  const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
  return [header, ...rows.map((row) => row.map(quoted).join()), ''].join('\n');
}

export class ChatSource {
  groups = [];
  /** Oldest first. Each has a `group` or a `to`. One with `staysOut` must never reach the target. */
  messages = [];
  /** Each is `owner/other`. */
  blocks = new Set();
  #repeats = [];
  #clock = Date.now() - 3 * DAY_MS;
  #serial = 0;

  constructor(random) {
    this.random = random;
    // Some systems keep whole seconds, and then only the id orders the messages of one second.
    this.tickMs = random.pick([1, 1, 1000]);
    this.inIso = random.chance(0.5);
    this.pairs = ['1/2', '1/3', '2/3', '4/91'].map((pair) => pair.split('/'));
    while (this.groups.length < 4) this.#addGroup();
    this.#talk(170, 45);
    for (const { id, owner } of this.groups)
      this.#add({ group: id, from: owner, at: this.#clock - 30 * DAY_MS, staysOut: 'too old' });
    this.#block();
    // The other groups get no live messages, so that a sync can append to them.
    for (const group of this.groups.filter(() => random.chance(0.3))) this.#moderate(group);
  }

  /** What happens between two exports. New mutes and blocks come with messages that must go in before them. */
  grow() {
    const { random } = this;
    if (random.chance(0.5)) this.#addGroup();
    this.#talk(40 + random.below(60), 10 + random.below(20));
    if (random.chance(0.4)) this.#moderate(random.pick(this.groups));
    if (random.chance(0.4)) this.#block();
  }

  #addGroup() {
    const { random } = this;
    const [id, owner] = [String(this.groups.length + 1), random.pick(MEMBERS)];
    const people = MEMBERS.filter((user) => user === owner || random.chance(0.5));
    const members = people.map((user) => ({ user, unread: random.chance(0.4) ? 1 + random.below(5) : 0 }));
    const announcement = random.chance(0.5) ? 'Welcome' : '';
    this.groups.push({ id, name: `Group ${id}`, type: random.pick(TYPES), owner, announcement, members });
  }

  /** Each of these posts a notice, at least under one setting of the sandbox. */
  #moderate(group) {
    const member = this.random.pick(group.members.filter(({ user }) => user !== group.owner));
    const act = this.random.pick(['mute', 'mute', 'card', 'announce']);
    if (member && act === 'card') member.card = `Card ${++this.#serial}`;
    else if (member && act === 'mute' && group.type !== 'private') member.isMuted = true;
    else group.announcement = `News ${++this.#serial}`;
  }

  #block() {
    if (this.blocks.size < MOST_BLOCKS) this.blocks.add(this.#anyDirection().join('/'));
  }

  #anyDirection() {
    const pair = this.random.pick(this.pairs);
    return this.random.chance(0.5) ? pair : pair.toReversed();
  }

  #talk(inGroups, inPrivate) {
    const { random } = this;
    for (let left = inGroups + inPrivate; left > 0; left--) {
      this.#clock += random.pick([0, 0, 1, random.below(300), random.below(300), random.below(20_000)]);
      const staysOut = random.chance(0.06) ? random.pick(['recalled', 'recalled', 'empty']) : undefined;
      if (random.chance(inGroups / (inGroups + inPrivate))) {
        const { id, members } = random.pick(this.groups);
        const from = random.chance(0.1) ? random.pick(LEAVERS) : random.pick(members).user;
        this.#add({ group: id, from, at: this.#clock, staysOut });
      } else {
        const [from, to] = this.#anyDirection();
        if (!this.blocks.has(`${to}/${from}`)) this.#add({ from, to, at: this.#clock, staysOut });
      }
    }
  }

  #add({ at, ...rest }) {
    const id = `m${++this.#serial}`;
    const text = rest.staysOut === 'empty' ? '' : `${TEXT_MARK}${id}${this.random.pick(ENDINGS)}`;
    const message = { id, text, at: at - (at % this.tickMs), ...rest };
    this.messages.push(message);
    if (this.random.chance(0.04)) this.#repeats.push(message);
  }

  /** The text of each file. The messages come in a new order each time. */
  files() {
    const members = this.groups.flatMap(({ id, name, type, owner, announcement, members }) =>
      members.map(({ user, unread, card = '', isMuted }) => [
        ...[id, name, type, announcement, user, user === owner ? 'owner' : 'member'],
        ...[JOINED + Number(user), unread, card, isMuted ? FOREVER : 0],
      ]),
    );
    const messages = [...this.messages, ...this.#repeats]
      .map((message) => [this.random.next(), message])
      .sort(([one], [other]) => one - other)
      .map(([, { id, from, group = '', to = '', at, text, staysOut }]) => {
        return [id, from, group, to, this.inIso ? new Date(at).toISOString() : at, text, +(staysOut === 'recalled')];
      });
    const blocks = [...this.blocks].map((pair) => pair.split('/'));
    return {
      'members.csv': csv(
        'group_id,group_name,group_type,announcement,user_id,role,join_time,unread,name_card,muted_until',
        members,
      ),
      'blocks.csv': csv('user_id,blocked_id', blocks),
      'messages.csv': csv('message_id,sender_id,group_id,recipient_id,sent_at,text,is_recalled', messages),
    };
  }
}
