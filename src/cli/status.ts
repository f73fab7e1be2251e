import { type CheckpointStatus, readStatus } from '../commands/status.js';
import type { Settings } from '../config/options.js';
import { inWords } from '../lang/words.js';
import { plural } from '../model/values.js';
import { nameOf } from '../plan/next-values.js';
import { toJson } from '../report/safe-text.js';
import { grid, section } from '../report/terminal.js';
import { count } from '../report/wording.js';
import { print, printSections } from './print.js';

const FAILURES_SHOWN = 10;

function statusLines(
  { checkpoint, others, target, progress, runs, failures, findings, undone, standing }: CheckpointStatus,
  verbose: boolean,
): string[] {
  if (!checkpoint) return [];
  const shown = verbose ? failures : failures.slice(0, FAILURES_SHOWN);
  return [
    ...section('Checkpoint', [
      `${checkpoint}${target ? ` (${target.vendor}, ${target.place})` : ''}`,
      ...others.map((other) => `see also: --state ${other}`),
    ]),
    ...section(
      'Records',
      grid([
        ['', 'done', 'in progress', 'failed'],
        ...Object.entries(progress).map(([kind, tally]) => [kind, tally.done, tally.pending, tally.failed]),
      ]),
    ),
    ...section(
      'Recent runs (UTC)',
      runs.map(({ startedAt, command, status: ending, requests, message }) => {
        const calls = `${count(requests.sent)} requests sent, ${count(requests.planned)} planned`;
        return `${startedAt.slice(0, 19).replace('T', ' ')}  ${command.padEnd(8)}  ${ending.padEnd(11)}  ${ending === 'done' ? calls : (message ?? calls)}`;
      }),
    ),
    ...section('Undone', undone > 0 ? [`work planned for ${plural(undone, 'group')}`] : []),
    ...section(
      'Standing',
      standing.map(({ code, message, file }) => `${code}: ${file ? `${file}: ` : ''}${message}`),
    ),
    ...section('Failures', [
      ...shown.map((failure) => `${nameOf(failure)}: ${failure.reason}`),
      ...(findings.errors > shown.length ? [`and ${count(findings.errors - shown.length)} more`] : []),
    ]),
  ];
}

export function showStatus(settings: Settings): void {
  const { json, quiet, verbose = false } = settings;
  const current = inWords(readStatus(settings), 'en');
  if (json) {
    process.stdout.write(toJson(current));
    return;
  }
  if (quiet && current.status === 'done' && current.findings.errors === 0) return;
  printSections(process.stdout, statusLines(current, verbose));
  print(process.stdout, [current.next]);
}
