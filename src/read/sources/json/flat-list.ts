// A JSON list of friends, blocks or messages, whose items are flat rows.

import type { Records } from '../../apply/records.js';
import type { RowReader } from '../../apply/row-reader.js';
import type { JsonObject } from '../../containers/json/tree.js';
import type { Links } from '../../infer/columns/map-table.js';
import { LIMITS } from '../../limits.js';
import type { Mappable } from '../../mappable-fields.js';
import type { TableProfile } from '../../profile/profile.js';
import { mapped, readerOf } from '../job.js';
import { toCell } from './cells.js';
import { columnsOf } from './shapes.js';

export class FlatList {
  private reader: RowReader;
  private keys: readonly string[] = [];
  private targets: Mappable[] = [];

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
    const cells = profile.columns.map(({ name }, index) => toCell(object.at(name), this.targets[index] ?? 'valid'));
    if (reader.admits(cells, line)) reader.read(cells, line);
    else reader.leaveOut(cells, line);
  }

  /** Adds the keys that earlier rows lacked. One of them may mark a row as deleted. */
  private addColumns(object: JsonObject): void {
    const { columns } = this.profile;
    const isAsBefore = object.keys.length === this.keys.length && object.keys.every((key, at) => key === this.keys[at]);
    this.keys = object.keys;
    if (isAsBefore && this.links.messages) return;
    const added = columnsOf(object).filter((name) => !columns.some((column) => column.name === name));
    if (added.length === 0 || columns.length > LIMITS.columns) return;
    this.profile = { ...this.profile, columns: [...columns, ...added.map((name) => ({ name, cells: [] }))] };
    this.reader = this.readerAt(object.line);
  }

  private readerAt(line: number): RowReader {
    const table = mapped({ ...this.links, profile: this.profile }, this.records, line);
    this.targets = [];
    for (const { index, target } of table.mapping.bindings) this.targets[index] ??= target;
    return readerOf(table, this.records, line);
  }
}
