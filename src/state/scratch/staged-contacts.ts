import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { ContactKind, ContactValues } from '../../model/records.js';
import type { ContactNotes, Origin } from '../../model/source.js';
import type { StagedContact, StagedContactRows } from '../../model/staged.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets } from './buckets.js';
import { OriginCodes } from './origin-codes.js';
import { Spool } from './scratch.js';

/** A user's rows are checked in memory. The longest list that any vendor sells is a hundredth of this. */
const MOST_ROWS_PER_PERSON = 1_000_000;
const [INCOMING, BLOCK] = [1, 2];

/** Friends and blocks on disk. Each row is stored under both users, so that a pair can be checked from either side. */
export class StagedContacts implements StagedContactRows {
  rows = 0;
  readonly unreadBlockers = new Set<string>();
  readonly rowsWithoutId: Spool<[string, StagedContact]>;
  private readonly byPerson: Buckets;
  private readonly origins = new OriginCodes();

  constructor(sql: Sql) {
    this.byPerson = new Buckets(sql, 'contacts_by_person', 5);
    this.rowsWithoutId = new Spool(sql, 'stray_contacts');
  }

  add(kind: ContactKind, userId: string, other: string, values: ContactValues, at: Origin, notes?: ContactNotes): void {
    this.rows++;
    if (!userId || !other) {
      this.rowsWithoutId.add([userId, { kind, other, isIncoming: false, values, at, notes }], 0);
      return;
    }
    const [tag, originCode] = [kind === 'block' ? BLOCK : 0, this.origins.of(at)];
    this.byPerson.add(userId).write(tag).write(other).write(values).write(originCode).write(notes);
    if (other === userId) return;
    const incoming = tag + INCOMING;
    this.byPerson.add(other).write(incoming).write(userId).write(values).write(originCode).write(notes);
  }

  *people(): Generator<[string, StagedContact[]]> {
    for (const bucket of ALL_BUCKETS) {
      for (const page of this.byPerson.pages(bucket)) {
        for (const key of page.keys()) {
          if (page.count(key) > MOST_ROWS_PER_PERSON) {
            const message = say('contacts.tooManyRows', { user: key, most: MOST_ROWS_PER_PERSON });
            throw new InputError({ code: 'input-too-large', message, remedy: say('contacts.leaveThemOut') });
          }
          const rows = page.map(key, (rest): StagedContact => {
            const tag = rest.read<number>();
            return {
              kind: tag & BLOCK ? 'block' : 'friend',
              isIncoming: (tag & INCOMING) !== 0,
              other: rest.read(),
              values: rest.read(),
              at: this.origins.origin(rest.read()),
              notes: rest.read(),
            };
          });
          yield [key, rows];
        }
      }
    }
  }
}
