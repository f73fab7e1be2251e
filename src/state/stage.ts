import { InputError } from '../model/errors.js';
import type { GroupValues, MemberValues, UserValues } from '../model/records.js';
import type { GroupNotes, MemberNotes, Origin, Problem, RecordNotes } from '../model/source.js';
import type { StagedGroup, StagedRow, StagedSource, StagedUser } from '../model/staged.js';
import type { Sql } from './database.js';
import { BulkInsert, scanBodies } from './scratch.js';

/** A group is checked in memory, so its rows are bounded. The largest group that any vendor sells is half of this. */
const MOST_ROWS_PER_GROUP = 2_000_000;
const MOST_BYTES_PER_GROUP = 400_000_000;
const LINES_PER_FILE = 2 ** 32;
const OWNER_CACHE = 20_000;

type PackedRow = [order: number, place: number, userId: string | null, values: object, notes?: object];
type Profile = UserValues & { problems?: Problem[] };

/** The source's records on disk, so that they can come in any order and be read back by user and by group. */
export class Stage implements StagedSource {
  private readonly insert: BulkInsert;
  private readonly files: string[] = [];
  private readonly fileNumbers = new Map<string, number>();
  private readonly recentOwners = new Set<string>();
  rows = 0;
  private hasMembers = false;
  private hasLists = false;
  readonly groupsWithGone = new Set<string>();
  declaresGroups = false;

  constructor(
    private readonly sql: Sql,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    sql.exec(`
      CREATE TEMP TABLE staged (group_key TEXT, user_key TEXT, profile TEXT, place INTEGER, body TEXT);
      CREATE TEMP TABLE clustered (key TEXT UNIQUE, size INTEGER, body TEXT);
      CREATE TEMP TABLE departed (group_key TEXT, user_key TEXT, PRIMARY KEY (group_key, user_key)) WITHOUT ROWID;
      BEGIN`);
    this.insert = new BulkInsert(sql, 'staged', 5);
  }

  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void {
    const profile = JSON.stringify({ ...values, problems: notes?.problems });
    this.insert.add(profile.length, null, userId, profile, this.place(at), null);
  }

  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void {
    this.declaresGroups ||= !notes?.implied;
    this.hasLists ||= notes?.list !== undefined;
    this.add(groupId, null, values, at, notes, undefined);
  }

  member(groupId: string, userId: string, values: MemberValues, at: Origin, notes?: MemberNotes): void {
    this.hasMembers = true;
    this.add(groupId, userId, values, at, notes?.user ? { ...notes, user: undefined } : notes, notes?.user);
  }

  get hasMemberTable(): boolean {
    return this.hasMembers && !this.hasLists;
  }

  /** Ends the writing, and clusters the rows by group with one external sort. */
  seal(): void {
    this.insert.flush();
    this.sql.exec(`
      INSERT INTO clustered
        SELECT group_key, count(*), '[' || json_quote(group_key) || ',' || group_concat(body) || ']'
        FROM staged WHERE body IS NOT NULL GROUP BY group_key;
      COMMIT`);
    const oversized = this.sql.value<string>('SELECT key FROM clustered WHERE size > ? OR octet_length(body) > ?', [
      MOST_ROWS_PER_GROUP,
      MOST_BYTES_PER_GROUP,
    ]);
    if (oversized === undefined) return;
    throw new InputError({
      code: 'group-too-large',
      group_id: oversized,
      message: `Group "${oversized}" is over the limit of 2,000,000 rows or 400 MB for one group`,
      remedy: 'Check that the right column is read as group_id.',
    });
  }

  hasGroup(key: string): boolean {
    return this.sql.value('SELECT 1 FROM clustered WHERE key = ?', [key]) !== undefined;
  }

  *groups(): Generator<StagedGroup> {
    for (const body of scanBodies(this.sql, 'clustered', 'true', 'rowid')) yield this.unpack(body);
  }

  groupByKey(key: string): StagedGroup {
    return this.unpack(this.sql.value<string>('SELECT body FROM clustered WHERE key = ?', [key]) ?? '[""]');
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    this.sql.run('INSERT OR IGNORE INTO departed SELECT ?, value FROM json_each(?)', [
      groupKey,
      JSON.stringify(userKeys),
    ]);
  }

  /** Users in an order that puts ids differing only by case side by side. */
  *users(): Generator<StagedUser> {
    const present =
      this.groupsWithGone.size > 0
        ? 'AND NOT EXISTS (SELECT 1 FROM departed d WHERE d.group_key = s.group_key AND d.user_key = s.user_key)'
        : '';
    let user: StagedUser | undefined;
    let inGroup = false;
    const finished = (): StagedUser[] => {
      user?.profiles.sort((a, b) => this.place(a.at) - this.place(b.at));
      return user && (inGroup || !this.only) ? [user] : [];
    };
    for (const [key, profile, place, references, memberships] of this.sql.iterate<
      [string, string | null, number, number, number]
    >(`SELECT user_key, profile, min(place), count(group_key), sum(body IS NOT NULL) FROM staged s
       WHERE user_key IS NOT NULL ${present} GROUP BY user_key COLLATE NOCASE, user_key, profile`)) {
      if (user?.key !== key) {
        yield* finished();
        user = { key, profiles: [], memberships: 0 };
        inGroup = false;
      }
      const { problems, ...values } = (profile ? JSON.parse(profile) : {}) as Profile;
      user.profiles.push({ values, at: this.origin(place), problems });
      user.memberships += memberships;
      inGroup ||= references > 0;
    }
    yield* finished();
  }

  idsLike(kind: 'user' | 'group', glob: string): string[] {
    const column = `${kind}_key`;
    return this.sql.all<[string]>(`SELECT DISTINCT ${column} FROM staged WHERE ${column} GLOB ?`, [glob]).flat();
  }

  private add(
    groupId: string,
    userId: string | null,
    values: GroupValues | MemberValues,
    at: Origin,
    notes: GroupNotes | MemberNotes | undefined,
    user: UserValues | undefined,
  ): void {
    // A row with no group id may belong to any group, so no filter hides it.
    if (this.only && groupId !== '' && !this.only.has(groupId)) return;
    const place = this.place(at);
    const order = this.rows++;
    const body = JSON.stringify(notes ? [order, place, userId, values, notes] : [order, place, userId, values]);
    this.insert.add(body.length, groupId, userId || null, user ? JSON.stringify(user) : null, place, body);
    if (notes?.gone) this.groupsWithGone.add(groupId);
    const owner = userId === null ? (values as GroupValues).owner : (notes as MemberNotes | undefined)?.group?.owner;
    if (owner) this.addOwner(groupId, owner, place);
  }

  /** An owner is a user even with no row of their own. A flat table repeats them on every row, hence the cache. */
  private addOwner(groupId: string, owner: string, place: number): void {
    const pair = `${groupId}\n${owner}`;
    if (this.recentOwners.has(pair)) return;
    if (this.recentOwners.size >= OWNER_CACHE) this.recentOwners.clear();
    this.recentOwners.add(pair);
    this.insert.add(0, groupId, owner, null, place, null);
  }

  private unpack(body: string): StagedGroup {
    const packed = JSON.parse(body) as [string, ...PackedRow[]];
    const rows = (packed.slice(1) as PackedRow[]).sort((a, b) => a[0] - b[0]);
    return {
      key: packed[0],
      rows: rows.map(
        ([, place, userId, values, notes]) =>
          ({ kind: userId === null ? 'group' : 'member', userId, values, at: this.origin(place), notes }) as StagedRow,
      ),
    };
  }

  private place(at: Origin): number {
    let file = this.fileNumbers.get(at.file);
    if (file === undefined) {
      file = this.files.push(at.file) - 1;
      this.fileNumbers.set(at.file, file);
    }
    return file * LINES_PER_FILE + at.line;
  }

  private origin(place: number): Origin {
    return { file: this.files[Math.floor(place / LINES_PER_FILE)] ?? '', line: place % LINES_PER_FILE };
  }
}
