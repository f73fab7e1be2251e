import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { plural, show } from './format.js';
import { kindsOf, type TableKind } from './questions.js';

export type Shown = { field: Field; value?: Value }[];

function described(fields: Shown): string[] {
  return fields.map(({ field, value }) => `${field} ${show(field, value)}`);
}

export const init = {
  exists: ({ path }: { path: string }) => `${path} exists already`,
  replaceOrRename: 'Add --force to replace it, or name another file with --config.',
  needsInputs: 'init needs files or a database that it can read again',
  nameInputs: 'Name them, as in: im-migrate init members.csv --to tencent',
  noTarget: 'No target is given',
  addTarget: 'Add --to tencent, iflytek or netease.',
  unwritable: ({ path, cause }: { path: string; cause: string }) => `${path} cannot be written: ${cause}`,
  checkPath: 'Check --config and the free space.',
  wrote: ({ path, errors }: { path: string; errors: number }) =>
    `Wrote ${path}${errors > 0 ? `, but the source has ${plural(errors, 'error')} to mend` : ''}`,
  lookOver: ({ command }: { command: string }) => `Look it over, then run: ${command}`,
  wrotePart: ({ path, open }: { path: string; open: number }) =>
    `Wrote what is settled to ${path}, with ${plural(open, 'question')} still open`,
  answerRest: ({ command }: { command: string }) =>
    `Run ${command} in a terminal, or with the flags that the questions name.`,
  cancelled: 'Cancelled; nothing was written',
  heading: {
    input: 'Input',
    findings: 'Findings',
    questions: 'Questions',
  },
  sample: {
    heading: ({ target }: { target: string }) => `One group, as it would arrive on ${target}`,
    group: ({ id, fields }: { id: string; fields: Shown }) => [`group ${id}`, ...described(fields)].join(', '),
    member: ({ fields }: { fields: Shown }) => described(fields).join(', '),
    more: ({ members }: { members: number }) => `and ${plural(members, 'more member')}`,
    departed: ({ people }: { people: number }) => `left out as gone: ${plural(people, 'person', 'people')}`,
    lost: ({ target, fields }: { target: string; fields: string[] }) => `${target} cannot hold: ${fields.join(', ')}`,
  },
  ask: {
    withKeysForOne: ({ question }: { question: string }) => question,
    withKeysForSome: ({ question }: { question: string }) => `${question} (space marks, enter confirms)`,
    required: 'Please select at least one option.',
    unusable: 'That cannot be used.',
    purpose: ({ column }: { column: string }) => `What does "${column}" say?`,
    goneValues: 'Which values mean gone, or not yet in the group?',
    role: ({ column, value }: { column: string; value: string }) => `${column} = ${value} is`,
    idColumn: ({ field }: { field: string }) => `Which column gives ${field}?`,
    groupId: "The group's id",
    code: ({ column, value }: { column: string; value: string }) => `${column} = ${value} means`,
    dateOrder: 'Which comes first: the day (dmy) or the month (mdy)?',
    timezone: 'The time zone',
    encoding: 'The encoding',
    rows: 'Which rows are to be read?',
    file: 'Who is in this file?',
    memberTables: 'Which hold the present members?',
    tables: ({ kinds }: { kinds: TableKind[] }) => `Which hold the ${kindsOf(kinds)}?`,
    key: ({ field }: { field: string }) => `Which gives ${field}?`,
  },
  choice: {
    value: ({ value, rows }: { value: string; rows: number }) =>
      `${value === '' ? '(empty)' : value} (${plural(rows, 'row')})`,
    column: ({ name, samples, comment }: { name: string; samples: string[]; comment?: string }) =>
      (comment ? `${name} (${comment})` : name) + (samples.length > 0 ? `: ${samples.join(', ')}` : ''),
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
    presentMembers: 'Present members',
  },
};
