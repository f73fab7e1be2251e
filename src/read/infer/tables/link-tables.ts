// Collects what the chosen tables show about each other.

import type { InputSettings } from '../../input-settings.js';
import type { Links } from '../columns/map-table.js';
import type { MessageLinks } from '../columns/message-destinations.js';
import { listsContacts } from './choose-contacts.js';
import { gives } from './find-records.js';
import { type JudgedTable, likelyKindOf } from './judge-table.js';
import { namesIn } from './parts.js';

function declaredKeys(table: JudgedTable, chosen: readonly JudgedTable[]): Links['keys'] {
  const keys: Links['keys'] = {};
  const related = chosen.filter(({ file }) => file === table.file);
  const pointers = related.filter((other) => /^(?:members|half|pairs|leaders)$/.test(other.holds));
  for (const kind of ['group', 'user'] as const) {
    const targets = related.filter(({ holds }) => holds === `${kind}s`);
    for (const from of pointers) {
      const declared = from.profile.columns.filter(({ references }) =>
        targets.some(({ names }) => names.includes(references?.table ?? '')),
      );
      // If several columns reference the table, such as a member and their inviter, only the name can decide.
      const column =
        declared.find((one) => one === from[kind]) ?? (declared.length === 1 && !from[kind] ? declared[0] : undefined);
      if (column && from === table) keys[`${kind}_id`] = column.name;
      if (column?.references && table.names.includes(column.references.table))
        keys[`${kind}_id`] = column.references.column;
    }
  }
  return keys;
}

/** `chosen` are the tables of all inputs. `folders` is what the tables of friend folders provide. */
export function linkerOf(
  chosen: readonly JudgedTable[],
  folders: 'names' | 'owners' | undefined,
  ofMessages: Omit<MessageLinks, 'kind'>,
): (table: JudgedTable, settings: InputSettings) => Links {
  const memberLists = chosen.filter(
    (table) => /^(?:members|pairs|half)$/.test(table.holds) || (table.holds === 'groups' && gives(table, 'members')),
  );
  const hasGroups = chosen.some(({ holds }) => holds === 'groups');
  const inDatabases = chosen.filter(({ inDatabase }) => inDatabase);
  const othersColumns = [
    ...new Set(chosen.filter((table) => !listsContacts(table) && !table.messages).flatMap(namesIn)),
  ];
  return (table, { byNamesOnly, input }) => {
    if (table.messages)
      return { messages: { ...ofMessages, kind: table.messages === 'participants' ? 'participant' : 'message' } };
    if (table.contacts && listsContacts(table)) return { contacts: { ...table.contacts, folders, othersColumns } };
    const likelyKind = likelyKindOf(table);
    const isOther = (other: JudgedTable): boolean =>
      other !== table && (likelyKind === 'user' || other.holds !== 'groups');
    // Trust a map that is meant for this table only: that of a single file, or of an input that `init` wrote.
    const hasOwnMap = byNamesOnly || (table.isWholeFile && !table.path);
    const isMapped = hasOwnMap && input.map?.[likelyKind === 'user' ? 'group_id' : 'user_id'];
    return {
      likelyKind,
      listsMembers: /^(?:half|members)$/.test(table.holds) && table.inDatabase === true && !byNamesOnly,
      isBesideMembers:
        likelyKind !== undefined &&
        memberLists.some(isOther) &&
        !isMapped &&
        (!byNamesOnly || table.inDatabase === true),
      isInDatabase: table.inDatabase,
      isBesideGroups: hasGroups,
      keys: table.inDatabase && !byNamesOnly ? declaredKeys(table, inDatabases) : {},
    };
  };
}
