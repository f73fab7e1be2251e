import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';
import { BIN, LOOPBACK_ONLY } from '../support/cli.js';

export const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** Runs a command in a pseudo-terminal, and types each step's keys once its text has been shown. */
export function atTerminal(cwd, line, { env, steps = [], columns = 200 } = {}) {
  const command = `stty cols ${columns} rows 50; "${process.execPath}" "${BIN}" ${line}`;
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    cwd,
    env: { PATH: process.env.PATH, TERM: 'xterm', NODE_OPTIONS: LOOPBACK_ONLY, ...env },
    timeout: 30_000,
    // Any gentler signal ends `script` with code 0.
    killSignal: 'SIGKILL',
  });
  onTestFinished(() => child.kill('SIGKILL'));
  let [raw, from, next] = ['', 0, 0];
  const screen = () => stripVTControlCharacters(raw);
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
    if (next === steps.length || !screen().includes(steps[next][0], from)) return;
    from = screen().length;
    child.stdin.write(steps[next++][1]);
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, text: screen() })));
}

/** The keys that hold codes or the user's data. Every other text of a result is checked. */
const DATA = new Set(
  `command status startedAt code severity kind action field fields column value meaning encoding from to
   outcome name id type host`.split(/\s+/),
);

export function proseOf(value) {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, item]) => (DATA.has(key) && !/\s/.test(item) ? [] : proseOf(item)));
}

/** What a browser shows or reads aloud. */
function textOfPage(page) {
  const markup = page.replace(/<(style|script)\b.*?<\/\1>/gs, '');
  const labels = [...markup.matchAll(/ (?:title|aria-label|placeholder|alt)="([^"]*)"/g)].map(([, label]) => label);
  return [markup.replace(/<\/?(?:a|bdi|code|strong|time|wbr)\b[^>]*>/g, '').replace(/(<[^>]*>\s*)+/g, '\n'), ...labels]
    .join('\n')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

/** The wording in each file of a report. A file with none is left out. */
export function reportIn(dir) {
  const column = (text, name) => parse(text, { bom: true, columns: true }).map((row) => row[name]);
  const readers = {
    'report.html': (text) => [textOfPage(text)],
    'report.json': (text) => proseOf(JSON.parse(text)),
    'findings.csv': (text) => [...column(text, 'message'), ...column(text, 'remedy')],
    'rejected.csv': (text) => column(text, 'reason').map((reason) => reason.replace(/^'?(skipped|failed): /, '')),
  };
  return Object.fromEntries(
    Object.entries(readers)
      .filter(([name]) => existsSync(join(dir, name)))
      .map(([name, read]) => [name, read(readFileSync(join(dir, name), 'utf8')).join('\n')])
      .filter(([, text]) => text.trim()),
  );
}
