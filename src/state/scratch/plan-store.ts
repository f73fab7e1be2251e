import { chunks } from '../../model/values.js';
import type { Goal, GoalMember } from '../../plan/goal.js';
import type { Sql } from '../database.js';
import { BulkInsert, scanBodies } from './scratch.js';

const WHICH = {
  records: "action = 'record'",
  writes: "action IN ('create', 'change')",
  creations: "action = 'create'",
  dissolutions: "action = 'dissolve'",
};

/** A larger group's members are stored in pages: one huge text would be copied several times each way. */
const MEMBERS_PER_PAGE = 2000;

/** The goals for groups, on disk: a plan can be far larger than memory, and nothing is sent until all of it is known. */
export class PlanStore {
  private readonly goalRows: BulkInsert;

  constructor(private readonly sql: Sql) {
    sql.exec(`
      DROP TABLE IF EXISTS goals;
      DROP TABLE IF EXISTS member_pages;
      CREATE TEMP TABLE goals (action TEXT, members INTEGER, key TEXT, body TEXT);
      CREATE TEMP TABLE member_pages (key TEXT, page INTEGER, body TEXT, PRIMARY KEY (key, page))`);
    this.goalRows = new BulkInsert(sql, 'goals', 4);
  }

  addGoal(goal: Goal): void {
    const [members = [], ...pages] = chunks(goal.members, MEMBERS_PER_PAGE);
    for (const [index, page] of pages.entries())
      this.sql.run('INSERT INTO member_pages VALUES (?, ?, ?)', [goal.group.key, index, JSON.stringify(page)]);
    const body = JSON.stringify({ ...goal, members });
    this.goalRows.add(body.length, goal.action, goal.members.length, goal.group.key, body);
  }

  /** Largest first, so that no long group is left running alone at the end. */
  *goals(which: keyof typeof WHICH): Generator<Goal> {
    this.goalRows.flush();
    for (const body of scanBodies(this.sql, 'goals', WHICH[which], 'members DESC, key')) {
      const goal = JSON.parse(body) as Goal;
      if (goal.members.length === MEMBERS_PER_PAGE) this.addPages(goal);
      yield goal;
    }
  }

  /** The keys of the groups that need calls. */
  groupKeys(): string[] {
    this.goalRows.flush();
    return this.sql.column(`SELECT key FROM goals WHERE NOT ${WHICH.records}`);
  }

  private addPages({ group, members }: Goal): void {
    const query = 'SELECT body FROM member_pages WHERE key = ? AND page = ?';
    let file = '';
    for (let page = 0; ; page++) {
      const body = this.sql.value<string>(query, [group.key, page]);
      if (body === undefined) return;
      for (const member of JSON.parse(body) as GoalMember[]) {
        // Share one string for the path. Parsing gives each member a copy, which may be larger than all its values.
        if (member.at?.file === file) member.at.file = file;
        else file = member.at?.file ?? file;
        members.push(member);
      }
    }
  }
}
