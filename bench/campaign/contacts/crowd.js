// Simulated users who change their friends and blocks at random, between runs and during them.
import { people, RefusedAct } from '../../../test/support/people.js';
import { accountOf } from '../cells.js';
import { CIRCLE } from './source.js';

export class ContactCrowd {
  acts = 0;
  #serial = 0;

  constructor(vendor, sandbox, judge, random) {
    Object.assign(this, { sandbox, judge, random, people: people(sandbox, vendor) });
    this.circle = vendor === 'iflytek' ? [] : CIRCLE.map((user) => accountOf(vendor, user));
  }

  /** Acts on a list of `owner`, or of anyone, and on one of `others` if there are any. */
  act({ owner, others = [] } = {}) {
    const { random } = this;
    const { users, friends, blocks } = this.sandbox.contents();
    const present = this.circle.filter((user) => users[user]);
    const one = owner ?? random.pick(present);
    const listed = [...Object.keys(friends[one] ?? {}), ...(blocks[one] ?? [])];
    const another = random.pick(others.length > 0 ? others : [...listed, ...present.filter((user) => user !== one)]);
    if (!another) return;
    const [actor, other] = random.chance(0.7) ? [one, another] : [another, one];
    try {
      for (const [act, ...values] of this.#choose(friends[actor]?.[other], blocks[actor]?.includes(other))) {
        this.people[act](actor, other, ...values);
        this.acts++;
        this.judge.observe('person');
      }
    } catch (error) {
      if (!(error instanceof RefusedAct)) throw error;
    }
  }

  /**
   * One action, or two that delete a row and make it again. Blocks and deletions are permanent, so too many would leave
   * nothing to write.
   */
  #choose(isFriend, isBlocked) {
    const { random } = this;
    if (isBlocked && random.chance(0.7)) return random.chance(0.7) ? [['unblock']] : [['unblock'], ['block']];
    if (random.chance(0.12)) return [['block']];
    if (!isFriend) return random.chance(0.4) ? [['befriend']] : [];
    const text = `Mine ${++this.#serial}`;
    return random.pick([
      ...Array(4).fill([['setRemark', text]]),
      [['setRemark', '']],
      [['setFolders', random.pick([[], ['Mine'], ['Work']])]],
      [[random.pick(['unfriend', 'dropFriend'])]],
      [['unfriend'], ['befriend']],
    ]);
  }
}
