import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { GroupValues, MemberValues, UserValues } from '../../model/records.js';
import type { GroupNotes, LeaveReason, MemberNotes, Origin, Problem, RecordNotes } from '../../model/source.js';
import {
  type LeftOutGroup,
  ownerOn,
  type StagedGroup,
  type StagedRow,
  type StagedSource,
  type StagedUser,
} from '../../model/staged.js';
import { chunks, detached, foldCase } from '../../model/values.js';
import { isNobody, UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets, bucketOf } from './buckets.js';
import { CreatorTally, namesUnlistedOwner } from './creators.js';
import { LeftOutGroups, type Mark, stands } from './left-out.js';
import type { Page } from './page.js';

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
  declaresGroups = false;
  hasRowsWithoutGroup = false;
  /** No list of members can be trusted to be whole. */
  lacksRows = false;
  /** The config or an earlier run has settled that creators have rows, whatever today's rows show. */
  knowsCreatorsListed = false;
  rows = 0;
  private readonly byGroup: Buckets;
  private readonly byUser: Buckets;
  private readonly departures: Buckets;
  /** Of the groups that `--groups` does not list, only what the tally of creators needs. */
  private readonly unchosen: Buckets;
  private readonly leftOut: LeftOutGroups;
  private readonly creators = new CreatorTally();
  private readonly withGone = new Set<string>();
  private readonly files: string[] = [];
  private readonly recentOwners = new Set<string>();
  private readonly deletedUsers = new Set<string>();
  private hasCheckedDeleted = false;
  private hasMembers = false;
  private hasLists = false;
  private hasKeys = false;
  private hasCreators = false;
  private hasOwnerCopies = false;
  private marksByMembers = false;
  private isSettled = false;

  constructor(
    private readonly sql: Sql,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    this.byGroup = new Buckets(sql, 'by_group', 4);
    this.byUser = new Buckets(sql, 'by_user', 4);
    this.departures = new Buckets(sql, 'departures', 1);
    this.unchosen = new Buckets(sql, 'unchosen', 4);
    this.leftOut = new LeftOutGroups(sql);
    sql.exec('CREATE TEMP TABLE group_keys (key TEXT PRIMARY KEY) WITHOUT ROWID');
  }

  get hasMemberTable(): boolean {
    return this.hasMembers && !this.hasLists;
  }

  get listsCreators(): boolean {
    this.settle();
    return this.knowsCreatorsListed || this.creators.areListed;
  }

  get groupsWithGone(): ReadonlySet<string> {
    this.settle();
    return this.withGone;
  }

  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void {
    if (notes?.gone || userId === UNRESOLVED_ACCOUNT) this.deletedUsers.add(userId);
    else this.mention(userId, AS_USER, '', this.place(at), { ...values, problems: notes?.problems });
  }

  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void {
    this.declaresGroups ||= !notes?.implied;
    this.hasLists ||= notes?.list !== undefined;
    this.hasCreators ||= notes?.creator === true;
    if (!this.admits(groupId, notes)) {
      const brief = { creator: notes?.creator, implied: notes?.implied };
      this.unchosen.add(groupId).write(undefined).write(0).write({ owner: values.owner }).write(brief);
      return;
    }
    const place = this.place(at);
    this.byGroup.add(groupId).write(undefined).write(place).write(values).write(notes);
    if (values.owner) this.mentionOwner(groupId, values.owner, place);
    // Such an owner or member may be left out, and is then no user of the source.
    if (notes?.outsiders?.length || isNobody(values.owner)) this.withGone.add(groupId);
  }

  member(groupId: string, userId: string, values: MemberValues, at: Origin, notes?: MemberNotes): void {
    this.hasMembers ||= !notes?.sublist;
    this.hasCreators ||= notes?.creator === true;
    const owner = notes?.group?.owner;
    if (!this.admits(groupId, notes)) {
      const brief = notes?.creator
        ? { creator: true, group: { owner }, sublist: notes.sublist }
        : notes?.sublist && { sublist: true };
      this.unchosen.add(groupId).write(userId).write(0).write(undefined).write(brief);
      return;
    }
    const place = this.place(at);
    const rest = notes?.user ? { ...notes, user: undefined } : notes;
    this.byGroup.add(groupId).write(userId).write(place).write(values).write(rest);
    if (userId) this.mention(userId, AS_MEMBER, groupId, place, notes?.user);
    if (owner) {
      this.hasOwnerCopies = true;
      this.mentionOwner(groupId, owner, place);
    }
    if (userId === UNRESOLVED_ACCOUNT || owner === UNRESOLVED_ACCOUNT) this.withGone.add(groupId);
  }

  /** See `SourceSink.leaveOut`. It may come before or after the group's rows, and more than once. */
  leaveOut(groupId: string, why: LeaveReason, at: Origin, byMembers = false): void {
    this.marksByMembers ||= byMembers;
    // The refused row was one of a groups' table.
    this.declaresGroups ||= why === 'filtered';
    if (groupId) this.leftOut.mark(groupId, { why, place: this.place(at) });
  }

  *leftOutGroups(): Generator<LeftOutGroup> {
    this.settle();
    for (const { key, why, place, members } of this.leftOut.all())
      yield { key, why, at: this.origin(place), members, total: this.leftOut.totals[why] };
  }

  whyLeftOut(key: string): LeaveReason | undefined {
    this.settle();
    return this.leftOut.reasonFor(key);
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    for (const userKey of userKeys) this.departures.add(userKey).write(groupKey);
  }

  *groupPages(): Generator<StagedGroup[]> {
    this.settle();
    for (const bucket of ALL_BUCKETS) {
      const kept = this.leftOut.keptIn(bucket);
      for (const page of this.byGroup.pages(bucket)) {
        const keys = kept(page.keys());
        if (!this.hasKeys)
          this.sql.run('INSERT OR IGNORE INTO group_keys SELECT value FROM json_each(?)', [JSON.stringify(keys)]);
        yield keys.map((key) => this.groupIn(page, key));
      }
    }
    this.hasKeys = true;
  }

  *groups(keys: ReadonlySet<string>): Generator<StagedGroup> {
    this.settle();
    for (const bucket of new Set([...keys].map(bucketOf))) {
      const page = this.byGroup.whole(bucket);
      for (const key of this.leftOut.keptIn(bucket)(page.keys())) if (keys.has(key)) yield this.groupIn(page, key);
    }
  }

  hasGroup(key: string): boolean {
    if (!this.hasKeys) for (const _ of this.groupPages());
    return this.sql.value('SELECT 1 FROM group_keys WHERE key = ?', [key]) !== undefined;
  }

  *users(like?: RegExp): Generator<StagedUser> {
    this.settle();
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

  /** Decides what depends on all of a group's rows. It runs once, when the source is first read back. */
  private settle(): void {
    if (this.isSettled) return;
    this.isSettled = true;
    const looksAtAll = this.hasCreators || this.marksByMembers || (this.hasOwnerCopies && this.declaresGroups);
    for (const bucket of looksAtAll || this.leftOut.hasMarks ? ALL_BUCKETS : []) {
      const marks = this.leftOut.marksIn(bucket);
      for (const page of this.hasCreators ? this.unchosen.pages(bucket) : []) {
        for (const key of page.keys()) {
          const [mark, rows] = [marks.get(key), this.rowsIn(page, key)];
          if (!mark || !stands(mark, rows)) this.creators.add(rows);
        }
      }
      for (const page of looksAtAll || marks.size > 0 ? this.byGroup.pages(bucket) : []) {
        for (const key of page.keys()) {
          if (key && (looksAtAll || marks.has(key))) this.settleGroup(page, key, marks.get(key));
          marks.delete(key);
        }
      }
      // What remains has no rows.
      for (const [key, mark] of marks) if (this.only?.has(key) !== false) this.leftOut.confirm(key, mark, 0);
    }
  }

  private settleGroup(page: Page, key: string, given: Mark | undefined): void {
    this.checkSize(page, key);
    const rows = this.rowsIn(page, key);
    const isUnknown = this.marksByMembers && rows.every(({ kind }) => kind === 'group');
    const mark = given ?? (isUnknown && rows[0] ? { why: 'direct', place: this.place(rows[0].at) } : undefined);
    if (!mark || !stands(mark, rows)) {
      this.creators.add(rows);
      if (namesUnlistedOwner(rows)) this.withGone.add(detached(key));
      return;
    }
    const members = new Set(rows.flatMap((row) => (row.kind === 'member' ? row.userId : [])));
    this.leftOut.confirm(key, mark, members.size);
    this.withGone.delete(key);
    this.markDeparted(key, [...members, ...new Set(rows.flatMap((row) => ownerOn(row) ?? []))]);
  }

  private admits(groupId: string, notes: RecordNotes | undefined): boolean {
    // A row with no group id may belong to any group, so no filter hides it.
    if (groupId === '') this.hasRowsWithoutGroup = true;
    else if (this.only?.has(groupId) === false) return false;
    if (notes?.gone) this.withGone.add(groupId);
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

  private checkSize(page: Page, key: string): void {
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
  }

  private rowsIn(page: Page, key: string): StagedRow[] {
    return page.map(key, (rest) => {
      const userId = rest.read<string | undefined>();
      const kind = userId === undefined ? 'group' : 'member';
      return { kind, userId, at: this.origin(rest.read()), values: rest.read(), notes: rest.read() } as StagedRow;
    });
  }

  private groupIn(page: Page, key: string): StagedGroup {
    this.checkSize(page, key);
    return { key, rows: () => this.withListMark(key, this.withoutDeletedUsers(this.rowsIn(page, key))) };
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
      const owner = ownerOn(row);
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
      if (!departed) rest.skip();
      else if (departed.has(rest.read()) && how !== AS_USER) return;
      const place = rest.read<number>();
      const profile = rest.read<Profile | undefined>();
      user ??= { key, at: this.origin(place), profiles: [], memberships: 0, listedAs: undefined };
      if (how === AS_MEMBER) user.memberships++;
      inGroup ||= how !== AS_USER;
      if (!profile) return;
      const isCopy = how !== AS_USER;
      const text = JSON.stringify([isCopy, profile]);
      // Rows without an id are not one user, however alike they are.
      if (key && seen?.has(text)) return;
      seen = (seen ?? new Set()).add(text);
      const { problems, ...values } = profile;
      user.profiles.push({ values, at: this.origin(place), problems, isCopy });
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
