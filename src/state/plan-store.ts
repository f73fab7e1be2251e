import type { Goal, UserGoal } from '../plan/goal.js';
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
      CREATE TEMP TABLE user_goals (action TEXT, body TEXT);
      CREATE TEMP TABLE goals (action TEXT, members INTEGER, owner TEXT, body TEXT)`);
    this.userRows = new BulkInsert(sql, 'user_goals', 2);
    this.goalRows = new BulkInsert(sql, 'goals', 4);
  }

  addUser(goal: UserGoal): void {
    const body = JSON.stringify(goal);
    this.userRows.add(body.length, goal.action, body);
  }

  addGoal(goal: Goal): void {
    const body = JSON.stringify(goal);
    this.goalRows.add(body.length, goal.action, goal.members.length, goal.group.values.owner ?? null, body);
  }

  users(action: UserGoal['action']): Iterable<UserGoal> {
    this.userRows.flush();
    return this.scan('user_goals', `action = '${action}'`, 'rowid');
  }

  /** Largest first, so that no long group is left running alone at the end. */
  goals(which: keyof typeof WHICH): Iterable<Goal> {
    this.goalRows.flush();
    return this.scan('goals', WHICH[which], 'members DESC, rowid');
  }

  *creationsByOwner(): Generator<Goal[]> {
    this.goalRows.flush();
    const owned: Goal[] = [];
    for (const goal of this.scan<Goal>('goals', WHICH.creations, 'owner, rowid')) {
      if (owned[0] && owned[0].group.values.owner !== goal.group.values.owner) yield owned.splice(0);
      owned.push(goal);
    }
    if (owned.length > 0) yield owned;
  }

  private *scan<T>(table: string, where: string, order: string): Generator<T> {
    for (const body of scanBodies(this.sql, table, where, order)) yield JSON.parse(body) as T;
  }
}
