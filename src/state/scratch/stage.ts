import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { GroupValues, MemberValues, UserValues } from '../../model/records.js';
import type { GroupNotes, MemberNotes, Origin, Problem, RecordNotes } from '../../model/source.js';
import type { StagedGroup, StagedRow, StagedSource, StagedUser } from '../../model/staged.js';
import { chunks, foldCase } from '../../model/values.js';
import { isNobody, UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets, bucketOf, type Page } from './buckets.js';

/** A group is checked in memory, so its rows are bounded. The largest group that any vendor sells is half of this. */
const MOST_ROWS_PER_GROUP = 2_000_000;
const LINES_PER_FILE = 2 ** 32;
const KEYS_PER_PAGE = 2000;
const OWNER_CACHE = 20_000;

/** How a row names a user. */
const [AS_USER, AS_MEMBER, AS_OWNER] = [0, 1, 2];

type Profile = UserValues & { problems?: Problem[] };

/** Puts ids that differ only by case side by side, sorted. */
function* byFamily(keys: string[]): Generator<string> {
  const families = new Map<string, string[]>();
  for (const key of keys) {
    const folded = foldCase(key);
    const family = families.get(folded);
    if (family) family.push(key);
    else families.set(folded, [key]);
  }
  for (const family of families.values()) yield* family.sort();
}

/** A database may join ids that differ only by case, or in the zeros before a number. */
function asJoined(key: string): string {
  return foldCase(key).replace(/^0+(?=\d+$)/, '');
}

function isNamed(page: Page, key: string, how: number): boolean {
  return page.map(key, (rest) => rest.read()).includes(how);
}

/** Gives, for a number with no row among the users, the same number with other zeros that has one and is in no group. */
function repaddedIn(page: Page, keys: readonly string[]): (key: string) => string | undefined {
  if (!keys.some((key) => key[0] === '0')) return () => undefined;
  const idle = keys.filter((key) => /^\d+$/.test(key) && isNamed(page, key, AS_USER) && !isNamed(page, key, AS_MEMBER));
  const listed = new Map(idle.map((key) => [asJoined(key), key]));
  return (key) => (listed.size === 0 || isNamed(page, key, AS_USER) ? undefined : listed.get(asJoined(key)));
}

/** The source's records on disk, so that they can come in any order and be read back by user and by group. */
export class Stage implements StagedSource {
  readonly groupsWithGone = new Set<string>();
  declaresGroups = false;
  hasRowsWithoutGroup = false;
  /** No list of members can be trusted to be whole. */
  lacksRows = false;
  rows = 0;
  private readonly byGroup: Buckets;
  private readonly byUser: Buckets;
  private readonly departures: Buckets;
  private readonly files: string[] = [];
  private readonly recentOwners = new Set<string>();
  private readonly deletedUsers = new Set<string>();
  private hasCheckedDeleted = false;
  private hasMembers = false;
  private hasLists = false;
  private hasKeys = false;

  constructor(
    private readonly sql: Sql,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    this.byGroup = new Buckets(sql, 'by_group', 4);
    this.byUser = new Buckets(sql, 'by_user', 4);
    this.departures = new Buckets(sql, 'departures', 1);
    sql.exec('CREATE TEMP TABLE group_keys (key TEXT PRIMARY KEY) WITHOUT ROWID');
  }

  get hasMemberTable(): boolean {
    return this.hasMembers && !this.hasLists;
  }

  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void {
    if (notes?.gone || userId === UNRESOLVED_ACCOUNT) this.deletedUsers.add(userId);
    else this.mention(userId, AS_USER, '', this.place(at), { ...values, problems: notes?.problems });
  }

  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void {
    this.declaresGroups ||= !notes?.implied;
    this.hasLists ||= notes?.list !== undefined;
    if (!this.admits(groupId, notes)) return;
    const place = this.place(at);
    this.byGroup.add(groupId).write(undefined).write(place).write(values).write(notes);
    if (values.owner) this.mentionOwner(groupId, values.owner, place);
    // Such an owner or member may be left out, and is then no user of the source.
    if (notes?.creator || notes?.outsiders?.length || isNobody(values.owner)) this.groupsWithGone.add(groupId);
  }

  member(groupId: string, userId: string, values: MemberValues, at: Origin, notes?: MemberNotes): void {
    this.hasMembers ||= !notes?.sublist;
    if (!this.admits(groupId, notes)) return;
    const place = this.place(at);
    const rest = notes?.user ? { ...notes, user: undefined } : notes;
    this.byGroup.add(groupId).write(userId).write(place).write(values).write(rest);
    if (userId) this.mention(userId, AS_MEMBER, groupId, place, notes?.user);
    if (notes?.group?.owner) this.mentionOwner(groupId, notes.group.owner, place);
    if (userId === UNRESOLVED_ACCOUNT || notes?.group?.owner === UNRESOLVED_ACCOUNT) this.groupsWithGone.add(groupId);
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    for (const userKey of userKeys) this.departures.add(userKey).write(groupKey);
  }

  *groupPages(): Generator<StagedGroup[]> {
    for (const bucket of ALL_BUCKETS) {
      for (const page of this.byGroup.pages(bucket)) {
        const keys = page.keys();
        if (!this.hasKeys)
          this.sql.run('INSERT OR IGNORE INTO group_keys SELECT value FROM json_each(?)', [JSON.stringify(keys)]);
        yield keys.map((key) => this.groupIn(page, key));
      }
    }
    this.hasKeys = true;
  }

  *groups(keys: ReadonlySet<string>): Generator<StagedGroup> {
    for (const bucket of new Set([...keys].map(bucketOf))) {
      const page = this.byGroup.whole(bucket);
      for (const key of page.keys()) if (keys.has(key)) yield this.groupIn(page, key);
    }
  }

  hasGroup(key: string): boolean {
    if (!this.hasKeys) for (const _ of this.groupPages());
    return this.sql.value('SELECT 1 FROM group_keys WHERE key = ?', [key]) !== undefined;
  }

  *users(like?: RegExp): Generator<StagedUser> {
    for (const bucket of ALL_BUCKETS) {
      const departures = this.departures.whole(bucket);
      for (const page of this.byUser.pages(bucket)) {
        const keys = page.keys();
        const repadded = repaddedIn(page, keys);
        for (const key of byFamily(like ? keys.filter((key) => like.test(key)) : keys)) {
          const user = this.userIn(page, key, departures);
          if (!user) continue;
          user.listedAs = repadded(key);
          yield user;
        }
      }
    }
  }

  /** Those of `keys` whom the source does not have. */
  *absentUsers(keys: Iterable<string>): Generator<string> {
    const { sql } = this;
    sql.exec('DROP TABLE IF EXISTS user_keys; CREATE TEMP TABLE user_keys (key TEXT PRIMARY KEY) WITHOUT ROWID');
    for (const page of chunks(this.users(), KEYS_PER_PAGE))
      sql.run('INSERT OR IGNORE INTO user_keys SELECT value FROM json_each(?)', [
        JSON.stringify(page.map(({ key }) => key)),
      ]);
    for (const page of chunks(keys, KEYS_PER_PAGE))
      yield* sql
        .all<[string]>('SELECT value FROM json_each(?) WHERE value NOT IN user_keys', [JSON.stringify(page)])
        .flat();
  }

  idsLike(kind: 'user' | 'group', pattern: RegExp): string[] {
    const ids: string[] = [];
    for (const page of kind === 'user' ? [this.users(pattern)] : this.groupPages()) {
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

  private groupIn(page: Page, key: string): StagedGroup {
    if (page.count(key) > MOST_ROWS_PER_GROUP) {
      const places = page.map(key, (rest) => {
        rest.skip();
        return rest.read<number>();
      });
      throw new InputError({
        code: 'input-too-large',
        ...this.origin(places[MOST_ROWS_PER_GROUP] ?? 0),
        message: say('checkpoint.scratch.tooManyRows', { group: key, most: MOST_ROWS_PER_GROUP }),
        remedy: say('checkpoint.scratch.tooManyRowsRemedy'),
      });
    }
    const rows = (): StagedRow[] =>
      page.map(key, (rest) => {
        const userId = rest.read<string | undefined>();
        const kind = userId === undefined ? 'group' : 'member';
        return { kind, userId, at: this.origin(rest.read()), values: rest.read(), notes: rest.read() } as StagedRow;
      });
    return { key, rows: () => this.withListMark(key, this.withoutDeletedUsers(rows())) };
  }

  private withListMark(key: string, rows: StagedRow[]): StagedRow[] {
    const [first] = rows;
    if (!this.lacksRows || !key || !first) return rows;
    return [...rows, { kind: 'group', values: {}, at: first.at, notes: { list: 'incomplete', implied: true } }];
  }

  /** Users who are marked as deleted, under any id that a database may join to theirs, unless it has a row that is not. */
  private get deleted(): ReadonlySet<string> {
    if (this.hasCheckedDeleted) return this.deletedUsers;
    this.hasCheckedDeleted = true;
    this.deletedUsers.delete('');
    const joinedIds = (): Set<string> => new Set([...this.deletedUsers].map(asJoined));
    const marked = joinedIds();
    const unlisted: string[] = [];
    for (const bucket of new Set([...this.deletedUsers].map(bucketOf))) {
      for (const page of this.byUser.pages(bucket)) {
        for (const key of page.keys()) {
          if (!marked.has(asJoined(key))) continue;
          if (isNamed(page, key, AS_USER)) this.deletedUsers.delete(key);
          else unlisted.push(key);
        }
      }
    }
    const confirmed = joinedIds();
    for (const key of unlisted) if (confirmed.has(asJoined(key))) this.deletedUsers.add(key);
    return this.deletedUsers;
  }

  /** A deleted user has left every group, also one that names them only as its owner. */
  private withoutDeletedUsers(rows: StagedRow[]): StagedRow[] {
    const { deleted } = this;
    if (deleted.size === 0) return rows;
    return rows.flatMap((row): StagedRow[] => {
      const owner = row.kind === 'group' ? row.values.owner : row.notes?.group?.owner;
      const isGone = row.kind === 'member' && deleted.has(row.userId);
      const kept = isGone ? { ...row, notes: { ...row.notes, gone: true as const } } : row;
      if (!owner || !deleted.has(owner)) return [kept];
      return [kept, { kind: 'member', userId: owner, values: {}, at: row.at, notes: { gone: true, sublist: true } }];
    });
  }

  /** Nothing for someone whose every membership is gone, or who is in none of the chosen groups. */
  private userIn(page: Page, key: string, departures: Page): StagedUser | undefined {
    if (this.deleted.has(key)) return undefined;
    const departed =
      departures.count(key) > 0 ? new Set(departures.map(key, (rest) => rest.read<string>())) : undefined;
    let user: StagedUser | undefined;
    let seen: Set<string> | undefined;
    let inGroup = false;
    page.each(key, (rest) => {
      const how = rest.read<number>();
      const groupKey = rest.read<string>();
      const place = rest.read<number>();
      const profile = rest.read<Profile | undefined>();
      if (how !== AS_USER && departed?.has(groupKey)) return;
      user ??= { key, at: this.origin(place), profiles: [], memberships: 0, listedAs: undefined };
      if (how === AS_MEMBER) user.memberships++;
      inGroup ||= how !== AS_USER;
      if (!profile) return;
      const text = JSON.stringify(profile);
      // Rows without an id are not one user, however alike they are.
      if (key && seen?.has(text)) return;
      seen = (seen ?? new Set()).add(text);
      const { problems, ...values } = profile;
      user.profiles.push({ values, at: this.origin(place), problems });
    });
    return inGroup || !this.only ? user : undefined;
  }

  private place({ file, line }: Origin): number {
    const known = this.files.lastIndexOf(file);
    return (known < 0 ? this.files.push(file) - 1 : known) * LINES_PER_FILE + line;
  }

  private origin(place: number): Origin {
    return { file: this.files[Math.floor(place / LINES_PER_FILE)] ?? '', line: place % LINES_PER_FILE };
  }
}
