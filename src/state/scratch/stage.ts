import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { GroupValues, MemberValues, UserValues } from '../../model/records.js';
import type { GroupNotes, LeaveReason, MemberNotes, Origin, RecordNotes } from '../../model/source.js';
import {
  type LeftOutGroup,
  ownerOn,
  type StagedGroup,
  type StagedRow,
  type StagedSource,
  type StagedUser,
} from '../../model/staged.js';
import { detached } from '../../model/values.js';
import { isNobody, UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets, bucketOf } from './buckets.js';
import { CreatorTally, namesUnlistedOwner } from './creators.js';
import { LeftOutGroups, type Mark, markApplies } from './left-out.js';
import { OriginCodes } from './origin-codes.js';
import type { Page } from './page.js';
import { KeySet } from './scratch.js';
import { StagedUsers } from './staged-users.js';

/** A group is checked in memory, so its rows are bounded. The largest group that any vendor sells is half of this. */
const MOST_ROWS_PER_GROUP = 2_000_000;

/** The source's records on disk, so that they can come in any order and be read back by user and by group. */
export class Stage implements StagedSource {
  declaresGroups = false;
  hasRowsWithoutGroup = false;
  /** One of the rows without a group id is a group row. */
  hasGroupWithoutId = false;
  hasUserRows = false;
  /** The source may lack rows, so no member list counts as complete. */
  lacksRows = false;
  /** The config or an earlier run says that creators have member rows, whatever the current rows show. */
  knowsCreatorsListed = false;
  rows = 0;
  private readonly byGroup: Buckets;
  private readonly stagedUsers: StagedUsers;
  /** For the groups that `--groups` does not list, only what `CreatorTally` needs. */
  private readonly unchosen: Buckets;
  private readonly leftOut: LeftOutGroups;
  private readonly groupKeys: KeySet;
  private readonly creators = new CreatorTally();
  private readonly withGone = new Set<string>();
  private readonly origins = new OriginCodes();
  private chosen?: Set<string>;
  private hasMembers = false;
  private hasLists = false;
  private hasKeys = false;
  private hasCreators = false;
  private hasOwnerCopies = false;
  private marksByMembers = false;
  private isFinalized = false;

  constructor(
    sql: Sql,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    this.byGroup = new Buckets(sql, 'by_group', 4);
    this.stagedUsers = new StagedUsers(sql, only !== undefined, (originCode) => this.origins.origin(originCode));
    this.unchosen = new Buckets(sql, 'unchosen', 4);
    this.leftOut = new LeftOutGroups(sql);
    this.groupKeys = new KeySet(sql, 'group_keys');
  }

  get hasMemberTable(): boolean {
    return this.hasMembers && !this.hasLists;
  }

  get listsCreators(): boolean {
    this.finalize();
    return this.knowsCreatorsListed || this.creators.areListed;
  }

  get groupsWithGone(): ReadonlySet<string> {
    this.finalize();
    return this.withGone;
  }

  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void {
    if (notes?.gone || userId === UNRESOLVED_ACCOUNT) this.markDeleted(userId);
    else {
      this.hasUserRows = true;
      this.stagedUsers.addUser(userId, this.origins.of(at), { ...values, problems: notes?.problems });
    }
  }

  /** Marks a user as deleted. A row of that user without such a mark overrides this. */
  markDeleted(userId: string): void {
    this.stagedUsers.markDeleted(userId);
  }

  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void {
    this.declaresGroups ||= !notes?.implied;
    this.hasGroupWithoutId ||= groupId === '';
    this.hasLists ||= notes?.list !== undefined;
    this.hasCreators ||= notes?.creator === true;
    if (!this.admits(groupId, notes)) {
      const brief = { creator: notes?.creator, implied: notes?.implied };
      this.unchosen.add(groupId).write(undefined).write(0).write({ owner: values.owner }).write(brief);
      return;
    }
    const originCode = this.origins.of(at);
    this.byGroup.add(groupId).write(undefined).write(originCode).write(values).write(notes);
    if (values.owner) this.stagedUsers.addOwner(groupId, values.owner, originCode);
    // Such an owner or member may be left out, and is then not a user of the source.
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
    const originCode = this.origins.of(at);
    const rest = notes?.user ? { ...notes, user: undefined } : notes;
    this.byGroup.add(groupId).write(userId).write(originCode).write(values).write(rest);
    if (userId) this.stagedUsers.addMember(groupId, userId, originCode, notes?.user);
    if (owner) {
      this.hasOwnerCopies = true;
      this.stagedUsers.addOwner(groupId, owner, originCode);
    }
    if (userId === UNRESOLVED_ACCOUNT || owner === UNRESOLVED_ACCOUNT) this.withGone.add(groupId);
  }

  /** Someone with a friend, a block or a message is a user, even with no row of their own. */
  mention(userId: string, at: Origin, inGroup = false): void {
    this.stagedUsers.addContact(userId, this.origins.of(at), inGroup);
  }

  /** Under `--groups`, whether someone is in a chosen group. Ask only once the users have been checked. */
  isChosen(userKey: string): boolean {
    if (this.only) this.chosen ??= new Set([...this.users()].flatMap(({ key, isInGroup }) => (isInGroup ? key : [])));
    return this.chosen?.has(userKey) !== false;
  }

  unnamedUsers(keys: Iterable<string>): Iterable<string> {
    return this.stagedUsers.unnamed(keys);
  }

  /** Each group that is left out as a one-to-one chat, with everyone whom its rows name as a member. */
  *directChats(): Generator<[key: string, userIds: string[]]> {
    this.finalize();
    for (const bucket of this.leftOut.hasMarks ? ALL_BUCKETS : []) {
      const marks = this.leftOut.marksIn(bucket);
      for (const page of [...this.byGroup.pages(bucket), ...this.unchosen.pages(bucket)]) {
        for (const key of page.keys()) {
          if (marks.get(key)?.why !== 'direct') continue;
          yield [key, this.rowsIn(page, key).flatMap((row) => (row.kind === 'member' && row.userId) || [])];
        }
      }
    }
  }

  /** See `SourceSink.leaveOut`. It may come before or after the group's rows, and more than once. */
  leaveOut(groupId: string, why: LeaveReason, at: Origin, byMembers = false): void {
    this.marksByMembers ||= byMembers;
    // The filtered row came from a table of groups.
    this.declaresGroups ||= why === 'filtered';
    if (groupId) this.leftOut.mark(groupId, { why, originCode: this.origins.of(at) });
  }

  *leftOutGroups(): Generator<LeftOutGroup> {
    this.finalize();
    for (const { key, why, originCode, members } of this.leftOut.all())
      yield { key, why, at: this.origins.origin(originCode), members, total: this.leftOut.totals[why] };
  }

  whyLeftOut(key: string): LeaveReason | undefined {
    this.finalize();
    return this.leftOut.reasonFor(key);
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    this.stagedUsers.markDeparted(groupKey, userKeys);
  }

  *groupPages(): Generator<StagedGroup[]> {
    this.finalize();
    for (const bucket of ALL_BUCKETS) {
      const kept = this.leftOut.keptIn(bucket);
      for (const page of this.byGroup.pages(bucket)) {
        const keys = kept(page.keys());
        if (!this.hasKeys) for (const key of keys) this.groupKeys.add(key);
        yield keys.map((key) => this.groupIn(page, key));
      }
    }
    this.hasKeys = true;
  }

  *groups(keys: ReadonlySet<string>): Generator<StagedGroup> {
    this.finalize();
    for (const bucket of new Set([...keys].map(bucketOf))) {
      const page = this.byGroup.whole(bucket);
      for (const key of this.leftOut.keptIn(bucket)(page.keys())) if (keys.has(key)) yield this.groupIn(page, key);
    }
  }

  get hasDeletedUsers(): boolean {
    return this.stagedUsers.deleted.size > 0;
  }

  isDeleted(userKey: string): boolean {
    return this.stagedUsers.isDeleted(userKey);
  }

  hasGroup(key: string): boolean {
    if (!this.hasKeys) for (const _ of this.groupPages());
    return this.groupKeys.has(key);
  }

  *users(like?: RegExp): Generator<StagedUser> {
    this.finalize();
    yield* this.stagedUsers.all(like);
  }

  /** Those of `keys` whom the source does not have. Ask only once the users have been checked. */
  *absentUsers(keys: Iterable<string>): Generator<string> {
    this.finalize();
    yield* this.stagedUsers.absent(keys);
  }

  idsLike(kind: 'user' | 'group', pattern: RegExp): string[] {
    const ids: string[] = [];
    for (const page of kind === 'user' ? [this.users(pattern)] : this.groupPages()) {
      for (const { key } of page) if (pattern.test(key)) ids.push(key);
    }
    return ids;
  }

  /** Makes the decisions that need all of a group's rows. It runs once, when the source is first read back. */
  private finalize(): void {
    if (this.isFinalized) return;
    this.isFinalized = true;
    const looksAtAll = this.hasCreators || this.marksByMembers || (this.hasOwnerCopies && this.declaresGroups);
    for (const bucket of looksAtAll || this.leftOut.hasMarks ? ALL_BUCKETS : []) {
      const marks = this.leftOut.marksIn(bucket);
      for (const page of this.hasCreators ? this.unchosen.pages(bucket) : []) {
        for (const key of page.keys()) {
          const [mark, rows] = [marks.get(key), this.rowsIn(page, key)];
          if (!mark || !markApplies(mark, rows)) this.creators.add(rows);
        }
      }
      for (const page of looksAtAll || marks.size > 0 ? this.byGroup.pages(bucket) : []) {
        for (const key of page.keys()) {
          if (key && (looksAtAll || marks.has(key))) this.finalizeGroup(page, key, marks.get(key));
          marks.delete(key);
        }
      }
      // The remaining marked groups have no rows.
      for (const [key, mark] of marks) if (this.only?.has(key) !== false) this.leftOut.confirm(key, mark, 0);
    }
  }

  private finalizeGroup(page: Page, key: string, given: Mark | undefined): void {
    this.checkSize(page, key);
    const rows = this.rowsIn(page, key);
    const isUnknown = this.marksByMembers && rows.every(({ kind }) => kind === 'group');
    const mark =
      given ?? (isUnknown && rows[0] ? { why: 'direct', originCode: this.origins.of(rows[0].at) } : undefined);
    if (!mark || !markApplies(mark, rows)) {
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

  private checkSize(page: Page, key: string): void {
    if (page.count(key) <= MOST_ROWS_PER_GROUP) return;
    const codes = page.map(key, (rest) => {
      rest.skip();
      return rest.read<number>();
    });
    throw new InputError({
      code: 'input-too-large',
      ...this.origins.origin(codes[MOST_ROWS_PER_GROUP] ?? 0),
      message: say('checkpoint.scratch.tooManyRows', { group: key, most: MOST_ROWS_PER_GROUP }),
      remedy: say('checkpoint.scratch.tooManyRowsRemedy'),
    });
  }

  private rowsIn(page: Page, key: string): StagedRow[] {
    return page.map(key, (rest) => {
      const userId = rest.read<string | undefined>();
      const kind = userId === undefined ? 'group' : 'member';
      const at = this.origins.origin(rest.read());
      return { kind, userId, at, values: rest.read(), notes: rest.read() } as StagedRow;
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

  /** A deleted user has left every group, also one that names them only as its owner. */
  private withoutDeletedUsers(rows: StagedRow[]): StagedRow[] {
    const { deleted } = this.stagedUsers;
    if (deleted.size === 0) return rows;
    return rows.flatMap((row): StagedRow[] => {
      const owner = ownerOn(row);
      const isGone = row.kind === 'member' && deleted.has(row.userId);
      const kept = isGone ? { ...row, notes: { ...row.notes, gone: true as const } } : row;
      if (!owner || !deleted.has(owner)) return [kept];
      return [kept, { kind: 'member', userId: owner, values: {}, at: row.at, notes: { gone: true, sublist: true } }];
    });
  }
}
