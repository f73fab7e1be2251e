import { count } from '../lang/format.js';
import type { Language } from '../lang/language.js';
import { CATALOGUES, type Catalogue, inWords } from '../lang/words.js';
import type { FindingCode } from '../model/findings.js';
import { type Change, eachKind, type FindingKind, type Result } from '../model/result.js';
import type { InputSummary } from '../model/source.js';
import { padEnd, padStart, widest } from './columns.js';
import { historyLines } from './history-lines.js';
import { changeColumns, hasAny, hasUnproven, outcomeColumns, type Shown, sumOf, totalLabel } from './wording.js';

const MOST_INPUTS = 8;
const MOST_DIFF_LINES = 40;
const MOST_QUIET_DIFF_LINES = 10;
const MOST_EXAMPLES = 3;
const SIGNS: Readonly<Record<Change['action'], string>> = { add: '+', change: '~', remove: '-', keep: '?' };

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [title, ...indented(lines), ''] : [];
}

/** Aligns a table: the first column to the left, the others to the right. */
export function grid(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? count(cell) : cell)));
  const width = (column: number): number => widest(cells.map((row) => row[column] ?? ''));
  return cells.map((row) =>
    row.map((cell, column) => (column === 0 ? padEnd : padStart)(cell, width(column))).join('  '),
  );
}

export function inputLines(summary: InputSummary, language: Language): string[] {
  const words = CATALOGUES[language].terminal.input;
  const shown = (name: string): string => CATALOGUES[language].summary.column({ name });
  const input = inWords(summary, language);
  const { ignored, values = [], comments = {}, timezone } = input;
  const columns = input.columns.map(({ column, field, note }) => ({
    name: column === field ? field : `${shown(column)} -> ${shown(field)}`,
    note,
  }));
  return [
    words.file(input),
    ...indented([
      ...(columns.length > 0 ? [words.read({ columns })] : []),
      ...(ignored.length > 0 ? [words.ignored({ columns: ignored.map(shown) })] : []),
      ...values.map((counted) => words.values({ ...counted, isIgnored: ignored.includes(counted.column) })),
      ...Object.entries(comments).map(([column, text]) =>
        words.comment({ column, comment: text.replace(/\s+/g, ' ') }),
      ),
      ...(timezone ? [words.timezone({ timezone })] : []),
    ]),
  ];
}

export function findingLines(kind: FindingKind, verbose: boolean, language: Language): string[] {
  const { common, terminal } = CATALOGUES[language];
  const { severity, code, title, remedy, count: total, examples } = inWords(kind, language);
  const shown = examples.slice(0, verbose || severity === 'error' ? undefined : MOST_EXAMPLES);
  const remedies = severity === 'fixed' ? [] : [...new Set(shown.map((example) => example.remedy ?? remedy))];
  return [
    terminal.findingKind({ severity, code, total, title }),
    ...indented([
      ...shown.map(common.located),
      ...(total > shown.length ? [terminal.moreFindings({ rest: total - shown.length })] : []),
      ...remedies.map((text) => `-> ${text}`),
    ]),
  ];
}

function countLines(result: Shown, words: Catalogue): string[] {
  const { source, outcomes } = result;
  if (!hasAny(source)) return [];
  const shown = outcomeColumns(result, words);
  const table = grid([
    ['', words.terminal.totals[totalLabel(result)], ...shown.map(([, label]) => label)],
    ...eachKind(outcomes).map(([kind, counts]) => [
      words.summary.kinds[kind],
      source[kind] ?? 0,
      ...shown.map(([key]) => counts[key]),
    ]),
  ]);
  return hasUnproven(result) ? [...table, words.summary.unproven] : table;
}

function changeLines(result: Shown, verbose: boolean, { summary, terminal }: Catalogue): string[] {
  const { command, changes, diff, dryRun, status } = result;
  // For an import, the counts are enough.
  if (diff.lines.length === 0 || (command === 'import' && !verbose)) return [];
  const columns = changeColumns(changes);
  const lines =
    dryRun || verbose || status === 'brake' ? diff.lines.slice(0, verbose ? undefined : MOST_DIFF_LINES) : [];
  const rest = diff.lines.length + diff.omitted - lines.length;
  return [
    ...grid([
      ['', ...columns.map((key) => summary.changes[key])],
      ...eachKind(changes).map(([kind, counts]) => [summary.kinds[kind], ...columns.map((key) => counts[key])]),
    ]),
    ...lines.map((change) => `${SIGNS[change.action]} ${summary.change(change)}`),
    ...(lines.length > 0 && rest > 0 ? [terminal.moreChanges({ rest })] : []),
    ...(sumOf(changes, 'kept') > 0 ? [summary.pruneHint(changes)] : []),
  ];
}

function requestLines(result: Shown, verbose: boolean, { summary, terminal }: Catalogue): string[] {
  const { requests, estimate, dryRun, seconds } = result;
  const { planned, sent, retried, byCall } = requests;
  const words = terminal.requests;
  const calls = Object.entries(byCall);
  if (dryRun && estimate && planned > 0) {
    return [
      ...grid(calls.filter(([, call]) => call.planned > 0).map(([name, call]) => [name, call.planned])),
      words.estimate({ planned, ...estimate }),
      ...(estimate.smallestBatch ? [summary.atSmallestBatch(estimate.smallestBatch)] : []),
    ];
  }
  if (sent === 0) return [];
  const rows = verbose
    ? grid([['', words.planned, words.sent], ...calls.map(([name, call]) => [name, call.planned, call.sent])])
    : [];
  return [...rows, words.total({ sent, planned, retried, seconds })];
}

function verificationLines({ verification }: Shown, { terminal }: Catalogue): string[] {
  if (!verification || !hasAny(verification.checked)) return [];
  const fields = verification.notShown;
  return [terminal.readBack(verification), ...(fields.length > 0 ? [terminal.notShown({ fields })] : [])];
}

/** Each new finding in full, as no later run repeats it. A remedy follows the findings that it is for. */
export function newsLines({ news }: Pick<Result, 'news'>, language: Language): string[] {
  const { common, terminal, findings: general } = CATALOGUES[language];
  const { findings = [], omitted = 0 } = inWords(news, language) ?? {};
  const byRemedy = new Map<string, string[]>();
  for (const finding of findings) {
    const remedy = finding.remedy ?? general[finding.code].remedy;
    const line = terminal.finding({ ...finding, text: common.located(finding) });
    byRemedy.set(remedy, [...(byRemedy.get(remedy) ?? []), line]);
  }
  return section(terminal.titles.news, [
    ...[...byRemedy].flatMap(([remedy, lines]) => [...lines, `-> ${remedy}`]),
    ...(omitted > 0 ? [terminal.more({ rest: omitted })] : []),
  ]);
}

/** Whether all findings of a kind are listed as new, and so need no second listing. */
function isAllNews({ news }: Result, { code, severity, count: total }: FindingKind): boolean {
  const listed = news?.findings.filter((finding) => finding.code === code && finding.severity === severity);
  return (listed?.length ?? 0) >= total;
}

/** The warnings that make a run end with errors. */
const FAILING: ReadonlySet<FindingCode> = new Set([
  'group-spared',
  'owner-left',
  'source-unread',
  'target-extra',
  'removal-withheld',
]);

/** The errors that are found while writing. Under `--keep-going`, any other is held back and reported once. */
const WRITE_ERRORS: ReadonlySet<FindingCode> = new Set([
  'write-failed',
  'group-exists',
  'group-doubled',
  'target-missing',
  'target-unread',
]);

/** For `--quiet`: the new findings, and whatever else made the run fail. */
export function quietLines(result: Result, language: Language): string[] {
  const { command, status, held, news, findings } = result;
  const isCause = ({ code, severity }: FindingKind): boolean => {
    if (news?.findings.some((finding) => finding.code === code)) return false;
    // A sync reports all other warnings only once.
    if (severity !== 'error') return FAILING.has(code) && (command !== 'sync' || code === 'source-unread');
    return held === undefined || status !== 'partial' || WRITE_ERRORS.has(code);
  };
  const causes = findings.kinds.filter(isCause).flatMap((kind) => findingLines(kind, false, language));
  const { summary, terminal } = CATALOGUES[language];
  const changes = status === 'brake' && causes.length === 0 ? inWords(result, language).diff.lines : [];
  const examples = changes.slice(0, MOST_QUIET_DIFF_LINES).map((one) => `${SIGNS[one.action]} ${summary.change(one)}`);
  return [
    ...newsLines(result, language),
    ...section(terminal.titles.findings, causes),
    ...section(terminal.titles.changes, examples),
  ];
}

/** Everything but the verdict. The lines hold users' text as it is: escape them before printing. */
export function summaryLines(result: Result, verbose: boolean, language: Language): string[] {
  const words = CATALOGUES[language];
  const { titles, more, counted } = words.terminal;
  const { inputs, findings, status } = result;
  const shown = inWords(result, language);
  const firstInputs = verbose ? inputs : inputs.slice(0, MOST_INPUTS);
  const notifications = status !== 'refused' || result.dryRun ? shown.notifications : [];
  const kinds = findings.kinds.flatMap((kind) =>
    isAllNews(result, kind) ? [] : findingLines(kind, verbose, language),
  );
  const lost = shown.lost.map(({ field, count: total, reason }) => counted({ name: field, total, text: reason }));
  const effects = notifications.map(({ call, count: total, effect }) => counted({ name: call, total, text: effect }));
  return [
    ...section(titles.input, [
      ...firstInputs.flatMap((input) => inputLines(input, language)),
      ...(inputs.length > firstInputs.length ? [more({ rest: inputs.length - firstInputs.length })] : []),
    ]),
    ...section(titles.findings, kinds),
    ...newsLines(result, language),
    ...section(titles.lost, lost),
    ...section(titles.notifications, effects),
    ...section(titles.notices, shown.notices),
    ...section(titles.changes, changeLines(shown, verbose, words)),
    ...section(titles.records, countLines(shown, words)),
    ...section(words.history.summary.title, historyLines(shown, words)),
    ...section(titles.requests, requestLines(shown, verbose, words)),
    ...section(titles.readBack, verificationLines(shown, words)),
  ];
}
