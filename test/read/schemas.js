// Small databases in a short notation, saved in any container.

import { mkdirSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import Sqlite from 'libsql';
import { init } from '../../src/index.js';
import { closeSqlite } from '../../src/state/close-sqlite.js';
import { folder } from '../support/project.js';
import { exportWith } from './exported.js';
import { workbook } from './workbook.js';

/**
 * A table is `name(columns)` and its rows, separated by slashes. A star marks the key, and a colon starts a comment.
 */
function parsed(tables) {
  return Object.entries(tables).map(([head, rows]) => {
    const [, name, list] = /(\w+)\((.*)\)/s.exec(head);
    const columns = list.split(/,(?=\w+(?:[*:,>]|$))/).map((column) => {
      const [, name, star, target, comment] = /(\w+)(\*)?(?:>([\w.]+))?(?::(.*))?/.exec(column);
      return { name, isKey: Boolean(star), target, comment };
    });
    const cells = Array.isArray(rows) ? rows : rows.split('/').flatMap((row) => (row ? [row.split(',')] : []));
    return { name, columns, rows: cells };
  });
}

function statements(tables, isMysql) {
  return parsed(tables).map(({ name, columns, rows }) => {
    const key = columns.flatMap((column) => (column.isKey ? `\`${column.name}\`` : []));
    const parts = columns.map(
      ({ name, target, comment }) =>
        `\`${name}\` varchar(64)${comment && isMysql ? ` COMMENT '${comment}'` : ''}${target ? ` REFERENCES ${target.replace('.', '(')})` : ''}`,
    );
    const values = rows.map((row) => `(${row.map((cell) => (cell ? `'${cell}'` : 'NULL'))})`);
    return `CREATE TABLE \`${name}\` (${[...parts, ...(key.length > 0 ? [`PRIMARY KEY (${key})`] : [])]})${isMysql ? ' DEFAULT CHARSET=utf8mb4' : ''};
      ${rows.length > 0 ? `INSERT INTO \`${name}\` VALUES ${values};` : ''}\n`;
  });
}

const gridOf = ({ columns, rows }) => [columns.map(({ name }) => name), ...rows];
const byName = (tables, make) => Object.fromEntries(parsed(tables).map((table) => [table.name, make(table)]));

/** Each saves the tables in a folder, over what is there, and gives the path to read. */
export const CONTAINERS = {
  dump: (home, tables) =>
    home.write('app.sql', `-- MySQL dump 10.13\n${statements(tables, true).join('')}-- Dump completed\n`),
  sqlite(home, tables) {
    const db = new Sqlite(home.path('app.db'));
    db.exec('PRAGMA foreign_keys = OFF');
    for (const { name } of parsed(tables)) db.exec(`DROP TABLE IF EXISTS \`${name}\``);
    db.exec(statements(tables, false).join(''));
    closeSqlite(db);
    return home.path('app.db');
  },
  csv(home, tables) {
    mkdirSync(home.path('app'), { recursive: true });
    for (const table of parsed(tables)) home.write(`app/${table.name}.csv`, stringify(gridOf(table)));
    return home.path('app');
  },
  xlsx: (home, tables) => home.write('app.xlsx', workbook(byName(tables, gridOf))),
  json(home, tables) {
    const objects = ({ columns, rows }) =>
      rows.map((row) => Object.fromEntries(columns.map(({ name }, at) => [name, row[at] || null])));
    return home.write('app.json', JSON.stringify(byName(tables, objects)));
  },
};

/** Saves the tables, and gives ways to read them: as they are, and on the config that `init --yes` writes. */
export function source(tables, container = 'dump') {
  const home = folder();
  const save = (changed) => CONTAINERS[container](home, changed);
  const [files, config] = [[save(tables)], home.path('im-migrate.json')];
  return {
    home,
    files,
    config,
    save,
    read: (options) => exportWith({ files, ...options }),
    init: (options) => init({ files, config, to: 'tencent', env: {}, yes: true, ...options }),
    pinned: (options) => exportWith({ config, ...options }),
  };
}
