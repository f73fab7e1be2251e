import { InputError } from '../model/errors.js';
import type { GroupValues, MemberValues, UserValues } from '../model/records.js';
import type { GroupNotes, MemberNotes, Origin, Problem, RecordNotes } from '../model/source.js';
import type { StagedGroup, StagedRow, StagedSource, StagedUser } from '../model/staged.js';
import { foldCase } from '../model/values.js';
import { ALL_BUCKETS, Buckets, bucketOf } from './buckets.js';
import type { Sql } from './database.js';

/** A group is checked in memory, so its rows are bounded. The largest group that any vendor sells is half of this. */
const MOST_ROWS_PER_GROUP = 2_000_000;
const LINES_PER_FILE = 2 ** 32;
const OWNER_CACHE = 20_000;

/** How a row names a user. */
const [AS_USER, AS_MEMBER, AS_OWNER] = [0, 1, 2];

type Profile = UserValues & { problems?: Problem[] };

/** The source's records on disk, so that they can come in any order and be read back by user and by group. */
export class Stage implements StagedSource {
  readonly groupsWithGone = new Set<string>();
  declaresGroups = false;
  hasRowsWithoutGroup = false;
  rows = 0;
  private readonly byGroup: Buckets;
  private readonly byUser: Buckets;
  private readonly departures: Buckets;
  private readonly files: string[] = [];
  private readonly recentOwners = new Set<string>();
  private hasMembers = false;
  private hasLists = false;
  private hasKeys = false;

  constructor(
    private readonly sql: Sql,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    this.byGroup = new Buckets(sql, 'by_group');
    this.byUser = new Buckets(sql, 'by_user');
    this.departures = new Buckets(sql, 'departures');
    sql.exec('CREATE TEMP TABLE group_keys (key TEXT PRIMARY KEY) WITHOUT ROWID');
  }

  get hasMemberTable(): boolean {
    return this.hasMembers && !this.hasLists;
  }

  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void {
    this.mention(userId, AS_USER, '', this.place(at), { ...values, problems: notes?.problems });
  }

  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void {
    this.declaresGroups ||= !notes?.implied;
    this.hasLists ||= notes?.list !== undefined;
    if (!this.admits(groupId, notes)) return;
    const place = this.place(at);
    this.byGroup.add(groupId).write(undefined).write(place).write(values).write(notes);
    if (values.owner) this.mentionOwner(groupId, values.owner, place);
  }

  member(groupId: string, userId: string, values: MemberValues, at: Origin, notes?: MemberNotes): void {
    this.hasMembers = true;
    if (!this.admits(groupId, notes)) return;
    const place = this.place(at);
    const rest = notes?.user ? { ...notes, user: undefined } : notes;
    this.byGroup.add(groupId).write(userId).write(place).write(values).write(rest);
    if (userId) this.mention(userId, AS_MEMBER, groupId, place, notes?.user);
    if (notes?.group?.owner) this.mentionOwner(groupId, notes.group.owner, place);
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    for (const userKey of userKeys) this.departures.add(userKey).write(groupKey);
  }

  *groupPages(): Generator<StagedGroup[]> {
    for (const bucket of ALL_BUCKETS) {
      const groups = this.groupsIn(bucket);
      if (groups.size === 0) continue;
      if (!this.hasKeys)
        this.sql.run('INSERT OR IGNORE INTO group_keys SELECT value FROM json_each(?)', [
          JSON.stringify([...groups.keys()]),
        ]);
      yield Array.from(groups, ([key, rows]) => ({ key, rows }));
    }
    this.hasKeys = true;
  }

  *groups(keys: ReadonlySet<string>): Generator<StagedGroup> {
    for (const bucket of new Set([...keys].map(bucketOf))) {
      for (const [key, rows] of this.groupsIn(bucket)) if (keys.has(key)) yield { key, rows };
    }
  }

  hasGroup(key: string): boolean {
    if (!this.hasKeys) for (const _ of this.groupPages());
    return this.sql.value('SELECT 1 FROM group_keys WHERE key = ?', [key]) !== undefined;
  }

  *users(): Generator<StagedUser> {
    for (const bucket of ALL_BUCKETS) {
      const families = new Map<string, StagedUser[]>();
      for (const user of this.usersIn(bucket)) {
        const folded = foldCase(user.key);
        const family = families.get(folded);
        if (family) family.push(user);
        else families.set(folded, [user]);
      }
      for (const family of families.values()) yield* family.sort((a, b) => (a.key < b.key ? -1 : 1));
    }
  }

  idsLike(kind: 'user' | 'group', pattern: RegExp): string[] {
    const ids: string[] = [];
    for (const page of kind === 'user' ? [this.users()] : this.groupPages()) {
      for (const { key } of page) if (pattern.test(key)) ids.push(key);
    }
    return ids;
  }

  private admits(groupId: string, notes: RecordNotes | undefined): boolean {
    // A row with no group id may belong to any group, so no filter hides it.
    if (groupId === '') this.hasRowsWithoutGroup = true;
    else if (this.only?.has(groupId) === false) return false;
    if (notes?.gone) this.groupsWithGone.add(groupId);
    this.rows++;
    return true;
  }

  private mention(userId: string, how: number, groupId: string, place: number, profile: Profile | undefined): void {
    this.byUser.add(userId).write(how).write(groupId).write(place).write(profile);
  }

  /** An owner is a user even with no row of their own. A flat table repeats them on every row, hence the cache. */
  private mentionOwner(groupId: string, owner: string, place: number): void {
    const pair = `${groupId}\n${owner}`;
    if (this.recentOwners.has(pair)) return;
    if (this.recentOwners.size >= OWNER_CACHE) this.recentOwners.clear();
    this.recentOwners.add(pair);
    this.mention(owner, AS_OWNER, groupId, place, undefined);
  }

  private groupsIn(bucket: number): Map<string, StagedRow[]> {
    const groups = new Map<string, StagedRow[]>();
    this.byGroup.read(bucket, (key, rest) => {
      const userId = rest.read<string | undefined>();
      const kind = userId === undefined ? 'group' : 'member';
      const row = { kind, userId, at: this.origin(rest.read()), values: rest.read(), notes: rest.read() } as StagedRow;
      const rows = groups.get(key);
      if (!rows) groups.set(key, [row]);
      else if (rows.push(row) > MOST_ROWS_PER_GROUP) {
        const message = `Group "${key}" is over the limit of 2,000,000 rows for one group`;
        throw new InputError({
          code: 'input-too-large',
          ...row.at,
          message,
          remedy: 'Check that the right column is read as group_id.',
        });
      }
    });
    return groups;
  }

  private usersIn(bucket: number): StagedUser[] {
    const departed = new Set<string>();
    this.departures.read(bucket, (key, rest) => departed.add(`${key}\n${rest.read()}`));
    const users = new Map<string, StagedUser & { inGroup: boolean; seen?: Set<string> }>();
    this.byUser.read(bucket, (key, rest) => {
      const how = rest.read<number>();
      const groupKey = rest.read<string>();
      const place = rest.read<number>();
      const profile = rest.read<Profile | undefined>();
      if (departed.size > 0 && how !== AS_USER && departed.has(`${key}\n${groupKey}`)) return;
      let user = users.get(key);
      if (!user) {
        user = { key, at: this.origin(place), profiles: [], memberships: 0, inGroup: false, seen: undefined };
        users.set(key, user);
      }
      if (how === AS_MEMBER) user.memberships++;
      user.inGroup ||= how !== AS_USER;
      if (!profile) return;
      const text = JSON.stringify(profile);
      // Rows without an id are not one user, however alike they are.
      if (key && user.seen?.has(text)) return;
      user.seen = (user.seen ?? new Set()).add(text);
      const { problems, ...values } = profile;
      user.profiles.push({ values, at: this.origin(place), problems });
    });
    return [...users.values()].filter(({ inGroup }) => inGroup || !this.only);
  }

  private place({ file, line }: Origin): number {
    const known = this.files.lastIndexOf(file);
    return (known < 0 ? this.files.push(file) - 1 : known) * LINES_PER_FILE + line;
  }

  private origin(place: number): Origin {
    return { file: this.files[Math.floor(place / LINES_PER_FILE)] ?? '', line: place % LINES_PER_FILE };
  }
}
