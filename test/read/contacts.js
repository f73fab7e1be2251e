import { folder } from '../support/project.js';
import { exportWith } from './exported.js';

export const BOTH = { with: ['friends', 'blocks'] };

/** Runs `export`. A friend is `a>b`, then any remark and `[folder]`; a block is `a!b`. */
export async function contactsWith(options) {
  const result = await exportWith(options);
  const lines = result.records.flatMap(({ type, user_id, friend_id, blocked_id, remark, friend_group }) => {
    if (type === 'block') return `${user_id}!${blocked_id}`;
    return type === 'friend'
      ? [`${user_id}>${friend_id}`, remark, friend_group && `[${friend_group}]`].filter(Boolean).join(' ')
      : [];
  });
  const lost = (result.lost ?? []).map(({ field, reason }) => `${field}: ${reason}`);
  return { ...result, contacts: lines.sort(), lost };
}

/** With `asFolder`, the folder is the one input. */
export function contactsOf(files, { asFolder, ...options } = BOTH) {
  const home = folder();
  const paths = Object.entries(files).map(([name, content]) => home.write(name, content));
  return contactsWith({ files: asFolder ? [home.dir] : paths, ...options });
}

/** A dump of four users in one group, and these further tables. */
export function dump(tables) {
  return `CREATE TABLE users (id int PRIMARY KEY, nickname text);
INSERT INTO users VALUES (1,'A'),(2,'B'),(3,'C'),(4,'D');
CREATE TABLE chat_group (id int PRIMARY KEY, name text);
INSERT INTO chat_group VALUES (3,'G');
CREATE TABLE group_member (group_id int, user_id int);
INSERT INTO group_member VALUES (3,1),(3,2),(3,3),(3,4);
${Object.entries(tables)
  .map(([head, rows]) => `CREATE TABLE ${head};\nINSERT INTO ${head.split(' ')[0]} VALUES ${rows};`)
  .join('\n')}
`;
}
