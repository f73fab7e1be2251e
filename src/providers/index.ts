import type { Vendor } from '../model/result.js';
import { iflytek } from './iflytek/index.js';
import { netease } from './netease/index.js';
import type { Provider } from './provider.js';
import { tencent } from './tencent/index.js';

export const PROVIDERS: Readonly<Record<Vendor, Provider>> = { tencent, iflytek, netease };

/** The only list of vendors. The compiler checks `PROVIDERS` against the public type. */
export const VENDORS = Object.keys(PROVIDERS) as Vendor[];

export function byVendor<T>(make: (vendor: Vendor) => T): Record<Vendor, T> {
  return Object.fromEntries(VENDORS.map((vendor) => [vendor, make(vendor)])) as Record<Vendor, T>;
}
