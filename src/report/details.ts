import type { Finding } from '../model/findings.js';
import type { Row } from '../model/ledger.js';
import type { RecordKind } from '../model/records.js';
import type { Change } from '../model/result.js';
import type { IdPair } from '../state/checkpoint/history.js';
import type { Sql } from '../state/database.js';
import { Spool } from '../state/scratch/spool.js';

export interface Rejection {
  kind: RecordKind;
  outcome: 'skipped' | 'failed';
  row: Row;
  cause: Finding;
}

/** The lists that only the report's files hold in full. Each can be read more than once. */
export interface Details {
  /** Errors first, then warnings, then repairs. */
  findings: Spool<Finding>;
  rejections: Spool<Rejection>;
  changes: Spool<Change>;
  /** The ids that a dry run would give. */
  plannedIds: Spool<IdPair>;
}

export function openDetails(scratch: Sql): Details {
  return {
    findings: new Spool(scratch, 'findings'),
    rejections: new Spool(scratch, 'rejections'),
    changes: new Spool(scratch, 'changes'),
    plannedIds: new Spool(scratch, 'planned_ids'),
  };
}
