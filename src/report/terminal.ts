import { CATALOGUES } from '../lang/words.js';
import type { FindingKind, Result } from '../model/result.js';
import type { InputSummary } from '../model/source.js';
import { plural, showCounts } from '../model/values.js';
import {
  atSmallestBatch,
  changeColumns,
  count,
  describeChange,
  duration,
  KINDS,
  listed,
  outcomeColumns,
  PRUNE_HINT,
  placeOf,
  SIGNS,
  sumOf,
  totalLabel,
  unprovenNote,
} from './wording.js';

const MOST_INPUTS = 8;
const MOST_DIFF_LINES = 40;
const MOST_EXAMPLES = 3;

export function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`), ''] : [];
}

/** The first column to the left, the others to the right. */
export function grid(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? count(cell) : cell)));
  const width = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column)))).join('  '),
  );
}

export function inputLines({
  file,
  format,
  encoding,
  records,
  columns,
  ignored,
  values = [],
  comments = {},
  timezone,
}: InputSummary): string[] {
  const read = columns.map(
    ({ column, field, note }) => (column === field ? field : `${column} -> ${field}`) + (note ? ` (${note})` : ''),
  );
  return [
    `${file}: ${[format, encoding, plural(records, 'record')].filter(Boolean).join(', ')}`,
    ...(read.length > 0 ? [`  read: ${read.join(', ')}`] : []),
    ...(ignored.length > 0 ? [`  ignored: ${ignored.join(', ')}`] : []),
    ...values.map(
      ({ column, values }) => `  ${column}${ignored.includes(column) ? ' (ignored)' : ''}: ${showCounts(values)}`,
    ),
    ...Object.entries(comments).map(([column, comment]) => `  comment on ${column}: ${comment.replace(/\s+/g, ' ')}`),
    ...(timezone ? [`  times without a zone are read as ${timezone}`] : []),
  ];
}

export function findingLines(
  { severity, code, title, remedy, count: total, examples }: FindingKind,
  verbose: boolean,
): string[] {
  const shown = examples.slice(0, verbose || severity === 'error' ? undefined : MOST_EXAMPLES);
  const remedies = severity === 'fixed' ? [] : [...new Set(shown.map((example) => example.remedy ?? remedy))];
  return [
    `${severity} ${code} (${count(total)}): ${title}`,
    ...shown.map((example) => `  ${[placeOf(example), example.message].filter(Boolean).join(': ')}`),
    ...(total > shown.length ? [`  and ${count(total - shown.length)} more, which --report DIR lists`] : []),
    ...remedies.map((text) => `  -> ${text}`),
  ];
}

function countLines(result: Result): string[] {
  const { source, outcomes } = result;
  if (KINDS.every((kind) => source[kind] === 0)) return [];
  const shown = outcomeColumns(result);
  const table = grid([
    ['', totalLabel(result), ...shown.map(([, label]) => label)],
    ...KINDS.map((kind) => [kind, source[kind], ...shown.map(([key]) => outcomes[kind][key])]),
  ]);
  return table.concat(unprovenNote(result) ?? []);
}

function changeLines({ command, changes, diff, dryRun, status }: Result, verbose: boolean): string[] {
  // For an import the counts say it all.
  if (diff.lines.length === 0 || (command === 'import' && !verbose)) return [];
  const columns = changeColumns(changes);
  const lines =
    dryRun || verbose || status === 'brake' ? diff.lines.slice(0, verbose ? undefined : MOST_DIFF_LINES) : [];
  const more = diff.lines.length + diff.omitted - lines.length;
  return [
    ...grid([
      ['', ...columns.map(([, label]) => label)],
      ...KINDS.map((kind) => [kind, ...columns.map(([key]) => changes[kind][key])]),
    ]),
    ...lines.map((change) => `${SIGNS[change.action]} ${describeChange(change)}`),
    ...(lines.length > 0 && more > 0 ? [`and ${count(more)} more: --verbose shows up to 1,000, --report DIR all`] : []),
    ...(sumOf(changes, 'kept') > 0 ? [PRUNE_HINT] : []),
  ];
}

function requestLines({ requests, estimate, dryRun, seconds }: Result, verbose: boolean): string[] {
  const { planned, sent, retried, byCall } = requests;
  const calls = Object.entries(byCall);
  if (dryRun && estimate && planned > 0) {
    const days = estimate.days ? `, spread over ${estimate.days} days by the daily quota of new groups` : '';
    const rows = calls.filter(([, call]) => call.planned > 0).map(([name, call]) => [name, call.planned]);
    return [
      ...grid(rows),
      `${count(planned)} in all: about ${duration(estimate.seconds)} at ${estimate.rate} a second${days}`,
      ...(estimate.smallestBatch ? [atSmallestBatch(estimate.smallestBatch)] : []),
    ];
  }
  if (sent === 0) return [];
  const rows = verbose
    ? grid([['', 'planned', 'sent'], ...calls.map(([name, call]) => [name, call.planned, call.sent])])
    : [];
  return [
    ...rows,
    `${count(sent)} sent${planned > 0 ? ` (${count(planned)} planned)` : ''}${retried > 0 ? `, ${count(retried)} of them retries,` : ''} in ${duration(seconds)}`,
  ];
}

function verificationLines({ verification }: Result): string[] {
  if (!verification || KINDS.every((kind) => verification.checked[kind] === 0)) return [];
  const { checked, missing, extra, different, unread, notShown } = verification;
  return [
    `${listed(checked)}: ` +
      `${count(missing)} missing, ${count(different)} different, ${count(extra)} extra${unread > 0 ? `, ${count(unread)} unread` : ''}`,
    ...(notShown.length > 0 ? [`the vendor does not show: ${notShown.join(', ')}`] : []),
  ];
}

/** Each finding that a person is told once, in full: no later run repeats it. */
export function newsLines({ news }: Pick<Result, 'news'>): string[] {
  const { findings = [], omitted = 0 } = news ?? {};
  return section('Told once (im-migrate status lists all that stand)', [
    ...findings.map(
      (finding) =>
        `${finding.severity} ${finding.code}: ${[placeOf(finding), finding.message].filter(Boolean).join(': ')}`,
    ),
    ...(omitted > 0 ? [`and ${count(omitted)} more`] : []),
    ...[...new Set(findings.map(({ code, remedy }) => remedy ?? CATALOGUES.en.findings[code].remedy))].map(
      (remedy) => `-> ${remedy}`,
    ),
  ]);
}

/** Whether all of a kind's findings are among the news, and so need no second listing. */
function isAllNews({ news }: Result, { code, severity, count: total }: FindingKind): boolean {
  const listed = news?.findings.filter((finding) => finding.code === code && finding.severity === severity);
  return (listed?.length ?? 0) >= total;
}

/** Everything but the verdict. The lines hold users' text as it is: escape them before printing. */
export function summaryLines(result: Result, verbose: boolean): string[] {
  const { inputs, findings, lost, notifications, notices, status } = result;
  const shownInputs = verbose ? inputs : inputs.slice(0, MOST_INPUTS);
  const goesAhead = status !== 'refused' || result.dryRun;
  return [
    ...section('Input', [
      ...shownInputs.flatMap(inputLines),
      ...(inputs.length > shownInputs.length ? [`and ${inputs.length - shownInputs.length} more`] : []),
    ]),
    ...section(
      'Findings',
      findings.kinds.flatMap((kind) => (isAllNews(result, kind) ? [] : findingLines(kind, verbose))),
    ),
    ...newsLines(result),
    ...section(
      'Lost',
      lost.map(({ field, count: total, reason }) => `${field} (${count(total)}): ${reason}`),
    ),
    ...section(
      'Calls that people notice',
      goesAhead ? notifications.map(({ call, count: total, effect }) => `${call} (${count(total)}): ${effect}`) : [],
    ),
    ...section('Notes', notices),
    ...section('Changes', changeLines(result, verbose)),
    ...section('Records', countLines(result)),
    ...section('Requests', requestLines(result, verbose)),
    ...section('Read back', verificationLines(result)),
  ];
}
