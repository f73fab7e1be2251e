import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readInputs } from '../../src/read/index.js';
import { english, rethrowInEnglish } from '../support/english.js';
import { folder } from '../support/project.js';
import { DEFAULTS } from './support.js';

const MARKS = { group: '#', recipient: '@', conversation: '~' };

/**
 * Reads inputs with their messages. In `sent`, a message is `sender#group text`, `sender@recipient text` or
 * `sender~conversation text`; a skipped one is its id and the reason. A refusal is returned as `error`.
 */
export async function historyIn(inputs, options = {}) {
  const result = { messages: [], sent: [], participants: [], members: [], lost: [], findings: [], inputs: [] };
  const sink = {
    user() {},
    group() {},
    member: (group, user) => result.members.push(`${group} ${user}`),
    message(message, _at, notes = {}) {
      const { id, sender, to, toId, content } = message;
      const why = notes.withdrawn ?? notes.problems?.map(({ code }) => code).join();
      result.messages.push({ ...message, ...english(notes) });
      result.sent.push(why ? `${id} ${why}` : `${sender}${MARKS[to]}${toId} ${Object.values(content).join(' ')}`);
    },
    participant: (conversation, user) => result.participants.push(`${conversation} ${user}`),
    lose: (field, reason) => result.lost.push(`${field}: ${english({ reason }).reason}`),
    finding: (finding) => result.findings.push(english(finding)),
    input: (summary) => result.inputs.push(english(summary)),
  };
  await readInputs(inputs, { ...DEFAULTS, with: ['messages'], ...options }, sink)
    .catch(rethrowInEnglish)
    .catch((error) => {
      if (error.exitCode === undefined) throw error;
      result.error = error.finding ?? { message: error.message, remedy: error.remedy };
    });
  return result;
}

/** With `asFolder`, the folder is the one input. */
export function historyOf(files, { asFolder, ...options } = {}) {
  const home = folder();
  const paths = Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(home.dir, name)), { recursive: true });
    return home.write(name, content);
  });
  return historyIn(
    (asFolder ? [home.dir] : paths).map((path) => ({ path })),
    options,
  );
}

export function tables(all) {
  const inserts = (head, rows) => (rows ? `INSERT INTO ${head.split(' ')[0]} VALUES ${rows};\n` : '');
  return Object.entries(all)
    .map(([head, rows]) => `CREATE TABLE ${head};\n${inserts(head, rows)}`)
    .join('');
}

/** Six users, of whom 1, 2 and 3 are in group 5, and 3, 4 and 6 in group 2; and these further tables. */
export function dump(more) {
  return tables({
    'users (id int PRIMARY KEY, nickname text)': "(1,'A'),(2,'B'),(3,'C'),(4,'D'),(5,'E'),(6,'F')",
    'chat_group (id int PRIMARY KEY, name text)': "(5,'G'),(2,'H')",
    'group_member (group_id int, user_id int)': '(5,1),(5,2),(5,3),(2,3),(2,4),(2,6)',
    ...more,
  });
}

export const historyOfDump = (more, options) => historyOf({ 'chat.sql': dump(more) }, options);
