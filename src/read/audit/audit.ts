// Turns the reports of a whole read into its open questions, each with the answer that the evidence points to.

import { say, sentences } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { keyOfMessage } from '../../model/message.js';
import type { QuestionSubject } from '../../model/questions.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { isMessageTable } from '../mapping.js';
import { keyOf } from '../options.js';
import { type Asked, OpenQuestion } from '../questions/open-question.js';
import type { Tally } from '../tally/tally.js';
import { asOtherKey, auditContactKeys, auditMessageKeys } from './audit-aliases.js';
import { auditDirectChats, auditDirectMarks } from './audit-chats.js';
import { auditGone } from './audit-gone.js';
import { auditJoins, warnOfMissingUsers } from './audit-joins.js';
import { auditMutes } from './audit-mutes.js';
import { auditAdmins, auditOwners } from './audit-owners.js';
import { questionsOn, type TableReport } from './judge-columns.js';
import { withProposal } from './propose.js';
import { qualified, qualifierOf } from './qualify.js';
import { factsOf } from './sampled-groups.js';

/** The input of the audit. */
export interface Audited {
  reports: readonly TableReport[];
  tally: Tally;
  /** Every table that was found, and those that were chosen. */
  found: readonly JudgedTable[];
  chosen: readonly JudgedTable[];
  /** Questions about tables that were raised without stopping a read. `stopped`: questions that stopped one. */
  aboutTables: readonly Asked[];
  stopped: readonly Asked[];
  /** `init` also asks about columns that do not matter yet, because its config must keep working. */
  isInit: boolean;
}

/** Runs all checks. For a config that `init` wrote, their results are warnings, so that a scheduled run continues. */
export function audit(audited: Audited): { questions: OpenQuestion[]; doubts: Finding[] } {
  const { reports, tally, stopped, isInit } = audited;
  const ofRecords = reports.filter(
    ({ columns }) => !columns.tables.some(({ mapping }) => isMessageTable(mapping.kind)),
  );
  const facts = factsOf(ofRecords, tally);
  const reviewed = new Set(
    reports.flatMap(({ settings }) => (settings.pinned || settings.byNamesOnly ? keyOf(settings.input) : [])),
  );
  const isReviewed = ({ input }: Asked): boolean => reviewed.has(input);
  // A question about messages does not block the checks: it may be resolved once the groups have the right key.
  const isComplete = stopped.every(({ subject }) => ['place', 'messageFields', 'detour'].includes(subject.about));
  const joins = isComplete ? auditJoins(facts) : [];
  // If groups and members do not join, the other checks would be misleading.
  const checks =
    isComplete && joins.every(isReviewed)
      ? [...auditDirectChats(facts), ...auditDirectMarks(facts), ...auditGone(facts)]
      : [];
  const columns = reports.flatMap(questionsOn);
  const mayChangeOwners = [...joins, ...checks, ...columns].some(({ subject }) => /^(?:key|rank)$/.test(subject.about));
  const found = [
    ...joins,
    ...checks,
    ...(isComplete && !mayChangeOwners ? auditOwners(facts) : []),
    ...(isComplete && joins.length === 0 ? [...auditContactKeys(reports), ...auditMessageKeys(reports)] : []),
    ...auditAdmins(facts),
    ...auditMutes(facts, isInit),
  ];

  const qualify = qualifierOf(reports, audited.found, audited.chosen);
  const asked = [
    ...[...stopped.map((one) => asOtherKey(one, reports)), ...audited.aboutTables, ...columns].map((one) =>
      withProposal(one, facts, audited),
    ),
    ...found.filter((one) => !isReviewed(one)),
  ];
  const questions = asked.map((one) => new OpenQuestion(qualified(one, qualify)));
  const doubts = found.filter(isReviewed).map((one): Finding => {
    const { finding } = new OpenQuestion(qualified(one, qualify));
    const remedy = sentences(finding.remedy, say('questions.audit.reviewConfig'));
    return { ...finding, code: 'mapping-doubt', severity: 'warning', remedy, value: columnAskedAbout(one.subject) };
  });
  // Parts of one list raise the same question, so remove duplicates.
  return {
    questions: [...new Map(questions.toReversed().map((one) => [keyOfMessage(one.reason), one])).values()].toReversed(),
    doubts: [...doubts, ...(questions.length + joins.length === 0 ? warnOfMissingUsers(facts) : [])],
  };
}

function columnAskedAbout(subject: QuestionSubject): string | undefined {
  if (subject.about === 'field') return subject.columns[0]?.name;
  return 'column' in subject ? subject.column : subject.about === 'key' ? subject.field : undefined;
}
