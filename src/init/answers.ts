// Adds an answer to the options of its input, without losing what was said before.
import type { Question } from '../model/questions.js';
import type { InputOptions, InputSpec } from '../read/options.js';

/** What a person or a program may say to a question: any options of an input. */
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

/** An input's entry hides the shared entry of that name, so a new one starts from the shared one. */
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

/** `shared` is what the flags and the config say of all inputs. */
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
    // Each question about tables adds some. To any other question, a list of tables narrows the input.
    table: answer.table && about === 'tables' ? union(own.table ?? [], answer.table) : answer.table,
    ignore: union(own.ignore?.filter((name) => !mapped.includes(name)) ?? [], answer.ignore ?? []),
  };
  return { ...input, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}
