// The HTML report. In these texts, **this** is shown in bold, `this` as code, and a report file's name as a link.

import type { ByKind, Result } from '../../model/result.js';
import type { CountedValue } from '../format.js';
import { count, duration, plural, showCounts } from './format.js';
import { listed } from './summary.js';

type Counted = { total: number };
type Rest = { rest: number };

const PREPOSITIONS = { import: 'into', sync: 'to', verify: 'against', rollback: 'on', export: 'from' };

/** The label under a figure. */
function label(one: string, many = `${one}s`): (figure: Counted) => string {
  return ({ total }) => (total === 1 ? one : many);
}

export const report = {
  unwritable: ({ folder, reason }: { folder: string; reason: string }) =>
    `Cannot write a report to ${folder}: ${reason}`,
  giveWritable: 'Give --report a folder that can be written.',
  languageTag: 'en',
  sections: 'Sections',
  /** Names such as iFlytek and join_time stay as they are. */
  capitalised: ({ text }: { text: string }) => text.replace(/^[a-z](?=[a-z]*\b)/, (letter) => letter.toUpperCase()),
  moreInJson: ({ rest }: Rest) => `And ${count(rest)} more, in report.json.`,
  folded: ({ rest }: Rest) => `${count(rest)} more`,
  verdict: {
    statuses: {
      done: 'Done',
      ready: 'Ready',
      partial: 'Needs attention',
      refused: 'Refused',
      brake: 'Stopped by the safety brake',
      later: 'Try later',
      stopped: 'Stopped',
      interrupted: 'Interrupted',
    },
    run: ({ command, target }: { command: Result['command']; target?: string }) =>
      `im-migrate ${target ? `${command} ${PREPOSITIONS[command]} ${target}` : command}`,
    pageTitle: ({
      status,
      run,
      dryRun,
      sandbox,
    }: {
      status: string;
      run: string;
      dryRun: boolean;
      sandbox: boolean;
    }) => {
      const modes = [dryRun && 'dry run', sandbox && 'rehearsal'].filter(Boolean).join(', ');
      return `${status}${modes && ` (${modes})`}: ${run}`;
    },
    dryRun: 'Dry run',
    rehearsal: 'Rehearsal in the sandbox',
    next: 'Next: ',
    goAhead: 'If the plan below is right, run the same command without --dry-run.',
    goLive: 'No real app was changed. To run against your app, leave out --sandbox.',
    started: 'Started',
    took: ({ seconds }: { seconds: number }) => `Took ${duration(seconds)}`,
    exitCode: ({ exitCode }: { exitCode: number }) => `Exit code ${exitCode}`,
    checkpoint: 'Checkpoint',
  },
  figures: {
    title: 'Key figures',
    errors: label('error'),
    warnings: label('warning'),
    repairs: label('repair'),
    removals: label('removal'),
    lost: label('lost value'),
    notifications: label('call that notifies', 'calls that notify'),
    time: 'estimated time',
    days: ({ days }: { days: number }) => `${days} days`,
  },
  records: {
    title: 'Records',
    table: 'Records by outcome',
    totals: { source: 'In the source', checkpoint: 'In the checkpoint' },
    member: 'A member is one user in one group, owners included.',
    friend: "A friend is one entry in one user's list, so a mutual friendship counts twice.",
    rejected: 'rejected.csv gives the reason for each record that was rejected.',
  },
  readBack: {
    title: 'Read back',
    table: 'Differences',
    heads: { name: 'Found', total: 'Count', text: 'Meaning' },
    missing: { name: 'Missing', meaning: 'In the checkpoint, but not on the target' },
    different: { name: 'Different', meaning: 'On the target with another value' },
    extra: { name: 'Extra', meaning: 'On the target, but not in the checkpoint' },
    unread: { name: 'Unread', meaning: 'Groups or accounts that could not be read' },
    checked: (checked: ByKind<number>) => `Read back from the target: ${listed(checked)}.`,
    agrees: 'Nothing is missing, different or extra.',
    gone: (removed: Result['removed']) => `Confirmed as removed: ${listed(removed)}.`,
    notShown: ({ fields }: { fields: string[] }) =>
      `Written, but not verified, because the vendor does not return them: \`${fields.join(', ')}\`.`,
  },
  changes: {
    title: 'Changes',
    table: 'Changes by kind of record',
    actions: { add: 'add', change: 'change', remove: 'remove', keep: 'keep' },
    planned: 'What would change on the target. None of it has been done.',
    done: 'What this run changed on the target.',
    begun: 'What this run planned to change. Some of it may not have been done.',
    omitted: ({ rest }: Rest) => `${count(rest)} more are not on this page.`,
    allInFile: 'changes.csv has every change.',
    accountsInFile: 'changes.csv has every change, including new accounts.',
  },
  findings: {
    title: 'Findings',
    severities: { error: 'Error', warning: 'Warning', fixed: 'Repaired' },
    ids: { group: 'group', user: 'user' },
    /** An id, quoted as it is in a message. */
    quoted: ({ id }: { id: string }) => `"${id}"`,
    remedy: 'Remedy: ',
    moreOfKind: ({ rest }: Rest) => `${count(rest)} more of this kind in findings.csv.`,
    sample: ({ shown, total }: { shown: number; total: number }) =>
      `This page shows a sample: ${count(shown)} of the ${count(total)} findings, the first of every kind. The filter searches only the sample; findings.csv has them all.`,
    whole: ({ total }: Counted) => `${plural(total, 'finding')}, also in findings.csv.`,
  },
  filter: {
    title: 'Filter the findings',
    search: 'Search',
    hint: 'An id, a file or any words',
    severity: 'Severity',
    kind: 'Kind',
    all: 'All',
    matching: ({ matches, total }: { matches: string; total: number }) =>
      `Matching: ${matches} of the ${count(total)} on this page.`,
  },
  lost: {
    planned: 'What will be lost',
    title: 'What is lost',
    table: 'Lost values',
    heads: { name: 'Field', total: 'Values', text: 'Why' },
  },
  notifications: {
    planned: 'What will notify users',
    title: 'What notifies users',
    table: 'Calls that notify users',
    heads: { name: 'Call', total: 'Count', text: 'Effect' },
    rehearsal: 'A rehearsal notifies nobody. On a real app these calls do.',
  },
  notices: 'Notes',
  groupSizes: {
    title: 'Group sizes',
    chart: 'Groups by number of members',
    spoken: ({ buckets, cap }: { buckets: { groups: number; range: string }[]; cap: number }) =>
      `${buckets.map(({ groups, range }) => `${plural(groups, 'group')} of ${range} members`).join('; ')}. The cap is ${count(cap)}.`,
    cap: ({ cap }: { cap: number }) => `Cap of an ordinary group: ${count(cap)}`,
    largest: 'The largest groups',
    heads: { group: 'Group', members: 'Members', cap: 'Limit', filled: 'Used' },
    over: ({ members }: { members: number }) => `${count(members)} over`,
  },
  requests: {
    title: 'Requests and time',
    table: 'Requests by call',
    heads: { call: 'Call', planned: 'Planned', sent: 'Sent' },
    inAll: 'Total',
    estimate: ({ planned, seconds, rate }: Record<'planned' | 'seconds' | 'rate', number>) =>
      `${plural(planned, 'request')} would take about **${duration(seconds)}** at up to ${count(rate)} a second.`,
    sent: ({ sent, seconds, retried }: Record<'sent' | 'seconds' | 'retried', number>) =>
      `${plural(sent, 'request')} sent in **${duration(seconds)}**${retried > 0 ? `, ${count(retried)} of them retries` : ''}.`,
    days: ({ days }: { days: number }) =>
      `The daily quota of new groups spreads the work over **${plural(days, 'day')}**. Run the same command each day.`,
  },
  inputs: {
    title: 'How the input was read',
    terms: {
      format: 'Format',
      encoding: 'Encoding',
      timezone: 'Time zone',
      read: 'Read',
      ignored: 'Ignored',
      values: 'Values',
    },
    format: ({ format, records }: { format: string; records: number }) => `${format}; ${plural(records, 'record')}`,
    timezone: ({ timezone }: { timezone: string }) => `Times without a zone are read as ${timezone}`,
    note: ({ note }: { note: string }) => ` (${note})`,
    colon: ': ',
    values: ({ values }: { values: CountedValue[] }) => showCounts(values),
  },
  files: {
    title: 'Files',
    findings: 'Every finding, with its location and remedy',
    rejected: 'Skipped and failed records, to correct and import again',
    changes: 'Every planned change',
    leftAccounts: 'Accounts that are no longer in the source, but remain on the target',
    ids: 'Source ids and their ids on the target',
    idsForPrograms: 'The same ids, for programs',
    media: 'The addresses of the media in messages, which may stop working when the old system is shut down',
    figures: 'The figures of this page, for programs',
  },
};
