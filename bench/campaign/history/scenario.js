import { setTimeout as sleep } from 'node:timers/promises';
import { seeded } from '../../../test/support/world.js';
import { ChatCrowd } from './crowd.js';
import { DirectJudge } from './direct-judge.js';
import { GroupJudge } from './group-judge.js';
import { Killer } from './killer.js';
import { HistoryRuns } from './runs.js';
import { ChatSource, TEXT_MARK } from './source.js';

const MOST_TRIES_TO_FINISH = 4;
const SYNC_PHASES = 3;

/** One migration with history: an import, syncs, a rollback and another import, each killed again and again. */
export class HistoryScenario {
  counts = { runs: 0, kills: 0, inHistory: 0, afterEffect: 0, reruns: 0, calls: 0, faults: 0, messages: 0, closed: 0 };
  problems = [];
  /** One line for each run and each call, for debugging. */
  log = [];
  #killer;

  constructor(seed, sandbox, settings) {
    this.sandbox = sandbox;
    this.random = seeded(seed ^ 0x5eed);
    this.source = new ChatSource(seeded(seed ^ 0xc4a7));
    this.groupJudge = new GroupJudge(this.source, sandbox);
    this.directJudge = new DirectJudge(this.source, sandbox);
    this.crowd = new ChatCrowd(sandbox, settings, this, seeded(seed ^ 0xc0de));
    this.runs = new HistoryRuns(sandbox.env);
    sandbox.intercept = (call) => {
      this.log.push(`  ${call.name} ${JSON.stringify(call.body)}`);
      return this.#killer?.arrived(call);
    };
    sandbox.onCall = (call) => {
      if (call.fault || call.code !== 0) this.log.push(`  -> ${call.name}: ${call.fault ?? call.code}`);
      this.#killer?.applied(call);
    };
  }

  async play(killsPerPhase) {
    await this.#phase('import', 2 * killsPerPhase);
    for (let phase = 0; phase < Math.min(SYNC_PHASES, killsPerPhase); phase++) {
      this.#live(6, 0.4);
      this.#grow();
      await this.#phase('sync', killsPerPhase);
    }
    // A rollback must also find the messages whose reply was never recorded.
    if (this.random.chance(0.5)) {
      this.#grow();
      await this.#killRuns('sync', 1);
    }
    await this.#phase('rollback', killsPerPhase);
    // The shortest scenario is a slice for the tests, and ends here.
    if (killsPerPhase > 1) await this.#phase('import', 2 * killsPerPhase);
    this.#searchFiles();
  }

  #grow() {
    this.groupJudge.beforeSourceGrows();
    this.source.grow();
  }

  #live(privateActs, chanceOfSpeech) {
    for (let acts = 0; acts < privateActs; acts++) this.crowd.actInPrivate();
    if (this.random.chance(chanceOfSpeech)) this.crowd.speakInGroup();
  }

  async #phase(command, kills) {
    let ended = await this.#killRuns(command, kills);
    for (let tries = 0; ended?.code !== 0 && tries < MOST_TRIES_TO_FINISH && this.problems.length === 0; tries++) {
      if (ended?.code === 1) this.counts.reruns++;
      ended = await this.#run(command, () => this.runs.call(command));
    }
    if (this.problems.length > 0) return;
    if (ended.code !== 0) return void this.problems.push(`${command} does not finish: ${ended.text}`);
    const { code, calls } = await this.#run(command, () => this.runs.call(command));
    if (code !== 0 || calls > 0) this.problems.push(`a finished ${command} made ${calls} calls and gave ${code}`);
    if (command === 'rollback') this.problems.push(...this.groupJudge.rolledBack(), ...this.directJudge.rolledBack());
    else this.#judge(true);
    this.crowd.settle();
  }

  /** Returns the last run if it was not killed. */
  async #killRuns(command, kills) {
    const { random, counts } = this;
    for (let kill = 0; kill < kills && this.problems.length === 0; kill++) {
      let killer;
      const ended = await this.#run(command, () => {
        const running = this.runs.spawn(command);
        this.#killer = killer = new Killer(random, running.child);
        return running;
      });
      if (ended.signal !== 'SIGKILL') return ended;
      counts.kills++;
      if (killer.isInHistory) counts.inHistory++;
      if (killer.moment !== 'lost') counts.afterEffect++;
      if (killer.moment === 'answered') this.groupJudge.mayHaveTold();
      if (command !== 'rollback') this.#live(random.below(2), 0.04);
      if (command === 'sync' && random.chance(0.15)) this.#grow();
      this.#searchFiles();
    }
    return undefined;
  }

  async #run(command, start) {
    const { sandbox, counts, runs } = this;
    for (const [name, text] of Object.entries(this.source.files())) runs.write(name, text);
    const ended = await start();
    this.#killer?.stop();
    this.#killer = undefined;
    // Calls that were in flight when the process ended belong to it.
    await sleep(30);
    const calls = sandbox.calls.splice(0);
    counts.runs++;
    counts.calls += calls.length;
    counts.faults += calls.filter(({ fault }) => fault).length;
    this.log.push(`run ${counts.runs}, ${command}, ended in ${ended.signal ?? ended.code}: ${ended.text.trim()}\n`);
    if (ended.text.includes(TEXT_MARK)) this.problems.push(`the output of ${command} holds a message's text`);
    if (ended.signal !== 'SIGKILL') this.#inspect(command, ended);
    if (command !== 'rollback') this.#judge(ended.code === 0);
    return { ...ended, calls: calls.length };
  }

  /** A closed group is the only reason to exit 3, and faulty calls the only reason to exit 1. */
  #inspect(command, { code, stdout, text }) {
    if (![0, 1, 3].includes(code) || /Unexpected failure|\n\s+at /.test(text))
      return void this.problems.push(`${command} gave ${code}: ${text}`);
    const { findings, outcomes } = JSON.parse(stdout);
    const closed = findings.kinds.find((kind) => kind.code === 'history-closed')?.examples ?? [];
    this.counts.closed += closed.length;
    this.problems.push(...this.groupJudge.told(closed.map(({ group_id }) => group_id)));
    const errors = findings.kinds.filter((kind) => kind.severity === 'error' && kind.code !== 'history-closed');
    if (code !== 1 && (errors.length > 0 || (code === 3) !== closed.length > 0))
      this.problems.push(`${command} gave ${code}: ${JSON.stringify([outcomes?.messages, findings.kinds])}`);
  }

  #judge(isFinished) {
    const found = [...this.groupJudge.problems(isFinished), ...this.directJudge.problems(isFinished)];
    this.problems.push(...found.map((problem) => `after run ${this.counts.runs}, ${problem}`));
    this.counts.messages = this.source.messages.length;
  }

  #searchFiles() {
    this.problems.push(...this.runs.leaks().map((name) => `${name} holds a message's text`));
  }
}
