import type { Vendor } from '../model/result.js';
import { PROVIDERS } from '../providers/index.js';
import { Variables } from '../providers/variables.js';
import type { DoctorContext } from './check-app.js';
import { withShortTimeout } from './probe-client.js';

/** For `--sandbox`: starts a sandbox that holds only the accounts and is discarded after the run. */
export async function startTemporarySandbox(
  { settings, cleanups }: DoctorContext,
  vendor: Vendor,
  accounts: string[],
): Promise<Variables> {
  const { settingsForEdition, startSandbox } = await import('../sandbox/index.js');
  const capabilities = withShortTimeout(vendor, settings, 'target');
  const { count, text } = capabilities.limits;
  const retention = capabilities.history && settings.historyDays && { retentionDays: settings.historyDays };
  const sandboxSettings = { ...settingsForEdition(vendor, { ...count, text }), ...(retention || {}) };
  const sandbox = await startSandbox(vendor, { settings: sandboxSettings });
  cleanups.defer(() => sandbox.close());
  const variables = new Variables(sandbox.env, false);
  const { target, close } = await PROVIDERS[vendor].connect(
    variables,
    async (call) => {
      await call.prepare?.();
      return call.send(0);
    },
    capabilities,
  );
  cleanups.defer(close);
  if (accounts.length > 0) await target.createAccounts(accounts.map((id) => ({ id, values: {} })));
  return variables;
}
