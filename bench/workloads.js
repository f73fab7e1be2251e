import { closeSync, openSync, writeSync } from 'node:fs';
import { seeded } from '../test/support/world.js';

const HEADER = 'group_id,user_id,role,join_time\n';
const FRIENDS_HEADER = 'user_id,friend_id,remark,friend_group,added_at\n';
const FIRST_JOIN = 1_500_000_000;

function writeLines(path, lines) {
  const file = openSync(path, 'w');
  let block = '';
  for (const line of lines) {
    block += line;
    if (block.length < 1 << 20) continue;
    writeSync(file, block);
    block = '';
  }
  writeSync(file, block);
  closeSync(file);
  return path;
}

/** The quantiles of a log-logistic distribution: a median of 7, a mean near 27 and a largest of 1,500. */
function heavyTail(groups) {
  return Array.from({ length: groups }, (_, index) => {
    const share = (index + 0.5) / groups;
    return Math.min(1500, Math.max(1, Math.round(7 * (share / (1 - share)) ** 0.862)));
  });
}

function shuffled(total) {
  const order = Uint32Array.from({ length: total }, (_, index) => index);
  const random = seeded(1);
  for (let index = total - 1; index > 0; index--) {
    const other = random.below(index + 1);
    [order[index], order[other]] = [order[other], order[index]];
  }
  return order;
}

/** Rows are computed from their number, so that ten million of them can be shuffled without being kept in memory. */
function memberships(sizes, users) {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const groupOf = new Uint32Array(total);
  const starts = new Uint32Array(sizes.length);
  for (let group = 0, at = 0; group < sizes.length; at += sizes[group++]) {
    starts[group] = at;
    groupOf.fill(group, at, at + sizes[group]);
  }
  const order = shuffled(total);
  return function* () {
    for (const row of order) {
      const group = groupOf[row];
      const rank = row - starts[group];
      const role = rank === 0 ? 'owner' : rank % 20 === 1 ? 'admin' : 'member';
      yield {
        group_id: `group${group}`,
        user_id: `user${(group * 7919 + rank) % users}`,
        role,
        join_time: FIRST_JOIN + row,
      };
    }
  };
}

/** Sizes like those of the `night` workload, repeated until they hold the given number of rows. */
function sizesFor(rows) {
  const pattern = heavyTail(600);
  const sizes = [];
  for (let left = rows; left > 0; left -= sizes.at(-1)) sizes.push(Math.min(left, pattern[(sizes.length * 241) % 600]));
  return sizes;
}

function* csvLines(rows) {
  yield HEADER;
  for (const row of rows()) yield `${Object.values(row).join()}\n`;
}

/** One cut-over: 600 groups and 3,000 users. */
export function night(path) {
  return writeLines(path, csvLines(memberships(heavyTail(600), 3000)));
}

/** The same, with a name card on every fifth member. */
export function nightWithCards(path) {
  function* lines() {
    let count = 0;
    yield HEADER.replace('\n', ',name_card\n');
    for (const row of memberships(heavyTail(600), 3000)())
      yield `${Object.values(row).join()},${count++ % 5 === 0 ? `Card ${count}` : ''}\n`;
  }
  return writeLines(path, lines());
}

export function shuffledCsv(path, rows) {
  return writeLines(path, csvLines(memberships(sizesFor(rows), Math.round(rows / 5))));
}

/** One array of membership objects, each 200 bytes long. */
export function jsonArray(path, bytes) {
  const count = bytes / 200;
  function* lines() {
    let separator = '[';
    for (const row of memberships(sizesFor(count), Math.round(count / 5))()) {
      const text = JSON.stringify({ ...row, group_name: `Name of ${row.group_id}`, remark: '' });
      yield `${separator}${text.slice(0, -2)}${'x'.repeat(198 - text.length)}"}\n`;
      separator = ',';
    }
    yield ']';
  }
  return writeLines(path, lines());
}

export function community(path, size) {
  function* lines() {
    yield HEADER.replace('\n', ',group_type\n');
    for (const row of memberships([size], size)()) yield `${Object.values(row).join()},community\n`;
  }
  return writeLines(path, lines());
}

/** Every third row has a remark, and every fifth a folder. */
function friendLine(user, friend, row) {
  const [remark, folder] = [row % 3 === 0 ? `备注 ${row}` : '', row % 5 === 0 ? `Folder ${row % 7}` : ''];
  return `user${user},user${friend},${remark},${folder},${FIRST_JOIN + row}\n`;
}

/**
 * Both directions of each friendship. The lists are about as long as the groups of the `night` workload, but stay under
 * 100.
 */
export function friendLists(path, users) {
  const ends = heavyTail(users).flatMap((size, user) => Array(Math.min(size, 99)).fill(user));
  const order = shuffled(ends.length);
  const pairs = new Set();
  function* lines() {
    yield FRIENDS_HEADER;
    for (let row = 0; row + 1 < ends.length; row += 2) {
      const [one, other] = [ends[order[row]], ends[order[row + 1]]].sort((a, b) => a - b);
      if (one === other || pairs.has(one * users + other)) continue;
      pairs.add(one * users + other);
      yield friendLine(one, other, row) + friendLine(other, one, row + 1);
    }
  }
  return writeLines(path, lines());
}

/** One row a pair, shuffled. Each user has a row for 25 others, at distances that never give a pair twice. */
export function friendPairs(path, pairs) {
  const users = pairs / 25;
  const step = Math.floor(users / 51);
  function* lines() {
    yield FRIENDS_HEADER;
    for (const row of shuffled(pairs)) {
      const user = row % users;
      yield friendLine(user, (user + 1 + Math.floor(row / users) * step + (user % step)) % users, row);
    }
  }
  return writeLines(path, lines());
}

export const MEMBERS_OF_A_CHAT = 10;

const memberOf = (group, rank, users) => `user${(group * 5 + rank) % users}`;

/** At least one group, even where all messages are one-to-one. */
export function chatMembers(path, { groups, users }) {
  function* lines() {
    yield HEADER;
    for (let group = 0; group < Math.max(1, groups); group++)
      for (let rank = 0; rank < MEMBERS_OF_A_CHAT; rank++)
        yield `group${group},${memberOf(group, rank, users)},${rank === 0 ? 'owner' : 'member'},${FIRST_JOIN + rank}\n`;
  }
  return writeLines(path, lines());
}

/**
 * Shuffled, and spread evenly over the groups and pairs. They are a second apart, as a group holds at most one a
 * second, and end an hour ago.
 */
export function chatMessages(path, { groups, pairs, users, messages }) {
  const first = Date.now() - 3_600_000 - messages * 1000;
  function* lines() {
    yield 'message_id,sender_id,group_id,recipient_id,sent_at,text\n';
    for (const row of shuffled(messages)) {
      const [chat, turn] = [row % (groups + pairs), Math.floor(row / (groups + pairs))];
      const pair = [chat - groups, (chat - groups + 1) % users].map((user) => `user${user}`);
      const route =
        chat < groups
          ? `${memberOf(chat, turn % MEMBERS_OF_A_CHAT, users)},group${chat},`
          : `${pair[turn % 2]},,${pair[1 - (turn % 2)]}`;
      yield `m${row},${route},${first + row * 1000},Message ${row} 明天上午十点开会 ${'x'.repeat(row % 40)}.\n`;
    }
  }
  return writeLines(path, lines());
}
