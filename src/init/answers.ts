// Merges an answer into the options of its input, and keeps the earlier answers.
import type { Question } from '../model/questions.js';
import type { InputOptions, InputSpec } from '../read/options.js';

/** An answer to a question, from a person or a program. It may set any option of an input. */
export type InitAnswer = InputOptions;

type Columns = string | string[];
type ByName<T> = Record<string, T> | undefined;

/** In `map`: no column gives the field. */
const NO_COLUMN = '-';

function union(earlier: readonly string[], later: readonly string[]): string[] {
  return [...new Set([...earlier, ...later])];
}

/** Each `where` leaves rows out, so a row must pass both. If none would, the later one is a correction. */
function keptByBoth(earlier: string[], later: string[]): string[] {
  const both = later.filter((value) => earlier.some((kept) => kept.toLowerCase() === value.toLowerCase()));
  return both.length > 0 ? both : later;
}

/** `users` for `users.id`, and empty for a bare name. */
function tableOf(column: string): string {
  return column.slice(0, Math.max(0, column.lastIndexOf('.')));
}

/** A field has one column in each table. A later column replaces only the one of its own table. */
function columnPerTable(earlier: Columns, later: Columns): Columns {
  if (later === NO_COLUMN) return later;
  const added = [later].flat();
  const kept = [earlier].flat().filter((old) => old !== NO_COLUMN && !added.map(tableOf).includes(tableOf(old)));
  return kept.length > 0 ? [...kept, ...added] : later;
}

/** An input's entry overrides the shared entry of the same name, so a new entry starts from the shared one. */
function merged<T>(
  shared: ByName<T>,
  own: ByName<T>,
  added: ByName<T>,
  combine: (earlier: T, later: T) => T,
): ByName<T> {
  if (!added) return own;
  const known = new Map(Object.entries({ ...shared, ...own }));
  const entries = Object.entries(added).map(([name, later]): [string, T] => {
    const earlier = known.get(name);
    return [name, earlier === undefined ? later : combine(earlier, later)];
  });
  return { ...own, ...Object.fromEntries(entries) };
}

/** `shared` holds the options that the flags and the config give for all inputs. */
export function withAnswer(input: InputSpec, answer: InitAnswer, { about }: Question, shared: InitAnswer): InputSpec {
  const own: InitAnswer = input;
  const mapped = Object.values(answer.map ?? {}).flat();
  const options: InitAnswer = {
    ...answer,
    map: merged(undefined, own.map, answer.map, columnPerTable),
    set: answer.set && { ...own.set, ...answer.set },
    roleMap: answer.roleMap && { ...own.roleMap, ...answer.roleMap },
    gone: merged(shared.gone, own.gone, answer.gone, union),
    direct: merged(shared.direct, own.direct, answer.direct, union),
    where: merged(shared.where, own.where, answer.where, keptByBoth),
    values: merged(shared.values, own.values, answer.values, (earlier, later) => ({ ...earlier, ...later })),
    // An answer about tables adds to the list. In any other answer, a list of tables replaces it.
    table: answer.table && about === 'tables' ? union(own.table ?? [], answer.table) : answer.table,
    ignore: union(own.ignore?.filter((name) => !mapped.includes(name)) ?? [], answer.ignore ?? []),
  };
  return { ...input, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}
