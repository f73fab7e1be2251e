// The source's friends and blocks, and what the target should hold for them.
import { accountOf } from '../cells.js';

/** Few users, so that the source and the simulated users often change the same pair. */
export const CIRCLE = ['U1', 'U2', 'U3', 'U4', 'U5', 'U6'];
const FOLDERS = [[], [], ['Work'], ['家人'], ['Work', '家人']];

/** Both directions share it, so that it does not matter which row of a pair is listed. */
const timeOf = (owner, other) => 1_550_000_000 + Number(owner.slice(1)) * Number(other.slice(1)) * 3600;

const mirrorOf = (pair) => pair.split('/').reverse().join('/');

export class ContactSource {
  /** Both are keyed by `owner/other`. */
  friends = new Map();
  blocks = new Set();
  #serial = 0;

  /** `friendship` is the flag's value: what a row without a reverse row means. */
  constructor(random, friendship) {
    Object.assign(this, { random, friendship });
  }

  fill() {
    while (this.friends.size < 10) this.#befriend(this.#anyPair());
    while (this.blocks.size < 2) this.blocks.add(this.#anyPair());
    return this;
  }

  #anyPair() {
    const owner = this.random.pick(CIRCLE);
    return `${owner}/${this.random.pick(CIRCLE.filter((other) => other !== owner))}`;
  }

  #remark(share) {
    return this.random.chance(share) ? `备注 ${++this.#serial}` : '';
  }

  #befriend(pair) {
    for (const side of this.random.chance(0.8) ? [pair, mirrorOf(pair)] : [pair])
      if (!this.friends.has(side))
        this.friends.set(side, { remark: this.#remark(0.4), folders: this.random.pick(FOLDERS) });
  }

  /** A block and an unblocked friend always stay, as an empty table would look like a broken export. */
  edit() {
    const { random, friends, blocks } = this;
    const pair = random.pick([...friends.keys()]);
    const befriend = () => this.#befriend(this.#anyPair());
    const rename = () => Object.assign(friends.get(pair), { remark: this.#remark(0.75) });
    const unblock = () => blocks.size > 1 && blocks.delete(random.pick([...blocks]));
    random.pick([
      ...[befriend, befriend, rename, rename, unblock, unblock],
      () => friends.size > 8 && friends.delete(pair) && friends.delete(mirrorOf(pair)),
      () => friends.size > 8 && friends.delete(pair),
      () => Object.assign(friends.get(pair), { folders: random.pick(FOLDERS) }),
      () => blocks.size < 3 && blocks.add(this.#anyPair()),
      () => blocks.size < 3 && blocks.add(pair),
    ])();
  }

  /** The text of each file. A friend has a row for each folder. */
  files() {
    const csv = (header, rows) => [header, ...rows, ''].join('\n');
    const friends = [...this.friends].flatMap(([pair, { remark, folders }]) => {
      const people = pair.split('/');
      return (folders.length > 0 ? folders : ['']).map((folder) => [...people, remark, folder, timeOf(...people)]);
    });
    const blocks = [...this.blocks].map((pair) => pair.split('/'));
    return {
      'friends.csv': csv('user_id,friend_id,remark,friend_group,added_at', friends),
      'blocks.csv': csv('user_id,blocked_id', blocks),
    };
  }

  /** By `kind/owner/other`, with the values that the vendor can hold. */
  wanted(vendor) {
    const rows = new Map();
    if (vendor === 'iflytek') return rows;
    const { friends, blocks } = this;
    for (const pair of blocks) rows.set(`block/${accountOf(vendor, pair)}`, {});
    for (const pair of friends.keys()) {
      const mirror = mirrorOf(pair);
      const isMutual = friends.has(mirror) || this.friendship === 'mutual';
      if (blocks.has(pair) || blocks.has(mirror) || (vendor === 'netease' && !isMutual)) continue;
      for (const side of isMutual ? [pair, mirror] : [pair]) {
        const { remark = '', folders = [] } = friends.get(side) ?? {};
        const more = vendor === 'tencent' && { folders: folders.join(), addedAt: timeOf(...side.split('/')) };
        rows.set(`friend/${accountOf(vendor, side)}`, { remark, ...more });
      }
    }
    return rows;
  }
}
