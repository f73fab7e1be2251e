// A server hides a table from a login that has lost its grant, so a choice by guess would go on without it.

import { say } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { TableChoice } from '../model/source.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';

const TABLES = 'tables';

export function refuseVanishedTables(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  const guessed = choices.find(({ isGuessed }) => isGuessed);
  if (!guessed) return;
  const present = new Set(choices.flatMap(({ all }) => all));
  const tables = checkpoint.sql
    .parse<string[]>(checkpoint.setting(TABLES) ?? '[]')
    .filter((name) => !present.has(name));
  if (tables.length === 0) return;
  const message = say('databases.table.vanished', { tables });
  const remedy = say('databases.table.restoreOrName');
  throw new InputError({ code: 'missing-table', file: guessed.file, message, remedy });
}

export function noteTables(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  const read = JSON.stringify([...new Set(choices.flatMap((choice) => choice.read))].sort());
  if (choices.length > 0 && read !== checkpoint.setting(TABLES)) checkpoint.saveSetting(TABLES, read);
}
