// Runs the command line inside the test's own process, which saves starting Node and loading the product each time.
import { Readable, Writable } from 'node:stream';
import pLimit from 'p-limit';
import { main } from '../../src/cli/main.js';

/** The folder, the variables and the streams belong to the process, so only one command can have them. */
const oneAtATime = pLimit(1);

function replaceEnvironment(variables) {
  const before = { ...process.env };
  for (const name of Object.keys(before)) delete process.env[name];
  for (const [name, value] of Object.entries(variables)) if (value !== undefined) process.env[name] = value;
  return before;
}

async function runHere(args, { cwd = process.cwd(), env = {} }) {
  const chunks = { stdout: [], stderr: [] };
  const sink = (name) => new Writable({ write: (chunk, _, done) => done(null, chunks[name].push(chunk)) });
  const streams = { stdin: Readable.from([]), stdout: sink('stdout'), stderr: sink('stderr') };
  const before = {
    cwd: process.cwd(),
    env: replaceEnvironment({ PATH: process.env.PATH, ...env }),
    streams: Object.keys(streams).map((name) => [name, Object.getOwnPropertyDescriptor(process, name)]),
    listeners: ['SIGINT', 'SIGTERM'].map((signal) => [signal, process.listeners(signal)]),
  };
  try {
    process.chdir(cwd);
    for (const [name, value] of Object.entries(streams))
      Object.defineProperty(process, name, { value, configurable: true });
    await main([process.execPath, 'im-migrate', ...args.map(String)]);
    const [stdout, stderr] = [chunks.stdout, chunks.stderr].map((parts) => Buffer.concat(parts).toString());
    return { code: process.exitCode ?? 0, signal: null, stdout, stderr, text: stdout + stderr };
  } finally {
    process.exitCode = undefined;
    process.chdir(before.cwd);
    replaceEnvironment(before.env);
    Object.defineProperties(process, Object.fromEntries(before.streams));
    for (const [signal, kept] of before.listeners)
      for (const listener of process.listeners(signal)) if (!kept.includes(listener)) process.off(signal, listener);
  }
}

export const inProcess = (args, options = {}) => oneAtATime(runHere, args, options);
