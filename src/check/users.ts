import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import { intended, type KnownState, type KnownUser } from '../model/known.js';
import type { StagedSource } from '../model/staged.js';
import { foldCase } from '../model/values.js';
import type { WantedUser } from '../model/wanted.js';
import { type CheckContext, flag, skip } from './context.js';
import { fitValues } from './fit-values.js';
import { flagUnclear, holdFields, keepKnown, noteHolds } from './holds.js';
import { chooseId, LIKE_REPLACEMENT, replacementId } from './ids.js';
import { type MergedUser, mergedUsers } from './merge-source.js';

const PAGE = 500;

/** Pages of users. Users whose ids differ only by case are in one list. */
function* pagesOfCaseVariants(users: Iterable<MergedUser>): Generator<MergedUser[][]> {
  const page: MergedUser[][] = [];
  let folded: string | undefined;
  for (const user of users) {
    const next = foldCase(user.userKey);
    if (next && next === folded) page.at(-1)?.push(user);
    else {
      if (page.length >= PAGE) yield page.splice(0);
      page.push([user]);
    }
    folded = next;
  }
  yield page;
}

/** Checks the users, and then maps each to an account. It stores only the exceptions, to save memory. */
export class Accounts {
  /** How many of the checkpoint's users the source still has. */
  current = 0;
  /** The checkpoint's key for each source id that has changed its case, where the target folds case. */
  private readonly respelled = new Map<string, string>();
  private readonly respelledKeys = new Set<string>();
  private readonly exceptions = new Map<string, string | Finding>();
  private readonly lookalikes: ReadonlySet<string>;

  constructor(
    private readonly context: CheckContext,
    private readonly source: StagedSource,
    private readonly known: KnownState,
    /** The source is complete, so an id that it lacks is not in use any more. */
    private readonly isComplete: boolean,
  ) {
    const lookalikes = context.fixes.has('ids') ? source.idsLike('user', LIKE_REPLACEMENT) : [];
    this.lookalikes = new Set(lookalikes.map(foldCase));
  }

  *check(): Generator<[WantedUser, KnownUser | undefined]> {
    for (const page of pagesOfCaseVariants(mergedUsers(this.context, this.source))) {
      const known = this.known.users(page.flat().map((user) => user.userKey));
      for (const variants of page) {
        for (const user of variants) {
          flagUnclear(this.context, user);
          const spelling = this.respell(user, variants, known);
          const before = known.get(user.userKey);
          if (before && !before.leftSource) this.current++;
          const wanted = this.checkUser(user, variants, known);
          if (wanted) yield [spelling ? { ...wanted, spelling } : wanted, before];
        }
      }
    }
  }

  /** The key under which the checkpoint has, or will have, a source id. */
  keyOf(sourceId: string): string {
    return this.respelled.size === 0 ? sourceId : (this.respelled.get(sourceId) ?? sourceId);
  }

  isRespelled(key: string): boolean {
    return this.respelledKeys.has(key);
  }

  /** Gives a user whose id has only changed case the key of their existing account. Returns the new spelling. */
  private respell(user: MergedUser, variants: MergedUser[], known: Map<string, KnownUser>): string | undefined {
    const spelling = user.userKey;
    if (known.has(spelling) || !this.context.capabilities.userIds.lowerCased) return undefined;
    const key = this.known.userKeyOf(foldCase(spelling));
    if (key === undefined || foldCase(key) !== foldCase(spelling) || variants.some(({ userKey }) => userKey === key))
      return undefined;
    const account = this.known.users([key]).get(key);
    if (!account || !(this.isComplete || account.spelling === spelling)) return undefined;
    known.set(key, account);
    this.respelled.set(spelling, key);
    this.respelledKeys.add(key);
    user.userKey = key;
    return spelling;
  }

  /** The account's id, or why there will be no account. */
  idOf(key: string): string | Finding {
    const exception = this.exceptions.get(key);
    if (exception) return exception;
    const { userIds, title } = this.context.capabilities;
    if (userIds.accepted.test(key)) return this.naturalId(key);
    if (this.context.fixes.has('ids')) return replacementId(key);
    const message = say('checks.ids.refused', { vendor: title, id: key, rule: userIds.rule });
    return { code: 'id-refused', severity: 'error', message };
  }

  private naturalId(key: string): string {
    return this.context.capabilities.userIds.lowerCased ? foldCase(key) : key;
  }

  private checkUser(user: MergedUser, variants: MergedUser[], known: Map<string, KnownUser>): WantedUser | undefined {
    const { context } = this;
    const { userKey: key } = user;
    const before = known.get(key);
    const id = before?.id ?? (key && this.newId(user, variants));
    const values = fitValues(context, user, user.values);
    if (user.errors) keepKnown(context, values, holdFields(context, user, false), before && intended(before));
    noteHolds(context, user);
    this.checkMemberships(user);
    // A user with an account can join groups despite errors in their profile, unless they may be deleted.
    const account = user.error && (before?.status !== 'done' || user.error.code === 'unclear-column') ? user.error : id;
    const usual = this.idOf(key);
    if (typeof account === 'string' ? account !== usual : typeof usual === 'string') this.exceptions.set(key, account);
    if (!user.error) return { key, id, values, inGroups: user.memberships > 0, hasRow: user.hasRow, at: user.at };
    skip(context.ledger, user, user.error);
    return undefined;
  }

  private newId(user: MergedUser, variants: MergedUser[]): string {
    const { context, known } = this;
    const { userKey: key } = user;
    const rules = context.capabilities.userIds;
    const natural = this.naturalId(key);
    const first = (variants.find((other) => other.userKey === natural && rules.lowerCased) ?? variants[0] ?? user)
      .userKey;
    if (!rules.lowerCased && first !== key) {
      const message = say('checks.ids.differByCase', { id: key, other: first });
      flag(context.ledger, user, 'warning', { code: 'id-differs-by-case', message, field: 'user_id', value: key });
    }
    const holder = known.userKeyOf(natural) ?? (rules.lowerCased && first !== key ? first : undefined);
    const isTaken = (id: string): boolean => this.lookalikes.has(id) || known.userKeyOf(id) !== undefined;
    const replacement = (): string => replacementId(key, isTaken);
    return chooseId(context, user, { field: 'user_id', key, natural, rules, holder, replacement });
  }

  private checkMemberships(user: MergedUser): void {
    const { ledger, capabilities } = this.context;
    const most = capabilities.limits.count.groupsPerUser;
    if (user.memberships <= most) return;
    const message = say('checks.size.inTooManyGroups', { user: user.userKey, groups: user.memberships, most });
    flag(ledger, user, 'warning', { code: 'plan-limit', message });
  }
}
