import { serve } from './core/server.js';
import { iflytek } from './iflytek/service.js';
import { IFLYTEK_MODES } from './iflytek/settings.js';
import { netease } from './netease/service.js';
import { NETEASE_CONTACT_MODES, NETEASE_MODES } from './netease/settings.js';
import { tencent } from './tencent/service.js';
import { TENCENT_CONTACT_MODES, TENCENT_HISTORY_MODES, TENCENT_MODES } from './tencent/settings.js';
import type { Sandbox, SandboxOptions, SandboxVendor } from './types.js';

export { settingsForEdition } from './edition.js';
export type { Sandbox, SandboxOptions, SandboxVendor };

/** Settings for the other ways to read each vendor's documents. A correct client works under each of them. */
export const ASSUMED_MODES: Record<SandboxVendor, Record<string, unknown>[]> = {
  tencent: TENCENT_MODES,
  iflytek: IFLYTEK_MODES,
  netease: NETEASE_MODES,
};

/** The same for friends and block lists. */
export const CONTACT_MODES: Record<SandboxVendor, Record<string, unknown>[]> = {
  tencent: TENCENT_CONTACT_MODES,
  iflytek: [],
  netease: NETEASE_CONTACT_MODES,
};

/** The same for message history. */
export const HISTORY_MODES: Record<SandboxVendor, Record<string, unknown>[]> = {
  tencent: TENCENT_HISTORY_MODES,
  iflytek: [],
  netease: [],
};

/** Starts a strict imitation of a vendor's API on loopback. */
export function startSandbox(vendor: SandboxVendor, options: SandboxOptions = {}): Promise<Sandbox> {
  switch (vendor) {
    case 'tencent':
      return serve(tencent, options);
    case 'iflytek':
      return serve(iflytek, options);
    case 'netease':
      return serve(netease, options);
  }
}
