// Reads the friends and blocks of an im-migrate export, in CSV or JSON Lines.

import { CONTACTS_INCOMPLETE } from '../../../export/format.js';
import { say } from '../../../lang/say.js';
import { CONTACT_LISTS, isContactKind } from '../../../model/contacts.js';
import { CONTACT_FIELDS, type ContactKind } from '../../../model/records.js';
import type { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import type { Mapping } from '../../mapping.js';
import type { Notes } from '../../tally/tally.js';
import type { Cell } from '../../values/cell.js';
import { foldName } from '../../values/words.js';

export class OwnContacts {
  private readonly readers = new Map<ContactKind, RowReader | undefined>();

  /** `names` are the column names. */
  constructor(
    private readonly names: readonly string[],
    private readonly records: Records,
  ) {}

  /** The file says that it holds these kinds, even if it has no row of them. */
  declare(kinds: readonly ContactKind[], line: number): void {
    const { settings, output, log, columns } = this.records;
    for (const kind of kinds.filter((one) => !this.readers.has(one))) {
      const list = CONTACT_LISTS[kind];
      if (!settings.contacts.includes(kind))
        output.sink.lose?.(list, say('contactTables.lost.notAsked', { table: log.file, list }));
      const isRead = settings.contacts.length > 0;
      const table = { mapping: this.mappingOf(kind), profile: undefined };
      this.readers.set(kind, isRead ? new RowReader(table, this.records, line) : undefined);
      for (const field of isRead ? [] : CONTACT_FIELDS[kind]) columns.ignore(field);
    }
  }

  /** Returns false if the record is a user, a group or a member. */
  read(kind: string, cells: readonly Cell[], line: number, notes: Notes = {}): boolean {
    if (kind === CONTACTS_INCOMPLETE) this.records.output.sink.lacksContacts?.();
    if (!isContactKind(kind)) return kind === CONTACTS_INCOMPLETE;
    if (!this.readers.has(kind)) {
      // A row of an undeclared kind does not make the file a complete list of that kind.
      this.records.output.sink.lacksContacts?.();
      this.declare([kind], line);
    }
    this.readers.get(kind)?.read(cells, line, { notes });
    return true;
  }

  private mappingOf(kind: ContactKind): Mapping {
    const bindings = (['user_id', ...CONTACT_FIELDS[kind]] as const).flatMap((target) => {
      const index = this.names.findIndex((name) => foldName(name) === foldName(target));
      return index < 0 ? [] : { target, column: this.names[index] ?? '', index };
    });
    return { kind, bindings, watched: [], ignored: [], doubts: [], friendship: 'directed' };
  }
}
