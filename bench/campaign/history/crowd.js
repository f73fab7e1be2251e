// Simulated users on the target. They post in groups, and send, delete and recall one-to-one messages.
import { pairOf } from './compare.js';
import { keyOf } from './direct-judge.js';

export class ChatCrowd {
  acts = 0;
  /** The keys of the messages that were there when a command last finished. */
  #settled = new Set();

  constructor(sandbox, settings, { groupJudge, directJudge }, random) {
    Object.assign(this, { sandbox, settings, groupJudge, directJudge, random });
  }

  settle() {
    this.#settled = new Set(this.sandbox.history().direct.map(keyOf));
  }

  speakInGroup() {
    const group = this.random.pick(this.sandbox.contents().groups);
    if (!group) return;
    this.groupJudge.spokeIn(group.name);
    this.#call('send_group_msg', { GroupId: group.id, From_Account: group.owner });
  }

  actInPrivate() {
    const { random } = this;
    const { direct } = this.sandbox.history();
    const message = random.pick(direct.filter(({ hiddenFrom }) => hiddenFrom.length < 2));
    if (!message) return;
    const [side, peer] = random.chance(0.5) ? [message.from, message.to] : [message.to, message.from];
    const act = random.pick(['send', 'recall', 'delete', 'delete', 'delete', 'delete for both', 'clear']);
    if (act === 'send') this.#call('sendmsg', { From_Account: side, To_Account: peer });
    else if (act === 'recall') this.#recall(message);
    else if (act === 'clear') this.#clear(direct, side, peer);
    else this.#delete(message, act === 'delete' ? [side] : [side, peer]);
  }

  /**
   * No client can distinguish a message that both sides deleted, and whose reply it never saw, from one that was not
   * stored.
   */
  #mayHide(message, sides) {
    return this.#settled.has(keyOf(message)) || new Set([...message.hiddenFrom, ...sides]).size < 2;
  }

  #recall(message) {
    const body = { From_Account: message.from, To_Account: message.to, MsgKey: this.#msgKey(message) };
    if (this.#call('admin_msgwithdraw', body)) this.directJudge.recalled(message);
  }

  #delete(message, sides) {
    for (const side of this.#mayHide(message, sides) ? sides : []) {
      const peer = side === message.from ? message.to : message.from;
      const body = { Operator_Account: side, Peer_Account: peer, MsgKeyList: [this.#msgKey(message)] };
      if (this.#call('delete_c2c_msg_ramble', body)) this.directJudge.hid(message, side);
    }
  }

  #clear(direct, side, peer) {
    const messages = direct.filter((message) => pairOf(message) === pairOf({ from: side, to: peer }));
    if (!messages.every((message) => this.#mayHide(message, [side]))) return;
    if (this.#call('recentcontact/delete', { From_Account: side, Type: 1, To_Account: peer, ClearRamble: 1 }))
      for (const message of messages) this.directJudge.hid(message, side);
  }

  #msgKey({ seq, random, time }) {
    const parts = [seq, random, time];
    return this.settings.directKeys === 'opaque'
      ? `k${parts.map((part) => part.toString(36)).join('-')}`
      : parts.join('_');
  }

  #call(name, body) {
    const isDone = this.sandbox.call(name, body).ErrorCode === 0;
    if (isDone) this.acts++;
    return isDone;
  }
}
