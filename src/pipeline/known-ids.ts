// What the checkpoint says about binary ids. Once they are hex they stay so, even if only text is left among them.

import type { IdKind, KnownIds } from '../model/source.js';
import { memoize } from '../read/values/memoize.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';

const HEX_IDS = 'hexIds';

export function knownIdsOf(checkpoint: Checkpoint): KnownIds {
  const isEmpty = checkpoint.isEmpty();
  const has = {
    user: memoize((id: string): boolean => checkpoint.users([id]).size > 0),
    group: memoize((id: string): boolean => checkpoint.profile(id) !== undefined),
  };
  return {
    hexKinds: new Set(checkpoint.sql.parse<IdKind[]>(checkpoint.setting(HEX_IDS) ?? '[]')),
    isEmpty,
    has: (kind, id) => !isEmpty && has[kind](id),
  };
}

export function noteHexKinds(checkpoint: Checkpoint, kinds: ReadonlySet<IdKind>): void {
  const text = JSON.stringify([...kinds].sort());
  if (text !== (checkpoint.setting(HEX_IDS) ?? '[]')) checkpoint.saveSetting(HEX_IDS, text);
}
