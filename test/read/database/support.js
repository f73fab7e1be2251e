import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { onTestFinished } from 'vitest';
import { openDatabaseFile } from '../../../dist/read/containers/database/index.js';
import { rethrowInEnglish } from '../../support/english.js';

export function folder() {
  const dir = mkdtempSync(join(tmpdir(), 'im-migrate-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export function saved(content, name = 'dump.sql') {
  const path = join(folder(), name);
  writeFileSync(path, content);
  return path;
}

export async function* chunked(content, size = 65_536) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** As through a pipe. */
export const openText = (content, options, size) =>
  openDatabaseFile({ label: 'dump.sql', bytes: chunked(content, size) }, options);

export function openPath(path, options) {
  const bytes = createReadStream(path);
  const release = () => finished(bytes.destroy()).catch(() => {});
  return openDatabaseFile({ label: path, path, bytes, release }, options);
}

export async function using(opening, work) {
  const database = await opening;
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** `selection` may be a table's name. */
export async function rowsOf(database, selection) {
  const all = [];
  for await (const { rows } of database.read(typeof selection === 'string' ? { table: selection } : selection)) {
    all.push(rows);
  }
  return all.flat();
}

export const read = (opening, selection) => using(opening, (database) => rowsOf(database, selection));

export function everything(opening) {
  return using(opening, async (database) => {
    const tables = {};
    for (const { name } of database.tables) tables[name] = await rowsOf(database, name);
    return tables;
  });
}

export const failureOf = (promise) =>
  promise.catch(rethrowInEnglish).then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );
