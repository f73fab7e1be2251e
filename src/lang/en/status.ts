import { count, plural } from './format.js';
import { type NamedRecord, nameOf } from './record-names.js';

export type Failure = NamedRecord & { reason: string };

export const status = {
  titles: {
    checkpoint: 'Checkpoint',
    records: 'Records',
    runs: 'Recent runs (UTC)',
    undone: 'Undone',
    standing: 'Standing',
    failures: 'Failures',
  },
  boundTo: ({ path, vendor, place }: { path: string; vendor: string; place: 'live' | 'loopback' | 'sandbox' }) =>
    `${path} (${vendor}, ${place})`,
  seeAlso: ({ path }: { path: string }) => `see also: --state ${path}`,
  tallies: { done: 'done', pending: 'in progress', failed: 'failed' },
  endings: {
    done: 'done',
    ready: 'ready',
    partial: 'partial',
    refused: 'refused',
    brake: 'brake',
    later: 'later',
    stopped: 'stopped',
    interrupted: 'interrupted',
    running: 'running',
    killed: 'killed',
  },
  requests: ({ sent, planned }: { sent: number; planned: number }) =>
    `${count(sent)} requests sent, ${count(planned)} planned`,
  undone: ({ groups }: { groups: number }) => `work planned for ${plural(groups, 'group')}`,
  standing: ({ code, file, message }: { code: string; file?: string; message: string }) =>
    [code, file, message].filter(Boolean).join(': '),
  moreStanding: ({ rest }: { rest: number }) => `and ${count(rest)} more, which --verbose lists`,
  failure: (failure: Failure) => `${nameOf(failure)}: ${failure.reason}`,
  next: {
    start: 'Nothing has run yet. Start with: im-migrate import FILE --to TARGET --dry-run',
    wait: ({ command }: { command: string }) => `Wait for the ${command} to end.`,
    resume: ({ command }: { command: string }) => `Run the same ${command} command again: it resumes.`,
    repeat: ({ command }: { command: string }) => `Run the same ${command} command again.`,
    retry: 'Run the import or sync again: it retries what failed or was left.',
    settle: 'No work is outstanding. verify --repair or verify --accept ends a conflict that stands.',
    release: 'Some changes are held back. They go through with the first sync after the source is corrected.',
    review: 'No work is outstanding. What is listed as standing may need a person.',
    keepUp: 'Nothing is outstanding. sync carries changes over, and verify reads the target afresh.',
    nothing: 'Nothing is outstanding.',
    restored:
      'This checkpoint is older than the last run beside it. The next import, sync or verify reads the target first.',
  },
};
