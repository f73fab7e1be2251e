import type { RecordKind } from '../../../model/records.js';
import type { Values } from '../../../model/values.js';
import type { MappingFailure } from '../../mapping.js';
import type { Cell } from '../../values/cell.js';
import type { ReplyPage } from '../paging/pages.js';
import type { JsonDialect } from './dialects/dialect.js';

/** What a JSON value inherits from the values around it. */
export interface JsonContext {
  /** The key that the value is under, for error messages. */
  path: string;
  /** The name of the table, or of the nested list, that the value is in. */
  table?: string;
  /** The value is nested in a group or a user. */
  inRecord?: boolean;
  hint?: RecordKind;
  groupId?: Cell;
  userId?: Cell;
  /** The value's key in an object that is keyed by id. */
  key?: string;
  member?: Values;
  dialect?: JsonDialect;
  page?: ReplyPage;
  /** An object around the value is unfinished, and may yet name the group. */
  unfinished?: boolean;
  /** Why the object around these members could not be read as their group. */
  groupFailure?: MappingFailure;
}
