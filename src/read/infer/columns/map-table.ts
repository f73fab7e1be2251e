// Maps a table, using the options, the schema's declarations, the values and the column names.

import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import { type InputSettings, onlyTargets } from '../../input-settings.js';
import { isContactList, isOfContacts, isOfMessages, type Mappable, recordOf } from '../../mappable-fields.js';
import { type FieldBinding, isRecordTable, type Mapping, type MappingFailure } from '../../mapping.js';
import { filled, type TableProfile } from '../../profile/profile.js';
import { mapFlag, wordingOf } from '../../questions/wording.js';
import { foldName } from '../../values/words.js';
import { namesCreator } from '../names/column-meaning.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import { bindBareColumns, bindBareIds } from './bare-names.js';
import { bindByComment, separateAlertsFromMutes } from './by-comment.js';
import { bindPictures, correctByValues, doubtUnreadLists } from './by-values.js';
import { bindContactLists } from './contact-lists.js';
import { readDeclaredCodes } from './declared-codes.js';
import { markDirectChats, unbindDirectMarks } from './direct-marks.js';
import { type DraftColumn, MappingDraft } from './draft.js';
import { type ContactLinks, mapContacts } from './map-contacts.js';
import { mapMessages } from './map-messages.js';
import type { MessageLinks } from './message-destinations.js';
import { refuseMissingIds } from './missing-ids.js';
import { bindNamed, findColumn, withinTable } from './named-columns.js';
import { bindLeaders, bindMemberCount, bindOutsiders } from './owner-columns.js';
import { watchColumns } from './watched-columns.js';

/** For these targets, choosing the wrong column would change memberships or roles, so the run must ask. */
const DECISIVE: ReadonlySet<Mappable> = new Set(['group_id', 'user_id', 'role', 'owner']);

/** What the run's other tables show about this one. */
export interface Links {
  /** The table was chosen as one of friends, blocks or folders. */
  contacts?: ContactLinks | undefined;
  /** The table was chosen as one of messages, or of the people in their conversations. */
  messages?: MessageLinks | undefined;
  /** What the rows probably are, given the other tables. */
  likelyKind?: RecordKind | undefined;
  /** The table was chosen as the members, so its rows need both ids. */
  listsMembers?: boolean;
  /** Another table lists the members, so a group's `user_id` or a user's `group_id` is not a membership. */
  isBesideMembers?: boolean;
  /** Another table describes the groups. */
  isBesideGroups?: boolean;
  isInDatabase?: boolean | undefined;
  /** The id columns that foreign keys identify. */
  keys?: Partial<Record<'group_id' | 'user_id', string>>;
}

/** Everything known about a table before it is mapped, apart from the options. */
export interface TableContext extends Links {
  profile: TableProfile;
  /** The table is one of several in its source, and not a whole file. */
  isNamed?: boolean;
  /** The rows are nested in another record. */
  inRecord?: boolean | undefined;
  /** What the rows are known to be. */
  kind?: RecordKind | undefined;
  inherited?: readonly Mappable[];
  /** The column indexes of a recognised format. `unused` lists its columns that the model has no field for. */
  preset?: ReadonlyMap<Mappable, number> | undefined;
  unused?: readonly string[];
  /** Nested keys that provide no field, each with the name used to infer its meaning. */
  inner?: ReadonlyMap<string, string>;
  /** Values from a title line, for targets that no column gives. */
  fallbacks?: ReadonlyMap<Mappable, string>;
}

function isPersonOrGroupType({ name, cells }: DraftColumn): boolean {
  return /type|类型/i.test(name) && filled(cells).every((cell) => /^(?:user|group|customer|bot|human)$/i.test(cell));
}

function bindCertain(draft: MappingDraft): MappingFailure | undefined {
  const exact = (column: DraftColumn): number => Number(foldName(column.name) === foldName(column.certain ?? ''));
  for (const target of new Set(draft.free().flatMap(({ certain }) => certain ?? []))) {
    const spelled = draft.free().filter(({ certain }) => certain === target);
    // If there is another role column, a member type only distinguishes people from groups.
    const rivals =
      target === 'role' && spelled.length > 1 ? spelled.filter((column) => !isPersonOrGroupType(column)) : spelled;
    const [first, second] = rivals.sort((a, b) => exact(b) - exact(a));
    if (!first) continue;
    // A record's own id takes priority over an inherited one.
    draft.inherited.delete(target);
    if (!draft.bind(target, first)) {
      if (draft.barred.has(target)) first.taken = true;
      continue;
    }
    if (target === 'admins' || target === 'owners') {
      for (const other of rivals.slice(1)) draft.bind(target, other);
      continue;
    }
    if (!second || exact(first) > exact(second) || first.cells.join('\0') === second.cells.join('\0')) continue;
    const subject = { about: 'key' as const, field: target, candidates: [first.name, second.name] };
    if (DECISIVE.has(target)) return { subject };
    const { code, message, remedy } = wordingOf(subject);
    draft.warn(code, say('columns.firstWasRead', { clash: message }), remedy);
  }
  return undefined;
}

function kindOf(draft: MappingDraft): RecordKind {
  if (!draft.has('group_id')) return 'user';
  return draft.has('user_id') ? 'member' : 'group';
}

function applyLinks(draft: MappingDraft, { likelyKind, isBesideMembers, isInDatabase, keys = {} }: Links): void {
  for (const [id, name] of Object.entries(keys))
    draft.bind(id as Mappable, findColumn(draft.columns, name), say('columns.note.foreignKey'));
  if (!isBesideMembers || !likelyKind || likelyKind === 'member') return;
  const other = likelyKind === 'group' ? 'user_id' : 'group_id';
  const isMeant = ({ index }: FieldBinding): boolean =>
    draft.columns[index]?.named.some((name) => withinTable(name, draft.table)) ?? true;
  draft.unbind((binding) => binding.target === other && !isMeant(binding));
  if (draft.has(other)) return;
  draft.barred.add(other);
  // Such a column is normal in a database. In a file it may be meant as a membership, so warn.
  const column =
    likelyKind === 'user' && !isInDatabase ? draft.free().find(({ certain }) => certain === other) : undefined;
  if (column)
    draft.warn(
      'unread-column',
      say('columns.doubt.notMembership', { column: column.name }),
      say('columns.sayWhatItIs', { flags: [mapFlag(other, `${draft.table}.${column.name}`)] }),
    );
}

/** Maps the columns that no option names. */
function infer(
  draft: MappingDraft,
  context: TableContext,
  settings: InputSettings,
  absent: string[],
): MappingFailure | undefined {
  const { map } = settings.input;
  const likelyKind = context.kind ?? context.likelyKind;
  const usesEvidence = !context.preset && !settings.byNamesOnly;
  applyLinks(draft, context);
  if (usesEvidence) separateAlertsFromMutes(draft);
  const clash = bindCertain(draft);
  if (clash) return clash;
  draft.fallBackOn(context.fallbacks);
  bindBareIds(draft, likelyKind);
  if (settings.contacts.length > 0) bindContactLists(draft);
  // In a table of members, a bare `id` is the row number.
  if (context.listsMembers)
    draft.unbind(
      ({ index, target }) =>
        target.endsWith('_id') && draft.columns[index]?.bare === 'id' && !draft.columns[index].named.length,
    );
  if (!context.preset) correctByValues(draft, settings);
  const isSettled = context.kind === kindOf(draft) && (draft.has('group_id') || draft.has('user_id'));
  // If the input's own map has a group id and no user id, assume that it lists groups, unless the rows disagree.
  const likely = likelyKind ?? (map?.group_id && !map.user_id ? 'group' : undefined);
  const failure = isSettled ? undefined : refuseMissingIds(draft, likely, absent, context);
  if (failure) return failure;

  const kind = kindOf(draft);
  if (usesEvidence) markDirectChats(draft, kind);
  unbindDirectMarks(draft);
  bindLeaders(draft, kind);
  if (kind === 'group') bindOutsiders(draft);
  if (usesEvidence) bindByComment(draft, kind, true);
  bindBareColumns(draft, kind, usesEvidence && Boolean(context.isBesideGroups));
  if (!context.preset) bindMemberCount(draft, kind);
  if (usesEvidence) {
    bindByComment(draft, kind, false);
    bindPictures(draft, kind);
    readDeclaredCodes(draft, kind, settings);
  }
  if (!context.preset) doubtUnreadLists(draft, kind);
  const owner = draft.columnOf('owner');
  if (owner) owner.isCreator ||= namesCreator(owner.name) || (!owner.certain && namesCreator(owner.comment ?? ''));
  return undefined;
}

function bindingsOf({ bindings, columns }: MappingDraft): FieldBinding[] {
  const named = bindings.map((binding): FieldBinding => {
    const { name = '', codes, gone, direct, bare, isCreator } = columns[binding.index] ?? {};
    const isPrivate = /priv|secret|hidden|私|不公开/i.test(name);
    let switches: FieldBinding['switches'];
    if (binding.target === 'notify' && (bare === 'quiet' || bare === 'mute')) switches = ['none', 'all'];
    if (binding.target === 'visibility' && (isPrivate || /public|open|公开/i.test(name)))
      switches = isPrivate ? ['private', 'public'] : ['public', 'private'];
    const isNetease = /^mute(?:Noti)?Type$/.test(name);
    const marks = (gone ?? direct) && new Set([...(gone ?? []), ...(direct ?? [])]);
    return { ...binding, codes, marks, switches, isNetease, isCreator: binding.target === 'owner' && isCreator };
  });
  return named.sort((a, b) => a.index - b.index);
}

/** Decides what kind of record the rows are, and which column gives which field. */
export function mapTable(context: TableContext, given: InputSettings): Mapping | MappingFailure {
  const { profile, inRecord = false } = context;
  if (context.contacts) return mapContacts(profile, context.contacts, context.preset, given);
  if (context.messages) return mapMessages(profile, context.messages, context.preset, given);
  const isForeign = (target: Mappable): boolean => isOfContacts(target) || isOfMessages(target);
  const settings = [...given.map.keys(), ...given.constants.keys()].some(isForeign)
    ? onlyTargets(given, (target) => !isForeign(target))
    : given;
  const pinned = settings.pinned && isRecordTable(settings.pinned) ? settings.pinned : undefined;
  const isReached = !inRecord || [...settings.map.values()].flat().some((name) => withinTable(name, profile.name));
  const draft = new MappingDraft(profile, settings, pinned !== undefined && isReached);
  for (const target of context.inherited ?? []) draft.inherited.add(target);
  for (const column of draft.columns) {
    const judgedAs = context.inner?.get(column.name);
    if (judgedAs) Object.assign(column, { judgedAs, certain: undefined, bare: undefined });
  }
  const absent = bindNamed(draft, settings, { inRecord, isFlat: !context.inner });
  for (const [target, index] of context.preset ?? []) {
    const column = draft.columns[index];
    if (column) draft.inherited.delete(target);
    if (column && !draft.bind(target, column)) column.taken = true;
  }
  for (const column of draft.columns) column.taken ||= context.unused?.includes(column.name) ?? false;

  if (draft.isPinned) draft.fallBackOn(context.fallbacks);
  const failure = draft.isPinned
    ? refuseMissingIds(draft, inRecord ? 'member' : pinned, absent, context)
    : infer(draft, context, settings, absent);
  if (failure) return failure;

  const kind = kindOf(draft);
  draft.unbind(({ target }) => {
    if (isContactList(target)) return kind !== 'user' || settings.contacts.length === 0;
    if (target === 'group_alias') return kind !== 'group';
    if (kind === 'member') return target === 'groups' || target === 'user_alias';
    const listedMember = kind === 'user' && draft.has('groups') && recordOf(target) === 'member';
    return !listedMember && (recordOf(target) ?? kind) !== kind;
  });
  const meaning = tableMeaningOf(profile.name);
  const hasRoles = !draft.wants('role');
  return {
    ...draft.mapping(kind),
    bindings: bindingsOf(draft),
    watched: watchColumns(draft, kind),
    isNested: inRecord,
    isKnownFormat: !settings.columns && context.preset !== undefined,
    inherits: draft.inherited.size > 0,
    hasRoles,
    // Rows of group and user ids may list only the admins. Only the table's name shows that.
    listedAs: kind === 'member' && !hasRoles && (meaning === 'admins' || meaning === 'owners') ? meaning : undefined,
  };
}
