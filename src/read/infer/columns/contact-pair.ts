// Finds the two columns that name a row's people, and which of them owns the list.

import type { ContactKind } from '../../../model/records.js';
import { parseComment } from '../../profile/comments.js';
import type { ColumnProfile, TableProfile } from '../../profile/profile.js';
import { filled } from '../../profile/profile.js';
import { readBoolean } from '../../values/words.js';
import { type ContactSide, type PersonColumnName, personNamed, sideInComment } from '../names/contact-names.js';
import { partsOf } from '../names/name-parts.js';

export interface ContactColumns {
  owner: ColumnProfile | undefined;
  other: ColumnProfile | undefined;
  /** Every column that may name a person. */
  people: (PersonColumnName & { column: ColumnProfile })[];
  /** The names do not say whose row it is. */
  isNumbered: boolean;
}

const isFlag = ({ cells }: ColumnProfile): boolean =>
  filled(cells).length > 0 && filled(cells).every((cell) => readBoolean(cell) !== undefined);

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
  // Where a column names who blocks, the 1 in it or beside it is a user.
  const isUserOne =
    kind === 'block' &&
    filled(column.cells).every((cell) => cell === '1') &&
    columns.some((one) => (sideInComment(one.comment) ?? personNamed(one.name)?.side) === 'blocker');
  // `friend_id` may number the rows, and `blocked` may be a yes or no.
  if (
    !person ||
    (person.side !== 'plain' && primaryKey.join() === name) ||
    (person.rank === 0 && !isDeclared && !isUserOne && isFlag(column))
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
  // Beside two columns of ids, `source` and `friend_name` say something else.
  const ids = people.filter(({ rank }) => rank > 0);
  const fit = ids.length > 1 ? ids : people;
  /** The first of the sides that has any column decides, and a tie decides nothing. */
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
  // Of three people, a `blocked_by` only says which of the other two acted. Any other third leaves the owner open.
  if (owner && other && plain) return { owner: one('owner') ? undefined : plain, other, people, isNumbered: false };
  // Beside a column that says its side, a plain `user_id` is the remaining one.
  return { owner: owner ?? plain, other: other ?? (owner && plain), people, isNumbered: false };
}

/** Whether the first rows show that each person has a row of their own for a friend. */
export function hasMirrors(owners: readonly string[], others: readonly string[], isWhole: boolean): boolean {
  const rows = new Set(owners.map((owner, row) => `${owner}\0${others[row]}`));
  const known = new Set(owners);
  const testable = owners.flatMap((owner, row) =>
    isWhole || known.has(others[row] ?? '') ? `${others[row]}\0${owner}` : [],
  );
  return testable.filter((mirror) => rows.has(mirror)).length * 2 > testable.length;
}
