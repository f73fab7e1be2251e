// What `init` adds for friends and blocks: their inputs, and the question of what a row stands for.

import { scanContacts } from '../check/contacts/first-pass.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { contactKindsOf } from '../model/contacts.js';
import type { Question } from '../model/questions.js';
import { isContacts, type UnreadData } from '../read/audit/unread-data.js';
import type { InputSpec } from '../read/options.js';
import { OpenQuestion } from '../read/questions/open-question.js';
import type { Proposed } from '../read/questions/wording.js';
import type { Stage } from '../state/scratch/stage.js';
import type { StagedContacts } from '../state/scratch/staged-contacts.js';

/** If at most this share of rows lacks a mirror row, the table stores each side separately. */
const MOST_ONE_WAY = 0.1;

export function friendshipQuestions(rows: StagedContacts, stage: Stage, settings: Settings): Question[] {
  if (settings.friendship || rows.rows === 0) return [];
  const pass = scanContacts({
    rows,
    kinds: contactKindsOf(settings.with),
    friendship: undefined,
    isDeleted: (key) => stage.isDeleted(key),
  });
  let step = pass.next();
  while (!step.done) step = pass.next();
  const { friends, unsettled, example } = step.value;
  if (!example) return [];
  let proposed: Proposed | undefined;
  if (unsettled === friends) proposed = { answer: { friendship: 'mutual' }, evidence: say('contactTables.noMirrors') };
  else if (unsettled <= friends * MOST_ONE_WAY)
    proposed = { answer: { friendship: 'directed' }, evidence: say('contactTables.mostMirrors') };
  const subject = { about: 'friendship', friends, unsettled, user: example.userKey, other: example.otherKey } as const;
  // The question belongs to no single input, so every input can be pinned while it is open.
  return [new OpenQuestion({ subject, input: '', ...example.at, proposed }).question];
}

/**
 * Extends the inputs to the friends and blocks that they skip. A config lists those under `ignore`. If a path has one
 * input per table, each added table gets an input too. A config that already reads contacts gains only the `asked`
 * lists that it lacks.
 */
export function withContacts(
  inputs: readonly InputSpec[],
  all: readonly UnreadData[],
  asked: readonly string[],
): InputSpec[] {
  const read = all.filter((one) => isContacts(one) && one.isRead);
  const isLacking = ({ list, isDoubted }: UnreadData): boolean =>
    !isDoubted && asked.includes(list) && !read.some((one) => one.list === list);
  const isOwn = ({ list, isHint }: UnreadData): boolean => list !== 'messages' && list !== 'participants' && !isHint;
  return withTables(
    inputs,
    all.filter((one) => isOwn(one) && (read.length === 0 || isLacking(one))),
  );
}

export function withTables(inputs: readonly InputSpec[], held: readonly UnreadData[]): InputSpec[] {
  const opened = inputs.map((input) => ({
    ...input,
    ignore: input.ignore?.filter((name) => !held.some((one) => one.path === input.path && one.name === name)),
  }));
  const added = held.flatMap(({ path, name, list, isColumn }): InputSpec | [] => {
    const own = inputs.filter((input) => input.path === path);
    if (isColumn || (own.length < 2 && own[0]?.query === undefined)) return [];
    return {
      path,
      table: [name],
      kind: list === 'participants' ? list : undefined,
      key: `${path}#${name}`,
      encoding: own[0]?.encoding,
      timezone: own[0]?.timezone,
    };
  });
  return [...opened, ...new Map(added.map((input) => [input.key, input])).values()];
}
