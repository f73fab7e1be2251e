import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { capabilitiesOf, rateOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { checkpointPath } from '../config/paths.js';
import { reasonOf, say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import type { Vendor } from '../model/result.js';
import { PROVIDERS } from '../providers/index.js';
import type { Connection } from '../providers/provider.js';
import { isLoopback, Variables } from '../providers/variables.js';
import type { Gateway } from '../run/calls/gateway.js';
import type { AppBinding } from '../state/checkpoint/binding.js';
import { makeFolderFor } from '../state/checkpoint/file.js';
import { lockCheckpoint } from '../state/checkpoint/lock.js';
import type { Services } from './services.js';

/** Enough to fill 100 calls a second at more than half a second a call. */
const DEFAULT_CONCURRENCY = 64;

export interface PacedConnection extends Connection {
  gateway: Gateway;
  concurrency: number;
}

export function variablesFor(settings: Settings, role: 'target' | 'source'): Variables {
  return new Variables(settings.env, settings.allowHttp === true, role === 'source' ? 'SOURCE_' : '');
}

export function bindingFor(vendor: Vendor, settings: Settings): AppBinding {
  if (settings.sandbox) return { vendor, place: 'sandbox' };
  const { appVariable, endpointVariable } = PROVIDERS[vendor];
  const variables = variablesFor(settings, 'target');
  const appId = variables.get(appVariable);
  const endpoint = URL.parse(variables.get(endpointVariable) ?? '');
  return {
    vendor,
    place: endpoint && isLoopback(endpoint) ? 'loopback' : 'live',
    app: appId && createHash('sha256').update(appId).digest('hex').slice(0, 16),
  };
}

/** Starts the built-in sandbox for this run, with its store beside the checkpoint. */
export async function sandboxVariables(
  { settings, cleanups }: Pick<Services, 'settings' | 'cleanups'>,
  vendor: Vendor,
  historyDays: number | undefined = settings.historyDays,
): Promise<Variables> {
  const store = join(dirname(checkpointPath(settings, vendor)), `${vendor}.sandbox.jsonl`);
  const { settingsForEdition, startSandbox } = await import('../sandbox/index.js');
  const { count, text } = capabilitiesOf(vendor, settings, settings.to === vendor ? 'target' : 'source').limits;
  const plan = { ...count, text, historyDays };
  makeFolderFor(store);
  cleanups.defer(lockCheckpoint(store));
  const sandbox = await startSandbox(vendor, { store, settings: settingsForEdition(vendor, plan) });
  cleanups.defer(() => sandbox.close());
  return new Variables(sandbox.env, false);
}

/** Checks the variables and prepares calls to a vendor. It sends nothing. */
export async function connect(
  { settings, signal, cleanups, traffic }: Pick<Services, 'settings' | 'signal' | 'cleanups' | 'traffic'>,
  vendor: Vendor,
  capabilities: Capabilities,
  variables: Variables,
): Promise<PacedConnection> {
  const { Gateway } = await import('../run/calls/gateway.js');
  const concurrency = settings.concurrency ?? DEFAULT_CONCURRENCY;
  const gateway = new Gateway({
    capabilities,
    rate: rateOf(capabilities, settings),
    concurrency,
    signal,
    onCall: (name, attempt, ms, error) =>
      settings.onCall?.(
        say('cli.call', { name, attempt: attempt + 1, error: error && reasonOf(error), ms: Math.round(ms) }),
      ),
  });
  const connection = await PROVIDERS[vendor].connect(variables, gateway.send, capabilities);
  gateway.ping = () => connection.target.ping();
  traffic.watch(gateway);
  cleanups.defer(() => {
    gateway.halt(new Error('The run has ended'));
    return connection.close();
  });
  return { ...connection, gateway, concurrency };
}
