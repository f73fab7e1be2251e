import { using } from './support.js';

/** What the columns declare, by `table.column`. Columns that declare nothing are left out. */
export const declarationsOf = (opening) =>
  using(opening, ({ tables }) => {
    const entries = tables.flatMap((table) =>
      table.columns.map(({ name, references, isUnique, ignoresCase, choices }) => [
        `${table.name}.${name}`,
        JSON.parse(JSON.stringify({ references, isUnique, ignoresCase, choices })),
      ]),
    );
    return Object.fromEntries(entries.filter(([, declared]) => Object.keys(declared).length > 0));
  });
