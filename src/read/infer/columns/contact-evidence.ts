// Decides whether a table lists friends or blocks: by the options first, then by its columns, name and comment.

import { CONTACT_KINDS, CONTACT_LISTS, OTHER_FIELDS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { type ContactTable, isContactTable } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, distinct, repeats, type TableProfile } from '../../profile/profile.js';
import { foldName } from '../../values/words.js';
import { FOLDER_COLUMN, listsEnded, OF_MESSAGES, type TableTopic, topicOf } from '../names/contact-names.js';
import { meaningOf } from '../names/spellings.js';
import { hasColumnsOfOthers, nounsOf, tableMeaningOf } from '../names/table-meaning.js';
import { pairIn } from './contact-pair.js';
import { suspectIn } from './contact-suspects.js';
import { findColumn, withinTable } from './named-columns.js';

/** What kind of contacts a table holds, and how certain that is. */
export interface ContactEvidence {
  kind: ContactTable;
  /** If false, the run asks before it reads the table. */
  isSure: boolean;
  /** Some of its rows are about groups, so it may also list members. */
  isMixed?: boolean;
  /** Its name says that its rows are former contacts, so it is read only if an option names it. */
  isEnded?: boolean;
  /** It has one row per user, with lists of ids among other settings. */
  hasLists?: boolean;
}

export function isFolderColumn({ name, comment }: ColumnProfile): boolean {
  return [name, parseComment(comment).head].some((one) => FOLDER_COLUMN.test(foldName(one)));
}

/** The kind that the options imply. `isAlone`: the input has no other table, so every option is about this one. */
function kindSaid(profile: TableProfile, settings: InputSettings, isAlone: boolean): ContactTable | undefined {
  const { map, columns, input } = settings;
  const { name: table } = profile;
  const isPlausible = topicOf(table) !== 'lookAlike' && topicOf(table) !== 'messages';
  const reaches = (name: string): boolean =>
    (isAlone || isPlausible || withinTable(name, table) !== undefined) &&
    findColumn(profile.columns, name, table) !== undefined;
  if (isAlone && input.map?.folder_id && input.map.friend_group && !input.map.friend_id) return 'folder';
  return CONTACT_KINDS.find(
    (kind) =>
      map.get(OTHER_FIELDS[kind])?.some(reaches) ||
      (topicOf(table) === kind && map.get(CONTACT_LISTS[kind])?.some(reaches)) ||
      (isAlone && columns?.includes(OTHER_FIELDS[kind])),
  );
}

/** Whether a label or a value of the column matches. That may show what a "contacts" or "relations" table holds. */
function mentions(topic: RegExp, { comment, choices = [], cells }: ColumnProfile): boolean {
  const words = [...parseComment(comment).labels.values(), ...choices, ...distinct(cells).slice(0, 12)];
  return words.some((word) => topic.test(word));
}

function judge(
  profile: TableProfile,
  kind: ContactKind,
  topic: TableTopic | undefined,
  isFile: boolean,
): ContactEvidence | undefined {
  const { columns, primaryKey, name } = profile;
  const { owner, other, people } = pairIn(profile, kind);
  const named = people.find(({ column }) => column === other);
  const meanings = columns.map((column) => meaningOf(column.name));
  const hasGroup = meanings.some(({ certain }) => certain === 'group_id');
  const saysSide = named?.side === (kind === 'friend' ? kind : 'blocked') && !named.isList;
  if (topic === kind) {
    // With a group id, a block may be a ban from that group. In a table of friends, a "group" is a folder.
    if (owner && other) return { kind, isSure: kind === 'friend' || !hasGroup };
    const usesFolders =
      kind === 'friend' && /group|分组/i.test(name) && people.length === 1 && columns.some(isFolderColumn);
    const ids = columns.filter(
      (column) =>
        /.id$|participant$/i.test(column.name) &&
        meaningOf(column.name).certain !== 'group_id' &&
        column.name !== primaryKey.join() &&
        !/operat|admin|creat|tenant|app/i.test(column.name),
    );
    const isUnknown = isFile && meanings.every(({ certain, bare }) => !certain && !bare);
    const mayBePairs =
      people.length > 1 || ids.length > 1 || (kind === 'friend' && !hasGroup && repeats(owner?.cells ?? []));
    const isOnesList = other !== undefined && (kind === 'friend' || (isFile && !saysSide));
    return usesFolders || isUnknown || isOnesList || (mayBePairs && !(hasGroup && isFile))
      ? { kind, isSure: usesFolders }
      : undefined;
  }
  if (!owner || !other || (hasGroup && (kind === 'block' || !saysSide))) return undefined;
  // In a table with one row per user or member, `contact` is a phone number and `blocked` is a date.
  if (tableMeaningOf(name) === 'members' || (!named?.rank && !repeats(owner.cells))) return undefined;
  const isHinted = topic === (kind === 'friend' ? 'maybeFriend' : 'maybeBlock');
  const isOfFriends =
    isHinted &&
    !/friend|好友/i.test(name) &&
    (saysSide || columns.some((column) => mentions(/^(?:friends?|好友)$/i, column)));
  if (isHinted) return { kind, isSure: kind === 'friend' && isOfFriends };
  // File names are arbitrary, so for a file the columns count more than the name.
  const isOfUsers = nounsOf(name).at(-1) === 'user' && !repeats(owner.cells);
  return saysSide && !isOfUsers ? { kind, isSure: isFile } : undefined;
}

/** Evidence for a table that no rule recognises. Only a run that migrates friends or blocks asks about it. */
function suspected(profile: TableProfile, comment: string, isFile: boolean): ContactEvidence | undefined {
  const suspect = suspectIn(profile, comment);
  if (!suspect?.isAsked) return undefined;
  const { people, owner, other } = pairIn(profile, suspect.kind);
  const saysWho = other !== undefined && people.some(({ side, column }) => side === 'blocker' && column === owner);
  return { kind: suspect.kind, isSure: isFile && saysWho };
}

export function contactEvidence(
  profile: TableProfile,
  settings: InputSettings,
  { comment = '', isFile, isAlone }: { comment?: string | undefined; isFile: boolean; isAlone: boolean },
): ContactEvidence | undefined {
  const { pinned, input } = settings;
  if (isAlone && pinned) return isContactTable(pinned) ? { kind: pinned, isSure: true } : undefined;
  const said = kindSaid(profile, settings, isAlone);
  if (said) return { kind: said, isSure: true };
  if (isAlone && input.map?.group_id) return undefined;
  const [byName, byComment] = [topicOf(profile.name), topicOf(comment)];
  const topic = byName?.startsWith('maybe') && byComment ? byComment : (byName ?? byComment);
  const names = profile.columns.map(({ name }) => name);
  if (
    topic === 'lookAlike' ||
    topic === 'messages' ||
    hasColumnsOfOthers(names) ||
    names.some((name) => OF_MESSAGES.test(foldName(name)))
  )
    return undefined;
  const { owner, other } = pairIn(profile, 'friend');
  const mayNameGroup = other ? [other] : profile.columns;
  if (settings.map.get('group_id')?.some((name) => findColumn(mayNameGroup, name, profile.name))) return undefined;
  if (topic === 'folder' && !(owner && other)) return { kind: topic, isSure: false };
  const kinds: readonly ContactKind[] = /block/i.test(topic ?? '')
    ? ['block']
    : topic === 'friend'
      ? ['friend']
      : CONTACT_KINDS;
  const [evidence = settings.contacts.length > 0 ? suspected(profile, comment, isFile) : undefined] = kinds.flatMap(
    (kind) => judge(profile, kind, topic, isFile) ?? [],
  );
  const types = profile.columns.filter(({ name }) => /(?:contact|target|^)_?type$/i.test(name));
  // A file with one person's list has no owner column. `--set user_id` provides the owner.
  const isOwned = !owner && topic === evidence?.kind && settings.constants.has('user_id');
  return (
    evidence && {
      ...evidence,
      isSure: evidence.isSure || isOwned,
      isEnded: listsEnded(byName ? profile.name : comment, evidence.kind === 'block' ? 'block' : 'friend'),
      isMixed: types.some((column) => mentions(/^(?:group|群组?|群聊)$/i, column)),
    }
  );
}
