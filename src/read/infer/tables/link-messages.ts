// Collects what the run's other tables show about a table of messages.

import type { InputSettings } from '../../input-settings.js';
import { columnFor } from '../../mapping.js';
import type { ColumnProfile } from '../../profile/profile.js';
import { foldName } from '../../values/words.js';
import type { MessageLinks } from '../columns/message-destinations.js';
import type { RecordLookups } from '../columns/message-routes.js';
import { routeNamed } from '../names/message-names.js';
import type { ChosenTables } from './choose-tables.js';
import { type JudgedTable, nounOf } from './judge-table.js';
import { namesIn } from './parts.js';

/** `found` are all the tables of the run's inputs. */
export function messageLinks(
  found: readonly JudgedTable[],
  inputs: readonly { settings: InputSettings; choice: ChosenTables }[],
  known: RecordLookups,
): Omit<MessageLinks, 'kind'> {
  const chosen = inputs.flatMap(({ choice }) => choice.tables);
  const groupAliases = inputs.flatMap(({ settings }) => settings.map.get('group_alias') ?? []);
  const others = chosen.filter(({ messages }) => !messages);
  const lists = chosen.filter(({ messages }) => messages === 'participants');
  const holding = (kind: RegExp): JudgedTable[] => others.filter(({ holds }) => kind.test(holds));
  const [users, groups, members] = [holding(/^users$/), holding(/^groups$/), holding(/^(?:members|pairs|half)$/)];
  const keys = [...groups, ...members].flatMap(
    ({ alone, profile, group }) => columnFor('group_id', alone, profile) ?? group ?? [],
  );

  function pointsAt({ name, references }: ColumnProfile): ReturnType<MessageLinks['pointsAt']> {
    if (groupAliases.some((alias) => foldName(alias.replace(/.*\./, '')) === foldName(name))) return 'groups';
    if (references) {
      const isTarget = ({ names }: JudgedTable): boolean => names.includes(references.table);
      const sharesTarget = (column: ColumnProfile): boolean => column.references?.table === references.table;
      if (users.some(isTarget)) return 'users';
      if (groups.some(isTarget) || keys.some(sharesTarget)) return 'groups';
      return lists.some((list) => isTarget(list) || list.profile.columns.some(sharesTarget))
        ? 'conversations'
        : 'other';
    }
    const noun = nounOf(name);
    const isNamed = ({ stem }: JudgedTable): boolean => noun.length > 2 && stem.endsWith(noun);
    const isKey = keys.some((key) => foldName(key.name) === foldName(name));
    const isListed = lists.some((list) => isNamed(list) || namesIn(list).includes(name));
    if (isKey) return isListed ? 'other' : 'groups';
    if (groups.some((table) => namesIn(table).includes(name))) return 'other';
    if (isListed || (lists.length > 0 && !groups.some(isNamed))) return 'conversations';
    // A table that matches the column's name, but does not hold the groups, has its own ids.
    const rivals = found.filter(
      (table) => isNamed(table) && !table.messages && !groups.some((one) => one.found === table.found),
    );
    return rivals.length > 0 ? 'other' : groups.some(isNamed) ? 'groups' : undefined;
  }

  /** The referenced table, unless it is the users, its key references the users, or the members reference it too. */
  function detourOf(column: ColumnProfile, depth = 0): string | undefined {
    const { references } = column;
    if (!references || pointsAt(column) === 'users') return undefined;
    if (members.some(({ user }) => user?.references?.table === references.table)) return undefined;
    const target = found.find(({ names }) => names.includes(references.table));
    const keyName = references.column ?? target?.profile.primaryKey.join();
    const key = target?.profile.columns.find(({ name }) => name === keyName);
    if (key?.references && depth < 3) return detourOf(key, depth + 1) && references.table;
    if (key && key === target?.user) return undefined;
    // With no table of users, only one that has a user in another column is known to be something else.
    return target && (users.length > 0 || target.user) ? references.table : undefined;
  }

  return {
    known,
    pointsAt,
    detourOf,
    othersColumns: [...new Set(others.flatMap(namesIn))],
    hasGroupMessages: found.some(
      ({ messages, profile }) => messages === 'messages' && routeNamed(profile.name) === 'group',
    ),
    mixedInputs: inputs.flatMap(({ settings, choice }) =>
      choice.tables.every(({ messages }) => messages) ? [] : settings.input,
    ),
    hasGroupAlias: groupAliases.length > 0,
  };
}
