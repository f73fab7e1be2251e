import { foldName, meaningOf } from '../columns/spellings.js';
import type { Target } from '../columns/targets.js';
import type { Settings } from '../settings.js';

const TITLE_ROWS = 30;
const TITLE_VALUE = /([\p{L}_]+(?: id| name)?) ?[:：=] ?([^\s,，;；:：]+)/giu;

export function countKnownNames(cells: readonly string[], settings: Settings): number {
  const mapped = new Set([...settings.map.values()].map(foldName).filter(Boolean));
  const known = cells.slice(0, 500).filter((cell) => {
    if (cell === '' || cell.length > 80) return false;
    const { certain, vague } = /[,;\t|，]/.test(cell.replace(/[(（].*/s, ''))
      ? { certain: undefined, vague: undefined }
      : meaningOf(cell);
    return certain ?? vague ?? mapped.has(foldName(cell));
  });
  return new Set(known).size;
}

function filledCount(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

/** The header is the first row with known names that is not a narrow title; failing that, the first wide row. */
export function findHeader(rows: readonly (readonly string[])[], settings: Settings): number {
  const top = rows.slice(0, TITLE_ROWS);
  const counts = top.map((cells) => countKnownNames(cells, settings));
  const most = Math.max(...counts);
  const widest = Math.max(...top.map(filledCount));
  const firstWide = top.findIndex((cells) => filledCount(cells) * 2 > widest);
  // Data can hold words such as "member" and "admin" too, so one known name does not move the header down.
  if (most < 2) return counts[0] && filledCount(top[0] ?? []) > 1 ? 0 : firstWide;
  const best = counts.indexOf(most);
  const isData =
    !top[best]?.some((cell) => /^(?:group_id|user_id)$/.test(meaningOf(cell).certain ?? '')) &&
    (counts[firstWide] ?? 0) > 0;
  return isData ? Math.min(firstWide, best) : best;
}

/** The group that a title line such as `群号:12345` names. */
export function titleValues(cells: readonly string[]): Map<Target, string> {
  const values = new Map<Target, string>();
  const filled = cells.filter(Boolean);
  const text = filled.length === 2 && !/[:：=]/.test(filled.join('')) ? filled.join(':') : filled.join(' ');
  for (const [, name = '', value = ''] of text.slice(0, 500).matchAll(TITLE_VALUE)) {
    const target = meaningOf(name).certain;
    if (target === 'group_id') values.set(target, value);
  }
  const name = /(?:群名称?|group[ _]?name) ?[:：] ?(.+?)(?= *(?:[,，;；]|\S+[:：]|$))/i.exec(text.slice(0, 500))?.[1];
  if (name && values.size > 0) values.set('group_name', name);
  return values;
}
