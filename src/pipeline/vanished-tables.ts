// Stops a sync that would go on without a table that the last run read.

import { say, sentences } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { TableChoice } from '../model/source.js';
import { someNames } from '../read/containers/some-names.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';

const TABLES = 'tables';
const HEIRS_APART = 'heirsApart';

/** A server hides a table from a login that has lost its grant, so a choice by guess would not miss it. */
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

/** Earlier releases read a table's heirs with it, even those that the config of their `init` ignores. */
export function refuseDroppedHeirs(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  const choice = choices.find(({ unreadHeirs }) => unreadHeirs.length > 0);
  if (!choice || !checkpoint.setting(TABLES) || checkpoint.setting(HEIRS_APART)) return;
  const message = say('databases.heirs.readBefore', { heirs: someNames(choice.unreadHeirs) });
  const remedy = sentences(say('databases.heirs.nameThem'), say('databases.heirs.forceOnce'));
  throw new InputError({ code: 'missing-table', file: choice.file, message, remedy });
}

export function noteTables(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  const read = JSON.stringify([...new Set(choices.flatMap((choice) => choice.read))].sort());
  if (choices.length > 0 && read !== checkpoint.setting(TABLES)) checkpoint.saveSetting(TABLES, read);
  if (choices.length > 0 && !checkpoint.setting(HEIRS_APART)) checkpoint.saveSetting(HEIRS_APART, 'yes');
}
