// Turns a row into friends and blocks. The row is from a table of contacts, or is a user's row that lists them.

import { say } from '../../lang/say.js';
import { CONTACT_KINDS, CONTACT_LISTS, formatFolders, OTHER_FIELDS } from '../../model/contacts.js';
import { type ContactKind, TIME_FIELDS } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Mappable } from '../mappable-fields.js';
import { bindingOf, cellOf, type FieldBinding, type Mapping } from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import { type Cell, cellText, Flaw, Literal } from '../values/cell.js';
import { contactStateOf, isBlockState } from '../values/contact-states.js';
import { splitList } from '../values/lists.js';
import type { RowState } from '../values/row-state.js';
import { IdIndex } from './id-index.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';
import { refuseUncomputed, type StateColumn } from './state-columns.js';

/** The combined result of one row's state columns. */
interface ContactDecision {
  ended?: 'gone' | 'pending' | 'other';
  block?: RowState;
  /** The block is the row's state, not a flag in addition to the friendship. */
  isOnlyBlock?: boolean;
}

export class ContactRows {
  private readonly at: Partial<Record<Mappable, FieldBinding>>;
  private readonly kind: ContactKind;
  private hasLostFolder = false;

  constructor(
    private readonly mapping: Mapping,
    private readonly states: readonly StateColumn[],
    private readonly records: Records,
  ) {
    this.at = Object.fromEntries(mapping.bindings.map((binding) => [binding.target, binding]));
    this.kind = mapping.kind === 'block' ? 'block' : 'friend';
    const { columns, output, settings } = records;
    const mayBlock = mapping.watched.some(
      ({ hint, codes }) =>
        hint.contact && [hint.contact.marks, ...[...(codes?.values() ?? [])].map(contactStateOf)].some(isBlockState),
    );
    if (mayBlock) columns.state(['blocked_id']);
    if (this.at.folder_id && mapping.kind === 'friend' && output.ids.folder) columns.state(['user_id', 'friend_group']);
    for (const loss of settings.contacts.includes('friend') ? (mapping.losses ?? []) : []) output.sink.lose?.(...loss);
    // One person's list says nothing of anyone else's.
    if (bindingOf(mapping, 'user_id')?.constant !== undefined) output.sink.lacksContacts?.();
    if (mapping.kind === 'folder') output.ids.folder ??= new IdIndex(undefined);
  }

  /** `values` are the row's fields, which are read already. */
  read(cells: readonly Cell[], line: number, values: Values, notes: Notes): void {
    const { at, records, kind } = this;
    let userId = records.person(cellOf(at.user_id, cells), 'user_id', line, notes);
    if (this.mapping.kind === 'folder') {
      const folder = JSON.stringify([userId, values.friend_group ?? '']);
      records.output.ids.folder?.add(cellText(cellOf(at.folder_id, cells)).trim(), folder);
      records.sender.count++;
      return;
    }
    if (at.folder_id) userId = this.setFolder(cellText(cellOf(at.folder_id, cells)).trim(), userId, values);
    else if (typeof values.friend_group === 'string' && !this.mapping.friendship)
      this.splitFolders(values, values.friend_group);
    const field = OTHER_FIELDS[kind];
    const otherId = records.person(cellOf(at[field], cells), field, line, notes);
    const decision = this.judge(cells, line, userId, otherId);
    if (decision.ended === 'other') {
      records.log.warn('unread-content', 'other', line, say('contactTables.otherRow'));
      return;
    }
    if (decision.ended) notes.gone = true;
    if (decision.ended === 'pending') notes.request = true;
    if (!at[field]) {
      this.readLists(cells, line, userId, notes);
      return;
    }
    records.requireId(userId, 'user_id', notes);
    records.requireId(otherId, field, notes);
    if (this.mapping.friendship) notes.friendship = this.mapping.friendship;

    const blocker = at.blocker && this.actorIn(at.blocker, cells, line);
    const block = decision.block ?? (blocker || kind === 'block' ? 'blocked' : undefined);
    if (kind === 'friend' && !decision.isOnlyBlock) this.sendFriend(cells, line, [userId, otherId], values, notes);
    if (!block) return;
    // A block stays when the friendship in the same row ends, but not when the row is the block itself.
    const isGone = decision.ended !== undefined && (kind === 'block' || decision.isOnlyBlock);
    const problems = notes.problems?.filter((problem) => problem.field.endsWith('_id'));
    const own: Notes = { ...(isGone && { gone: true }), ...(problems?.length && { problems }) };
    const actor = blocker || (at.actor && this.actorIn(at.actor, cells, line));
    const naming = at.blocker ?? at.actor;
    if (naming && block === 'blocked' && actor !== userId && actor !== otherId) {
      const message = say('contactTables.actorUnknown', { column: naming.column });
      addProblem(own, 'user_id', new Flaw('unreadable-id', actor ?? '', message));
    }
    const isReversed = block === 'blocked_by' || (block === 'blocked' && actor === otherId);
    records.columns.state(['blocked_id']);
    if (!isReversed) records.sender.contact('block', userId, otherId, {}, line, own);
    if (isReversed || block === 'blocked_both') records.sender.contact('block', otherId, userId, {}, line, own);
  }

  /** Sends the contacts in the row's lists. If the row has no usable user id, each of them gets that error. */
  readLists(cells: readonly Cell[], line: number, userId: string, row: Notes): void {
    const { records, mapping } = this;
    for (const binding of mapping.bindings) {
      const kind = CONTACT_KINDS.find((one) => CONTACT_LISTS[one] === binding.target);
      if (!kind) continue;
      const isReversed = mapping.blockersIn?.includes(binding.column);
      for (const id of records.listedIds(cellOf(binding, cells), binding.column, line, mapping.spacedLists ?? false)) {
        const notes: Notes = row.gone && mapping.kind !== 'user' ? { gone: true, request: row.request } : {};
        const otherId = records.person(id, OTHER_FIELDS[kind], line, notes);
        records.requireId(userId, 'user_id', notes);
        records.requireId(otherId, OTHER_FIELDS[kind], notes);
        if (isReversed) records.sender.contact(kind, otherId, userId, {}, line, notes);
        else records.sender.contact(kind, userId, otherId, {}, line, notes);
      }
    }
  }

  private actorIn(binding: FieldBinding, cells: readonly Cell[], line: number): string {
    const cell = cellOf(binding, cells);
    return cell === '0'
      ? ''
      : this.records.person(cell instanceof Flaw ? new Literal(cell.value) : cell, 'user_id', line, {});
  }

  private sendFriend(
    cells: readonly Cell[],
    line: number,
    [userId, otherId]: [string, string],
    values: Values,
    notes: Notes,
  ): void {
    const { sender } = this.records;
    sender.contact('friend', userId, otherId, values, line, notes);
    const remark = cellText(cellOf(this.at.reverse_remark, cells));
    if (remark === '' || notes.problems) return;
    const times = Object.entries(values).filter(([field]) => TIME_FIELDS.has(field));
    sender.contact('friend', otherId, userId, { ...Object.fromEntries(times), remark }, line, { ...notes });
  }

  /** A JSON or PostgreSQL array names several folders. Any other text is one name, whatever commas it has. */
  private splitFolders(values: Values, text: string): void {
    const names = /^(?:\[(?:".*)?\]|\{.*\})$/s.test(text) ? splitList(text, false) : undefined;
    if (Array.isArray(names)) values.friend_group = formatFolders(names);
    if (values.friend_group === '') delete values.friend_group;
  }

  /** Sets the row's folder name. Returns the owner of the list, who may be known only through the folder. */
  private setFolder(folderId: string, userId: string, values: Values): string {
    const { ids, sink } = this.records.output;
    const found = ids.folder?.find(folderId) ?? folderId;
    const [owner = '', name = ''] = found === folderId ? [] : (JSON.parse(found) as string[]);
    if (name && (!this.at.user_id || owner === userId || /^0?$/.test(owner)))
      values.friend_group = formatFolders([name]);
    else if (!this.hasLostFolder && !/^(?:0|-1)?$/.test(folderId)) {
      this.hasLostFolder = true;
      const location = { table: this.mapping.table ?? '', column: this.at.folder_id?.column ?? '' };
      sink.lose?.('friend_group', say('contactTables.lost.folderIds', location));
    }
    return this.at.user_id ? userId : owner;
  }

  private judge(cells: readonly Cell[], line: number, user_id: string, other_id: string): ContactDecision {
    const decision: ContactDecision = {};
    for (const { index, counter } of this.states) {
      refuseUncomputed(cells[index], line, this.records.log);
      const text = cellText(cells[index]);
      const { contact, says } = counter.watched.hint;
      const counted = counter.count(text, line);
      const state = counted === 'dated' ? (contact?.marks ?? 'gone') : counted;
      if (state === 'gone' || state === 'pending' || state === 'other') {
        // A request that was withdrawn ends no friendship.
        if (decision.ended === undefined || decision.ended === 'gone' || state === 'other') decision.ended = state;
      } else if (isBlockState(state)) {
        decision.block = decision.block && decision.block !== state ? 'blocked_both' : state;
        decision.isOnlyBlock ||= says === 'state';
      } else if (state === 'unclear' && this.records.settings.keepsGoing) {
        counter.noteUnclear({ group_id: undefined, user_id, other_id, value: text.trim(), line });
      }
    }
    return decision;
  }
}
