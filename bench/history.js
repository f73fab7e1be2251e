// The benchmark's lines for message history.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { startSandbox } from '../dist/index.js';
import { busiestSecond, MOST_MEGABYTES, round, row, seconds, shareOfRate } from './lines.js';
import { dir, migrate } from './measure.js';
import { chatMembers, chatMessages, MEMBERS_OF_A_CHAT } from './workloads.js';

const GROUP_CALLS = ['import_group_msg', 'group_msg_get_simple'];
const DIRECT_CALLS = ['importmsg', 'admin_getroammsg'];
const MOST_IN_A_SECOND = 40;

function sourceOf(shape) {
  const files = [chatMembers(join(dir, 'members.csv'), shape), chatMessages(join(dir, 'messages.csv'), shape)];
  return [...files, '--with', 'messages'];
}

/** Imports and then syncs. The sandbox is in this process, as only its hook shows which group a call is for. */
async function importAndSync(name, shape) {
  const args = [...sourceOf(shape), '--state', `${name}.db`];
  const sandbox = await startSandbox('tencent', { settings: { latencyMs: 50 } });
  const byGroup = new Map();
  sandbox.intercept = ({ name, body }) => {
    if (name !== 'import_group_msg') return;
    const at = performance.now();
    byGroup.set(body.GroupId, [...(byGroup.get(body.GroupId) ?? []), ...body.MsgList.map(() => at)]);
  };
  try {
    const run = await migrate(['import', ...args], { env: sandbox.env });
    const calls = sandbox.calls.splice(0);
    const { groups, direct } = sandbox.history();
    const stored = Object.values(groups).flat().length + direct.length;
    if (stored !== shape.messages) throw new Error(`${stored} of ${shape.messages} messages are stored`);
    await migrate(['sync', ...args], { env: sandbox.env });
    return {
      ...run,
      arrivals: calls.map(({ at }) => at).sort((a, b) => a - b),
      count: (names) => calls.filter((call) => names.includes(call.name)).length,
      busiest: Math.max(...[...byGroup.values()].map(busiestSecond)),
      syncCalls: sandbox.calls.length,
    };
  } finally {
    await sandbox.close();
  }
}

async function groupHistory() {
  const [groups, each, users] = [200, 140, 1000];
  const run = await importAndSync('groups', { groups, pairs: 0, users, messages: groups * each });
  const forHistory = groups * (Math.ceil(each / 7) + Math.ceil(each / 20));
  // Accounts are imported by the hundred. A group takes two writes, and fifty share a read-back.
  const fewest = forHistory + Math.ceil(users / 100) + 2 * groups + Math.ceil(groups / 50);
  row(
    `Import of ${groups} groups of ${each} messages, calls against the fewest`,
    run.arrivals.length / fewest,
    ['at most', 1.1],
    `${run.arrivals.length}, ${fewest}; ${MEMBERS_OF_A_CHAT} members a group, ${seconds(run)}`,
  );
  const calls = run.count(GROUP_CALLS);
  row('The same for the history calls alone', calls / forHistory, undefined, `${calls}, ${forHistory}`);
  row('Share of the rate in use with history, %', shareOfRate(run.arrivals), ['at least', 95]);
  row('Most messages in one second in one of those groups', run.busiest, ['at most', MOST_IN_A_SECOND]);
  row('Sync of the same group messages: calls', run.syncCalls, ['at most', 0]);
}

/** With no other group to share the rate, only the group's own cap limits the run. */
async function loneGroup() {
  const run = await importAndSync('lone', { groups: 1, pairs: 0, users: MEMBERS_OF_A_CHAT, messages: 420 });
  row('Most messages in one second in a lone group', run.busiest, ['at most', MOST_IN_A_SECOND], seconds(run));
}

async function directHistory() {
  const [pairs, messages] = [50, 3000];
  const run = await importAndSync('direct', { groups: 0, pairs, users: 2 * pairs, messages });
  // One write each, and a read for about thirty.
  row(
    `Import of ${messages} one-to-one messages, history calls a message`,
    run.count(DIRECT_CALLS) / messages,
    ['at most', 1.1],
    `${run.count(DIRECT_CALLS)} calls in ${pairs} conversations, ${seconds(run)}`,
  );
  row('Sync of the same one-to-one messages: calls', run.syncCalls, ['at most', 0]);
}

async function dryRuns() {
  const messages = Number(process.env.BENCH_MESSAGES ?? 1e7);
  const [groups, pairs, users] = [messages / 500, messages / 100, messages / 100];
  for (const [name, shape] of [
    [`${groups} groups and ${pairs} conversations`, { groups, pairs, users, messages }],
    ['one group', { groups: 1, pairs: 0, users: MEMBERS_OF_A_CHAT, messages }],
  ]) {
    const run = await migrate(['import', ...sourceOf(shape), '--history-days', '360', '--dry-run']);
    rmSync(join(dir, 'messages.csv'));
    const { source, history } = run.result;
    if (source.messages !== messages || Object.values(history.skipped).some(Boolean))
      throw new Error(
        `${source.messages} of ${messages} messages are read; skipped: ${JSON.stringify(history.skipped)}`,
      );
    row(
      `Dry run of ${round(messages / 1e6)}M shuffled messages in ${name}: peak MB`,
      run.megabytes,
      ['at most', MOST_MEGABYTES],
      seconds(run),
    );
  }
}

export async function history() {
  for (const lines of [groupHistory, loneGroup, directHistory, dryRuns]) await lines();
}
