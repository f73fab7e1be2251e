// Finds the header of a table, and reads the title lines around it.

import { type TableRow, TITLE_ROWS, texts } from '../../containers/row.js';
import type { InputSettings } from '../../input-settings.js';
import { type Mappable, SKIP } from '../../mappable-fields.js';
import type { Mapping } from '../../mapping.js';
import { type Cell, cellText } from '../../values/cell.js';
import { parseDate } from '../../values/dates.js';
import { foldName } from '../../values/words.js';
import { isOfMessageRows } from '../names/message-names.js';
import { meaningOf } from '../names/spellings.js';

const TITLE_VALUE = /([\p{L}_]+(?: id| name)?) ?[:：=] ?([^\s,，;；:：]+)/giu;

export function isIdName(name = ''): boolean {
  const { certain } = meaningOf(name);
  return certain === 'group_id' || certain === 'user_id';
}

export function countKnownNames(cells: readonly string[], settings: InputSettings): number {
  const mapped = new Set([...settings.map.values()].flat().map(foldName).filter(Boolean));
  const known = cells.slice(0, 500).filter((cell) => {
    if (cell === '' || cell.length > 80) return false;
    const { certain, bare } = /[,;\t|，]/.test(cell.replace(/[(（].*/s, '')) ? {} : meaningOf(cell);
    return certain ?? bare ?? (mapped.has(foldName(cell)) || isOfMessageRows(cell));
  });
  return new Set(known).size;
}

function filledCount(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

/**
 * The index of the header: the first wide row with two known names, or else the first wide row. Data can contain words
 * such as "member" and "admin" too, so a later row never wins over an earlier one with a known name and no number.
 */
export function findHeader(rows: readonly (readonly string[])[], settings: InputSettings): number {
  const top = rows.slice(0, TITLE_ROWS);
  const widest = Math.max(...top.map(filledCount));
  const candidates = top.map((cells, index) => ({
    index,
    names: countKnownNames(cells, settings),
    isWide: filledCount(cells) * 2 > widest && titleValues(cells).size === 0,
    hasId: cells.some(isIdName),
    hasNumber: cells.some((cell) => /^\d+$/.test(cell)),
  }));
  const header =
    candidates.find(({ names, hasId, isWide, hasNumber }) => names >= 2 && (hasId || isWide) && !hasNumber) ??
    candidates.find(({ names, hasId, isWide }) => names > 0 && hasId && isWide);
  const firstWide = candidates.find(({ isWide }) => isWide);
  if (!header || (firstWide?.names && firstWide.index < header.index && !header.hasId)) return firstWide?.index ?? 0;
  return header.index;
}

/** Whether a row is data: it has a number or a time, and at most one known column name. */
export function isDataRow(cells: readonly string[], settings: InputSettings): boolean {
  const isValue = (cell: string): boolean => /^\d\P{L}*$/u.test(cell) || parseDate(cell) !== undefined;
  return cells.some(isValue) && countKnownNames(cells, settings) < 2;
}

export function repeatsHeader(cells: readonly Cell[], header: readonly string[]): boolean {
  const [first] = cells;
  const [expected] = header;
  if (typeof first !== 'string' || expected === undefined) return false;
  // Most rows differ in the last letter, so this check avoids folding them.
  const lastLetter = (text: string): number => text.charCodeAt(text.length - 1) | 32;
  if (lastLetter(first) !== lastLetter(expected)) return false;
  return header.every((name, index) => foldName(cellText(cells[index])) === foldName(name));
}

/** Whether a row is a second header. Concatenated files keep their headers, and may have different columns. */
export function isAnotherHeader(
  row: TableRow,
  header: readonly string[],
  mapping: Mapping,
  settings: InputSettings,
): boolean {
  if (/\d/.test(cellText(row.cells[0])) || mapping.kind === 'message') return false;
  const id = mapping.bindings.find(({ target, index }) => index >= 0 && target.endsWith('_id'));
  const cell = row.cells[id?.index ?? -1];
  if (settings.columns || typeof cell !== 'string' || /\d/.test(cell)) return false;
  if (!(header.includes(cell) || /id$|号$/i.test(cell)) || countKnownNames([cell], settings) === 0) return false;
  const names = texts(row).filter(Boolean);
  const mostlyKnown = countKnownNames(names, settings) >= Math.max(2, names.length * 0.6);
  return mostlyKnown && names.some(isIdName) && !names.some((name) => /\d/.test(name));
}

const STATED_TOTAL =
  /(?<![\w.])(\d{1,9}) ?(?:人(?!群)|[名位个]成员|条|(?:members|records|results)\b)|(?:人数|成员数|总数|members|total|count) ?[:：=] ?(\d{1,9})|\d ?(?:-|–|to) ?\d+ of (\d{1,9})/gi;
const STATED_LIMIT = /(?:上限|最多|每页|max(?:imum)?|limit|up to)\D{0,12}\d+/gi;

/** The length of the list, as stated in a line above or below it, or 0. */
export function totalStatedIn(line: string): number {
  const text = line
    .slice(0, 500)
    .replace(STATED_LIMIT, '')
    .replace(/(?<=\d),(?=\d{3})/g, '');
  return Math.max(0, ...[...text.matchAll(STATED_TOTAL)].map((match) => Number(match[1] ?? match[2] ?? match[3])));
}

/** The group that a title line such as `群号:12345` names. */
export function titleValues(cells: readonly string[]): Map<Mappable, string> {
  const values = new Map<Mappable, string>();
  const filled = cells.filter(Boolean);
  // A member's nickname may mention a group too, so the line must start like a title.
  if (!/[:：=]/.test(filled[0] ?? '') && meaningOf(filled[0] ?? '').certain !== 'group_id') return values;
  const text =
    filled.length === 2 && /^\w*\d\w*$/.test(filled[1] ?? '') && !/[:：=]/.test(filled.join(''))
      ? filled.join(':')
      : filled.join(' ');
  for (const [, name = '', value = ''] of text.slice(0, 500).matchAll(TITLE_VALUE)) {
    const target = meaningOf(name).certain;
    if (target === 'group_id') values.set(target, value);
  }
  const name = /(?:群名称?|group[ _]?name) ?[:：] ?(.+?)(?= *(?:[,，;；]|\S+[:：]|$))/i.exec(text.slice(0, 500))?.[1];
  if (name && values.size > 0) values.set('group_name', name);
  const count = totalStatedIn(text.replace(name ?? '', ''));
  if (count && values.size > 0) values.set('member_count', String(count));
  return values;
}

const PAGE_OF =
  /(?:\bpage|页码|页次|当前页)\s*[:：]?\s*(\d{1,6})\s*(?:of|\/)\s*(\d{1,6})|(\d{1,6})\s*页?\s*\/\s*(\d{1,6})\s*页/i;
const PAGE = /第\s*(\d{1,6})\s*页|(?:(?<!per )\bpage|页码|当前页)\s*[:：]?\s*(\d{1,6})\b/i;
const PAGES = /共\s*(\d{1,6})\s*页|(?:总页数|\bpages)\s*[:：]\s*(\d{1,6})|\b(\d{1,6}) pages\b/i;

/** The page number and page count that a line states. A number that is not stated is 0. */
export function pageStatedIn(line: string): { page: number; pages: number } | undefined {
  const text = line.slice(0, 500).normalize('NFKC');
  const numbers = (pattern: RegExp): number[] => pattern.exec(text)?.slice(1).filter(Boolean).map(Number) ?? [];
  const [page = numbers(PAGE)[0] ?? 0, pages = numbers(PAGES)[0] ?? 0] = numbers(PAGE_OF);
  return page > 1 || pages > 1 ? { page, pages } : undefined;
}

/** `--columns` names the columns by their order. */
export function namesOf(columns: readonly string[]): string[] {
  return columns.map((name) => (name === SKIP ? '' : name));
}

export function presetOf(columns: readonly string[] | undefined): Map<Mappable, number> | undefined {
  return columns && new Map(columns.flatMap((name, index) => (name === SKIP ? [] : [[name as Mappable, index]])));
}
