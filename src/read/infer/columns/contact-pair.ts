// Finds the two columns that identify the people in a row, and which of the two owns the list.

import type { ContactKind } from '../../../model/records.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, filled, type TableProfile } from '../../profile/profile.js';
import { isBoolean } from '../../values/words.js';
import { type ContactSide, type PersonColumnName, personNamed, sideInComment } from '../names/contact-names.js';
import { partsOf } from '../names/name-parts.js';
import { allAre } from './sample-tests.js';

/** The columns that identify the two people in a row of friends or blocks. */
export interface ContactColumns {
  owner: ColumnProfile | undefined;
  other: ColumnProfile | undefined;
  /** Every column that may name a person. */
  people: (PersonColumnName & { column: ColumnProfile })[];
  /** The columns are only numbered, as `user1` and `user2` are, so their names do not say who owns the row. */
  isNumbered: boolean;
}

function personIn(
  column: ColumnProfile,
  kind: ContactKind,
  { primaryKey, columns }: TableProfile,
): PersonColumnName | undefined {
  const { name, comment, references } = column;
  const isDeclared = partsOf(references?.table ?? '').includes('user');
  const mayBeId = isDeclared || /(?:id|qq|no)$/i.test(name);
  const byName = personNamed(name);
  const person =
    byName ??
    (mayBeId ? personNamed(parseComment(comment).head) : undefined) ??
    (isDeclared && !partsOf(name).includes('cause') ? { side: 'plain', rank: 0, isList: false } : undefined);
  // If some column names the blocker, a column that holds only 1 is user 1 and not a flag.
  const isUserOne =
    kind === 'block' &&
    filled(column.cells).every((cell) => cell === '1') &&
    columns.some((one) => (sideInComment(one.comment) ?? personNamed(one.name)?.side) === 'blocker');
  // `friend_id` may number the rows, and `blocked` may be a yes or no.
  if (
    !person ||
    (person.side !== 'plain' && primaryKey.join() === name) ||
    (person.rank === 0 && !isDeclared && !isUserOne && allAre(column.cells, isBoolean))
  )
    return undefined;
  const side = (kind === 'block' && sideInComment(comment)) || person.side;
  return { ...person, side, rank: person.rank + (isDeclared ? 3 : 0) - (byName ? 0 : 1) };
}

export function pairIn(profile: TableProfile, kind: ContactKind): ContactColumns {
  const people = profile.columns.flatMap((column) => {
    const person = personIn(column, kind, profile);
    return person ? { ...person, column } : [];
  });
  // If two columns hold ids, columns such as `source` and `friend_name` are something else.
  const ids = people.filter(({ rank }) => rank > 0);
  const fit = ids.length > 1 ? ids : people;
  /** The best column for the first of these sides that has any. Undefined on a tie. */
  const one = (...sides: ContactSide[]): ColumnProfile | undefined => {
    const side = sides.find((wanted) => fit.some((person) => person.side === wanted));
    const [best, next] = fit.filter((person) => person.side === side).sort((a, b) => b.rank - a.rank);
    return best?.rank === next?.rank ? undefined : best?.column;
  };
  const [first, second] = [one('first'), one('second')];
  if (first && second) return { owner: first, other: second, people, isNumbered: true };
  const owner = kind === 'block' ? one('blocker', 'owner') : one('owner');
  const other = kind === 'block' ? one('blocked', 'other', 'friend') : one('friend', 'other');
  const plain = one('plain');
  if (!owner && !other && plain && second) return { owner: plain, other: second, people, isNumbered: true };
  // With three people, `blocked_by` only says which of the other two acted. Any other third makes the owner unclear.
  if (owner && other && plain) return { owner: one('owner') ? undefined : plain, other, people, isNumbered: false };
  // If one column names its side, a plain `user_id` is the other side.
  return { owner: owner ?? plain, other: other ?? (owner && plain), people, isNumbered: false };
}

/** Whether most sampled rows have a mirror row: (b, a) for (a, b). */
export function hasMirrors(owners: readonly string[], others: readonly string[], isWhole: boolean): boolean {
  const rows = new Set(owners.map((owner, row) => `${owner}\0${others[row]}`));
  const known = new Set(owners);
  const testable = owners.flatMap((owner, row) =>
    isWhole || known.has(others[row] ?? '') ? `${others[row]}\0${owner}` : [],
  );
  return testable.filter((mirror) => rows.has(mirror)).length * 2 > testable.length;
}
