// New findings: those that are reported once, even under --quiet.

import { basename } from 'node:path';
import type { Finding, FindingCode } from '../model/findings.js';
import type { Result } from '../model/result.js';
import { chunks } from '../model/values.js';
import { accountLeft } from '../plan/open-findings.js';
import type { Recorder } from '../report/recorder.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';

const MOST_NEWS_LISTED = 50;
const PAGE = 1000;
const GUESSES = 'guesses';
const GUESS_CODES: readonly FindingCode[] = ['encoding-guessed', 'history-too-old', 'message-unplaced'];

/** The guesses, mapping doubts and caveats that the last import or sync had about its files. */
export function savedGuesses(checkpoint: Checkpoint): Finding[] {
  return checkpoint.sql.parse(checkpoint.setting(GUESSES) ?? '[]');
}

/** Identifies a guess. Digits in the file name are ignored, so the same guess about the next export is not new. */
function topicOf({ code, file = '', message, value = '' }: Finding): string {
  // The value of a doubt is its column. The counts in its message change from day to day.
  return `${basename(file).replace(/\d+/g, '')} ${message.says} ${code === 'mapping-doubt' ? value : ''}`;
}

export function noteGuesses(ledger: Recorder, checkpoint: Checkpoint, doubts: readonly Finding[]): void {
  const guesses = [...GUESS_CODES.flatMap((code) => ledger.examples('warning', code)), ...doubts];
  const reported = new Set(savedGuesses(checkpoint).map(topicOf));
  for (const guess of guesses)
    if (!reported.has(topicOf(guess))) checkpoint.outstanding.addNewFinding(guess, `${guess.file} ${topicOf(guess)}`);
  if (guesses.length + reported.size > 0) checkpoint.saveSetting(GUESSES, JSON.stringify(guesses));
}

const ACCOUNTS_REPORTED = 'accountsTold';

/** Earlier checkpoint formats recorded the accounts that left the source, but did not report them. */
export function noteUnreportedAccounts(checkpoint: Checkpoint): void {
  if (checkpoint.setting(ACCOUNTS_REPORTED)) return;
  noteNews(checkpoint, [...checkpoint.usersWhoLeft()].map(accountLeft));
  checkpoint.saveSetting(ACCOUNTS_REPORTED, 'yes');
}

/** Keeps findings for the end of the run. There may be many, hence one transaction. */
export function noteNews({ sql, outstanding }: Checkpoint, findings: Iterable<Finding>): void {
  sql.transaction(() => {
    for (const finding of findings) outstanding.addNewFinding(finding);
  });
}

/** The new findings, without those that a killed run left about a user who has since come back. */
function* currentNews(checkpoint: Checkpoint): Generator<Finding> {
  for (const page of chunks(checkpoint.outstanding.newFindings(), PAGE)) {
    const users = checkpoint.users(page.flatMap(({ code, user_id }) => (code === 'account-left' && user_id) || []));
    for (const finding of page) {
      const user = finding.code === 'account-left' ? users.get(finding.user_id ?? '') : undefined;
      if (!user || user.leftSource) yield finding;
    }
  }
}

/** Reports and returns the new findings. They are forgotten only after the run is recorded. */
export function deliverNews(ledger: Recorder, checkpoint: Checkpoint): Result['news'] {
  const news: NonNullable<Result['news']> = { findings: [], omitted: 0 };
  const isReported = new Map<FindingCode, boolean>();
  for (const finding of currentNews(checkpoint)) {
    // Some kinds are findings of every run, and in the ledger already.
    if (!isReported.has(finding.code)) isReported.set(finding.code, ledger.found(finding.severity, finding.code) > 0);
    if (!isReported.get(finding.code)) ledger.finding(finding);
    if (finding.held) news.held = (news.held ?? 0) + 1;
    if (news.findings.length < MOST_NEWS_LISTED) news.findings.push(finding);
    else news.omitted++;
  }
  return news.findings.length > 0 ? news : undefined;
}
