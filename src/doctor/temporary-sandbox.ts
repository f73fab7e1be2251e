import type { Vendor } from '../model/result.js';
import { PROVIDERS } from '../providers/index.js';
import { Variables } from '../providers/variables.js';
import type { DoctorContext } from './check-app.js';
import { impatientCapabilities } from './probe-client.js';

/** For `--sandbox`: a stand-in that holds only the accounts, and is forgotten with the run. */
export async function throwawayStandIn(
  { settings, cleanups }: DoctorContext,
  vendor: Vendor,
  accounts: string[],
): Promise<Variables> {
  const { settingsForPlan, startSandbox } = await import('../sandbox/index.js');
  const capabilities = impatientCapabilities(vendor, settings, 'target');
  const { count, text } = capabilities.limits;
  const retention = capabilities.history && settings.historyDays && { retentionDays: settings.historyDays };
  const plan = { ...settingsForPlan(vendor, { ...count, text }), ...(retention || {}) };
  const sandbox = await startSandbox(vendor, { settings: plan });
  cleanups.defer(() => sandbox.close());
  const variables = new Variables(sandbox.env, false);
  const { target, close } = PROVIDERS[vendor].connect(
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
