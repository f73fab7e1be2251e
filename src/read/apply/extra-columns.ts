import { say } from '../../lang/say.js';
import type { RecordKind } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Mappable } from '../mappable-fields.js';
import type { FieldBinding } from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import { Flaw } from '../values/cell.js';
import { splitList } from '../values/lists.js';
import { readVisibility, recordKindOf } from '../values/words.js';
import { switched } from './field-readers.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';

/** One row's values, split by the record that they describe. */
export interface RowParts {
  kind: RecordKind;
  groupId: string;
  user?: Values;
  group?: Values;
  member?: Values;
  friend?: Values;
  notes: Notes;
}

/** Applies a column that is not a field. These run after the fields, so they can read and override them. */
type ExtraColumn = (text: string, parts: RowParts, binding: FieldBinding, line: number, records: Records) => void;

const visibility: ExtraColumn = (text, parts, binding) => {
  const { column } = binding;
  const value = switched(binding, text) ?? readVisibility(text);
  if (!value) {
    const flaw = new Flaw('unreadable-value', text, say('values.field.notVisibility', { text, column }));
    addProblem(parts.notes, 'join_policy', flaw);
    return;
  }
  parts.group ??= {};
  // On some targets the private type has no admins. A closed join policy keeps strangers out and keeps the roles.
  if (value === 'private') parts.group.join_policy = 'closed';
  else parts.group.group_type ??= 'public';
};

export const EXTRA_COLUMNS: Partial<Record<Mappable, ExtraColumn>> = {
  visibility,
  record(text, parts, { column }, line, { log }) {
    const kind = recordKindOf(text);
    if (!kind)
      throw log.fault(
        'unreadable-value',
        line,
        say('values.record.unknownKind', { text, column }),
        say('values.record.correctCell'),
      );
    parts.kind = kind;
  },
  member_list(text, { notes }) {
    notes.list = text === 'complete' ? 'complete' : 'incomplete';
  },
  outsiders(text, { notes }) {
    const ids = splitList(text, false);
    if (!(ids instanceof Flaw)) notes.outsiders = [...(notes.outsiders ?? []), ...ids];
  },
  member_count(text, { notes }) {
    if (/^\d{1,9}$/.test(text)) notes.statedSize = Number(text);
  },
  list_total(text, { groupId }, _binding, line, { log, output }) {
    if (/^\d{1,9}$/.test(text)) output.tally.totals.count(Number(text), [groupId], 1, { file: log.file, line });
  },
  version(text, { notes }) {
    if (Number(text) > 0 && Number.isFinite(Number(text))) notes.version = Number(text);
  },
  stale(reason, { groupId }, _binding, line, { log }) {
    const message = say(reason === 'left' ? 'values.record.leftByDumper' : 'values.record.dissolvedOrLeft', {
      group: groupId,
    });
    log.warn('stale-group', groupId, line, message, { group_id: groupId });
  },
};
