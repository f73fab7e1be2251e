// Shared by the readers of im-migrate's CSV and JSON Lines exports.

import { FORMAT_VERSION, LIST_COLUMN } from '../../../export/format.js';
import { say } from '../../../lang/say.js';
import { FIELDS } from '../../../model/records.js';
import type { FileLog } from '../../containers/file-log.js';
import { watchBinding } from '../../infer/columns/watched-columns.js';
import type { Mappable } from '../../mappable-fields.js';
import type { FieldBinding, Mapping } from '../../mapping.js';
import { foldName } from '../../values/words.js';

export function checkVersion(version: number, line: number, log: FileLog): void {
  if (version <= FORMAT_VERSION) return;
  const message = say('files.own.newerVersion', { version: String(version), newest: FORMAT_VERSION });
  throw log.fault('newer-format', line, message);
}

const EXPORT_NAMES = new Map([...FIELDS, LIST_COLUMN].map((name) => [foldName(name), name as Mappable]));

/** Maps im-migrate's own column names, and the column with each row's kind. `--map` does not apply. */
export function ownMapping(names: readonly string[], kindIndex: number): Mapping {
  const targets = names.map((name, index) => (index === kindIndex ? 'record' : EXPORT_NAMES.get(foldName(name))));
  const bindings = targets.flatMap((target, index): FieldBinding[] =>
    target && targets.indexOf(target) === index ? [{ target, column: names[index] ?? '', index }] : [],
  );
  const watched = bindings.flatMap((binding) => watchBinding(binding, 'member'));
  return { kind: 'member', bindings, watched, ignored: names.filter((_, index) => !targets[index]), doubts: [] };
}
