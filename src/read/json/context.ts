import { FOREVER, type RecordKind } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Refusal } from '../columns/layout.js';
import type { Records } from '../records/records.js';
import type { Cell } from '../values/cell.js';
import type { Dialect } from './dialects/index.js';
import type { Page, Pages } from './pages.js';
import type { Shapes } from './shapes.js';
import type { Json } from './tree.js';

/** What a value takes from the values around it. */
export interface Context {
  /** For messages: the key that the value stands under. */
  path: string;
  hint?: RecordKind;
  groupId?: Cell;
  userId?: Cell;
  /** The value's key in an object that is keyed by id. */
  key?: string;
  member?: Values;
  dialect?: Dialect;
  page?: Page;
  /** An object around the value is unfinished, and may yet name the group. */
  unfinished?: boolean;
  /** Why the object around these members could not be read as their group. */
  groupRefusal?: Refusal;
}

/** What the parts of the walk share. */
export interface Walk {
  readonly records: Records;
  readonly shapes: Shapes;
  readonly pages: Pages;
  visit(value: Json, line: number, context: Context, siblings?: readonly Json[]): void;
}

/** What the name of a list says of everyone in it. */
export const LISTED_AS: Readonly<Partial<Record<string, Values>>> = {
  admins: { role: 'admin' },
  owner: { role: 'owner' },
  mutes: { muted_until: FOREVER },
};
