// Writes binary ids in one consistent form. A packed UUID may happen to be valid text, but must be hex like the others.
// All columns of user ids share one form, and so do all columns of group ids, so that they still match each other.

import { say } from '../../lang/say.js';
import type { IdKind, KnownIds } from '../../model/source.js';
import { binaryCell } from '../containers/database/binary.js';
import type { BinaryForm, RowBatch } from '../containers/database/database.js';
import type { FileLog } from '../containers/file-log.js';
import { isContactList, LIST_TARGETS } from '../mappable-fields.js';
import type { Mapping } from '../mapping.js';
import { type Cell, Flaw, trimPadding } from '../values/cell.js';
import { postgresArray, splitList } from '../values/lists.js';

/** A column of user ids or group ids. */
export interface IdColumn {
  name: string;
  kind: IdKind;
  isList: boolean;
  /** Its index in the table. */
  index: number;
}

/** A binary value: as text if it is text, else in hex or as a flag's number. */
type Bytes = ReturnType<typeof binaryCell>;

/** What is known so far about the ids of one kind. */
interface IdEvidence {
  hasBytes: boolean;
  /** The first ids of the columns that are not binary, except those in hex. */
  plain: Set<string>;
  /** The text ids that have been written in hex. */
  convertedToHex: Set<string>;
  /** The size in bytes that all the ids have; null once they differ. */
  size?: number | null;
  /** Chosen when the first id is returned. `kept`: the ids are already in use elsewhere, so text stays text. */
  form?: 'hex' | 'text' | 'kept';
}

/** A UUID or a hash that is already written as text, in a column beside the packed ones. */
const HEX_TEXT = /^[\da-f-]{32,}$/i;
const BYTEA_ARRAY = /^\{(?:NULL,)*"\\\\x/;
/** The fewest bytes of a packed id. The hex of a shorter one may be another id: "7" in hex is 37. */
const SHORTEST_PACKED = 8;
const ONE_FORM = { remedy: say('databases.binary.selectOneForm') };

function hexOf({ text, form }: Bytes): string {
  return form === 'hex' ? text : form === 'flag' ? `0${text}` : Buffer.from(text).toString('hex');
}

/** PostgreSQL writes each item of a `bytea[]` as `\x` and its hex. */
function itemsOf(cell: Cell): Bytes[] | undefined {
  const items = typeof cell === 'string' && BYTEA_ARRAY.test(cell) ? postgresArray(cell) : undefined;
  return items?.map((item) => binaryCell(Buffer.from(item.slice(2), 'hex')));
}

function plainIds(cell: string, isList: boolean): string[] {
  const ids = !isList ? [cell] : BYTEA_ARRAY.test(cell) ? [] : splitList(cell, true);
  return ids instanceof Flaw ? [] : ids;
}

/** The flaw for an id that is text in one column and hex in another. That user would get two accounts. */
function inTwoForms(text: string): Flaw {
  return new Flaw('unreadable-id', text, say('databases.binary.twoForms', { text }), ONE_FORM.remedy);
}

export class BinaryIds {
  private readonly evidence: Record<IdKind, IdEvidence> = {
    user: { hasBytes: false, plain: new Set(), convertedToHex: new Set() },
    group: { hasBytes: false, plain: new Set(), convertedToHex: new Set() },
  };

  constructor(
    private readonly known: KnownIds = { hexKinds: new Set(), isEmpty: true, has: () => false },
    /** Members and owners refer to users by an alias, not by their id. */
    private readonly hasAlias = false,
  ) {}

  columnsOf({ bindings, kind: rows }: Mapping): IdColumn[] {
    const columns = bindings.flatMap(({ target, index, column: name }): IdColumn | [] => {
      const isList = LIST_TARGETS.has(target) || isContactList(target);
      // A column with both group ids and user ids is converted only once.
      const isRecipient = bindings.some((one) => one.target === 'recipient_id' && one.index === index);
      if (target === 'group_id' && rows === 'message' && isRecipient) return [];
      if (target === 'group_id' || target === 'groups') return { name, index, isList, kind: 'group' };
      const isOwn = target === 'user_id' && rows === 'user';
      const points =
        isList ||
        /^(?:user_id|owner|friend_id|blocked_id|blocker|actor|(?:sender|recipient|participant)_id)$/.test(target);
      return isOwn || (points && !this.hasAlias) ? { name, index, isList, kind: 'user' } : [];
    });
    return columns.filter(({ index }) => index >= 0);
  }

  /** Whether the form is decided, so that more ids cannot change it. */
  isSettled(kind: IdKind): boolean {
    const { hasBytes, size, form } = this.evidence[kind];
    return this.known.hexKinds.has(kind) || form !== undefined || (hasBytes && (this.known.isEmpty || size === null));
  }

  /** Learns from the first cells of a column that is not binary. */
  observePlain({ kind, isList }: IdColumn, cells: readonly string[]): void {
    for (const id of cells.flatMap((cell) => plainIds(cell, isList)))
      if (!/^(?:[\da-f-]{16,})?$/i.test(id)) this.evidence[kind].plain.add(id);
  }

  /** Learns from ids before they are read. `at` is the column's index in the batch. */
  observe({ kind, isList }: IdColumn, { rows, binary }: RowBatch, at: number): void {
    if (this.isSettled(kind) || !(isList || binary?.[at])) return;
    const evidence = this.evidence[kind];
    for (const [row, { [at]: text }] of rows.entries()) {
      const form = binary?.[at]?.[row];
      for (const value of (isList ? itemsOf(text) : form && text && [{ text, form }]) || []) {
        evidence.hasBytes ||= value.form !== 'text';
        if (evidence.size === null || (value.form === 'text' && HEX_TEXT.test(value.text))) continue;
        const size = value.form === 'text' ? Buffer.byteLength(value.text) : hexOf(value).length / 2;
        evidence.size = (evidence.size ?? size) === size ? size : null;
      }
    }
  }

  idOf(kind: IdKind, text: string, form: BinaryForm | undefined): string | Flaw {
    if (!form || text === '') return text;
    const chosen = this.formOf(kind);
    if (form === 'text' && (chosen === 'text' || HEX_TEXT.test(text))) return text;
    if (chosen === 'hex') return hexOf({ text, form });
    if (chosen === 'kept') return form === 'text' ? this.keptId(kind, text) : text;
    return new Flaw('unreadable-id', text, say('databases.binary.notText', { text }), ONE_FORM.remedy);
  }

  /** The batch's rows, with each binary id converted. `indexes` are the table's columns that the batch has. */
  rowsOf(batch: RowBatch, columns: readonly IdColumn[], indexes: readonly number[], log: FileLog): Cell[][] {
    const { rows, binary } = batch;
    const cells: Cell[][] = rows;
    for (const column of columns) this.observe(column, batch, indexes.indexOf(column.index));
    for (const column of columns) {
      const at = indexes.indexOf(column.index);
      const { convertedToHex } = this.evidence[column.kind];
      if (!column.isList && !binary?.[at] && convertedToHex.size === 0) continue;
      for (const [row, values] of cells.entries()) {
        const [text, form] = [rows[row]?.[at], binary?.[at]?.[row]];
        const ids = column.isList ? itemsOf(text)?.map((item) => this.idWithWarning(column, item, log)) : undefined;
        if (ids) values[at] = ids.find((id) => id instanceof Flaw) ?? JSON.stringify(ids);
        else if (text && form && !column.isList) values[at] = this.idWithWarning(column, { text, form }, log);
        else if (text && !form && convertedToHex.size > 0) {
          const alsoHex = plainIds(text, column.isList).find((id) => convertedToHex.has(id));
          if (alsoHex) values[at] = inTwoForms(alsoHex);
        }
      }
    }
    return cells;
  }

  private formOf(kind: IdKind): NonNullable<IdEvidence['form']> {
    const { hexKinds, isEmpty } = this.known;
    const evidence = this.evidence[kind];
    if (evidence.form) return evidence.form;
    const isInUse = !isEmpty || evidence.plain.size > 0;
    if (evidence.hasBytes && !isInUse) hexKinds.add(kind);
    evidence.form = hexKinds.has(kind) ? 'hex' : isInUse ? 'kept' : 'text';
    return evidence.form;
  }

  private isPacked(kind: IdKind): boolean {
    const { hasBytes, plain, size } = this.evidence[kind];
    return hasBytes && plain.size === 0 && (size ?? 0) >= SHORTEST_PACKED;
  }

  /** An id that the checkpoint knows stays as it is. A new one is hex only among packed ids. */
  private keptId(kind: IdKind, text: string): string {
    if (Buffer.byteLength(text) < SHORTEST_PACKED || this.known.has(kind, trimPadding(text))) return text;
    const hex = hexOf({ text, form: 'text' });
    return this.isPacked(kind) || this.known.has(kind, hex) ? hex : text;
  }

  /** Like `idOf`, but warns if the form differs from the other ids, or from what the bytes suggest. */
  private idWithWarning({ kind, name: column }: IdColumn, { text, form }: Bytes, log: FileLog): string | Flaw {
    const id = this.idOf(kind, text, form);
    if (form === 'text' && id !== text) {
      if (this.evidence[kind].plain.has(text)) return inTwoForms(text);
      this.evidence[kind].convertedToHex.add(text);
      log.warn('suspect-id', `${column} hex`, undefined, say('databases.binary.allHex', { column }), ONE_FORM);
    } else if (form === 'hex' && this.formOf(kind) === 'kept' && !this.isPacked(kind) && !this.known.has(kind, text))
      log.warn('suspect-id', `${column} odd`, undefined, say('databases.binary.amongText', { column, text }), ONE_FORM);
    return id;
  }
}
