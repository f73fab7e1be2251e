import type { Progress } from '../../model/result.js';
import { count, duration } from './format.js';

type Step = Pick<Progress, 'done' | 'total' | 'unit' | 'messages'> & {
  phase: string;
  rate?: number;
  secondsLeft?: number;
};

export const cli = {
  finishing: 'Waiting for the calls in progress. Press Ctrl-C again to exit immediately.',
  unexpected: ({ cause }: { cause: string }) => `Unexpected failure: ${cause}`,
  afterUnexpected: 'Progress is saved. Run again; --verbose shows where it failed.',
  progress: ({ phase, done, total, unit, messages, rate, secondsLeft }: Step) =>
    [
      `${phase}: ${count(done)}${total === undefined ? '' : ` of ${count(total)}`} ${unit}`,
      rate !== undefined && `${count(rate)} a second`,
      messages && `${count(messages.done)} of ${count(messages.total)} messages`,
      secondsLeft !== undefined && `${duration(secondsLeft)} left`,
    ]
      .filter(Boolean)
      .join(', '),
  call: ({ name, attempt, error, ms }: { name: string; attempt: number; error?: string; ms: number }) =>
    `${name}${attempt > 1 ? ` (try ${attempt})` : ''}: ${error ?? 'ok'}, ${ms} ms`,
  firstWrite: (to: { vendor: string; sandbox: boolean; app?: string; host?: string }) =>
    `Writing to ${to.sandbox ? 'the sandbox of ' : ''}${to.vendor}, app ${to.app}, at ${to.host}`,
  phases: {
    sorting: 'Sorting messages',
    reading: 'Reading',
    readingVendor: ({ vendor }: { vendor: string }) => `Reading ${vendor}`,
    readingTarget: 'Reading the target',
    recovering: 'Checking what the last run left unfinished',
    adopting: 'Looking for groups to adopt',
    checking: 'Checking',
    writing: 'Writing and verifying',
    exporting: 'Exporting',
    reporting: 'Writing the report',
  },
};
