import { UsageError } from '../model/errors.js';
import type { Role } from '../model/records.js';
import { IFLYTEK_WORDS, NETEASE_WORDS, TENCENT_WORDS, type Vocabulary } from '../model/vocabulary.js';
import { isTarget, SKIP, TARGETS, type Target } from './columns/targets.js';
import type { InputSpec, ReadOptions } from './options.js';
import { foldWord } from './values/words.js';
import { createZone, type Zone } from './values/zone.js';

const VENDOR_WORDS: Record<string, Vocabulary> = {
  tencent: TENCENT_WORDS,
  iflytek: IFLYTEK_WORDS,
  netease: NETEASE_WORDS,
};

/** The options that apply to one input, checked. */
export interface Settings extends Pick<ReadOptions, 'from' | 'encoding' | 'escapes' | 'dateOrder' | 'signal'> {
  map: ReadonlyMap<Target, string>;
  constants: ReadonlyMap<Target, string>;
  columns: readonly string[] | undefined;
  /** The input's own map names a group id and no user id, so it is a list of groups unless its rows say otherwise. */
  hint: 'group' | undefined;
  /** By folded word. */
  roleMap: ReadonlyMap<string, Role>;
  /** The enums of the vendor that `--from` names. */
  words: Vocabulary | undefined;
  zone: Zone;
  /** Filled while reading: the columns met, and those of them that `map` names. */
  seen: { columns: Set<string>; mapped: Set<string> };
}

function checkTarget(name: string, where: string, column = ''): Target {
  if (isTarget(name)) return name;
  throw new UsageError(
    `${where} names "${name}", which is not a field`,
    isTarget(column) ? `The field comes first: --map ${column}=${name}` : `The fields are: ${TARGETS.join(', ')}.`,
  );
}

function byTarget(entries: Record<string, string> | undefined, where: string): [Target, string][] {
  return Object.entries(entries ?? {}).map(([name, value]) => [checkTarget(name, where, value), value]);
}

function checkColumns(columns: string[] | undefined): string[] | undefined {
  const names = columns?.map((name) => name.trim() || SKIP);
  for (const [index, name] of names?.entries() ?? []) {
    if (name === SKIP) continue;
    checkTarget(name, '--columns');
    if (names?.indexOf(name) !== index) throw new UsageError(`--columns names ${name} twice`, 'Skip a column with -.');
  }
  return names?.length ? names : undefined;
}

function checkEncoding(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  const name = label.trim().toLowerCase().replaceAll('_', '-');
  const aliases: Record<string, string> = { cp936: 'gbk', cp950: 'big5', cp932: 'sjis', cp949: 'euc-kr' };
  const standard = name.replace(/^utf-?(\d+)-?([lb]e)?(?:-sig|-bom)?$/, 'utf-$1$2').replace(/^latin-/, 'latin');
  try {
    const { encoding } = new TextDecoder(aliases[name] ?? standard);
    // Files called GBK often hold the four-byte characters of its successor.
    return encoding === 'gbk' ? 'gb18030' : encoding;
  } catch {
    throw new UsageError(
      `--encoding "${label}" is not known`,
      'Use a name such as utf-8, utf-16le, gb18030, big5, shift_jis or windows-1252.',
    );
  }
}

export function resolveSettings(input: InputSpec, options: ReadOptions): Settings {
  const zone = createZone(options.timezone);
  if (!zone) {
    throw new UsageError(
      `--timezone "${options.timezone}" is not known`,
      'Use a name such as Asia/Shanghai or UTC, or an offset such as +08:00.',
    );
  }
  return {
    from: options.from,
    escapes: options.escapes,
    dateOrder: options.dateOrder,
    signal: options.signal,
    encoding: checkEncoding(options.encoding),
    map: new Map([...byTarget(options.map, '--map'), ...byTarget(input.map, `The map of ${input.path}`)]),
    constants: new Map(byTarget(input.set, `The "set" of ${input.path}`)),
    columns: checkColumns(input.columns ?? options.columns),
    hint: input.map?.group_id && !input.map.user_id ? 'group' : undefined,
    roleMap: new Map(Object.entries(options.roleMap).map(([word, role]) => [foldWord(word), role])),
    words: VENDOR_WORDS[options.from ?? ''],
    zone,
    seen: { columns: new Set(), mapped: new Set() },
  };
}

/** A misspelt column would otherwise drop its field without a word. */
export function checkMapWasUsed(map: Record<string, string> | undefined, inputs: readonly Settings[]): void {
  const columns = [...new Set(inputs.flatMap(({ seen }) => [...seen.columns]))];
  for (const [field, column] of Object.entries(map ?? {})) {
    const applies = inputs.some((input) => input.map.get(field as Target) === column && input.seen.columns.size > 0);
    if (!applies || column === SKIP || inputs.some(({ seen }) => seen.mapped.has(column))) continue;
    throw new UsageError(
      `--map ${field}=${column} names a column that no input has`,
      `The columns are: ${columns.slice(0, 60).join(', ')}.`,
    );
  }
}
