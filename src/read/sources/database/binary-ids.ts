// Gives binary ids one form. A packed UUID may happen to be valid text, and must still be hex like the others.
// The form holds for all columns of user ids, and for all of group ids, so that they still match each other.

import { say } from '../../../lang/say.js';
import type { IdKind, KnownIds } from '../../../model/source.js';
import { binaryCell } from '../../containers/database/binary.js';
import type { Batch, BinaryForm } from '../../containers/database/database.js';
import type { FileLog } from '../../containers/file-log.js';
import { LIST_TARGETS } from '../../mappable-fields.js';
import type { Mapping } from '../../mapping.js';
import { type Cell, Flaw, trimPadding } from '../../values/cell.js';
import { postgresArray } from '../../values/lists.js';

export interface IdColumn {
  name: string;
  kind: IdKind;
  isList: boolean;
  /** Its place in the table. */
  index: number;
}

/** A UUID or a hash that is spelt out already, in a column beside the packed ones. */
const SPELT_OUT = /^[\da-f-]{32,}$/i;
const BYTEA_ARRAY = /^\{(?:NULL,)*"\\\\x/;

export class BinaryIds {
  /** The kinds of which an id has been given out as text. */
  private readonly textKinds = new Set<IdKind>();

  constructor(
    private readonly known: KnownIds = { hexKinds: new Set(), has: () => false },
    /** Members and owners name users by an alias, which is no id. */
    private readonly hasAlias = false,
  ) {}

  columnsOf({ bindings, kind: rows }: Mapping): IdColumn[] {
    const columns = bindings.flatMap(({ target, index, column: name }): IdColumn | [] => {
      const isList = LIST_TARGETS.has(target);
      if (target === 'group_id' || target === 'groups') return { name, index, isList, kind: 'group' };
      const isOwn = target === 'user_id' && rows === 'user';
      const points = isList || target === 'user_id' || target === 'owner';
      return isOwn || (points && !this.hasAlias) ? { name, index, isList, kind: 'user' } : [];
    });
    return columns.filter(({ index }) => index >= 0);
  }

  isSettled(kind: IdKind): boolean {
    return this.known.hexKinds.has(kind) || this.textKinds.has(kind);
  }

  /** Learns from ids ahead of reading them: one that is no text makes them all hex. */
  observe(kind: IdKind, forms: readonly (BinaryForm | undefined)[] = []): void {
    if (!this.isSettled(kind) && forms.some((form) => form && form !== 'text')) this.known.hexKinds.add(kind);
  }

  /** An id that the checkpoint knows stays as it is. */
  idOf(kind: IdKind, text: string, form: BinaryForm | undefined): string | Flaw {
    const { known } = this;
    if (!form || text === '') return text;
    if (!known.hexKinds.has(kind)) {
      this.textKinds.add(kind);
      if (form === 'text' || known.has(kind, text)) return text;
      return new Flaw(
        'unreadable-id',
        text,
        say('databases.binary.notText', { text }),
        say('databases.binary.selectOneForm'),
      );
    }
    if (form === 'hex' || SPELT_OUT.test(text)) return text;
    const hex = form === 'flag' ? `0${text}` : Buffer.from(text).toString('hex');
    return known.has(kind, trimPadding(text)) && !known.has(kind, hex) ? text : hex;
  }

  /** The batch's rows, with each binary id in its form. `places` are the table's columns that the batch has. */
  rowsOf(
    { rows, binary = [] }: Batch,
    columns: readonly IdColumn[],
    places: readonly number[],
    log: FileLog,
  ): Cell[][] {
    const cells: Cell[][] = rows;
    for (const { kind, index } of columns) this.observe(kind, binary[places.indexOf(index)]);
    for (const { name, kind, isList, index } of columns) {
      const at = places.indexOf(index);
      const forms = binary[at];
      if (isList) for (const row of cells) row[at] = this.listOf(kind, row[at]);
      else if (forms)
        for (const [row, form] of forms.entries()) {
          const text = rows[row]?.[at] ?? '';
          const id = form && this.idOf(kind, text, form);
          if (!id || id === text) continue;
          (cells[row] as Cell[])[at] = id;
          if (form !== 'text') continue;
          const remedy = say('databases.binary.selectOneForm');
          log.warn('suspect-id', `${name} hex`, undefined, say('databases.binary.allHex', { column: name }), {
            remedy,
          });
        }
    }
    return cells;
  }

  /** PostgreSQL writes each item of a `bytea[]` as `\x` and its hex. */
  private listOf(kind: IdKind, cell: Cell): Cell {
    const items = typeof cell === 'string' && BYTEA_ARRAY.test(cell) ? postgresArray(cell) : undefined;
    if (!items) return cell;
    const values = items.map((item) => binaryCell(Buffer.from(item.slice(2), 'hex')));
    this.observe(
      kind,
      values.map(({ form }) => form),
    );
    const ids = values.map(({ text, form }) => this.idOf(kind, text, form));
    return ids.find((id) => id instanceof Flaw) ?? JSON.stringify(ids);
  }
}
