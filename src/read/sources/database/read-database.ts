// Reads every input that names one database, all from the same snapshot.

import { say, sentences } from '../../../lang/say.js';
import { UsageError } from '../../../model/errors.js';
import type { SourceSink } from '../../../model/source.js';
import type { Database } from '../../containers/database/database.js';
import type { JudgedTable } from '../../infer/tables/database-tables.js';
import { Reading } from '../../reading.js';
import type { Job } from '../../wishes.js';
import { accountForTables, tablesFor } from './choose-tables.js';
import { readQuery, readTable } from './read-rows.js';

/** One file's part in a choice that was made over several. */
export interface Share {
  tables: JudgedTable[];
  /** A table that is read, in any of the files, holds the memberships. */
  hasMembers: boolean;
  isGuessed: boolean;
}

export function checkWhole({ caveat }: Pick<Database, 'caveat'>, whole: Reading): void {
  if (!caveat) return;
  if (whole.settings.prunes) {
    const remedy = sentences(caveat.remedy, say('dumps.end.notWithPrune'));
    throw whole.fault('dump-end-unproven', undefined, caveat.message, remedy);
  }
  whole.sink.finding({ code: 'dump-end-unproven', severity: 'warning', file: whole.file, ...caveat });
}

/** Closes the database, whatever happens. */
export async function readDatabase(
  database: Database,
  jobs: readonly Job[],
  sink: SourceSink,
  share?: Share,
): Promise<void> {
  try {
    const { label } = database;
    const queries = jobs.filter(({ input }) => input.query !== undefined);
    if (queries.some(({ input }) => input.table)) {
      throw new UsageError(say('databases.query.withTable'), say('databases.query.splitInput'));
    }
    const whole = new Reading(label, (jobs[0] as Job).settings, sink);
    checkWhole(database, whole);
    // Every name is looked up before any row is read, so that a misspelt one fails at once.
    const plans = jobs.map((job) => ({
      job,
      tables: queries.includes(job) ? [] : (share?.tables ?? tablesFor(database, job)),
    }));
    if (!share) accountForTables(database, plans, whole);
    sink.tables?.({
      file: label,
      all: database.tables.map(({ name }) => name),
      read: plans.flatMap(({ tables = [] }) => tables.map(({ name }) => name)),
      isGuessed: share?.isGuessed ?? jobs.some((job) => !job.settings.tables && !queries.includes(job)),
    });
    for (const { job, tables = [] } of plans) {
      const { settings, input } = job;
      const attempt = (part: string, read: (reading: Reading) => Promise<void>): Promise<void> => {
        const reading = new Reading(`${label}#${part}`, settings, sink);
        reading.isDatabase = true;
        reading.format = database.format;
        reading.encoding = database.encoding;
        return settings.inquiry.attempt(() => read(reading).then(() => reading.finish()));
      };
      const { query } = input;
      if (query !== undefined) {
        await attempt(`query${queries.indexOf(job) + 1}`, (reading) => readQuery(database, query, reading));
      }
      const hasMembers =
        share?.hasMembers ?? plans.some((plan) => plan.tables?.some(({ holds }) => holds === 'members'));
      for (const table of tables) {
        await attempt(table.name, (reading) =>
          readTable(database, table, { hasMembers, isAlone: tables.length === 1 }, reading),
        );
      }
    }
  } finally {
    await database.close();
  }
}
