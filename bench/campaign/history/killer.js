// Chooses the call at which a run is killed, and the moment.

/** The chance that a call is the last of its run. The rarer a kind of call, the higher. */
const HISTORY_RISKS = {
  import_group_msg: 0.16,
  importmsg: 0.07,
  group_msg_get_simple: 0.08,
  admin_getroammsg: 0.08,
  set_unread_msg_num: 0.1,
  delete_c2c_msg_ramble: 0.2,
};
const OTHER_WRITE_RISK = 0.03;

/** `lost`: the call never takes effect. `applied`: it does, with no reply. `answered`: while the reply is recorded. */
const MOMENTS = ['lost', 'applied', 'applied', 'answered'];
const MOST_DELAY_MS = 15;

export class Killer {
  /** The call that was chosen, if any. */
  call;
  #timer;

  constructor(random, child) {
    Object.assign(this, { random, child, moment: random.pick(MOMENTS) });
  }

  get isInHistory() {
    return this.call in HISTORY_RISKS;
  }

  /** Gives the fault that keeps the call from taking effect. */
  arrived(call) {
    if (this.moment !== 'lost' || !this.#chooses(call)) return undefined;
    this.child.kill('SIGKILL');
    return 'bad-gateway';
  }

  applied(call) {
    if (this.moment === 'lost' || !this.#chooses(call)) return;
    if (this.moment === 'applied') this.child.kill('SIGKILL');
    else this.#timer = setTimeout(() => this.child.kill('SIGKILL'), 3 + this.random.below(MOST_DELAY_MS));
  }

  stop() {
    clearTimeout(this.#timer);
  }

  #chooses({ name, write }) {
    if (this.call || !this.random.chance(HISTORY_RISKS[name] ?? (write ? OTHER_WRITE_RISK : 0))) return false;
    this.call = name;
    return true;
  }
}
