// A JSON list of friends or blocks, whose items are flat rows.

import type { Records } from '../../apply/records.js';
import type { RowReader } from '../../apply/row-reader.js';
import type { JsonObject } from '../../containers/json/tree.js';
import type { Links } from '../../infer/columns/map-table.js';
import { LIMITS } from '../../limits.js';
import type { TableProfile } from '../../profile/profile.js';
import { mapped, readerOf } from '../job.js';
import { toCell } from './cells.js';
import { columnsOf } from './shapes.js';

export class ContactList {
  private reader: RowReader;
  private keys: readonly string[] = [];

  constructor(
    private profile: TableProfile,
    private readonly links: Links,
    private readonly records: Records,
    line: number,
  ) {
    this.reader = this.readerAt(line);
  }

  read(object: JsonObject): void {
    const { line } = object;
    if (object.keys !== this.keys) this.addColumns(object);
    const { reader, profile } = this;
    const cells = profile.columns.map(({ name }, index) => {
      const target = reader.mapping.bindings.find((binding) => binding.index === index)?.target;
      return toCell(object.at(name), target ?? 'valid');
    });
    if (reader.admits(cells, line)) reader.read(cells, line);
    else reader.leaveOut(cells, line);
  }

  /** A key that the first rows lack may be the very one that marks a row as deleted. */
  private addColumns(object: JsonObject): void {
    const { columns } = this.profile;
    this.keys = object.keys;
    const added = columnsOf(object).filter((name) => !columns.some((column) => column.name === name));
    if (added.length === 0 || columns.length > LIMITS.columns) return;
    this.profile = { ...this.profile, columns: [...columns, ...added.map((name) => ({ name, cells: [] }))] };
    this.reader = this.readerAt(object.line);
  }

  private readerAt(line: number): RowReader {
    return readerOf(mapped({ ...this.links, profile: this.profile }, this.records, line), this.records, line);
  }
}
