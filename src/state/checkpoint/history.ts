import { say } from '../../lang/say.js';
import { namesOf, SECONDS_PER_DAY } from '../../model/history.js';
import type { Message } from '../../model/message.js';
import type { AnyKind, ContactKind, CountedKind } from '../../model/records.js';
import type { Sql } from '../database.js';
import { storedMessage, storedReason } from './rows.js';
import { IS_OPEN } from './schema.js';

const RUNS_KEPT = 200;
/** The setting with the retention period that the last run with messages used. */
export const HISTORY_DAYS = 'historyDays';

/** A failure stops counting when its message would have expired anyway. */
const HAS_FAILED = `status IN ('refused', 'blocked', 'missing', 'different')
  AND time > unixepoch() - ${SECONDS_PER_DAY} * (SELECT value FROM settings WHERE name = '${HISTORY_DAYS}')`;

/** Counts contacts, except those that are known to be absent from the target. */
const contactTally = (kind: ContactKind): string =>
  `SELECT count(*), count(*) FILTER (WHERE status IN ('done', 'blocked') AND reason IS NULL), count(reason) FROM contacts
   WHERE kind = '${kind}' AND (notes IS NULL OR NOT EXISTS (
     SELECT 1 FROM json_each(notes, '$.overrides') WHERE value ->> 'field' = 'presence' AND value ->> 'target' = 'absent'))`;

/** Each gives how many records there are, how many are done, and how many failed. */
const TALLIES = {
  users: "SELECT count(*), count(*) FILTER (WHERE status = 'done'), count(reason) FROM users",
  groups:
    "SELECT count(*), count(*) FILTER (WHERE status = 'done'), count(*) FILTER (WHERE status = 'failed') FROM groups",
  members: `SELECT plain + open, plain + done, failed FROM (SELECT total(size) AS plain FROM done_members),
    (SELECT count(*) AS open, count(*) FILTER (WHERE status = 'done') AS done, count(reason) AS failed
     FROM open_members WHERE status <> 'left')`,
  friends: contactTally('friend'),
  blocks: contactTally('block'),
  messages: `SELECT done + open + failed, done, failed FROM (SELECT count(*) FILTER (WHERE status = 'done') AS done,
    count(*) FILTER (WHERE ${IS_OPEN}) AS open,
    count(*) FILTER (WHERE ${HAS_FAILED}) AS failed FROM messages)`,
} as const;

/** One run in the checkpoint. This is a stored format. */
export interface RunRecord {
  command: string;
  startedAt: string;
  endedAt?: string;
  /** A run with no end that holds no lock was killed. */
  status: string;
  exitCode?: number;
  message?: Message;
  remedy?: Message;
  requests: { planned: number; sent: number };
}

export interface WorkCount {
  done: number;
  pending: number;
  failed: number;
}

export interface Failure {
  kind: CountedKind;
  message_id?: string;
  group_id?: string;
  user_id?: string;
  other_id?: string;
  reason: Message;
}

export interface IdPair {
  kind: 'user' | 'group';
  sourceId: string;
  targetId: string;
}

/** The checkpoint's record of runs, and the overviews that `status` and the report show. */
export class RunHistory {
  constructor(private readonly sql: Sql) {}

  /** Records a new run, and returns a function that updates the record. */
  startRun(run: RunRecord): (run: RunRecord) => void {
    const number = (this.sql.value<number>('SELECT max(number) FROM runs') ?? 0) + 1;
    const save = (record: RunRecord): void =>
      this.sql.run('INSERT OR REPLACE INTO runs VALUES (?, ?)', [number, JSON.stringify(record)]);
    save(run);
    this.sql.run('DELETE FROM runs WHERE number <= ?', [number - RUNS_KEPT]);
    return save;
  }

  recentRuns(most: number): RunRecord[] {
    return this.sql.column('SELECT body FROM runs ORDER BY number DESC LIMIT ?', [most]).map((body) => {
      const run = this.sql.parse<RunRecord>(body);
      if (run.message) run.message = storedMessage(run.message);
      if (run.remedy) run.remedy = storedMessage(run.remedy);
      return run;
    });
  }

  tally(kind: keyof typeof TALLIES): WorkCount {
    const [[total, done, failed] = [0, 0, 0]] = this.sql.all<[number, number, number]>(TALLIES[kind]);
    return { done, pending: total - done - failed, failed };
  }

  failures(most: number): Failure[] {
    const messages = this.sql
      .all<[string, string, string]>(`SELECT chat, id, status FROM messages WHERE ${HAS_FAILED} LIMIT ?`, [most])
      .map(([chat, id, status]): Failure => {
        const reason = say(`history.found.${status === 'different' ? status : 'missing'}`);
        return { kind: 'message', ...namesOf(chat, { id }), reason };
      });
    return [...this.failedRecords(most), ...messages].slice(0, most);
  }

  private failedRecords(most: number): Failure[] {
    return this.sql
      .all<[AnyKind, string | null, string | null, string, string | null]>(
        `SELECT 'user', NULL, key, reason, NULL FROM users WHERE reason IS NOT NULL
         UNION ALL SELECT 'group', key, NULL, body ->> 'reason', NULL FROM groups WHERE status = 'failed'
         UNION ALL SELECT 'member', group_key, key, reason, NULL FROM open_members WHERE reason IS NOT NULL
         UNION ALL SELECT kind, NULL, owner, reason, key FROM contacts WHERE reason IS NOT NULL LIMIT ?`,
        [most],
      )
      .map(([kind, group, user, reason, other]) => ({
        kind,
        group_id: group ?? undefined,
        user_id: user ?? undefined,
        ...(other !== null && { other_id: other }),
        reason: storedReason(reason),
      }));
  }

  *ids(): Generator<IdPair> {
    for (const [kind, sourceId, targetId] of this.sql.iterate<[IdPair['kind'], string, string]>(
      `SELECT 'group', key, id FROM groups WHERE id IS NOT NULL
       UNION ALL SELECT 'user', coalesce(notes ->> 'spelling', key), id FROM users
         WHERE status IN ('done', 'editing', 'updating')`,
    )) {
      yield { kind, sourceId, targetId };
    }
  }
}
