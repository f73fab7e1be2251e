import type { Records } from '../../apply/records.js';
import type { Json, JsonObject } from '../../containers/json/tree.js';
import type { Links } from '../../infer/columns/map-table.js';
import type { LooseRecords, Pages } from '../paging/pages.js';
import type { JsonContext } from './context.js';
import type { Shapes } from './shapes.js';

/** Which lists of a document are read, and how. The name of the records outside any list is undefined. */
export interface Tables {
  /** `holdsRecords` is what a known format says of the list. */
  admits(name: string, line: number, holdsRecords?: boolean, isEmpty?: boolean): boolean;
  linksOf(name: string | undefined): Links;
  /** Takes each row in place of reading it. `isPlain`: its own keys say all that it holds. */
  take?(name: string | undefined, object: JsonObject, isPlain: boolean): void;
  /** Nothing within a row is let go before the row is taken. */
  keepsWhole?: boolean;
  /** A document with no records at all is no fault. */
  mayBeForeign?: boolean;
}

/** What the parts of the walk over a JSON tree share. */
export interface Walk {
  readonly file: string;
  readonly records: Records;
  readonly shapes: Shapes;
  readonly pages: Pages;
  readonly loose: LooseRecords;
  readonly tables: Tables;
  /** The names of the lists that were met. */
  readonly lists: Set<string>;
  visit(value: Json, line: number, context: JsonContext, siblings?: readonly Json[]): void;
}
