// The options that say how to read: for all inputs as flags, or for one in the config file.

import { z } from 'zod';
import { roleSchema } from '../model/records.js';
import { SERVER } from '../read/options.js';
import { expecting } from './faults.js';

export const text = z.string().min(1);
export const lowerCased = z.string().toLowerCase();
const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const texts = z.union([z.string().transform((one) => [one]), z.array(z.string())]);

export const list = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => (Array.isArray(given) ? given : given.split(',')).map((item) => item.trim()));

/** `left=right` texts as the flags give them. A role's value may hold `=`, and so may a column's name. */
function written(splitAt: 'indexOf' | 'lastIndexOf', between?: RegExp): z.ZodType<string[][], string | string[]> {
  return texts
    .transform((items) => items.flatMap((item) => (between ? item.split(between) : item)))
    .pipe(z.array(z.string().includes('=', expecting('pair'))))
    .transform((items) =>
      items.map((item) => [item.slice(0, item[splitAt]('=')).trim(), item.slice(item[splitAt]('=') + 1).trim()]),
    );
}

const toObject = (entries: string[][]): Record<string, string> => Object.fromEntries(entries);

const pairs = z.union([written('indexOf').transform(toObject), z.record(z.string(), scalar)], expecting('pair'));

/** A field that is given twice keeps both columns, as each may be another table's. */
const columnsByField = z.union(
  [
    written('indexOf').transform((entries) => {
      const columnsOf = (field = ''): string[] =>
        entries.flatMap(([other, column = '']) => (other === field ? column : []));
      return Object.fromEntries(
        entries.map(([field, column]) => [field, columnsOf(field).length > 1 ? columnsOf(field) : column]),
      ) as Record<string, string | string[]>;
    }),
    z.record(z.string(), z.union([scalar, z.array(scalar)])),
  ],
  expecting('pair'),
);

/** What people type between the items of a list, in English or Chinese. */
const SEPARATOR = /[,，、;；]/;
const BETWEEN_NUMBERS = /[,，、;；|/\s]+/;

function numbersIn(given: string): string[] | undefined {
  const pieces = given.split(BETWEEN_NUMBERS);
  return pieces.every((piece) => /^-?\d+$/.test(piece)) ? pieces : undefined;
}

/** A separator after a role starts the next pair. Between numbers, it gives each that role. Elsewhere it is text. */
const rolePairs = written('lastIndexOf', /(?<==\s*[a-z]+)[,，、;；|/\s]+(?=.*=)/i).transform((entries) =>
  toObject(entries.flatMap(([left = '', role = '']) => (numbersIn(left) ?? [left]).map((value) => [value, role]))),
);

/** A value may hold any separator but the comma itself, so it counts both whole and split. */
function commaList(given: string): string[] {
  const items = given.split(/[,，]/).map((item) => item.trim());
  const pieces = items.flatMap((item) => numbersIn(item) ?? item.split(SEPARATOR).map((piece) => piece.trim()));
  return [...new Set([...items, ...pieces.filter(Boolean)])];
}

const valuesByColumn = z.union(
  [
    written('indexOf').transform((entries) => {
      const merged = new Map<string, string[]>();
      for (const [column = '', values = ''] of entries)
        merged.set(column, [...(merged.get(column) ?? []), ...commaList(values)]);
      return Object.fromEntries(merged);
    }),
    z.record(z.string(), z.union([scalar.transform(commaList), z.array(scalar)])),
  ],
  expecting('values'),
);

/** `type=1:private,2:group`, as the flag gives it. */
const codesByColumn = z.union(
  [
    written('indexOf')
      .refine((entries) =>
        entries.every(([, codes = '']) => codes.split(SEPARATOR).every((code) => /[:：]/.test(code))),
      )
      .transform((entries) => {
        const merged = new Map<string, Record<string, string>>();
        for (const [column = '', codes = ''] of entries) {
          const meanings = codes
            .split(SEPARATOR)
            .map((code) => code.split(/[:：](?!.*[:：])/).map((half) => half.trim()));
          merged.set(column, { ...merged.get(column), ...toObject(meanings) });
        }
        return Object.fromEntries(merged);
      }),
    z.record(z.string(), z.record(z.string(), scalar)),
  ],
  expecting('codes'),
);

export const inputOptions = {
  map: columnsByField,
  columns: list,
  set: pairs,
  roleMap: z
    .union([rolePairs, z.record(z.string(), z.string())], expecting('pair'))
    .pipe(z.record(z.string(), lowerCased.pipe(roleSchema))),
  gone: valuesByColumn,
  direct: valuesByColumn,
  where: valuesByColumn,
  values: codesByColumn,
  table: texts,
  // A name may hold a comma itself, so it counts both whole and split.
  ignore: texts.transform((names) => [...new Set(names.flatMap((name) => [name, ...commaList(name)]))]),
  strict: z.boolean(),
  timezone: text,
  encoding: text,
  escapes: lowerCased.pipe(z.enum(['mysql', 'none'])),
  dateOrder: z.enum(['dmy', 'mdy']),
};

export const input = z
  .strictObject({
    ...inputOptions,
    read: z.array(z.string()),
    query: text,
    name: text,
    addCreators: z.literal(false),
    kind: z.enum(['users', 'groups', 'members', 'friends', 'blocks', 'folders', 'messages', 'participants']),
  })
  .partial()
  .extend({ path: text.default(SERVER) });
