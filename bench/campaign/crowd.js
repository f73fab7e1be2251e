// Simulated users who act on the target at random, between runs and during them.
import { people, RefusedAct } from '../../test/support/people.js';
import { keyOf } from './cells.js';

const OUTSIDERS = ['x1', 'x2', 'x3', 'x4'];
const A_DAY = 86_400;

export class Crowd {
  acts = 0;
  #serial = 0;
  #addressed = new Set();

  constructor(vendor, sandbox, judge, random) {
    Object.assign(this, { vendor, sandbox, judge, random, people: people(sandbox, vendor) });
  }

  /**
   * Users find a group only after the run that made it has learned its id. The run shows that by using the id in a
   * call.
   */
  noteAddressed(id) {
    this.#addressed.add(id);
  }

  /** A Tencent group may be made again under the same id. */
  forget(id) {
    this.#addressed.delete(id);
  }

  #isFound = (group) => keyOf(group) && (this.#addressed.has(group.id) || this.judge.isRecorded(keyOf(group)));

  /** Acts on the group with this id, or on any. `spared` are accounts that the action should leave alone. */
  act({ id, spared = () => false, duringRun = false } = {}) {
    const { groups, users } = this.sandbox.contents();
    const open = groups.filter((group) => this.#isFound(group) && (id ?? group.id) === group.id);
    if (open.length === 0) return;
    const group = this.random.pick(open);
    const [user, anyone] = [
      Object.keys(group.members).filter((member) => member !== group.owner && !spared(member)),
      [...Object.keys(users), ...OUTSIDERS, ...OUTSIDERS].filter((other) => !group.members[other] && !spared(other)),
    ].map((candidates) => this.random.pick(candidates));
    const choices = [
      ...this.#onGroup(group, duringRun),
      ...(user ? this.#onMember(group, user) : []),
      ...(anyone ? Array(4).fill(() => this.people.join(group.id, anyone)) : []),
    ];
    try {
      this.random.pick(choices)();
      this.acts++;
    } catch (error) {
      if (!(error instanceof RefusedAct)) throw error;
    }
    this.judge.observe('person');
  }

  #text() {
    return `Mine ${++this.#serial}`;
  }

  #onMember({ id, owner, members }, user) {
    const { people: can, random } = this;
    const rank = () => (members[user].role === 'admin' ? can.demote(id, user) : can.promote(id, user));
    const muting = () => {
      if (members[user].mutedUntil && random.chance(0.7)) can.unmute(id, user);
      else can.mute(id, user, random.pick([undefined, A_DAY]));
    };
    return [
      () => can.leave(id, user),
      () => can.kick(id, user),
      ...[rank, rank, rank, muting, muting, muting],
      () => can.setCard(id, user, this.#text()),
      () => can.setCard(id, user, this.#text()),
      () => can.setProfile(user, { name: this.#text() }),
      () => {
        can.handOver(id, user);
        this.judge.observe('person');
        if (random.chance(0.4)) can.leave(id, owner);
      },
    ];
  }

  #onGroup({ id, owner }, duringRun) {
    const { people: can, random } = this;
    const makeOwn = (chosenId) =>
      this.judge.leaveAlone(can.makeGroup(this.#text(), [...new Set([owner, ...OUTSIDERS])], chosenId));
    const dissolve = () => {
      can.dissolve(id);
      this.forget(id);
      // No check can tell a run that an id was taken after its read.
      if (this.vendor === 'tencent' && !duringRun && this.judge.isRecorded(id) && random.chance(0.6)) makeOwn(id);
    };
    return [
      () => can.rename(id, this.#text()),
      () => can.announce(id, this.#text()),
      () => (random.chance(0.5) ? dissolve() : makeOwn()),
    ];
  }
}
