import { parse } from 'csv-parse/sync';
import { ESCAPE } from '../export/format.js';
import { say } from '../lang/say.js';
import { messageOf, UsageError } from '../model/errors.js';
import { parseJson } from '../model/parse-json.js';
import { readSmallFile } from './small-files.js';

const REMEDY = say('config.ids.remedy');
const ROUNDED = /^\d(\.\d+)?E\+\d+$/i;

type Pair = Partial<Record<'kind' | 'source_id' | 'target_id', unknown>>;

function pairsIn(text: string, path: string): [Pair, line: number][] {
  if (text.trimStart().startsWith('{')) {
    return text.split('\n').flatMap((row, index): [Pair, number][] => {
      try {
        return row.trim() ? [[(parseJson(row) ?? {}) as Pair, index + 1]] : [];
      } catch {
        throw new UsageError(say('config.notJson', { path, line: index + 1 }), REMEDY);
      }
    });
  }
  const unescaped = (cell: string): string => (cell.startsWith(ESCAPE) ? cell.slice(ESCAPE.length) : cell);
  try {
    const rows = parse<{ record: Pair; info: { lines: number } }>(text, {
      columns: true,
      info: true,
      delimiter: [',', ';', '\t'],
      skip_empty_lines: true,
      cast: unescaped,
    });
    return rows.map(({ record, info }) => [record, info.lines]);
  } catch (error) {
    const line = (error as { lines?: number }).lines;
    throw new UsageError(say('config.ids.notCsv', { path, line, cause: messageOf(error) }), REMEDY);
  }
}

/** The groups' ids on the target, by their ids in the source. */
export function readIdFile(path: string): Map<string, string> {
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  for (const [{ kind, source_id, target_id }, line] of pairsIn(readSmallFile(path, '--ids'), path)) {
    if (kind === undefined || source_id === undefined || target_id === undefined)
      throw new UsageError(say('config.ids.lacksColumns', { path, line }), REMEDY);
    const [key, id] = [String(source_id), String(target_id)];
    if (kind !== 'group' || id === '') continue;
    const rounded = [key, id].find((text) => ROUNDED.test(text));
    if (rounded) throw new UsageError(say('config.ids.rounded', { path, line, id: rounded }), REMEDY);
    if (ids.get(key) !== id && (ids.has(key) || taken.has(id)))
      throw new UsageError(say('config.ids.twice', { path, line, group: key, id }), REMEDY);
    ids.set(key, id);
    taken.add(id);
  }
  if (ids.size === 0) throw new UsageError(say('config.ids.none', { path }), REMEDY);
  return ids;
}
