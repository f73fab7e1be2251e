import { dirname, join } from 'node:path';
import type { Vendor } from '../model/result.js';
import type { Settings } from './options.js';

/** Beside the config file where there is one, so that cron finds it from any folder. */
export function stateFolder({ config = '' }: Settings): string {
  return join(dirname(config), '.im-migrate');
}

export function checkpointPath(settings: Settings, vendor: Vendor): string {
  return settings.state ?? join(stateFolder(settings), `${vendor}${settings.sandbox ? '.sandbox' : ''}.db`);
}
