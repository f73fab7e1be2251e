// The rule for a table with two keys, such as `id` and `room_id`: the memberships must show which one they point at.
import { foldName } from '../names/spellings.js';

/** A column, with the values of its first rows. */
export interface KeySample {
  column: string;
  values: readonly string[];
}

export interface TwoKeys {
  field: 'group_id' | 'user_id';
  /** The key that its spelling chose. */
  chosen: KeySample;
  /** A bare `id`. */
  rival: KeySample | undefined;
  /** What else people are known by, such as a user name or an address. */
  aliases: KeySample[];
}

/** The key that the memberships may point at instead. `pointers` are the columns in which they give the same field. */
export function rivalKeyOf({ chosen, rival, aliases }: TwoKeys, pointers: readonly KeySample[]): KeySample | undefined {
  return [...(rival ? [rival] : []), ...aliases].find((other) =>
    pointers.some(({ column, values }) => {
      const hits = (key: KeySample): number => {
        const known = new Set(key.values);
        return values.filter((value) => value !== '' && known.has(value)).length;
      };
      const [forChosen, forOther] = [hits(chosen), hits(other)];
      const namesAgree = foldName(column) === foldName(chosen.column);
      return forOther > forChosen || (other === rival && forOther > 0 && forOther === forChosen && !namesAgree);
    }),
  );
}
