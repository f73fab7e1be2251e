// Pins the inputs: writes each table's mapping as options, so that a run with them infers nothing.

import { type Role, roleSchema } from '../model/records.js';
import { marksMessages } from '../read/audit/audit-messages.js';
import type { JudgedColumn, TableReport } from '../read/audit/judge-columns.js';
import { pathOrName, unreadTables } from '../read/audit/unread-tables.js';
import { withinTable, withoutTable } from '../read/infer/columns/named-columns.js';
import type { JudgedTable } from '../read/infer/tables/judge-table.js';
import { isIgnored } from '../read/infer/tables/table-names.js';
import { isMappable, SKIP } from '../read/mappable-fields.js';
import { bindingOf, type Mapping, readsCreator } from '../read/mapping.js';
import { type InputSpec, keyOf } from '../read/options.js';
import { isSetTime } from '../read/values/contact-states.js';
import { isCode, isRemark } from '../read/values/row-state.js';
import { foldWord, isAmong } from '../read/values/words.js';
import { cachedCountOf } from './cached-count.js';
import type { Inspection } from './inspect.js';
import { messageCodesOf } from './messages.js';

type Entries<T> = [string, T][];

/** What one input of the config reads: a table with its nested lists, or a whole file that cannot be pinned. */
interface InputUnit {
  report: TableReport;
  tables: readonly JudgedTable[];
  mappings: Mapping[];
  outcomes: JudgedColumn[];
}

const unique = (names: readonly string[]): string[] => [...new Set(names)];

/** Whether a config can state the mapping. That requires all rows of the table to be read the same way. */
function isPinnable(mappings: readonly Mapping[]): boolean {
  const [first] = mappings;
  const readings = new Map<string, string>();
  const isConsistent = ({ bindings }: Mapping): boolean =>
    bindings.every(({ column, index }) => {
      const targets = bindings.flatMap((other) => (other.column === column ? other.target : [])).join();
      return index < 0 || (readings.get(column) ?? readings.set(column, targets).get(column)) === targets;
    });
  return (
    first?.table !== undefined &&
    mappings.every(
      ({ kind, table, isKnownFormat }) => kind === first.kind && table === first.table && !isKnownFormat,
    ) &&
    mappings.every(
      (mapping) => (mapping.isNested ? first.kind === 'member' : !mapping.inherits) && isConsistent(mapping),
    )
  );
}

const outer = (mappings: readonly Mapping[]): Mapping[] => mappings.filter(({ isNested }) => !isNested);

/** The lists of a JSON document get an input each, if each can be pinned. */
function unitsOf(report: TableReport): InputUnit[] {
  const { tables, outcomes } = report;
  const mappings = report.columns.tables.map(({ mapping }) => mapping);
  const parts = tables.map((table): InputUnit => {
    const own = outer(mappings).filter((mapping) => mapping.table === table.profile.name);
    const lists = own.flatMap(({ bindings }) => bindings.map(({ column }) => column));
    const isOwn = (mapping: Mapping): boolean =>
      mapping.isNested ? lists.includes(mapping.table ?? '') : own.some(({ table }) => table === mapping.table);
    return {
      report,
      tables: [table],
      mappings: mappings.filter(isOwn),
      outcomes: outcomes.filter(({ mapping }) => isOwn(mapping)),
    };
  });
  const areApart =
    parts.length > 1 && parts.every(({ tables, mappings }) => !tables[0]?.isWholeFile && isPinnable(outer(mappings)));
  return areApart && mappings.every((mapping) => parts.some((part) => part.mappings.includes(mapping)))
    ? parts
    : [{ report, tables, mappings, outcomes }];
}

function fieldsOf(mappings: readonly Mapping[], leftOut: string | undefined): Record<string, string | string[]> {
  const lists = unique(mappings.flatMap(({ table = '', isNested }) => (isNested ? table : [])));
  const pinned = [
    outer(mappings),
    ...lists.map((name) => mappings.filter(({ table, isNested }) => isNested && table === name)),
  ].filter(isPinnable);
  const fields = new Map<string, string[]>();
  for (const { bindings, isNested, table } of pinned.flat()) {
    for (const { target, column, isCreator } of bindings.filter(
      ({ index, target, column }) => index >= 0 && isMappable(target) && column !== leftOut,
    )) {
      const field = isCreator ? 'creator' : target;
      fields.set(field, unique([...(fields.get(field) ?? []), isNested ? `${table}.${column}` : column]));
    }
  }
  return Object.fromEntries(
    [...fields].map(([field, [first = '', ...more]]) => [field, more.length > 0 ? [first, ...more] : first]),
  );
}

/** The codes of a column, for `values`. Once they are listed, a new code stops the run. */
function codesOf(outcome: JudgedColumn): Record<string, string> | undefined {
  const { watched, values, decision, counted, mapping } = outcome;
  if (watched.hint.message) return messageCodesOf(outcome);
  if (decision !== 'read' || mapping.isKnownFormat || watched.givesField || !(values ?? watched.direct))
    return undefined;
  const marked = (['gone', 'direct'] as const).flatMap((word) =>
    [...(watched[word] ?? [])].map((value): [string, string] => [value, word]),
  );
  const said = (values ?? []).flatMap(({ value, meaning = watched.direct && 'present' }): Entries<string> => {
    const isTime = meaning === 'dated' || (watched.hint.contact && isSetTime(value));
    const isPinned = watched.isRole ? meaning === 'gone' : !isTime;
    return isPinned && meaning && !marked.some(([other]) => other === foldWord(value)) ? [[value, meaning]] : [];
  });
  const rest = watched.direct && (counted.many || !values) ? Object.entries({ '': 'present', '*': 'present' }) : [];
  // A flag that is 0 on every row so far must still be read when its first 1 comes.
  const isHalfFlag = said.length === 1 && marked.length === 0 && !watched.codes && isCode(said[0]?.[0] ?? '');
  const all = [...rest, ...(watched.codes ?? []), ...said, ...marked];
  return all.length === 0 || isHalfFlag ? undefined : Object.fromEntries(all);
}

function rolesOf({ watched, values = [] }: JudgedColumn): Entries<Role> {
  return values.flatMap(({ value, meaning }): Entries<Role> => {
    const role = roleSchema.safeParse(meaning).data;
    return watched.isRole && role && !watched.codes?.has(foldWord(value)) ? [[value, role]] : [];
  });
}

/** Whether a column must stay watched because it may matter later, even if none of its values does today. */
function isWatched({ watched: { hint, settled }, mapping, decision, counted }: JudgedColumn): boolean {
  // The audit may yet find one-to-one chats in a type, and mutes or owners in a column that is unused so far.
  const isUnused = mapping.kind !== 'user' && counted.values.every(({ value }) => /^0?$/.test(value));
  const isAudited =
    (isUnused || (mapping.kind === 'group' && hint.parts.includes('kind'))) && !settled && decision === 'ignored';
  return decision === 'read' || isRemark(hint) || isAudited || (hint.says !== 'nothing' && hint.says !== 'grade');
}

const canPin = ({ tables, mappings }: InputUnit): boolean => tables.length < 2 && isPinnable(outer(mappings));

function optionsOf(unit: InputUnit, input: InputSpec): InputSpec {
  const { report, mappings, outcomes } = unit;
  const isPinned = canPin(unit);
  const isMixed = new Set(mappings.map(({ table }) => table)).size > 1;
  const nameIn = ({ table, isNested }: Mapping, column: string): string =>
    isNested || (isMixed && !isPinned) ? `${table}.${column}` : column;
  const byColumn = <T>(pick: (mapping: Mapping) => [string, T | undefined][]): Record<string, T> =>
    Object.fromEntries(
      mappings.flatMap((mapping) =>
        pick(mapping).flatMap(([column, value]) => (value ? [[nameIn(mapping, column), value]] : [])),
      ),
    );
  const judged = (mapping: Mapping): JudgedColumn[] =>
    outcomes.filter((outcome) => outcome.mapping === mapping && outcome.watched.index >= 0);
  const marks = (word: 'gone' | 'direct'): Record<string, string[]> =>
    byColumn((mapping) =>
      judged(mapping).map((one) => [
        one.watched.column,
        one.watched[word] && !codesOf(one) ? [...one.watched[word]] : undefined,
      ]),
    );

  const count = cachedCountOf(report);
  const map = isPinned ? fieldsOf(mappings, count) : input.map;
  const inMap = Object.values(map ?? {}).flat();
  const mapped = mappings.flatMap((mapping) =>
    mapping.bindings.flatMap(({ column }) => (inMap.includes(nameIn(mapping, column)) ? column : [])),
  );
  const used = mappings.flatMap(({ bindings, filters = [] }) =>
    [...bindings.filter(({ column }) => column !== count), ...filters].map(({ column }) => column),
  );
  const read = [...used, ...outcomes.filter(isWatched).map(({ watched }) => watched.column)];
  const unread = unique([
    ...mappings.flatMap(({ ignored }) => ignored),
    ...(report.tables.length > 1 ? [] : report.columns.ignored),
    count ?? '',
  ]).filter(Boolean);
  // Ignoring `meta` would also ignore `meta.state`.
  const ignore = unread.filter((name) => !isAmong(name, read) && !read.some((path) => withinTable(path, name)));
  const wrappers = mappings.flatMap((mapping) => bindingOf(mapping, 'payload')?.column ?? []);
  const waived = [...(input.ignore ?? []), ...report.settings.ignore].filter((name) =>
    [...(outcomes.length > 0 ? unread : []), ...wrappers].some((column) =>
      withinTable(withoutTable(name, mappings[0]?.table), column),
    ),
  );
  return {
    ...input,
    kind: isPinned ? `${outer(mappings)[0]?.kind ?? 'member'}s` : undefined,
    map: {
      ...(outer(mappings).some(({ hasRoles, kind }) => hasRoles && kind === 'member') && isPinned && { role: SKIP }),
      ...map,
    },
    read: unique([...read, ...unread]).filter(
      (name) => !/^\((?:set|title line)\)$/.test(name) && !mapped.includes(name) && !ignore.includes(name),
    ),
    roleMap: outcomes.some(({ watched }) => watched.isRole)
      ? { ...input.roleMap, ...Object.fromEntries(outcomes.flatMap(rolesOf)) }
      : undefined,
    gone: marks('gone'),
    direct: marks('direct'),
    where: byColumn(({ filters = [] }) => filters.map(({ column, values }) => [column, [...values]])),
    values: {
      ...byColumn(({ bindings, watched }) =>
        [...bindings, ...watched].map(({ column, codes }) => [column, codes && Object.fromEntries(codes)]),
      ),
      ...byColumn((mapping) => judged(mapping).map((outcome) => [outcome.watched.column, codesOf(outcome)])),
    },
    ignore: unique([...ignore, ...waived]),
  };
}

/** A folder of saved replies may have more pages tomorrow, so it stays one input that names none of its files. */
function asOne(inputs: readonly InputSpec[], units: readonly InputUnit[]): InputSpec {
  const all = <K extends keyof InputSpec>(key: K): NonNullable<InputSpec[K]>[] =>
    inputs.flatMap((input) => (input[key] ? [input[key]] : []));
  const merged = (['roleMap', 'gone', 'direct', 'where', 'values'] as const).map((key) => [
    key,
    Object.assign({}, ...all(key)),
  ]);
  const read = unique(all('read').flat());
  return {
    ...inputs[0],
    ...Object.fromEntries(merged),
    encoding: new Set(all('encoding')).size === 1 ? all('encoding')[0] : undefined,
    table: unique(
      units.flatMap(({ tables }) => tables.flatMap(({ isWholeFile, profile }) => (isWholeFile ? [] : profile.name))),
    ),
    read,
    ignore: unique(all('ignore').flat()).filter((name) => !isAmong(name, read)),
  };
}

/** The config entries for one input. With an open question it is unchanged, or reverts to a reviewed `before`. */
export function pinnedInputs(
  input: InputSpec,
  { read: { reports, listings }, questions, listsCreators }: Inspection,
  before: InputSpec,
): InputSpec[] {
  const own = reports.filter(({ settings }) => keyOf(settings.input) === keyOf(input));
  const listing = listings.find(({ inputs }) => inputs.some(({ settings }) => keyOf(settings.input) === keyOf(input)));
  if (!listing || own.length === 0 || questions.some((question) => question.input === keyOf(input)))
    return [before.read ? before : input];
  const units = own.flatMap(unitsOf);
  const alike = new Map<string, InputSpec>();
  for (const unit of units) {
    const { tables, report } = unit;
    const hasCreator = unit.mappings.some(readsCreator);
    const options = {
      ...optionsOf(unit, input),
      addCreators: input.addCreators ?? (hasCreator && listsCreators ? false : undefined),
    };
    // A dump states its own encoding.
    const encoding =
      input.encoding ?? report.settings.encoding ?? (tables[0]?.inDatabase ? undefined : report.summary.encoding);
    const key = JSON.stringify({ ...options, encoding });
    const names = tables.flatMap((table) => (table.isWholeFile && !table.path ? [] : pathOrName(table)));
    alike.set(key, { ...options, encoding, table: [...(alike.get(key)?.table ?? []), ...names] });
  }
  const isKnownFormats = units.length > 1 && !units.some(canPin) && !own[0]?.settings.tables;
  const [first, ...others] = (isKnownFormats ? [asOne([...alike.values()], units)] : [...alike.values()]) as [
    InputSpec,
  ];
  const isFirst =
    listing.inputs[0]?.settings === own[0]?.settings && !listing.inputs.some(({ settings }) => settings.input.query);
  // Ignoring a table of recalls would silence its warning. Only the user may do that.
  const hasMessages = listing.found.some(({ messages }) => messages);
  const keepsWarning = (table: JudgedTable): boolean =>
    hasMessages && marksMessages(table) && !listing.inputs.some(({ settings }) => isIgnored(table, settings));
  const unread = isFirst
    ? unreadTables(listing)
        .filter((table) => !keepsWarning(table))
        .map(pathOrName)
        .filter((name) => !isAmong(name, first.read))
    : [];
  return [{ ...first, ignore: unique([...(first.ignore ?? []), ...unread]) }, ...others];
}
