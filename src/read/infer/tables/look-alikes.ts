// Distinguishes chat history from tables with the same columns, such as `blocked_messages` next to `messages`.

import type { InputSettings } from '../../input-settings.js';
import { withinTable } from '../columns/named-columns.js';
import { historyNamed, qualifiersOf, routeNamed } from '../names/message-names.js';
import type { JudgedTable } from './judge-table.js';
import { isCopy } from './parts.js';
import { isIgnored } from './table-names.js';

/** Marks a table as `doubted` (read only on request) if its name is another message table's name plus more words. */
export function markLookAlikes(all: JudgedTable[], settingsOf: (table: JudgedTable) => InputSettings): JudgedTable[] {
  const held = all.filter((table) => table.messages === 'messages' && historyNamed(table.profile.name));
  const names = held.flatMap((table) => (isIgnored(table, settingsOf(table)) ? [] : table.profile.name));
  // Shards differ only in their numbers.
  const plain = [...new Set(names.map((name) => name.replace(/\d+$/, '')))].map((name) => ({
    words: qualifiersOf(name),
    route: routeNamed(name),
  }));
  return all.map((table) => {
    if (!held.includes(table) || isCopy(table)) return table;
    const [{ name }, { pinned, map }] = [table.profile, settingsOf(table)];
    if (pinned || [...map.values()].flat().some((column) => withinTable(column, name))) return table;
    const [own, ownRoute] = [qualifiersOf(name), routeNamed(name)];
    const hasPlainer = plain.some(
      ({ words, route }) =>
        words.length < own.length &&
        words.every((word) => own.includes(word)) &&
        (route ?? ownRoute) === (ownRoute ?? route),
    );
    return hasPlainer ? { ...table, messages: 'doubted' } : table;
  });
}
