import { type CheckpointStatus, readStatus } from '../commands/status.js';
import type { Settings } from '../config/options.js';
import { forPrograms, forStream } from '../lang/language.js';
import { CATALOGUES, type Catalogue, inWords } from '../lang/words.js';
import { eachKind } from '../model/result.js';
import { padEnd, widest } from '../report/columns.js';
import { toJson } from '../report/safe-text.js';
import { grid, section } from '../report/terminal.js';
import { print, printSections } from './print.js';

const FAILURES_SHOWN = 10;
const OPEN_FINDINGS_SHOWN = 100;
const TALLIES = ['done', 'pending', 'failed'] as const;

function runLines(runs: CheckpointStatus['runs'], { status: words }: Catalogue): string[] {
  const endings: Readonly<Record<string, string>> = words.endings;
  const width = widest(Object.values(endings));
  return runs.map(({ startedAt, command, status, requests, message }) =>
    [
      startedAt.slice(0, 19).replace('T', ' '),
      command.padEnd(8),
      padEnd(endings[status] ?? status, width),
      (status === 'done' ? undefined : message) ?? words.requests(requests),
    ].join('  '),
  );
}

/** The first of each code, so that a long list of one kind hides no other. */
function openFindingLines(
  standing: CheckpointStatus['standing'],
  verbose: boolean,
  { status: words }: Catalogue,
): string[] {
  const counts = new Map<string, number>();
  const shown = standing.filter(({ code }) => {
    counts.set(code, (counts.get(code) ?? 0) + 1);
    return verbose || Number(counts.get(code)) <= OPEN_FINDINGS_SHOWN;
  });
  const rest = standing.length - shown.length;
  return [...shown.map(words.standing), ...(rest > 0 ? [words.moreStanding({ rest })] : [])];
}

function statusLines(current: CheckpointStatus, verbose: boolean, catalogue: Catalogue): string[] {
  const { checkpoint, others, target, progress, runs, failures, findings, undone, standing } = current;
  if (!checkpoint) return [];
  const { status: words, summary, terminal } = catalogue;
  const shown = verbose ? failures : failures.slice(0, FAILURES_SHOWN);
  return [
    ...section(words.titles.checkpoint, [
      target ? words.boundTo({ path: checkpoint, ...target }) : checkpoint,
      ...others.map((path) => words.seeAlso({ path })),
    ]),
    ...section(
      words.titles.records,
      grid([
        ['', ...TALLIES.map((key) => words.tallies[key])],
        ...eachKind(progress).map(([kind, counts]) => [summary.kinds[kind], ...TALLIES.map((key) => counts[key])]),
      ]),
    ),
    ...section(words.titles.runs, runLines(runs, catalogue)),
    ...section(words.titles.undone, undone > 0 ? [words.undone({ groups: undone })] : []),
    ...section(words.titles.standing, openFindingLines(standing, verbose, catalogue)),
    ...section(words.titles.failures, [
      ...shown.map(words.failure),
      ...(findings.errors > shown.length ? [terminal.more({ rest: findings.errors - shown.length })] : []),
    ]),
  ];
}

export function showStatus(settings: Settings): void {
  const { json, quiet, verbose = false, lang } = settings;
  const language = json ? forPrograms(lang) : forStream(lang, process.stdout);
  const current = inWords(readStatus(settings), language);
  if (json) {
    process.stdout.write(toJson(current));
    return;
  }
  if (quiet && current.status === 'done' && current.findings.errors === 0) return;
  printSections(process.stdout, statusLines(current, verbose, CATALOGUES[language]));
  print(process.stdout, [current.next]);
}
