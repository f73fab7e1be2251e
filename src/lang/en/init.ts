import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { plural, show } from './format.js';
import { kindsOf, type TableContents } from './questions.js';

export type ShownFields = { field: Field; value?: Value }[];

function described(fields: ShownFields): string[] {
  return fields.map(({ field, value }) => `${field} ${show(field, value)}`);
}

const FIELD_NAMES: Record<string, string> = {
  owner: "the group's owner",
  creator: "the group's creator",
  role: "each member's role",
  join_time: 'when each member joined',
  muted_until: 'who is muted',
  join_policy: 'who may join the group',
};

/** What each code of a field or a setting means. */
const MEANINGS: Record<string, Record<string, string>> = {
  group_type: {
    private: 'a private group, which people join by invitation',
    public: 'a public group, which people can find and ask to join',
    chatroom: 'a meeting room, which people enter and leave freely',
    community: 'a very large group, which may be divided into topics',
    avchatroom: 'the chat of a live stream, with no permanent member list',
    bchatroom: 'a broadcast to whoever is online, with no member list',
    discussion: 'a simple, closed group with no admins',
    advanced: 'a group with admins and rules for joining',
    super: "a group for thousands of members, like NetEase's super team",
  },
  join_policy: {
    open: 'anyone can join, with no approval',
    approval: 'people apply, and the owner or an admin approves',
    closed: 'nobody can apply to join',
  },
  invite_policy: {
    admins: 'only the owner and admins can invite',
    all: 'any member can invite',
    approval: 'any member can invite, and the owner or an admin approves',
    none: 'nobody can invite',
  },
  mute_all: {
    none: 'everyone can speak',
    members: 'only the owner and admins can speak',
    all: 'nobody can speak, not even the owner',
  },
  notify: {
    all: 'every message alerts the member',
    none: 'messages arrive, with no alert',
    admins: "only admins' messages alert the member",
    mentions: 'only mentions alert the member',
    discard: 'messages are not delivered',
  },
  invitee_consent: {
    needed: 'an invited person must agree before joining',
    none: 'an invited person joins at once',
  },
  update_policy: {
    admins: "only the owner and admins can edit the group's profile",
    all: "any member can edit the group's profile",
  },
  custom_policy: {
    admins: "only the owner and admins can edit the group's custom data",
    all: "any member can edit the group's custom data",
  },
  support_topic: {
    on: 'the community is divided into topics',
    off: 'the community has no topics',
  },
  muted_until: {
    yes: 'the member is muted, with no end date',
    no: 'the member can speak',
  },
  dateOrder: {
    dmy: 'day first, so 03/04/2021 is 3 April',
    mdy: 'month first, so 03/04/2021 is 4 March',
  },
};

function fieldName({ field }: { field: string }): string {
  return FIELD_NAMES[field] ?? field;
}

export const init = {
  exists: ({ path }: { path: string }) => `${path} already exists`,
  replaceOrRename: 'Add --force to replace it, or name another file with --config.',
  needsInputs: 'init needs files or a database that it can read again',
  nameInputs: 'Name them, as in: im-migrate init members.csv --to tencent',
  noTarget: 'No target is given',
  unwritable: ({ path, cause }: { path: string; cause: string }) => `${path} cannot be written: ${cause}`,
  checkPath: 'Check --config and the free space.',
  wrote: ({ path, errors }: { path: string; errors: number }) =>
    `Wrote ${path}${errors > 0 ? `, but the source has ${plural(errors, 'error')} to fix` : ''}`,
  lookOver: ({ command }: { command: string }) => `Review it, then run: ${command}`,
  wrotePart: ({ path, open }: { path: string; open: number }) =>
    `Wrote the known settings to ${path}, with ${plural(open, 'question')} still open`,
  answerRest: ({ command }: { command: string }) =>
    `Run ${command} in a terminal, or add the flags shown with each question.`,
  takeOrAnswer: ({ command, proposed }: { command: string; proposed: number }) =>
    `Run ${command} --yes to accept the ${proposed === 1 ? 'proposal' : plural(proposed, 'proposal')}. Or leave out --yes, and answer in a terminal or with flags.`,
  proposed: ({ flags }: { flags: string }) => `Proposed: ${flags}`,
  took: ({ flags }: { flags: string }) => `Accepted: ${flags}`,
  evidence: ({ evidence }: { evidence: string }) => `Why: ${evidence}`,
  guess: {
    timezone: 'The source does not state a time zone. If this one is wrong, give --timezone.',
    encoding: 'The text reads best in this encoding. If it looks wrong, give --encoding.',
  },
  fieldName,
  mapMissing: ({ command }: { command: string }) =>
    `These are optional. If a column holds one of them, run ${command} with the flag shown for it.`,
  cancelled: 'Cancelled; nothing was written',
  heading: {
    input: 'Input',
    findings: 'Findings',
    taken: 'Answers accepted by --yes',
    questions: 'Questions',
    missing: 'No column was found for',
  },
  sample: {
    heading: ({ target }: { target: string }) => `One group, as it would look on ${target}`,
    group: ({ id, fields }: { id: string; fields: ShownFields }) => [`group ${id}`, ...described(fields)].join(', '),
    member: ({ fields }: { fields: ShownFields }) => described(fields).join(', '),
    more: ({ members }: { members: number }) => `and ${plural(members, 'more member')}`,
    departed: ({ people }: { people: number }) => `skipped, not in the group: ${plural(people, 'person', 'people')}`,
    lost: ({ target, fields }: { target: string; fields: string[] }) => `${target} cannot store: ${fields.join(', ')}`,
  },
  ask: {
    withKeysForOne: ({ question }: { question: string }) => question,
    withKeysForSome: ({ question }: { question: string }) => `${question} (Space to select, Enter to confirm)`,
    required: 'Please select at least one option.',
    unusable: 'That value is not valid.',
    proposal: 'Accept the proposed answer?',
    direct: ({ column }: { column: string }) =>
      `Which values of "${column}" mark one-to-one chats? Those chats are left out.`,
    field: (about: { field: string }) => `Which column shows ${fieldName(about)}?`,
    missing: 'No column was found for these. Choose a column for one of them?',
    purpose: ({ column }: { column: string }) => `What does "${column}" show?`,
    goneValues: 'Which values mean left, dissolved, deleted or not yet joined?',
    role: ({ column, value }: { column: string; value: string }) => `${column} = ${value} is`,
    idColumn: ({ field }: { field: string }) => `Which column gives ${field}?`,
    groupId: "The group's id",
    code: ({ column, value }: { column: string; value: string }) => `${column} = ${value} means`,
    dateOrder: 'Which comes first in a date: the day or the month?',
    timezone: 'The time zone',
    encoding: 'The encoding',
    rows: 'Which rows should be read?',
    file: 'Who is in this file?',
    memberTables: 'Which tables hold the current members?',
    tables: ({ kinds }: { kinds: TableContents[] }) => `Which tables hold the ${kindsOf(kinds)}?`,
    key: ({ field }: { field: string }) => `Which column gives ${field}?`,
  },
  choice: {
    value: ({ value, rows }: { value: string; rows: number }) =>
      `${value === '' ? '(empty)' : value} (${plural(rows, 'row')})`,
    column: ({ name, samples, comment }: { name: string; samples: string[]; comment?: string }) =>
      (comment ? `${name} (${comment})` : name) + (samples.length > 0 ? `: ${samples.join(', ')}` : ''),
    take: ({ flags }: { flags: string }) => `Yes: ${flags}`,
    other: 'No: I will answer myself',
    leaveOpen: 'Not sure: leave the question open',
    likely: ({ label }: { label: string }) => `${label} [likely]`,
    meaning: ({ field, code }: { field: string; code: string }) =>
      [code, MEANINGS[field]?.[code]].filter(Boolean).join(': '),
    noDirect: 'None: all are groups, so ignore the column',
    goOn: 'No: continue without them',
    back: 'None of these: go back',
    unrelated: 'Nothing: the column is about something else',
    marksGone: 'Who has left, or what is dissolved or deleted',
    noValue: 'None of these',
    givesField: ({ field }: { field: string }) => `It gives ${field}`,
    givesRoles: "Each member's role",
    member: 'member',
    admin: 'admin',
    owner: 'owner',
    outside: 'not in the group',
    oneGroup: 'None: all are in one group',
    notMemberships: 'None: these are not memberships',
    skipTable: ({ table }: { table: string }) => `None: leave out the table "${table}"`,
    presentMembers: 'Current members',
  },
};
