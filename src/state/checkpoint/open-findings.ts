import type { Finding } from '../../model/findings.js';
import { chunks } from '../../model/values.js';
import type { Sql } from '../database.js';
import { PAGE, within } from './rows.js';

/** A finding with its topic, which identifies the same finding across runs. */
export type TopicAndFinding = [topic: string, finding: Finding];

/** Lines move and file names change from day to day, so neither is part of a topic. */
export function topicOf({ code, group_id, user_id, other_id, message_id, field }: Finding): string {
  return JSON.stringify([code, group_id, user_id, field, ...[other_id, message_id].filter(Boolean)]);
}

/** The last sync's findings that are not stored with a record: held-back records and postponed removals. */
export class OpenFindings {
  constructor(private readonly sql: Sql) {}

  /**
   * Replaces the earlier findings with those of this sync, and calls `onNew` for the new ones. An earlier finding is
   * kept if its group is outside `groupKeys`, or if this run has not checked it again.
   */
  replace(
    findings: Iterable<TopicAndFinding>,
    scope: { groupKeys: string[] | null; isUnjudged?(finding: Finding): boolean },
    onNew: (...finding: TopicAndFinding) => void,
  ): void {
    const { sql } = this;
    const run = (sql.value<number>('SELECT max(run) FROM standing') ?? 0) + 1;
    sql.transaction(() => {
      for (const page of chunks(findings, PAGE)) {
        const topics = JSON.stringify(page.map(([topic]) => topic));
        const old = new Set(
          sql.column('SELECT topic FROM json_each(?) CROSS JOIN standing ON topic = value', [topics]),
        );
        for (const [topic, finding] of page) if (!old.has(topic)) onNew(topic, finding);
        this.save(page, run);
      }
      const earlier = `SELECT topic, body FROM standing WHERE ${within('group_key')} AND run < ?2`;
      const resolved: string[] = [];
      for (const [topic, body] of sql.iterate<[string, string]>(earlier, [JSON.stringify(scope.groupKeys), run]))
        if (!scope.isUnjudged?.(sql.parse(body))) resolved.push(topic);
      for (const page of chunks(resolved, PAGE))
        sql.run('DELETE FROM standing WHERE topic IN (SELECT value FROM json_each(?))', [JSON.stringify(page)]);
    });
  }

  add(finding: Finding): void {
    this.save([[topicOf(finding), finding]], 0);
  }

  remove(finding: Finding): void {
    this.sql.run('DELETE FROM standing WHERE topic = ?', [topicOf(finding)]);
  }

  *all(): Generator<Finding> {
    for (const [body] of this.sql.iterate<[string]>('SELECT body FROM standing ORDER BY code, topic'))
      yield this.sql.parse(body);
  }

  private save(findings: TopicAndFinding[], run: number): void {
    this.sql.run(
      `INSERT OR REPLACE INTO standing
       SELECT value ->> 0, value -> 1 ->> 'code', value -> 1 ->> 'group_id', ?, value -> 1 FROM json_each(?)`,
      [run, JSON.stringify(findings)],
    );
  }
}
