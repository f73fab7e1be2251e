// The rule for a table with two keys, such as `id` and `room_id`: the memberships must show which one they point at.
import { foldName } from '../columns/spellings.js';

/** A column, with the values of its first rows. */
export interface KeySample {
  column: string;
  values: readonly string[];
}

export interface TwoKeys {
  field: 'group_id' | 'user_id';
  /** The key that its spelling chose. */
  chosen: KeySample;
  rival: KeySample;
}

/** `pointers` are the columns in which memberships give the same field. */
export function isKeyInDoubt({ chosen, rival }: TwoKeys, pointers: readonly KeySample[]): boolean {
  return pointers.some(({ column, values }) => {
    const hits = (key: KeySample): number => {
      const known = new Set(key.values);
      return values.filter((value) => value !== '' && known.has(value)).length;
    };
    const [forChosen, forRival] = [hits(chosen), hits(rival)];
    const namesAgree = foldName(column) === foldName(chosen.column);
    return forRival > forChosen || (forRival > 0 && forRival === forChosen && !namesAgree);
  });
}
