// Splits names into known words ("parts"), and recognises names and values that may be secret.

import { memoize } from '../../values/memoize.js';
import { foldName } from '../../values/words.js';
import { NAME_PARTS, type Part, SECRET_HINT, SECRET_NAME } from './vocabulary.js';

const LONGEST_PART = 14;
const LONGEST_WORD = 40;
const HAN = /\p{Script=Han}/u;
/** The shortest part in a joined word. With single letters, almost any word could be split. */
const SHORTEST_JOINED = 2;

export type NamePart = Part | 'unknown';

export function wordsOf(name: string): string[] {
  return name
    .slice(0, 200)
    .normalize('NFKC')
    .replace(
      /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{Script=Han})(?=\w)|(?<=\w)(?=\p{Script=Han})/gu,
      ' ',
    )
    .split(/[^\p{L}]+/u)
    .map(foldName)
    .filter(Boolean);
}

/** Splits `isquit` and 是否已退群 into the fewest known parts. Chinese has no spaces, so some of it may stay unknown. */
function split(word: string): NamePart[] {
  if (word.length > LONGEST_WORD) return ['unknown'];
  const isHan = HAN.test(word);
  const cost = (parts: NamePart[]): number => parts.length + parts.filter((part) => part === 'unknown').length;
  const best: (NamePart[] | undefined)[] = [[]];
  for (let end = 1; end <= word.length; end++) {
    for (let start = Math.max(0, end - LONGEST_PART); start < end; start++) {
      const length = end - start;
      const known = isHan || length >= SHORTEST_JOINED || word.length === 1;
      const part = (known ? NAME_PARTS.get(word.slice(start, end)) : undefined) ?? (isHan && length === 1 && 'unknown');
      const before = best[start];
      const rival = best[end];
      if (part && before && (!rival || cost([...before, part]) < cost(rival))) best[end] = [...before, part];
    }
  }
  return best[word.length] ?? ['unknown'];
}

/** The parts of a name in any style: `is_quit`, `IsQuit`, `isquit`. A remark in brackets is left out. */
export const partsOf = memoize((name: string): readonly NamePart[] => {
  const words = wordsOf(name.replace(/(?<=.)[(（[【].*/s, ''));
  const parts: NamePart[] = [];
  for (let at = 0; at < words.length; at++) {
    // Some pairs of words have their own meaning, such as `in_group` and `is_member`.
    const pair = at + 1 < words.length ? NAME_PARTS.get(`${words[at]}${words[at + 1]}`) : undefined;
    parts.push(...(pair ? [pair] : split(words[at] ?? '')));
    if (pair) at++;
  }
  return parts;
});

const STATE_PARTS: readonly NamePart[] = [
  'state',
  'rank',
  'level',
  'kind',
  'owner',
  'admin',
  'leave',
  'kick',
  'ban',
  'delete',
];

export function isSecret(name: string): boolean {
  const words = wordsOf(name).join(' ');
  if (SECRET_NAME.test(words)) return true;
  if (!SECRET_HINT.test(words)) return false;
  return !/^(?:is|has) | id$/.test(words) && !STATE_PARTS.includes(partsOf(name).at(-1) ?? 'unknown');
}

/** Whether a value looks like a phone number, an email address, a key, or a JSON object that may contain one. */
export function looksSecret(value: string): boolean {
  return (
    /^\+?\d{11,13}$|^[^@\s]+@[^@\s]+\.\w+$|^(?=.*\d)[\w+/=$.-]{20,}$|^\{\s*"/.test(value) || value.length > LONGEST_WORD
  );
}
