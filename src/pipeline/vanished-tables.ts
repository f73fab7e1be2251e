// Stops a sync that would go on without a table that the last run read.

import { say, sentences } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { TableChoice } from '../model/source.js';
import { someNames } from '../read/containers/some-names.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';

const TABLES = 'tables';
const CHILD_TABLES_APART = 'heirsApart';

function lastRead(checkpoint: Checkpoint): string[] {
  return checkpoint.sql.parse<string[]>(checkpoint.setting(TABLES) ?? '[]');
}

/** A server hides a table from a login that has lost its grant, so a choice by guess would not miss it. */
export function refuseVanishedTables(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  const guessed = choices.find(({ isGuessed }) => isGuessed);
  if (!guessed) return;
  const present = new Set(choices.flatMap(({ all }) => all));
  const tables = lastRead(checkpoint).filter((name) => !present.has(name));
  if (tables.length === 0) return;
  const message = say('databases.table.vanished', { tables });
  const remedy = say('databases.table.restoreOrName');
  throw new InputError({ code: 'missing-table', file: guessed.file, message, remedy });
}

/** Earlier releases read child tables with their parent, even those that the config from their `init` ignores. */
function droppedChildTables(checkpoint: Checkpoint, { unreadChildTables }: TableChoice): string[] {
  if (checkpoint.setting(CHILD_TABLES_APART)) return [];
  return lastRead(checkpoint).flatMap((table) => unreadChildTables.get(table) ?? []);
}

export function refuseDroppedChildTables(checkpoint: Checkpoint, choices: readonly TableChoice[]): void {
  for (const choice of choices) {
    const children = droppedChildTables(checkpoint, choice);
    if (children.length === 0) continue;
    const message = say('databases.heirs.readBefore', { heirs: someNames(children) });
    const remedy = sentences(say('databases.heirs.nameThem'), say('databases.heirs.forceOnce'));
    throw new InputError({ code: 'missing-table', file: choice.file, message, remedy });
  }
}

/** Saves which tables were read. If child tables were dropped, an import leaves that for the next sync to refuse. */
export function noteTables(checkpoint: Checkpoint, choices: readonly TableChoice[], isSync: boolean): void {
  if (choices.length === 0 || (!isSync && choices.some((choice) => droppedChildTables(checkpoint, choice).length > 0)))
    return;
  const read = JSON.stringify([...new Set(choices.flatMap((choice) => choice.read))].sort());
  if (read !== checkpoint.setting(TABLES)) checkpoint.saveSetting(TABLES, read);
  if (!checkpoint.setting(CHILD_TABLES_APART)) checkpoint.saveSetting(CHILD_TABLES_APART, 'yes');
}
