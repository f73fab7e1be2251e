// Turns the reports of a whole read into its open questions, each with the answer that the evidence points to.

import { say, sentences } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import type { Message } from '../../model/message.js';
import { keyOfMessage } from '../../model/message.js';
import type { Answer, Subject } from '../../model/questions.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { keyOf } from '../options.js';
import type { Asked } from '../questions/open-question.js';
import { OpenQuestion } from '../questions/open-question.js';
import type { Tally } from '../tally/tally.js';
import { foldName } from '../values/words.js';
import { auditDirectChats, auditDirectMarks } from './audit-chats.js';
import { auditGone, auditJoins, warnOfStrangers } from './audit-members.js';
import { auditMutes } from './audit-mutes.js';
import { auditAdmins, auditOwners } from './audit-owners.js';
import type { Report } from './judge-columns.js';
import { questionsOn } from './judge-columns.js';
import { proposeGone, proposeRoles } from './propose-codes.js';
import { proposeIds, proposeKey } from './propose-ids.js';
import type { Facts } from './sampled-groups.js';
import { factsOf } from './sampled-groups.js';

export interface Audited {
  reports: readonly Report[];
  tally: Tally;
  /** Every table that was found, and those that were chosen. */
  found: readonly JudgedTable[];
  chosen: readonly JudgedTable[];
  /** The questions that stopped a table, or that are about tables. */
  stopped: readonly Asked[];
  /** `init` asks about what does not matter yet, too, as its config has to last. */
  isInit: boolean;
}

function withProposal(asked: Asked, facts: Facts, { found, chosen }: Audited): Asked {
  const { subject, table } = asked;
  const column = 'column' in subject ? table?.columns.find(({ name }) => name === subject.column) : undefined;
  const proposing = (answer: Answer, evidence: Message): Asked => ({
    ...asked,
    proposed: { answer, evidence, isAdvised: true },
  });
  switch (subject.about) {
    case 'presence':
      return { ...asked, proposed: proposeGone(subject, column, found) };
    case 'rank': {
      const mapping = facts.reports
        .flatMap(({ columns }) => columns.tables)
        .find(({ profile }) => profile === table)?.mapping;
      return { ...asked, proposed: proposeRoles(subject, column, found, { ...facts, mapping }) };
    }
    case 'direct':
      return subject.likelyDirect.length > 0
        ? proposing({ direct: { [subject.column]: subject.likelyDirect } }, say('questions.evidence.words'))
        : asked;
    case 'rows':
      return proposing({ where: { [subject.column]: subject.likelyKept } }, say('questions.evidence.words'));
    case 'ids':
      return table ? { ...asked, ...proposeIds(subject, table, chosen, found) } : asked;
    case 'key':
      return table ? { ...asked, proposed: proposeKey(subject, table, chosen) } : asked;
    case 'tables':
      if (subject.isFile) return proposing({ ignore: subject.candidates }, say('questions.evidence.tableName'));
      return subject.likely.length > 0
        ? proposing({ table: [...subject.likely, ...subject.settled] }, say('questions.evidence.tables'))
        : asked;
    default:
      return asked;
  }
}

/** A name that groups and members both have, as `status` often is, gets its table's name, so that a flag reaches only this one. */
export function qualifierOf({
  reports,
  found,
  chosen,
}: Pick<Audited, 'reports' | 'found' | 'chosen'>): (column: string, table: string | undefined) => string {
  const kinds = new Map<string, Set<string | undefined>>();
  const tables = [
    ...reports.flatMap(({ columns }) =>
      columns.tables.map(({ mapping, profile }) => ({ kind: mapping.kind, profile })),
    ),
    ...chosen
      .filter((table) => !reports.some(({ tables }) => tables.includes(table)))
      .map(({ profile }) => ({ kind: undefined, profile })),
  ];
  for (const { kind, profile } of tables)
    for (const name of (profile?.columns ?? []).map((column) => foldName(column.name)))
      kinds.set(name, (kinds.get(name) ?? new Set()).add(kind));
  const isTable = (column: string): boolean => found.some(({ name }) => foldName(name) === foldName(column));
  return (column, table) =>
    table && ((kinds.get(foldName(column))?.size ?? 0) > 1 || (isTable(column) && found.length > 1))
      ? `${table}.${column}`
      : column;
}

function qualified(asked: Asked, qualify: ReturnType<typeof qualifierOf>): Asked {
  const { subject, table, proposed } = asked;
  const own = (name: string): string =>
    table?.columns.some((column) => column.name === name) ? qualify(name, table.name) : name;
  const comment = 'column' in subject ? table?.columns.find(({ name }) => name === subject.column)?.comment : undefined;
  let named = subject;
  if ('column' in subject) named = { ...subject, column: own(subject.column), comment };
  else if (subject.about === 'key') named = { ...subject, candidates: subject.candidates.map(own) };
  else if (subject.about === 'field')
    named = { ...subject, columns: subject.columns.map((one) => ({ ...one, name: own(one.name) })) };
  if (!proposed) return { ...asked, subject: named };
  const answer = Object.entries(proposed.answer).map(([option, value]) => {
    if (option === 'ignore') return [option, value.map(own)];
    if (option === 'table' || option === 'roleMap') return [option, value];
    const entries = Object.entries(value as Record<string, string>);
    return [
      option,
      Object.fromEntries(entries.map(([key, given]) => (option === 'map' ? [key, own(given)] : [own(key), given]))),
    ];
  });
  return { ...asked, subject: named, proposed: { ...proposed, answer: Object.fromEntries(answer) } };
}

/** On a config that `init` wrote, what the audit finds is a warning, as a scheduled run must go on. */
export function audit(audited: Audited): { questions: OpenQuestion[]; doubts: Finding[] } {
  const { reports, tally, stopped, isInit } = audited;
  const facts = factsOf(reports, tally);
  const isReviewed = ({ input }: Asked): boolean =>
    reports.some(({ wishes }) => keyOf(wishes.input) === input && (wishes.pinned ?? wishes.byNamesOnly));
  const isWhole = stopped.every(({ subject }) => subject.about === 'tables' && subject.isFile);
  const joins = isWhole ? auditJoins(facts) : [];
  // Groups and members that do not join would only mislead the other checks.
  const checks =
    isWhole && joins.every(isReviewed)
      ? [...auditDirectChats(facts), ...auditDirectMarks(facts), ...auditGone(facts)]
      : [];
  const columns = reports.flatMap(questionsOn);
  const mayChangeOwners = [...joins, ...checks, ...columns].some(({ subject }) => /^(?:key|rank)$/.test(subject.about));
  const found = [
    ...joins,
    ...checks,
    ...(isWhole && !mayChangeOwners ? auditOwners(facts) : []),
    ...auditAdmins(facts),
    ...auditMutes(facts, isInit),
  ];

  const qualify = qualifierOf(audited);
  const asked = [
    ...[...stopped, ...columns].map((one) => withProposal(one, facts, audited)),
    ...found.filter((one) => !isReviewed(one)),
  ];
  const questions = asked.map((one) => new OpenQuestion(qualified(one, qualify)));
  const doubts = found.filter(isReviewed).map((one): Finding => {
    const { finding } = new OpenQuestion(qualified(one, qualify));
    const remedy = sentences(finding.remedy, say('questions.audit.reviewConfig'));
    return { ...finding, code: 'mapping-doubt', severity: 'warning', remedy, value: columnAskedAbout(one.subject) };
  });
  // Parts of one list raise the same question.
  return {
    questions: [...new Map(questions.toReversed().map((one) => [keyOfMessage(one.reason), one])).values()].toReversed(),
    doubts: [...doubts, ...(questions.length + joins.length === 0 ? warnOfStrangers(facts) : [])],
  };
}

function columnAskedAbout(subject: Subject): string | undefined {
  if (subject.about === 'field') return subject.columns[0]?.name;
  return 'column' in subject ? subject.column : subject.about === 'key' ? subject.field : undefined;
}
