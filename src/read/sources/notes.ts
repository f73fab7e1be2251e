import { say } from '../../lang/say.js';
import type { Message } from '../../model/message.js';
import type { Values } from '../../model/values.js';

const MOST_NAMES = 30;

/** As much of a list of tables, columns or files as a message shows. */
export function someNames(all: readonly string[]): { first: string[]; total: number } {
  return { first: all.slice(0, MOST_NAMES), total: all.length };
}

/** What a table's name says of everyone in it. */
export function listedNote(table: string, { role }: Values): Message {
  if (!role) return say('tables.allMuted', { table });
  return say(role === 'owner' ? 'tables.allOwners' : 'tables.allAdmins', { table });
}
