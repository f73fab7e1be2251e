// Turns what reading guessed into options that say it by name.
import { dirname, isAbsolute, relative } from 'node:path';
import type { Settings } from '../../config/options.js';
import { parseConfig } from '../../config/settings.js';
import { type Role, roleSchema } from '../../model/records.js';
import type { Outcome } from '../../read/apply/value-counters.js';
import { withinTable } from '../../read/infer/columns/named-columns.js';
import { isRemark } from '../../read/infer/names/column-sense.js';
import { foldName } from '../../read/infer/names/spellings.js';
import { isMappable, SKIP } from '../../read/mappable-fields.js';
import { type InputSpec, keyOf, SERVER } from '../../read/options.js';
import type { Read } from '../../read/questions/inquiry.js';
import { isCode } from '../../read/values/standing.js';
import { foldWord } from '../../read/values/words.js';
import type { Survey } from './survey.js';

type Entries<T> = [string, T][];

/** Only a flat table has one column for each field; in JSON, `id` may be a group's at one level and a user's at the next. */
function fieldMap([read, other]: readonly Read[]): Record<string, string> {
  const [layout, second] = read?.columns.layouts ?? [];
  if (!layout?.named || second || other || read?.summary.format.says === 'json.format') return {};
  const bindings = layout.bindings.filter(({ target, index }) => index >= 0 && isMappable(target));
  return Object.fromEntries(
    bindings
      .toReversed()
      .map(({ target, column }) => [target, column])
      .toReversed(),
  );
}

/** With its codes listed, a column stops the run when a new one appears. */
function codesOf({ watched, values, verdict }: Outcome): Record<string, string> | undefined {
  if (verdict !== 'read' || !values) return undefined;
  const gone: Entries<string> = [...(watched.gone ?? [])].map((value) => [value, 'gone']);
  const said = values.flatMap(({ value, meaning }): Entries<string> => {
    const isPinned = watched.isRole ? meaning === 'gone' : meaning !== undefined && meaning !== 'dated';
    return isPinned && meaning && !watched.gone?.has(foldWord(value)) ? [[value, meaning]] : [];
  });
  // A flag that is 0 on every row so far must still be read when its first 1 comes.
  const isHalfFlag = said.length === 1 && gone.length === 0 && !watched.codes && isCode(said[0]?.[0] ?? '');
  const all = [...(watched.codes ?? []), ...gone, ...said];
  return all.length === 0 || isHalfFlag ? undefined : Object.fromEntries(all);
}

function rolesOf({ watched, values = [] }: Outcome): Entries<Role> {
  return values.flatMap(({ value, meaning }): Entries<Role> => {
    const role = roleSchema.safeParse(meaning).data;
    return watched.isRole && role ? [[value, role]] : [];
  });
}

export function pinnedInput(input: InputSpec, { inquiry, questions }: Survey): InputSpec {
  const readings = inquiry.readings.filter((read) => read.input === keyOf(input));
  const open = questions.filter((question) => question.input === keyOf(input));
  // Until its ids and its tables are known, nothing else about an input is.
  if (readings.length === 0 || open.some(({ about }) => about === 'ids' || about === 'tables')) return input;
  const outcomes = readings.flatMap(({ columns }) => columns.outcomes);
  const nameOf = ({ watched, table }: Outcome): string => inquiry.nameOf(watched.column, table);
  const map = { ...(open.some(({ about }) => about === 'key') ? {} : fieldMap(readings)), ...input.map };

  // A column that may come to matter stays under watch, though none of its values does today.
  const watched = outcomes.filter(
    ({ watched: { sense } }) => isRemark(sense) || (sense.says !== 'nothing' && sense.says !== 'grade'),
  );
  const read = [
    ...readings.flatMap(({ columns }) => columns.read),
    ...watched.map((outcome) => outcome.watched.column),
  ];
  const inDoubt = [
    ...outcomes.flatMap((outcome) => (typeof outcome.verdict === 'object' ? outcome.watched.column : [])),
    ...open.flatMap((question) =>
      question.about === 'key' ? question.candidates.map((name) => name.replace(/.*\./, '')) : [],
    ),
  ];
  const folded = new Set(read.map(foldName));
  const unread = readings.flatMap(({ columns }) => columns.ignored).filter((name) => !inDoubt.includes(name));
  // To ignore `meta` would be to ignore `meta.state` too.
  const ignore = unread.filter((name) => !folded.has(foldName(name)) && !read.some((path) => withinTable(path, name)));
  const mapped = Object.values(map);
  const tables = inquiry.tables.filter((table) => table.input === keyOf(input));
  const coded = outcomes.flatMap((outcome): Entries<Record<string, string>> => {
    const codes = codesOf(outcome);
    return codes && outcome.watched.index >= 0 ? [[nameOf(outcome), codes]] : [];
  });
  const isDatabase = tables.some(({ inDatabase }) => inDatabase);
  const encodings = new Set(readings.map(({ summary }) => summary.encoding));
  const uncoded = outcomes.filter((outcome) => outcome.watched.gone && !codesOf(outcome));
  return {
    ...input,
    // A dump states its own encoding, and the files of a folder may differ.
    encoding: input.encoding ?? (isDatabase || encodings.size > 1 ? undefined : [...encodings][0]),
    table: [...new Set(tables.flatMap((table) => (table.read ? table.name : [])))],
    map,
    read: [...new Set([...read, ...unread])].filter(
      (name) => !/^\((?:set|key|name|title line)\)$/.test(name) && !mapped.includes(name) && !ignore.includes(name),
    ),
    roleMap: { ...input.roleMap, ...Object.fromEntries(outcomes.flatMap(rolesOf)) },
    gone: Object.fromEntries(uncoded.map((outcome) => [nameOf(outcome), [...(outcome.watched.gone ?? [])]])),
    values: { ...input.values, ...Object.fromEntries(coded) },
    ignore: [
      ...new Set([...(input.ignore ?? []), ...ignore, ...tables.flatMap((table) => (table.read ? [] : table.name))]),
    ],
  };
}

/** As a config file has them: with hyphens, and without what is empty. An empty `read` means something. */
function written(options: object): Record<string, unknown> {
  const kept = Object.entries(options).filter(
    ([key, value]) =>
      value !== undefined && (key === 'read' || typeof value !== 'object' || Object.keys(value).length > 0),
  );
  return Object.fromEntries(
    kept.map(([key, value]) => [key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`), value]),
  );
}

/** `renews`: the config that is there keeps its other settings. */
export function configFor(
  path: string,
  settings: Settings,
  inputs: InputSpec[],
  renews: boolean,
): Record<string, unknown> {
  const { to, from, timezone, dateOrder, escapes, columns, set, where, values, roleMap, fix, skipInvalid } = settings;
  // What was said of all inputs stays so only where some input has not taken it over.
  const isPinned = inputs.every(({ read }) => read);
  const isOwn = ([field, column]: [string, string]): boolean =>
    column !== SKIP &&
    inputs.some(({ map, read }) => read && map?.[field] === column) &&
    inputs.every(({ map }) => Object.keys(map ?? {}).length > 0);
  const map = Object.fromEntries(Object.entries(settings.map ?? {}).filter((entry) => !isOwn(entry)));
  const { gone, table, encoding } = isPinned ? ({} as Partial<Settings>) : settings;
  const shared = {
    from,
    timezone,
    encoding,
    dateOrder,
    escapes,
    columns,
    table,
    map,
    set,
    where,
    gone,
    values,
    roleMap,
  };
  const beside = (file: string): string | undefined =>
    file === SERVER ? undefined : isAbsolute(file) ? file : relative(dirname(path), file) || '.';
  return written({
    ...(renews ? (parseConfig(path) as object) : {}),
    files: undefined,
    to,
    strict: true,
    ...shared,
    ignore: isPinned ? undefined : settings.ignore,
    fix,
    skipInvalid,
    inputs: inputs.map((input) => written({ ...input, key: undefined, path: beside(input.path) })),
  });
}
