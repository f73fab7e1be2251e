import { type Goal, hasProfile, type UserGoal } from '../plan/goal.js';
import type { Sql } from './database.js';
import { BulkInsert, scanBodies } from './scratch.js';

const WHICH = { writes: "action <> 'dissolve'", creations: "action = 'create'", dissolutions: "action = 'dissolve'" };

/** A plan on disk: it can be far larger than memory, and nothing is sent until all of it is known. */
export class PlanStore {
  private readonly userRows: BulkInsert;
  private readonly goalRows: BulkInsert;

  constructor(private readonly sql: Sql) {
    sql.exec(`
      DROP TABLE IF EXISTS user_goals;
      DROP TABLE IF EXISTS goals;
      CREATE TEMP TABLE user_goals (action TEXT, class INTEGER, key TEXT, body TEXT);
      CREATE TEMP TABLE goals (action TEXT, members INTEGER, key TEXT, owner TEXT, body TEXT)`);
    this.userRows = new BulkInsert(sql, 'user_goals', 4);
    this.goalRows = new BulkInsert(sql, 'goals', 5);
  }

  addUser(goal: UserGoal): void {
    const body = JSON.stringify(goal);
    this.userRows.add(
      body.length,
      goal.action,
      (hasProfile(goal) ? 0 : 2) + Number(goal.inGroups ?? false),
      goal.key,
      body,
    );
  }

  addGoal(goal: Goal): void {
    const body = JSON.stringify(goal);
    this.goalRows.add(
      body.length,
      goal.action,
      goal.members.length,
      goal.group.key,
      goal.group.values.owner ?? null,
      body,
    );
  }

  /**
   * Those that need the same reads come together. Then by key, as the checkpoint is: in any other order, each batch
   * would rewrite pages all over it.
   */
  users(action: UserGoal['action']): Iterable<UserGoal> {
    this.userRows.flush();
    return this.scan('user_goals', `action = '${action}'`, 'class, key');
  }

  /** Largest first, so that no long group is left running alone at the end. */
  goals(which: keyof typeof WHICH): Iterable<Goal> {
    this.goalRows.flush();
    return this.scan('goals', WHICH[which], 'members DESC, key');
  }

  *creationsByOwner(): Generator<Goal[]> {
    this.goalRows.flush();
    const owned: Goal[] = [];
    for (const goal of this.scan<Goal>('goals', WHICH.creations, 'owner, key')) {
      if (owned[0] && owned[0].group.values.owner !== goal.group.values.owner) yield owned.splice(0);
      owned.push(goal);
    }
    if (owned.length > 0) yield owned;
  }

  private *scan<T>(table: string, where: string, order: string): Generator<T> {
    for (const body of scanBodies(this.sql, table, where, order)) yield JSON.parse(body) as T;
  }
}
