import { once } from 'node:events';
import { z } from 'zod';
import { VENDORS } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { UsageError } from '../model/errors.js';
import { startSandbox } from '../sandbox/index.js';
import { print } from './print.js';

const flagsSchema = z.object({
  vendor: z.enum(VENDORS, `the vendor is one of ${VENDORS.join(', ')}`),
  port: z.coerce.number('--port is a number').int().min(0).max(65_535, '--port is at most 65535').optional(),
  store: z.string().optional(),
  set: z.array(z.string().includes('=', '--set takes name=value')).default([]),
});

/** Serves until it is interrupted. Standard output holds only the lines for a .env file. */
export async function serve(flags: unknown): Promise<void> {
  const parsed = flagsSchema.safeParse(flags);
  if (!parsed.success)
    throw new UsageError(
      `Cannot serve: ${parsed.error.issues.map(({ message }) => message).join('; ')}`,
      'See --help.',
    );
  const { vendor, port, store, set } = parsed.data;
  const settings = Object.fromEntries(
    set.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]),
  );
  const { env } = resolveSettings({});
  const sandbox = await startSandbox(vendor, { port, store, settings, credentials: env });
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  // What came from the environment may be a real key.
  print(
    process.stdout,
    Object.entries(sandbox.env).map(([name, value]) =>
      env[name] === value ? `# ${name} is the one that is set` : `${name}=${value}`,
    ),
  );
  print(process.stderr, [`The ${vendor} sandbox is at ${sandbox.url}. Ctrl-C stops it.`]);
  await stopped;
  await sandbox.close();
}
