import { UsageError } from '../../model/errors.js';
import type { Checkpoint } from './checkpoint.js';

/** The app that a checkpoint belongs to. This is a stored format. */
export interface Binding {
  vendor: string;
  /** `loopback` is a stand-in served apart, which may well be given the real app's id. */
  place: 'live' | 'loopback' | 'sandbox';
  /** A hash of the app's id. A dry run without credentials has none. */
  app?: string;
}

export function bindingOf(checkpoint: Checkpoint): Binding | undefined {
  const saved = checkpoint.setting('binding');
  return saved === undefined ? undefined : checkpoint.sql.parse<Binding>(saved);
}

export function bind(checkpoint: Checkpoint, binding: Binding): void {
  checkpoint.saveSetting('binding', JSON.stringify(binding));
}

function describe({ vendor, place }: Binding): string {
  return {
    live: `a live ${vendor} app`,
    loopback: `a ${vendor} stand-in on loopback`,
    sandbox: `a ${vendor} rehearsal (--sandbox)`,
  }[place];
}

export function checkBinding(checkpoint: Checkpoint, wanted: Binding): void {
  const bound = bindingOf(checkpoint);
  if (!bound || checkpoint.isEmpty()) return;
  const samePlace =
    wanted.app === undefined
      ? (bound.place === 'sandbox') === (wanted.place === 'sandbox')
      : bound.place === wanted.place;
  const sameKind = bound.vendor === wanted.vendor && samePlace;
  if (sameKind && (wanted.app === undefined || wanted.app === bound.app)) return;
  throw new UsageError(
    `The checkpoint ${checkpoint.path} belongs to ${sameKind ? `another ${bound.vendor} app` : `${describe(bound)}, not to ${describe(wanted)}`}`,
    'Give each app a checkpoint of its own with --state, or correct the credentials.',
  );
}
