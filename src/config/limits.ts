import { say } from '../lang/say.js';
import type { Capabilities, Limits } from '../model/capabilities.js';
import { UsageError } from '../model/errors.js';
import { CONTACT_FIELDS, FIELDS } from '../model/records.js';
import type { Vendor } from '../model/result.js';
import { PROVIDERS } from '../providers/index.js';
import type { Settings } from './options.js';

type Overrides = Partial<Record<keyof Limits, Record<string, number> | undefined>>;

const SECTIONS = ['text', 'batch', 'rate', 'count', 'seconds'] as const;

function override(limits: Limits, overrides: Overrides | undefined): void {
  for (const section of SECTIONS) {
    const values: Record<string, number | undefined> = limits[section];
    for (const [name, value] of Object.entries(overrides?.[section] ?? {})) {
      const names: readonly string[] =
        section === 'text' ? [...FIELDS, ...CONTACT_FIELDS.friend, 'body'] : Object.keys(values);
      const isCall = section === 'rate' && /^[a-z]+\/\w+$/.test(name);
      if (!names.includes(name) && !isCall)
        throw new UsageError(
          say('config.noSuchLimit', { name: `limits.${section}.${name}` }),
          say('config.useOneOf', { names }),
        );
      const valid =
        section === 'seconds'
          ? value > 0 || name === 'settle'
          : value > 0 && (section === 'rate' || Number.isInteger(value));
      if (!valid)
        throw new UsageError(
          say('config.badLimit', { name: `limits.${section}.${name}`, value }),
          say('config.giveLimit'),
        );
      values[name] = value;
    }
  }
}

/** A vendor's capabilities with the user's overrides. Overrides not under a vendor's name apply to the target. */
export function capabilitiesOf(vendor: Vendor, settings: Settings, role: 'target' | 'source'): Capabilities {
  const { capabilities } = PROVIDERS[vendor];
  const limits = structuredClone(capabilities.limits);
  if (role === 'target') override(limits, settings.limits);
  override(limits, settings.limits?.[vendor]);
  // The flag only lowers a size; limits.batch raises one.
  const { batchSize = Infinity } = settings;
  for (const name of ['create', 'add', 'roles', 'remove'] as const)
    limits.batch[name] = Math.min(limits.batch[name], batchSize);
  return { ...capabilities, limits };
}

export function rateOf({ limits }: Capabilities, settings: Settings): number {
  return Math.min(settings.rate ?? limits.rate.default, limits.rate.total);
}
