// Short text in other legacy encodings is often valid GBK too. This scores each decoding by how likely its text is.

import { COMMON_HANGUL, COMMON_HANZI } from './common-characters.js';
import { tryDecode } from './encodings.js';

const MOST_WORDS = 200;
/** Scores are natural logarithms of a probability. */
const NEVER = -18;
const SYMBOL = -8;
const SYMBOLS = /[\p{P}\p{S}\p{N}\s]/u;

type Scorer = (word: string) => number;

function byCharacter(score: (character: string) => number): Scorer {
  return (word) =>
    [...word.replace(/[\0-\x7f]/g, '')].reduce((sum, one) => sum + (SYMBOLS.test(one) ? SYMBOL : score(one)), 0);
}

const hanzi = byCharacter((character) => (COMMON_HANZI.has(character) ? -7.2 : -10.8));
const hangul = byCharacter((character) => {
  if (COMMON_HANGUL.has(character)) return -6;
  return /[가-힣]/.test(character) ? -10.8 : NEVER;
});

/** Penalizes unusual case. A word is normally in lower case, in upper case, or starts with one capital. */
function caseScore(word: string): number {
  if (/\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(word)) return -8;
  return /\p{Lu}{2}/u.test(word) ? -3 : 0;
}

/** Scores words in one alphabet. `letters` are sorted most common first. Vowels and consonants usually alternate. */
function alphabet(letters: string, vowels = ''): Scorer {
  return (word) => {
    const lower = [...word.toLowerCase().replace(/[\0-\x7f]/g, '')];
    let score = caseScore(word) - (lower.length <= 2 ? 2 : 0) - (/[a-z]/i.test(word) ? 4 : 0);
    for (const [at, letter] of lower.entries()) {
      const rank = letters.indexOf(letter);
      score += rank < 0 ? NEVER / 2 : Math.log(3 / letters.length) - (3.2 * rank) / letters.length;
      const before = lower[at - 1];
      if (vowels && before) score += vowels.includes(letter) === vowels.includes(before) ? -0.6 : 0.4;
    }
    return score;
  };
}

/** Scores Latin words: accented letters appear among ASCII ones, in the `pairs` that the language uses. */
function latin(pairs: RegExp): Scorer {
  return (word) =>
    /[a-z]{2}/i.test(word) && /^[\0-\x7f]*$/.test(word.replace(pairs, '')) ? caseScore(word) - 4 : NEVER * word.length;
}

const cyrillic = alphabet('аоеинртслвкмдпуяіьгыбзйчюхжшцфщэёїєъ', 'аоеиуяіыюэёїєь');

/** The encodings to compare with GBK. The handicap says how much rarer than GBK such inputs are. */
const RIVALS: readonly (readonly [encoding: string, score: Scorer, handicap: number])[] = [
  ['euc-kr', hangul, 3],
  ['windows-1251', cyrillic, 3],
  ['koi8-r', cyrillic, 5],
  ['ibm866', cyrillic, 6],
  ['big5', hanzi, 4],
  ['euc-jp', hanzi, 4],
  ['windows-1252', latin(/ç[ãõ]|é[éç]|ää|öö|[öüä]ß|[íé]ñ|ñ[íéóá]/gi), 4],
  ['windows-1250', latin(/[řšžčňů][íáéěč]|[áíéě][řšžčň]|ół|łó|[ęąóż][żśćłź]|ść/gi), 4],
  ['windows-1254', latin(/[ışğçüö]{2}/gi), 5],
  ['windows-1253', alphabet('αοιετνρςκσηπμυλάίέόωδγήύχθφώβξζψ', 'αοιεηυάίέόωήύώ'), 6],
  ['windows-1255', alphabet('יוהלראמתבשנדםעכחקןפסגטצזךףץ'), 6],
  ['windows-1256', alphabet('اليمنوردبةتعحسهفكقأجصشطخزىإضثذغئءظ'), 6],
  ['windows-874', alphabet('านรอกเมง่ัวยีส้ลิดทตชบคะปแพหุจไข์ืโศูึใำณธ็ษถภผญซฐ'), 7],
];

/** Another encoding in which the bytes make sense, and the text that it gives. */
export interface Rival {
  encoding: string;
  text: string;
  /** It is more likely than GBK, even with its handicap. */
  wins: boolean;
}

/** The encoding in which these bytes make better text than in GBK, if there is one. */
export function rivalOfChinese(bytes: Buffer): Rival | undefined {
  // A repeated word adds no evidence.
  const runs = bytes.toString('latin1').match(/[A-Za-z\x80-\xff]+/g) ?? [];
  const words = [...new Set(runs.filter((run) => /[\x80-\xff]/.test(run)))].slice(0, MOST_WORDS);
  const sample = Buffer.from(words.join(' '), 'latin1');
  const total = (encoding: string, score: Scorer): number =>
    new TextDecoder(encoding)
      .decode(sample)
      .split(' ')
      .reduce((sum, word) => sum + score(word), 0);
  const chinese = total('gb18030', hanzi);
  const [best] = RIVALS.flatMap(([encoding, score, handicap]) => {
    const text = tryDecode(bytes, encoding);
    const lead = total(encoding, score) - chinese;
    return text !== undefined && lead > 0 ? [{ encoding, text, margin: lead - handicap }] : [];
  }).sort((a, b) => b.margin - a.margin);
  return best && { encoding: best.encoding, text: best.text, wins: best.margin > 0 };
}
