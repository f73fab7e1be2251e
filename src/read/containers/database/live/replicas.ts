// Detects a replica, whose rows may be older than the application's.
import { say } from '../../../../lang/say.js';
import type { Caveat } from '../database.js';
import type { RunSql } from './connection.js';

const REMEDY = say('databases.replica.readPrimary');

function replica(message: Caveat['message']): Caveat {
  return { message, remedy: REMEDY };
}

/** A subscription is logical replication. Every login may see these figures. */
const POSTGRES_STATE = `SELECT floor(extract(epoch FROM now() - pg_last_xact_replay_timestamp())) WHERE pg_is_in_recovery()
  UNION ALL SELECT floor(extract(epoch FROM now() - min(latest_end_time))) FROM pg_catalog.pg_stat_subscription
    WHERE subname IN (SELECT subname FROM pg_catalog.pg_subscription
      WHERE subdbid = (SELECT oid FROM pg_catalog.pg_database WHERE datname = current_database()))
    HAVING count(*) > 0`;

export async function postgresReplica(all: RunSql): Promise<Caveat | undefined> {
  const [state] = await all(POSTGRES_STATE);
  if (!state) return undefined;
  const [age] = state;
  return replica(say('databases.replica.lags', age ? { age: Math.max(0, Number(age)) } : {}));
}

/** `ask` gives rows by column name, or nothing if the server or the login does not allow the statement. */
export async function mysqlReplica(
  ask: (sql: string) => Promise<Record<string, string | null>[] | undefined>,
): Promise<Caveat | undefined> {
  const channels =
    (await ask('SHOW ALL SLAVES STATUS')) ?? (await ask('SHOW REPLICA STATUS')) ?? (await ask('SHOW SLAVE STATUS'));
  if (channels?.length) {
    const lags = channels.map((channel) => channel.Seconds_Behind_Source ?? channel.Seconds_Behind_Master);
    if (!lags.every(Boolean)) return replica(say('databases.replica.stopped'));
    return replica(say('databases.replica.lags', { behind: Math.max(...lags.map(Number)) }));
  }
  const running = channels ? [] : await ask("SHOW GLOBAL STATUS LIKE 'Slave%running'");
  if (running?.some(({ Value }) => Value !== 'OFF' && Value !== '0')) return replica(say('databases.replica.lags', {}));
  // A replica that shares its primary's storage has no channel. A primary may be read-only for the cut-over.
  const [flags] = (await ask(`SELECT @@innodb_read_only ${channels ? '' : 'OR @@read_only'} AS suspect`)) ?? [];
  return flags?.suspect === '1' ? replica(say('databases.replica.readOnly')) : undefined;
}
