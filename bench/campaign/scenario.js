import { setTimeout as sleep } from 'node:timers/promises';
import { seeded, World } from '../../test/support/world.js';
import { BadRows } from './bad-rows.js';
import { keyOf, markedCsv } from './cells.js';
import { ContactCrowd } from './contacts/crowd.js';
import { ContactJudge } from './contacts/judge.js';
import { ContactSource } from './contacts/source.js';
import { contactCall } from './contacts/target.js';
import { Crowd } from './crowd.js';
import { Judge } from './judge.js';
import { Runs } from './runs.js';

const MOST_TRIES_TO_FINISH = 4;
const ACTS_PER_CALL = 0.15;
const SYNC_PHASES = 4;
const STALE_PHASES = 0.4;
const PHASES_THAT_LIFT_BLOCKS = 0.7;

/** One migration from import to rollback, killed again and again on the way, while users act on the target. */
export class Scenario {
  counts = { runs: 0, kills: 0, killsAfterWrite: 0, fullDisks: 0, reruns: 0, calls: 0, faults: 0, staleSources: 0 };
  /** One line for each run, for debugging. */
  log = [];
  #lively = false;
  #prunes;

  constructor(vendor, seed, sandbox) {
    Object.assign(this, { vendor, sandbox });
    this.random = seeded(seed ^ 0x5eed);
    this.world = new World(seed);
    this.badRows = new BadRows(vendor, this.random);
    this.judge = new Judge(vendor, sandbox);
    this.crowd = new Crowd(vendor, sandbox, this.judge, seeded(seed ^ 0xc0de));
    this.contacts = new ContactSource(seeded(seed ^ 0xf00d), seed % 4 === 3 ? 'mutual' : 'directed').fill();
    this.contactJudge = new ContactJudge(vendor, sandbox);
    this.contactCrowd = new ContactCrowd(vendor, sandbox, this.contactJudge, seeded(seed ^ 0xface));
    this.runs = new Runs(vendor, sandbox, this.random, this.contacts.friendship);
    sandbox.intercept = (call) => this.#onArrival(call);
  }

  get problems() {
    return [...this.runs.problems, ...this.judge.problems, ...this.contactJudge.problems];
  }

  async play(killsPerPhase) {
    const half = Math.ceil(killsPerPhase / 2);
    await this.#phase('import', killsPerPhase);
    // Short phases let the judge know the base exactly. In every other one the source also changes between crashes.
    for (let phase = 0; phase < Math.min(SYNC_PHASES, killsPerPhase); phase++) {
      const earlier = this.#snapshot();
      this.badRows.choose(this.world);
      this.#live(10);
      this.#edit(20);
      await this.#phase('sync', half, () => this.#edit(phase % 2 === 0 ? 0 : this.random.below(8)));
      if (this.random.chance(STALE_PHASES)) await this.#goBackTo(earlier);
    }
    this.world.groups = [];
    Object.assign(this.contacts, { friends: new Map(), blocks: new Set() });
    this.judge.forced = true;
    await this.#phase('rollback', half);
    this.runs.searchFiles();
  }

  #snapshot() {
    const { groups, names } = this.world;
    const { friends, blocks } = this.contacts;
    return structuredClone({ world: { groups, names }, contacts: { friends, blocks } });
  }

  /** The source shows an earlier state, as a lagging replica does, and then the present one again. */
  async #goBackTo(earlier) {
    this.counts.staleSources++;
    for (const state of [earlier, this.#snapshot()]) {
      this.#live(15);
      Object.assign(this.world, state.world);
      Object.assign(this.contacts, state.contacts);
      await this.#phase('sync', this.random.below(2));
    }
  }

  #edit(count) {
    for (let edits = 0; edits < count; edits++) {
      this.world.edit();
      if (this.random.chance(0.4)) this.contacts.edit();
    }
  }

  #live(count) {
    for (let acts = 0; acts < count; acts++) {
      this.crowd.act();
      if (this.random.chance(0.4)) this.contactCrowd.act();
    }
  }

  async #phase(command, kills, between = () => {}) {
    const { judge, counts } = this;
    if (this.problems.length > 0) return;
    this.runs.liftsBlocks = command !== 'import' && this.random.chance(PHASES_THAT_LIFT_BLOCKS);
    this.#prunes = { friend: command !== 'import', block: this.runs.liftsBlocks };
    let ended;
    for (let kill = 0; kill < kills; kill++) {
      ended = await (this.random.chance(0.07) ? this.#runOnFullDisk(command) : this.#runAndKill(command));
      this.#live(this.random.below(4));
      between();
      // With nothing left to do, a run would end before it could be killed.
      if (!ended.signal && ended.code !== 1) break;
    }
    for (let tries = 0; tries === 0 || (ended.code !== 0 && tries < MOST_TRIES_TO_FINISH); tries++) {
      ended = await this.#run(() => this.runs.call(command), { lively: tries === 0 });
      if (tries > 0) counts.reruns++;
    }
    if (ended.code !== 0) return void judge.problems.push(`${command} does not finish: ${ended.text}`);
    const { code, calls } = await this.#run(() => this.runs.call(command), { lively: false });
    if (code !== 0 || calls > 0) judge.problems.push(`a finished ${command} made ${calls} calls and gave ${code}`);
  }

  async #runAndKill(command) {
    const { random, counts } = this;
    const afterWrite = random.chance(0.7);
    let writesLeft = 1 + random.below({ import: 14, sync: 8, rollback: 5 }[command]);
    let running;
    let timer;
    const kill = () => running.child.kill('SIGKILL');
    const start = () => {
      running = this.runs.spawn(command);
      if (!afterWrite && random.chance(0.3)) timer = setTimeout(kill, 400 + random.below(1500));
      return running;
    };
    // The hook runs once the write is applied and before its reply leaves.
    const onCall = ({ write }) => {
      if (!afterWrite) timer ??= setTimeout(kill, random.below(200));
      else if (write && --writesLeft === 0) kill();
    };
    const ended = await this.#run(start, { onCall });
    clearTimeout(timer);
    if (ended.signal === 'SIGKILL') counts.kills++;
    if (ended.signal === 'SIGKILL' && afterWrite) counts.killsAfterWrite++;
    return ended;
  }

  async #runOnFullDisk(command) {
    const ended = await this.#run(() => this.runs.spawnOnFullDisk(command));
    if (ended.code === 1) this.counts.fullDisks++;
    return ended;
  }

  async #run(start, { onCall, lively = true } = {}) {
    const { sandbox, judge, counts, runs, world, contacts, contactJudge } = this;
    runs.write('source.csv', this.badRows.apply(world, markedCsv(world)));
    for (const [name, text] of Object.entries(contacts.files())) runs.write(name, text);
    judge.begin(world);
    contactJudge.begin(contacts.wanted(this.vendor), this.#prunes);
    this.#lively = lively;
    const judges = [judge, contactJudge];
    sandbox.onCall = (call) => {
      if (call.write) for (const one of judges) one.observe('product', !call.fault);
      onCall?.(call);
    };
    const ended = await start();
    // Calls that were in flight when the process ended belong to it.
    await sleep(30);
    for (const one of judges) one.end(ended.code === 0 || ended.code === 3);
    const calls = sandbox.calls.splice(0);
    counts.runs++;
    counts.calls += calls.length;
    counts.faults += calls.filter(({ fault }) => fault).length;
    this.log.push(`run ${counts.runs} ended in ${ended.signal ?? ended.code}: ${ended.text.trim()}\n`);
    runs.inspect(ended);
    if (ended.code === 0) for (const one of judges) one.settle(world);
    return { ...ended, calls: calls.length };
  }

  /** Users act mostly on the list that a call is about, and often on the same pairs. */
  #onContactCall(call) {
    const { random } = this;
    if (this.#lively && random.chance(ACTS_PER_CALL))
      this.contactCrowd.act({ owner: call.owner, others: random.chance(0.5) ? call.others : [] });
    this.contactJudge.arrived(call);
  }

  /** Notes what a call is about. Users then act mostly on the rest of that group, where nothing may be undone. */
  #onArrival({ name, write, body }) {
    const { judge, crowd, random } = this;
    const text = JSON.stringify(body);
    this.log.push(`  ${name} ${text}`);
    const onContacts = contactCall({ name, body });
    if (onContacts) return this.#onContactCall(onContacts);
    const names = (id) => text.includes(`"${id}"`);
    const { groups, users } = this.sandbox.contents();
    const named = groups.filter(({ id }) => names(id));
    if (name === 'destroy_group') crowd.forget(body.GroupId);
    else if (write && name !== 'import_group') for (const { id } of named) crowd.noteAddressed(id);
    for (const key of named.map(keyOf)) write ? judge.writes(key) : judge.reads(key);
    if (/portrait_get|getUinfos/.test(name))
      for (const user of Object.keys(users).filter(names)) judge.reads(`/${user}`);
    if (this.#lively && random.chance(ACTS_PER_CALL)) {
      const aimed = random.chance(0.85) ? { id: random.pick(named)?.id, spared: names } : {};
      crowd.act({ ...aimed, duringRun: true });
    }
  }
}
