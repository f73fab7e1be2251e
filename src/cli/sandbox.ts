import { once } from 'node:events';
import { z } from 'zod';
import { resolveSettings } from '../config/settings.js';
import { forStream } from '../lang/language.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import { VENDORS } from '../providers/index.js';
import { startSandbox } from '../sandbox/index.js';
import { print } from './print.js';

const flagsSchema = z.object({
  vendor: z.enum(VENDORS),
  port: z.coerce.number().int().min(0).max(65_535).optional(),
  store: z.string().optional(),
  set: z.array(z.string().includes('=')).default([]),
  lang: z.string().optional(),
});

function faultOf(issue: z.core.$ZodIssue): Message {
  const [flag] = issue.path;
  if (flag === 'vendor') return say('sandbox.flags.vendor', { vendors: VENDORS });
  if (flag !== 'port') return say('sandbox.flags.set');
  if (issue.code === 'too_big') return say('sandbox.flags.portTooBig');
  const isNumber = issue.code !== 'invalid_type' || issue.expected !== 'number';
  return say(isNumber ? 'sandbox.flags.portNotWhole' : 'sandbox.flags.portNotNumber');
}

/** Serves until it is interrupted. Standard output holds only the lines for a .env file. */
export async function serve(flags: unknown): Promise<void> {
  const parsed = flagsSchema.safeParse(flags);
  if (!parsed.success)
    throw new UsageError(
      say('sandbox.flags.refused', { faults: parsed.error.issues.map(faultOf) }),
      say('sandbox.flags.seeHelp'),
    );
  const { vendor, port, store, set } = parsed.data;
  const settings = Object.fromEntries(
    set.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]),
  );
  const { env, lang } = resolveSettings({ lang: parsed.data.lang });
  const worded = (message: Message, stream: NodeJS.WriteStream): string => inWords(message, forStream(lang, stream));
  const sandbox = await startSandbox(vendor, { port, store, settings, credentials: env });
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  // What came from the environment may be a real key.
  print(
    process.stdout,
    Object.entries(sandbox.env).map(([name, value]) =>
      env[name] === value ? `# ${worded(say('sandbox.alreadySet', { name }), process.stdout)}` : `${name}=${value}`,
    ),
  );
  print(process.stderr, [worded(say('sandbox.serving', { vendor, url: sandbox.url }), process.stderr)]);
  await stopped;
  await sandbox.close();
}
