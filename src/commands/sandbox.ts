import type { Language } from '../lang/language.js';
import { publicError } from '../lang/public-error.js';
import { type Sandbox, type SandboxOptions, type SandboxVendor, startSandbox as start } from '../sandbox/index.js';

/** Serves a sandbox on loopback: a strict imitation of a vendor's API. */
export async function startSandbox(
  vendor: SandboxVendor,
  { lang, ...options }: SandboxOptions & { lang?: Language } = {},
): Promise<Sandbox> {
  const rethrow = (error: unknown): never => {
    throw publicError(error, lang);
  };
  const sandbox = await start(vendor, options).catch(rethrow);
  const [configure, close] = [sandbox.configure.bind(sandbox), sandbox.close.bind(sandbox)];
  sandbox.close = () => close().catch(rethrow);
  sandbox.configure = (settings) => {
    try {
      configure(settings);
    } catch (error) {
      rethrow(error);
    }
  };
  return sandbox;
}
