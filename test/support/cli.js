import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const BIN = `${ROOT}bin/im-migrate.js`;
export const LOOPBACK_ONLY = `--import=${new URL('./loopback-only.js', import.meta.url)}`;

/** Starts a program with a bare environment, as cron would, and with every host but loopback blocked. */
export function start(program, args, { cwd, env = {}, input } = {}) {
  const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, NODE_OPTIONS: LOOPBACK_ONLY, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = new Promise((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (code, signal) => resolve({ code, signal, ...output, text: output.stdout + output.stderr }));
  });
  return Object.assign(ended, { child, output });
}

/** The built command in a process of its own, for a test that sends a signal or needs two commands at once. */
export function spawnCli(args, options) {
  return start(process.execPath, [BIN, ...args], options);
}

/** Runs a command line. It gets a process of its own only if it reads a pipe, or sets a variable of Node's. */
export async function cli(args, options) {
  if (options?.input !== undefined || Object.keys(options?.env ?? {}).some((name) => name.startsWith('NODE_')))
    return spawnCli(args, options);
  return (await import('./in-process.js')).inProcess(args, options);
}

/** Settings that shorten the waits and lift the rates, for runs that are not about either. */
export const HASTE = {
  rate: 2000,
  limits: {
    seconds: { retry: 3, settle: 0.2, quota: 1, timeout: 5 },
    netease: { rate: { total: 2000 }, seconds: { pause: 0.05 } },
  },
};
