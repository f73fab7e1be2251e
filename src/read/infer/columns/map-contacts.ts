// Maps a table of friends, blocks or friend folders.

import { say } from '../../../lang/say.js';
import { CONTACT_LISTS, OTHER_FIELDS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import { type InputSettings, onlyTargets } from '../../input-settings.js';
import { isOfContacts, type Mappable } from '../../mappable-fields.js';
import type { Mapping, MappingFailure } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { filled, type TableProfile } from '../../profile/profile.js';
import { isListText } from '../../values/lists.js';
import { timeIn } from '../../values/row-state.js';
import { foldName, isAmong } from '../../values/words.js';
import { ADDED_AT, actorInComment, personNamed, REMARK, WEAK_REMARK } from '../names/contact-names.js';
import { type ContactEvidence, isFolderColumn } from './contact-evidence.js';
import { bindContactLists } from './contact-lists.js';
import { watchContactColumns } from './contact-meanings.js';
import { type ContactColumns, hasMirrors, pairIn } from './contact-pair.js';
import { possiblePeople } from './contact-suspects.js';
import { type DraftColumn, MappingDraft } from './draft.js';
import { sampleOf } from './missing-ids.js';
import { bindNamed } from './named-columns.js';
import { allAre } from './sample-tests.js';

/** What is known about a table of contacts, from the table itself and from the run's other tables. */
export interface ContactLinks extends ContactEvidence {
  /** What the run's table of folders provides, if there is one. */
  folders?: 'names' | 'owners' | undefined;
  /** The columns of the run's users, groups and members. */
  othersColumns?: readonly string[];
}

type Losses = NonNullable<Mapping['losses']>[number][];

const SHARED: readonly Mappable[] = ['user_id', 'deleted', 'valid', 'friends', 'blocks'];

/** The options that apply to this table. `--gone status=2` for members must not turn friend requests into friends. */
function ownSettings(settings: InputSettings, { othersColumns }: ContactLinks): InputSettings {
  const isAlone = settings.tables?.length === 1 || settings.pinned !== undefined;
  const own = <T>(byColumn: ReadonlyMap<string, T>, said: object = {}): Map<string, T> =>
    new Map([...byColumn].filter(([name]) => (isAlone && name in said) || !isAmong(name, othersColumns)));
  return {
    ...onlyTargets(settings, (target) => isOfContacts(target) || SHARED.includes(target)),
    gone: own(settings.gone, settings.input.gone),
    values: own(settings.values, settings.input.values),
    direct: new Map(),
  };
}

function called(draft: MappingDraft, pattern: RegExp): DraftColumn[] {
  return draft
    .free()
    .filter(({ name, comment }) => [name, parseComment(comment).head].some((one) => pattern.test(foldName(one))));
}

function holdsIds({ name, cells, codes }: DraftColumn): boolean {
  return !codes && (/id$/i.test(name) || allAre(cells, (cell) => /^-?\d+$/.test(cell)));
}

function bindPair(
  draft: MappingDraft,
  kind: ContactKind,
  { owner, other, people }: ContactColumns,
  ownsByFolder: boolean,
): void {
  if (!draft.has(CONTACT_LISTS[kind])) {
    const column = draft.freeColumn(other ?? (ownsByFolder && people.length === 1 ? owner : undefined));
    const isList = personNamed(column?.name ?? '')?.isList && column?.cells.some(isListText);
    if (draft.wants(OTHER_FIELDS[kind])) draft.bind(isList ? CONTACT_LISTS[kind] : OTHER_FIELDS[kind], column);
  }
  draft.bind('user_id', draft.freeColumn(owner));
}

/** `blocked_by` and `action_user_id` hold one of the row's two ids. */
function bindActors(draft: MappingDraft, other: Mappable): void {
  const [owners, others] = [draft.cellsOf('user_id'), draft.cellsOf(other)];
  for (const column of draft.free()) {
    const side = personNamed(column.name)?.side;
    const isOneOfTwo = column.cells.every(
      (cell, row) => /^0?$/.test(cell) || cell === owners[row] || cell === others[row],
    );
    if (side === 'actor' || (side === 'blocker' && (isOneOfTwo || other === 'blocked_id'))) draft.bind(side, column);
  }
}

/** Maps the optional fields of a friend. Returns those left unread because their author or their ids are unclear. */
function bindFriendFields(draft: MappingDraft, pair: ContactColumns, hasFolders: boolean): Losses {
  const { table } = draft;
  const losses: Losses = [];
  const plain = called(draft, REMARK);
  const all = plain.length > 0 || draft.has('remark') ? plain : called(draft, WEAK_REMARK);
  for (const column of pair.isNumbered ? [] : all) {
    const writer = actorInComment(column.comment);
    if (writer) draft.bind(writer === 'owner' ? 'remark' : 'reverse_remark', column);
  }
  const remarks = all.filter(({ taken }) => !taken);
  const own = remarks.length === 1 ? remarks[0] : remarks.find(({ name }) => foldName(name) === 'remark');
  if (!pair.isNumbered && actorInComment(own?.comment) !== 'other') draft.bind('remark', own);
  const columns = remarks.flatMap(({ name, taken }) => (taken ? [] : name));
  if (columns.length > 0) losses.push(['remark', say('contactTables.lost.remarks', { table, columns })]);

  const folders = draft.free().filter(isFolderColumn);
  const names = folders.find((column) => !holdsIds(column));
  draft.bind('friend_group', names);
  const ids = draft.wants('friend_group') ? folders.find(holdsIds) : undefined;
  if (ids && hasFolders) draft.bind('folder_id', ids);
  else if (ids) losses.push(['friend_group', say('contactTables.lost.folderIds', { table, column: ids.name })]);

  const isTime = ({ cells }: DraftColumn): boolean => filled(cells).every((cell) => timeIn(cell) ?? /^0/.test(cell));
  const times = called(draft, /^(?:time|date|时间)$/);
  draft.bind('added_at', called(draft, ADDED_AT)[0] ?? draft.free('created')[0] ?? times.find(isTime));
  return losses;
}

function bindFolder(draft: MappingDraft, profile: TableProfile): void {
  const isKey = (column: DraftColumn): boolean =>
    column.name === profile.primaryKey.join() || (isFolderColumn(column) && holdsIds(column));
  draft.bind('folder_id', draft.free('id')[0] ?? draft.free().find(isKey));
  draft.bind('user_id', draft.freeColumn(pairIn(profile, 'friend').owner));
  const names = draft
    .free()
    .filter((column) => /name$|title$|名称?$/i.test(column.name) || (isFolderColumn(column) && !holdsIds(column)));
  if (names.length === 1) draft.bind('friend_group', names[0]);
}

function askPair(
  draft: MappingDraft,
  profile: TableProfile,
  kind: ContactKind,
  pair: ContactColumns,
  isSure: boolean,
): MappingFailure {
  const { other, isNumbered } = pair;
  const rest = possiblePeople(profile).filter((column) => column !== other);
  const owner = pair.owner ?? (kind === 'block' && rest.length === 1 ? rest[0] : undefined);
  const field = OTHER_FIELDS[kind];
  const likely: Record<string, string> =
    owner && other && !(isNumbered && kind === 'block') ? { user_id: owner.name, [field]: other.name } : {};
  const columns = draft.columns.flatMap((column) => (column.name ? sampleOf(column) : []));
  return { subject: { about: 'pair', table: draft.table, kind, columns, likely, isSure } };
}

export function mapContacts(
  profile: TableProfile,
  links: ContactLinks,
  preset: ReadonlyMap<Mappable, number> | undefined,
  given: InputSettings,
): Mapping | MappingFailure {
  const { kind, isSure, folders } = links;
  const settings = ownSettings(given, links);
  const draft = new MappingDraft(profile, settings, settings.pinned !== undefined);
  bindNamed(draft, settings, { inRecord: false, isFlat: true });
  for (const [target, index] of preset ?? []) draft.bind(target, draft.columns[index]);
  if (kind === 'folder') {
    if (!draft.isPinned) bindFolder(draft, profile);
    if (!draft.has('folder_id') || !draft.has('friend_group'))
      return {
        code: 'missing-column',
        message: say('contactTables.folderColumns'),
        remedy: say('contactTables.mapFolders'),
      };
    return { ...draft.mapping(kind), watched: [] };
  }

  const other = OTHER_FIELDS[kind];
  const pair = pairIn(profile, kind);
  if (links.hasLists) {
    const user = draft.free().find(({ certain }) => certain === 'user_id');
    draft.bind('user_id', user);
    bindContactLists(draft);
    return { ...draft.mapping(kind), watched: [] };
  }
  const ownsByFolder = kind === 'friend' && folders === 'owners';
  // With numbered columns, the order does not matter for a friendship, but it does for a block.
  const hasActor = pair.people.some(({ side }) => side === 'blocker' || side === 'actor');
  const mayInfer = isSure && !(kind === 'block' && pair.isNumbered && !hasActor && !draft.has(other));
  // If an input gives only its kind, infer the fields from the column names.
  const infers = !draft.isPinned || !settings.input.map;
  if (infers && mayInfer) bindPair(draft, kind, pair, ownsByFolder);
  if (infers) bindActors(draft, other);
  const losses = infers && kind === 'friend' ? bindFriendFields(draft, pair, folders !== undefined) : [];
  const named = draft.columnOf('friend_group');
  if (named && /id$/i.test(named.name) && holdsIds(named)) {
    draft.unbind(({ target }) => target === 'friend_group');
    draft.bind('folder_id', named);
  }
  const hasOwner = draft.has('user_id') || (ownsByFolder && draft.has('folder_id'));
  if (!hasOwner || !(draft.has(other) || draft.has(CONTACT_LISTS[kind])))
    return askPair(draft, profile, kind, pair, isSure);

  const unwanted: readonly Mappable[] =
    kind === 'block'
      ? ['friend_id', 'remark', 'reverse_remark', 'friend_group', 'folder_id', 'added_at']
      : ['blocked_id'];
  draft.unbind(({ target }) => unwanted.includes(target));
  const knowsBlocker =
    kind === 'block' ||
    draft.has('actor') ||
    draft.has('blocker') ||
    settings.friendship === 'directed' ||
    (settings.friendship === undefined && hasMirrors(draft.cellsOf('user_id'), draft.cellsOf(other), profile.isWhole));
  const first = watchContactColumns(draft, kind, knowsBlocker);
  // Next to `be_blocked`, `blocked` means that the row's owner blocks the other person.
  const hasReverse = first.some(({ hint }) => hint.contact?.marks === 'blocked_by');
  return { ...draft.mapping(kind), watched: hasReverse ? watchContactColumns(draft, kind, true) : first, losses };
}
