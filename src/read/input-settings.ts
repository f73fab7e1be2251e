import { say } from '../lang/say.js';
import { contactKindsOf, type Friendship } from '../model/contacts.js';
import { UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { ContactKind, Role } from '../model/records.js';
import type { Vendor } from '../model/result.js';
import { IFLYTEK_WORDS, NETEASE_WORDS, TENCENT_WORDS, type Vocabulary } from '../model/vocabulary.js';
import { isMappable, MAPPABLE, type Mappable, SKIP } from './mappable-fields.js';
import type { TableKind } from './mapping.js';
import type { InputSpec, ReadOptions } from './options.js';
import { DOUBLE_ENCODED } from './values/double-encoding.js';
import { foldWord, isAmong } from './values/words.js';
import { createZone, type Zone } from './values/zone.js';

const VENDOR_WORDS: Record<string, Vocabulary> = {
  tencent: TENCENT_WORDS,
  iflytek: IFLYTEK_WORDS,
  netease: NETEASE_WORDS,
} satisfies Record<Vendor, Vocabulary>;

/** The validated options for one input: its own options merged with those of the run. */
export interface InputSettings
  extends Readonly<Pick<ReadOptions, 'from' | 'encoding' | 'escapes' | 'dateOrder' | 'signal'>> {
  readonly input: InputSpec;
  /** The candidate columns for each field. The first one that a table has is read. */
  readonly map: ReadonlyMap<Mappable, readonly string[]>;
  readonly constants: ReadonlyMap<Mappable, string>;
  readonly columns: readonly string[] | undefined;
  /** Keyed by folded word (see `foldWord`). */
  readonly roleMap: ReadonlyMap<string, Role>;
  /** The enums of the vendor that `--from` names. */
  readonly words: Vocabulary | undefined;
  readonly zone: Zone;
  /** `--gone`, `--direct`, `--where` and `--values`, keyed by column. The values are folded. */
  readonly gone: ReadonlyMap<string, ReadonlySet<string>>;
  readonly direct: ReadonlyMap<string, ReadonlySet<string>>;
  readonly where: ReadonlyMap<string, ReadonlySet<string>>;
  readonly values: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly tables: readonly string[] | undefined;
  readonly ignore: readonly string[];
  readonly strict: boolean;
  readonly prunes: boolean;
  readonly skipsInvalid: boolean;
  readonly keepsGoing: boolean;
  /** Set if the input is pinned: its options are the full mapping for rows of this kind, and nothing is inferred. */
  readonly pinned: TableKind | undefined;
  /** The kinds that `--with` names. If it names either, both are read, because a block rules out a friendship. */
  readonly contacts: readonly ContactKind[];
  readonly friendship: Friendship | undefined;
  /** `--with` includes messages. */
  readonly messages: boolean;
  /** `init` wrote the input without a full mapping. It is read by column names only, as when it was reviewed. */
  readonly byNamesOnly: boolean;
}

function notAField(message: Message, name: string, column = ''): UsageError {
  return new UsageError(
    message,
    isMappable(column)
      ? say('columns.option.fieldFirst', { field: column, column: name })
      : say('columns.option.fields', { fields: MAPPABLE }),
  );
}

/** Validates the field names of `--map` or `--set`. `path` is given if the option belongs to one input. */
function byTarget<T>(given: Record<string, T> | undefined, option: 'map' | 'set', path?: string): [Mappable, T][] {
  return Object.entries(given ?? {}).map(([name, value]) => {
    if (isMappable(name)) return [name, value];
    const message =
      path === undefined
        ? say('columns.option.notAField', { option: `--${option}`, name })
        : say('columns.option.notAFieldOfInput', { option, path, name });
    throw notAField(message, name, String(value));
  });
}

/** Merges the `--map` options. The input's own columns come first, and a later flag comes before an earlier one. */
function mapOf(input: InputSpec, options: ReadOptions): InputSettings['map'] {
  const map = new Map<Mappable, string[]>();
  for (const [field, names] of [...byTarget(options.map, 'map'), ...byTarget(input.map, 'map', input.path)])
    map.set(field, [...[names].flat().reverse(), ...(map.get(field) ?? [])]);
  // A member count is only a check, so --ignore may turn off one that the config maps.
  // A name may have a table prefix, and the column name itself may contain dots.
  const ignored = options.ignore?.flatMap((name) => name.split('.').map((_, at, parts) => parts.slice(at).join('.')));
  const isIgnored = map.get('member_count')?.some((column) => isAmong(column, ignored));
  if (isIgnored && !options.map?.member_count) map.delete('member_count');
  return map;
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
  if (name === DOUBLE_ENCODED) return name;
  const aliases: Record<string, string> = { cp936: 'gbk', cp950: 'big5', cp932: 'sjis', cp949: 'euc-kr' };
  const standard = name.replace(/^utf-?(\d+)-?([lb]e)?(?:-sig|-bom)?$/, 'utf-$1$2').replace(/^latin-/, 'latin');
  try {
    const { encoding } = new TextDecoder(aliases[name] ?? standard);
    // Files labelled GBK often contain the four-byte characters of GB18030.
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

/** Folds the words. NULL also matches '', because a NULL cell is empty by the time it is compared. */
function wordSet(words: string[]): Set<string> {
  return new Set(words.flatMap((word) => (/^null$/i.test(word) ? [foldWord(word), ''] : foldWord(word))));
}

export function settingsFor(input: InputSpec, options: ReadOptions): InputSettings {
  const timezone = input.timezone ?? options.timezone;
  const zone = createZone(timezone);
  if (!zone) throw new UsageError(say('columns.option.unknownZone', { zone: timezone }), say('columns.option.zones'));
  return {
    input,
    from: options.from,
    escapes: input.escapes ?? options.escapes,
    dateOrder: input.dateOrder ?? options.dateOrder,
    signal: options.signal,
    encoding: checkEncoding(input.encoding ?? options.encoding),
    map: mapOf(input, options),
    constants: new Map([...byTarget(options.set, 'set'), ...byTarget(input.set, 'set', input.path)]),
    columns: checkColumns(input.columns ?? options.columns),
    roleMap: byWord({ ...options.roleMap, ...input.roleMap }),
    words: VENDOR_WORDS[options.from ?? ''],
    zone,
    gone: byColumn({ ...options.gone, ...input.gone }, wordSet),
    direct: byColumn({ ...options.direct, ...input.direct }, wordSet),
    where: byColumn({ ...options.where, ...input.where }, wordSet),
    values: byColumn({ ...options.values, ...input.values }, byWord),
    tables: input.query === undefined ? (input.table ?? options.table) : input.table,
    ignore: [...(options.ignore ?? []), ...(input.ignore ?? [])],
    strict: input.strict ?? options.strict ?? false,
    prunes: Boolean(options.prune || options.pruneGroups),
    skipsInvalid: Boolean(options.skipInvalid || options.keepGoing),
    keepsGoing: options.keepGoing ?? false,
    pinned: input.kind?.slice(0, -1) as TableKind | undefined,
    contacts: contactKindsOf(options.with),
    friendship: options.friendship,
    messages: options.with?.includes('messages') ?? false,
    byNamesOnly: input.read !== undefined && !input.kind,
  };
}

/** A copy of the settings that keeps only the `--map` and `--set` entries of some targets. */
export function onlyTargets(settings: InputSettings, isKept: (target: Mappable) => boolean): InputSettings {
  const kept = <T>(given: ReadonlyMap<Mappable, T>): Map<Mappable, T> =>
    new Map([...given].filter(([target]) => isKept(target)));
  return { ...settings, map: kept(settings.map), constants: kept(settings.constants) };
}

/** Every column that an option gives a meaning to. */
export function columnsNamedIn({ map, gone, direct, where, values }: InputSettings): string[] {
  return [...[...map.values()].flat(), ...gone.keys(), ...direct.keys(), ...where.keys(), ...values.keys()];
}
