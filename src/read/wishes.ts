import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { Role } from '../model/records.js';
import { IFLYTEK_WORDS, NETEASE_WORDS, TENCENT_WORDS, type Vocabulary } from '../model/vocabulary.js';
import { isMappable, MAPPABLE, type Mappable, SKIP } from './mappable-fields.js';
import { type InputOptions, type InputSpec, keyOf, type ReadOptions } from './options.js';
import type { Inquiry } from './questions/inquiry.js';
import { foldWord } from './values/words.js';
import { createZone, type Zone } from './values/zone.js';

const VENDOR_WORDS: Record<string, Vocabulary> = {
  tencent: TENCENT_WORDS,
  iflytek: IFLYTEK_WORDS,
  netease: NETEASE_WORDS,
};

/** The options that apply to one input, checked. */
export interface Settings extends Pick<ReadOptions, 'from' | 'encoding' | 'escapes' | 'dateOrder' | 'signal'> {
  map: ReadonlyMap<Mappable, string>;
  constants: ReadonlyMap<Mappable, string>;
  columns: readonly string[] | undefined;
  /** The input's own map names a group id and no user id, so it is a list of groups unless its rows say otherwise. */
  hint: 'group' | undefined;
  /** By folded word. */
  roleMap: ReadonlyMap<string, Role>;
  /** The enums of the vendor that `--from` names. */
  words: Vocabulary | undefined;
  zone: Zone;
  /** By column; the values are folded. */
  gone: ReadonlyMap<string, ReadonlySet<string>>;
  where: ReadonlyMap<string, ReadonlySet<string>>;
  values: ReadonlyMap<string, ReadonlyMap<string, string>>;
  tables: readonly string[] | undefined;
  ignore: readonly string[];
  strict: boolean;
  read: readonly string[] | undefined;
  prunes: boolean;
  /** `--table` has named this file of a folder or a zip. */
  isChosen?: boolean;
  /** The input's key, or else its path. */
  path: string;
  inquiry: Inquiry;
  /** Filled while reading: the columns and tables met, and the names in the options that were found. */
  seen: { columns: Set<string>; tables: Set<string>; named: Set<string> };
}

export interface Job {
  input: InputSpec;
  settings: Settings;
}

function notAField(message: Message, name: string, column = ''): UsageError {
  return new UsageError(
    message,
    isMappable(column)
      ? say('columns.option.fieldFirst', { field: column, column: name })
      : say('columns.option.fields', { fields: MAPPABLE }),
  );
}

/** `path` is that of the input, where the option is its own. */
function byTarget(given: InputOptions, option: 'map' | 'set', path?: string): [Mappable, string][] {
  return Object.entries(given[option] ?? {}).map(([name, value]) => {
    if (isMappable(name)) return [name, value];
    const message =
      path === undefined
        ? say('columns.option.notAField', { option: `--${option}`, name })
        : say('columns.option.notAFieldOfInput', { option, path, name });
    throw notAField(message, name, value);
  });
}

function checkColumns(columns: string[] | undefined): string[] | undefined {
  const names = columns?.map((name) => name.trim() || SKIP);
  for (const [index, name] of names?.entries() ?? []) {
    if (name === SKIP) continue;
    if (!isMappable(name)) throw notAField(say('columns.option.notAField', { option: '--columns', name }), name);
    if (names?.indexOf(name) !== index)
      throw new UsageError(say('columns.option.namedTwice', { name }), say('columns.option.skipColumn'));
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
    throw new UsageError(say('columns.option.unknownEncoding', { label }), say('columns.option.encodings'));
  }
}

function byColumn<T, U>(given: Record<string, T>, convert: (value: T) => U): Map<string, U> {
  return new Map(Object.entries(given).map(([column, value]) => [column, convert(value)]));
}

function byWord<T>(given: Record<string, T>): Map<string, T> {
  return new Map(Object.entries(given).map(([word, meaning]) => [foldWord(word), meaning]));
}

/** A table's NULL is an empty cell by the time that it is compared. */
function wordSet(words: string[]): Set<string> {
  return new Set(words.flatMap((word) => (/^null$/i.test(word) ? [foldWord(word), ''] : foldWord(word))));
}

export function resolveSettings(input: InputSpec, options: ReadOptions, inquiry: Inquiry): Settings {
  const timezone = input.timezone ?? options.timezone;
  const zone = createZone(timezone);
  if (!zone) {
    throw new UsageError(say('columns.option.unknownZone', { zone: timezone }), say('columns.option.zones'));
  }
  return {
    from: options.from,
    escapes: input.escapes ?? options.escapes,
    dateOrder: input.dateOrder ?? options.dateOrder,
    signal: options.signal,
    encoding: checkEncoding(input.encoding ?? options.encoding),
    map: new Map([...byTarget(options, 'map'), ...byTarget(input, 'map', input.path)]),
    constants: new Map([...byTarget(options, 'set'), ...byTarget(input, 'set', input.path)]),
    columns: checkColumns(input.columns ?? options.columns),
    hint: input.map?.group_id && !input.map.user_id ? 'group' : undefined,
    roleMap: byWord({ ...options.roleMap, ...input.roleMap }),
    words: VENDOR_WORDS[options.from ?? ''],
    zone,
    gone: byColumn({ ...options.gone, ...input.gone }, wordSet),
    where: byColumn({ ...options.where, ...input.where }, wordSet),
    values: byColumn({ ...options.values, ...input.values }, byWord),
    tables: input.table ?? options.table,
    ignore: [...(options.ignore ?? []), ...(input.ignore ?? [])],
    strict: input.strict ?? options.strict ?? false,
    read: input.read,
    prunes: Boolean(options.prune || options.pruneGroups),
    path: keyOf(input),
    inquiry,
    seen: { columns: new Set(), tables: new Set(), named: new Set() },
  };
}

/** A misspelt name would otherwise drop a field, or let in those who left, without a word. */
export function checkNamesWereFound(given: InputOptions, inputs: readonly Settings[]): void {
  const check = (name: string, flag: string | undefined, what: 'column' | 'table'): void => {
    if (inputs.some(({ seen }) => seen.named.has(name))) return;
    const known = [...new Set(inputs.flatMap(({ seen }) => [...seen[`${what}s`]]))].slice(0, 60);
    const remedy =
      known.length > 0
        ? say('columns.option.found', { what, names: known })
        : say('columns.option.noneNamed', { what });
    throw new UsageError(
      flag ? say('columns.option.notFound', { flag, what }) : say('columns.option.valuesNotFound', { column: name }),
      remedy,
    );
  };
  for (const name of given.table ?? []) check(name, `--table ${name}`, 'table');
  for (const [field, column] of Object.entries(given.map ?? {})) {
    const applies = inputs.some((input) => input.map.get(field as Mappable) === column && input.seen.columns.size > 0);
    if (applies && column !== SKIP) check(column, `--map ${field}=${column}`, 'column');
  }
  for (const column of Object.keys(given.gone ?? {})) check(column, `--gone ${column}`, 'column');
  for (const column of Object.keys(given.where ?? {})) check(column, `--where ${column}`, 'column');
  for (const column of Object.keys(given.values ?? {})) check(column, undefined, 'column');
}
