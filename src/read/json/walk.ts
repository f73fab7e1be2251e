import type { Records } from '../records/records.js';
import type { TableList } from '../table/table-list.js';
import type { Context } from './context.js';
import type { LooseRecords, Pages } from './pages.js';
import type { Shapes } from './shapes.js';
import type { Json } from './tree.js';

/** What the parts of the walk over a JSON tree share. */
export interface Walk {
  readonly records: Records;
  readonly shapes: Shapes;
  readonly pages: Pages;
  readonly loose: LooseRecords;
  readonly tables: TableList;
  visit(value: Json, line: number, context: Context, siblings?: readonly Json[]): void;
}
