// Maps a table of chat messages, or of the people in private conversations.

import { say } from '../../../lang/say.js';
import type { ColumnSample, QuestionSubject } from '../../../model/questions.js';
import { type InputSettings, onlyTargets } from '../../input-settings.js';
import { isOfMessages, type Mappable } from '../../mappable-fields.js';
import type { Mapping, MappingFailure } from '../../mapping.js';
import { type ColumnProfile, distinct, filled, type TableProfile } from '../../profile/profile.js';
import { wordingOf } from '../../questions/wording.js';
import { isJsonScalar, isTencentBody, unwrapped } from '../../values/payloads.js';
import { foldName, isAmong } from '../../values/words.js';
import { personNamed } from '../names/contact-names.js';
import { namesDestination, namesSenderKind, rankAs } from '../names/message-names.js';
import { type DraftColumn, isUnexplained, MappingDraft } from './draft.js';
import { routeColumnOf, watchMessageColumns } from './message-codes.js';
import {
  bindDestination,
  bindReceiver,
  hasUniqueIds,
  type MessageLinks,
  type UnclearConversationColumn,
} from './message-destinations.js';
import { columnsFor, hasValues } from './message-evidence.js';
import { completeTime } from './message-times.js';
import { bindNamed } from './named-columns.js';

const SHARED: readonly Mappable[] = ['group_id', 'deleted', 'valid'];

/** The options that apply to this table. `--map group_id=id` or `--gone status=2` is for the groups, if they match. */
function ownSettings(settings: InputSettings, { othersColumns, mixedInputs }: MessageLinks): InputSettings {
  const { input } = settings;
  const isAlone = !mixedInputs.includes(input);
  const isOwn = (name: string, said: readonly string[]): boolean =>
    (isAlone && said.includes(name)) || (name !== '-' && !isAmong(name, othersColumns));
  const own = <T>(byColumn: ReadonlyMap<string, T>, said: object = {}): Map<string, T> =>
    new Map([...byColumn].filter(([name]) => isOwn(name, Object.keys(said))));
  const kept = onlyTargets(settings, (target) => isOfMessages(target) || SHARED.includes(target));
  const map = [...kept.map].map(([target, names]): [Mappable, string[]] => [
    target,
    names.filter((name) => !SHARED.includes(target) || isOwn(name, [input.map?.[target] ?? []].flat())),
  ]);
  return {
    ...kept,
    map: new Map(map),
    gone: own(settings.gone, input.gone),
    direct: own(settings.direct, input.direct),
    values: own(settings.values, input.values),
  };
}

/** The columns without sample values, because any value may be the text of a message. */
function namesOnly({ columns }: MappingDraft): ColumnSample[] {
  return columns.flatMap(({ name, comment }) => (name ? { name, comment, samples: [] } : []));
}

const firstFilled = (columns: readonly DraftColumn[]): DraftColumn | undefined => columns.find(hasValues) ?? columns[0];

/** Prefers a column that is filled on every row, then one with any value, then the one with the best name. */
function fullest(columns: readonly DraftColumn[]): DraftColumn | undefined {
  return columns.find(({ cells }) => filled(cells).length === cells.length) ?? firstFilled(columns);
}

function isMostly(test: (cell: string) => boolean, { cells }: DraftColumn): boolean {
  return filled(cells).filter(test).length * 2 > filled(cells).length;
}

/** Whether the column holds JSON. People also write text in quotes, so strings count only if every cell is JSON. */
function holdsJson(column: DraftColumn): boolean {
  const isWrapper = (cell: string): boolean => unwrapped(cell) !== undefined || isTencentBody(cell);
  const cells = filled(column.cells);
  return (
    isMostly(isWrapper, column) || (cells.length > 1 && cells.every((cell) => isWrapper(cell) || isJsonScalar(cell)))
  );
}

function bindContent(draft: MappingDraft): void {
  const named = columnsFor('text', draft.free());
  const isBody = (column: DraftColumn): boolean =>
    hasValues(column)
      ? isMostly(isTencentBody, column)
      : foldName(column.name) === 'body' && (named.length > 1 || draft.has('text'));
  draft.bind('body', named.find(isBody));
  const text = firstFilled(named.filter(({ taken }) => !taken));
  if (text && !draft.has('payload') && draft.wants('text')) draft.bind(holdsJson(text) ? 'payload' : 'text', text);
  draft.bind('media_url', firstFilled(columnsFor('media', draft.free())));
}

/** Whether most JSON payloads have no known key for a text or a link. */
function isOpaque(draft: MappingDraft): boolean {
  const column = draft.columnOf('payload');
  const isEmpty = (cell: string): boolean => {
    const content = unwrapped(cell);
    return content !== undefined && !(content.text ?? content.media_url);
  };
  return column !== undefined && !draft.isMapped(column) && isMostly(isEmpty, column);
}

function infer(draft: MappingDraft, profile: TableProfile, links: MessageLinks): UnclearConversationColumn | undefined {
  const key = draft.free().filter(({ name }) => name === profile.primaryKey.join());
  draft.bind('message_id', fullest([...columnsFor('id', draft.free()), ...key]));
  draft.bind('sent_at', fullest(columnsFor('time', draft.free())));
  draft.bind('sender_id', firstFilled(columnsFor('sender', draft.free())));
  bindContent(draft);
  const { open, receiver } = bindDestination(draft, links);
  const [group, person] = [draft.columnOf('group_id'), draft.columnOf('recipient_id')];
  if (draft.wants('chat_type')) draft.bind('chat_type', routeColumnOf(draft, receiver, links));
  const isCoded = draft.has('chat_type');
  // With a chat type, one column holds both groups and people, whichever of the two it was mapped as.
  const mayBeBoth = (column: DraftColumn | undefined): DraftColumn | undefined =>
    column && rankAs('group', column.name) < 0 && rankAs('place', column.name) < 0 ? column : undefined;
  const shared = receiver ?? (group && person ? undefined : (person ?? mayBeBoth(group)));
  if (isCoded && shared && !draft.has('conversation_id'))
    for (const field of ['group_id', 'recipient_id'] as const) draft.bind(field, shared);
  draft.bind('message_type', firstFilled(columnsFor('type', draft.free())));
  return open ?? (receiver && !isCoded ? bindReceiver(draft, receiver, links) : undefined);
}

/** The columns that identify a conversation's participants: two in one row, or one with a row per participant. */
export function participantsIn({ columns }: Pick<TableProfile, 'columns'>): ColumnProfile[] {
  const on = (...sides: string[]): ColumnProfile[] =>
    columns.filter(({ name }) => sides.includes(personNamed(name)?.side ?? '') && personNamed(name)?.rank !== -1);
  const [[first], [second]] = [on('first', 'owner', 'plain'), on('second', 'other', 'friend')];
  return first ? (second ? [first, second] : [first]) : [];
}

function mapParticipants(draft: MappingDraft, profile: TableProfile): Mapping | MappingFailure {
  const people = draft.has('participant_id') ? [] : participantsIn(profile);
  for (const person of people) draft.bind('participant_id', draft.freeColumn(person));
  const keys = draft.free().filter(({ name, bare }) => bare === 'id' || name === profile.primaryKey.join());
  draft.bind('conversation_id', [...columnsFor('place', draft.free()), ...keys][0]);
  const fields = (['conversation_id', 'participant_id'] as const).filter((field) => !draft.has(field));
  if (fields.length === 0) return { ...draft.mapping('participant'), watched: [] };
  return { subject: { about: 'messageFields', table: draft.table, fields, columns: namesOnly(draft) } };
}

/** Asks about a sender or recipient that refers to a table other than the users. Only warns if `--map` names it. */
function findDetour(
  draft: MappingDraft,
  links: MessageLinks,
  open: UnclearConversationColumn | undefined,
): QuestionSubject | undefined {
  const receiver = open?.choices.includes('recipient_id') ? open.column : undefined;
  for (const field of ['sender_id', 'recipient_id'] as const) {
    const column = draft.columnOf(field) ?? receiver;
    const target = column && links.detourOf(column);
    if (!column || !target || (field === 'recipient_id' && links.pointsAt(column) === 'groups')) continue;
    const subject = { about: 'detour', table: draft.table, field, pointer: column.name, target } as const;
    if (!draft.isMapped(column)) return subject;
    draft.warn('ambiguous-column', wordingOf(subject).message);
  }
  return undefined;
}

/** Warns if senders are of several kinds, because a bot and a user may have the same id. */
function doubtSenders(draft: MappingDraft): void {
  const kinds = draft
    .free()
    .find((one) => namesSenderKind(one.name) && isUnexplained(one) && distinct(one.cells).length > 1);
  if (!kinds) return;
  const about = { column: kinds.name };
  draft.warn('unread-column', say('messageTables.senderKinds', about), say('messageTables.onlyUsers', about));
}

export function mapMessages(
  profile: TableProfile,
  links: MessageLinks,
  preset: ReadonlyMap<Mappable, number> | undefined,
  given: InputSettings,
): Mapping | MappingFailure {
  const settings = ownSettings(given, links);
  const draft = new MappingDraft(profile, settings, settings.pinned !== undefined);
  const { table } = draft;
  bindNamed(draft, settings, { inRecord: false, isFlat: true });
  for (const [target, index] of preset ?? []) draft.bind(target, draft.columns[index]);
  if (links.kind === 'participant') return mapParticipants(draft, profile);
  // A shared `--set group_id` is meant for members. It does not apply to messages that have their own destination.
  if (draft.columns.some(({ name }) => namesDestination(name)) && !settings.input.set?.group_id)
    draft.unbind(({ target, index }) => target === 'group_id' && index < 0);
  // An input that `init` did not write may give only some of its columns.
  const infers = !draft.isPinned || !settings.input.read;
  const open = infers ? infer(draft, profile, links) : undefined;
  completeTime(draft, infers);
  const detour = infers && findDetour(draft, links, open);
  if (detour) return { subject: detour };
  doubtSenders(draft);
  const has = (...targets: Mappable[]): boolean => targets.some((target) => draft.has(target));
  const group = draft.columnOf('group_id');
  const fields = [
    ...(['sender_id', 'sent_at'] as const).filter((field) => !draft.has(field)),
    ...(has('text', 'payload', 'body', 'media_url') && !isOpaque(draft) ? [] : ['text']),
    ...(open || has('group_id', 'recipient_id', 'conversation_id') ? [] : ['recipient_id']),
    ...(group && group === draft.columnOf('recipient_id') && !has('chat_type') && !hasUniqueIds(group)
      ? ['chat_type']
      : []),
  ];
  const wrapper = isOpaque(draft) ? draft.columnOf('payload')?.name : undefined;
  if (fields.length > 0)
    return { subject: { about: 'messageFields', table, fields, wrapper, columns: namesOnly(draft) } };
  if (open) {
    const { column, choices, likely } = open;
    return { subject: { about: 'place', table, place: column.name, choices, likely } };
  }
  if (infers && draft.wants('message_id'))
    draft.warn('missing-column', say('messageTables.noId', { table }), say('messageTables.mapId', { table }));
  return { ...draft.mapping('message'), watched: watchMessageColumns(draft, links.known, infers) };
}
