// The checks of one app, the target or a live source. They only read.

import { rateOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { say, sentences } from '../lang/say.js';
import { isVendorError, type VendorError } from '../model/calls.js';
import type { Capabilities } from '../model/capabilities.js';
import type { AppCheckName } from '../model/doctor.js';
import { UsageError } from '../model/errors.js';
import type { Vendor } from '../model/result.js';
import { nowSeconds } from '../model/values.js';
import type { Cleanups } from '../pipeline/services.js';
import { PROVIDERS } from '../providers/index.js';
import type { Aspect, Prober } from '../providers/probe.js';
import type { Connection } from '../providers/provider.js';
import type { Variables } from '../providers/variables.js';
import { type CallBudget, ConnectionLostError, ProbeClient, withShortTimeout } from './probe-client.js';
import { type Check, failed, hasFailure, passed, skipped, warned } from './result.js';

const PINGS = 3;
const SLOW_MS = 1000;
/** `--fix times` moves a future time to three minutes ago, which is not enough if the clock is further off. */
const MOST_SKEW_SECONDS = 180;
/** The time in a reply is in whole seconds and arrives late, so a smaller difference is ignored. */
const LEAST_SKEW_SECONDS = 5;
const ACCESS = ['credentials', 'admin rights', 'region'] as const;
const GRANTED = {
  credentials: say('doctor.app.accepted'),
  'admin rights': say('doctor.app.granted'),
  region: say('doctor.app.known'),
};

type AppCheck = Check<AppCheckName>;

export interface DoctorContext {
  settings: Settings;
  budget: CallBudget;
  cleanups: Cleanups;
}

/** An app that passed its checks, with its open connection. */
export interface App {
  vendor: Vendor;
  capabilities: Capabilities;
  connection: Connection;
  prober: Prober;
}

async function firstFault(prober: Prober, pings: number): Promise<VendorError | undefined> {
  try {
    for (let ping = 0; ping < pings; ping++) await prober.hello();
    return undefined;
  } catch (error) {
    if (error instanceof ConnectionLostError) return error.cause;
    if (isVendorError(error)) return error;
    throw error;
  }
}

function accessChecks(prober: Prober, fault: VendorError | undefined, blamed: Aspect | undefined): AppCheck[] {
  return ACCESS.map((name) => {
    if (fault && name === blamed) return failed(name, fault.reason, fault.details.remedy);
    if (fault) return skipped(name, say('doctor.app.needsCall'));
    return passed(name, prober.lacks[name] ?? GRANTED[name]);
  });
}

function clockCheck(prober: Prober, refusal: VendorError | undefined): AppCheck {
  const ahead = nowSeconds() - prober.now();
  const remedy = say('doctor.app.setClock');
  if (refusal) return failed('clock', refusal.reason, remedy);
  if (Math.abs(ahead) < LEAST_SKEW_SECONDS) return passed('clock', say('doctor.app.clockRight'));
  const detail = say('doctor.app.clockOff', { ahead });
  return (Math.abs(ahead) > MOST_SKEW_SECONDS ? failed : warned)('clock', detail, remedy);
}

function latencyCheck(times: number[], rate: number): AppCheck {
  const ms = Math.round(times.toSorted((a, b) => a - b)[(times.length - 1) >> 1] ?? 0);
  if (ms < SLOW_MS) return passed('latency', say('doctor.app.latency', { ms }));
  const needed = Math.ceil((rate * ms) / 1000);
  const remedy = say('doctor.app.moveNearer', { rate, needed });
  return warned('latency', say('doctor.app.latency', { ms }), remedy);
}

/** Whether a proxy is set for this host. `NO_PROXY` may still exempt it. */
function hasProxy({ environment }: Variables, endpoint: string | undefined): boolean {
  return Boolean(environment.HTTPS_PROXY || environment.https_proxy) && !/^http:/i.test(endpoint ?? '');
}

/** `app` is left out if a check failed. */
export async function checkApp(
  { settings, budget, cleanups }: DoctorContext,
  vendor: Vendor,
  role: 'target' | 'source',
  variables: Variables,
): Promise<{ checks: AppCheck[]; app?: App }> {
  const capabilities = withShortTimeout(vendor, settings, role);
  const client = new ProbeClient(settings, capabilities, budget);
  const unreached = (names: readonly AppCheckName[]): AppCheck[] =>
    names.map((name) => skipped(name, say('doctor.app.needsConnection')));
  const later = [...ACCESS, 'clock', 'latency'] as const;
  let connection: Connection;
  try {
    connection = await PROVIDERS[vendor].connect(variables, client.send, capabilities);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const untried = skipped('connection', say('doctor.app.needsVariables'));
    return { checks: [failed('variables', error.reason, error.remedy), untried, ...unreached(later)] };
  }
  cleanups.defer(() => client.pacer.dropWaiting());
  cleanups.defer(() => connection.close());
  const prober = await connection.prober();
  // Before a probe, ping only once to save calls.
  const fault = await firstFault(prober, settings.probe ? 1 : PINGS);
  const checks: AppCheck[] = [passed('variables', say('doctor.app.variablesSet', { title: capabilities.title }))];
  const isProxied = hasProxy(variables, variables.get(PROVIDERS[vendor].endpointVariable));
  if (fault && (fault.details.code === undefined || isVendorError(fault, 'retry', 'slow-down'))) {
    const { remedy = say('doctor.app.busy') } = fault.details;
    const proxy = isProxied && remedy.says !== 'vendors.http.checkProxy' && say('doctor.app.checkProxyToo');
    return { checks: [...checks, failed('connection', fault.reason, sentences(remedy, proxy)), ...unreached(later)] };
  }
  const blamed = fault && prober.blame(fault);
  checks.push(
    passed('connection', say('doctor.app.answers', { host: connection.address.host, isProxied })),
    ...accessChecks(prober, fault, blamed),
    clockCheck(prober, blamed === 'clock' ? fault : undefined),
    latencyCheck(client.times, rateOf(capabilities, settings)),
  );
  return { checks, app: hasFailure(checks) ? undefined : { vendor, capabilities, connection, prober } };
}
