import type { Records } from '../../apply/records.js';
import type { Json, JsonObject } from '../../containers/json/tree.js';
import type { Links } from '../../infer/columns/map-table.js';
import type { Pages, UnwrappedRecords } from '../paging/pages.js';
import type { JsonContext } from './context.js';
import type { Shapes } from './shapes.js';

/** Which lists of a document are read, and how. The name of the records outside any list is undefined. */
export interface TableHandler {
  /** `holdsRecords` is what a known format says of the list. */
  admits(name: string, line: number, holdsRecords?: boolean, isEmpty?: boolean): boolean;
  linksOf(name: string | undefined): Links;
  /** Receives each row instead of the record reader. `isPlain` means that the row's own keys describe it fully. */
  take?(name: string | undefined, object: JsonObject, isPlain: boolean): void;
  /** Keeps all of a row in memory until it is passed to `take`. */
  keepsWhole?: boolean;
  /** A document without any records is not an error. */
  mayBeForeign?: boolean;
}

/** The state that all parts of a walk over a JSON tree share. */
export interface Walk {
  readonly file: string;
  readonly records: Records;
  readonly shapes: Shapes;
  readonly pages: Pages;
  readonly loose: UnwrappedRecords;
  readonly tables: TableHandler;
  /** The names of the lists found so far. */
  readonly lists: Set<string>;
  visit(value: Json, line: number, context: JsonContext, siblings?: readonly Json[]): void;
}
