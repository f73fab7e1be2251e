import { count, plural } from './format.js';
import { type NamedRecord, nameOf } from './record-names.js';

export type FailedRecord = NamedRecord & { reason: string };

export const status = {
  titles: {
    checkpoint: 'Checkpoint',
    records: 'Records',
    runs: 'Recent runs (UTC)',
    undone: 'Unfinished',
    standing: 'Open findings',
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
  moreStanding: ({ rest }: { rest: number }) => `and ${count(rest)} more; --verbose lists them all`,
  failure: (failure: FailedRecord) => `${nameOf(failure)}: ${failure.reason}`,
  next: {
    start: 'Nothing has run yet. Start with: im-migrate import FILE --to TARGET --dry-run',
    wait: ({ command }: { command: string }) => `Wait for the ${command} to end.`,
    resume: ({ command }: { command: string }) => `Run the same ${command} command again to resume.`,
    repeat: ({ command }: { command: string }) => `Run the same ${command} command again.`,
    retry: 'Run the import or sync again to retry what failed or is unfinished.',
    settle: 'No work is left. To resolve an open conflict, run verify --repair or verify --accept.',
    release: 'Some changes are held back. Correct the source, and the next sync will apply them.',
    review: 'No work is left. The open findings may need your attention.',
    keepUp: 'No work is left. Run sync to apply later changes, or verify to check the target again.',
    nothing: 'No work is left.',
    restored:
      'This checkpoint is older than the last run in its folder. The next import, sync or verify reads the target first.',
  },
};
