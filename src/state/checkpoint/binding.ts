import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import type { Checkpoint } from './checkpoint.js';

/** The app that a checkpoint belongs to. This is a stored format. */
export interface AppBinding {
  vendor: string;
  /** `loopback` is a separately served sandbox, which may use the real app's id. */
  place: 'live' | 'loopback' | 'sandbox';
  /** A hash of the app's id. A dry run without credentials has none. */
  app?: string;
}

export function bindingOf(checkpoint: Checkpoint): AppBinding | undefined {
  const saved = checkpoint.setting('binding');
  return saved === undefined ? undefined : checkpoint.sql.parse<AppBinding>(saved);
}

export function bind(checkpoint: Checkpoint, binding: AppBinding): void {
  checkpoint.saveSetting('binding', JSON.stringify(binding));
}

export function checkBinding(checkpoint: Checkpoint, wanted: AppBinding): void {
  const bound = bindingOf(checkpoint);
  if (!bound || checkpoint.isEmpty()) return;
  const samePlace =
    wanted.app === undefined
      ? (bound.place === 'sandbox') === (wanted.place === 'sandbox')
      : bound.place === wanted.place;
  const sameKind = bound.vendor === wanted.vendor && samePlace;
  if (sameKind && (wanted.app === undefined || wanted.app === bound.app)) return;
  const { path } = checkpoint;
  const kindOf = ({ vendor, place }: AppBinding): AppBinding => ({ vendor, place });
  throw new UsageError(
    sameKind
      ? say('checkpoint.ofAnotherApp', { path, vendor: bound.vendor })
      : say('checkpoint.ofAnotherKind', { path, bound: kindOf(bound), wanted: kindOf(wanted) }),
    say('checkpoint.ofAnotherAppRemedy'),
  );
}
