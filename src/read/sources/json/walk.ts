import type { Records } from '../../apply/records.js';
import type { Json } from '../../containers/json/tree.js';
import type { TableList } from '../table-list.js';
import type { Context } from './context.js';
import type { LooseRecords, Pages } from './pages.js';
import type { Shapes } from './shapes.js';

/** What the parts of the walk over a JSON tree share. */
export interface Walk {
  readonly records: Records;
  readonly shapes: Shapes;
  readonly pages: Pages;
  readonly loose: LooseRecords;
  readonly tables: TableList;
  visit(value: Json, line: number, context: Context, siblings?: readonly Json[]): void;
}
