// Runs the commands of the worked example and compares their output with the page.
// `npx vitest run test/docs -u` updates the output in the page.
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, ROOT, start } from '../support/cli.js';
import { folder } from '../support/project.js';

const PAGES = ['docs/example.md', 'docs/example.zh-CN.md'];
/** A block of commands, and the block of output that may follow it. Commands without one must print nothing. */
const STEP = /```sh\n(?<commands>[^`]*)```\n(?:\n```text(?: paragraphs=(?<paragraphs>[\d,]+))?\n.*?^```\n)?/gms;
const END_OF_STEP = '<end of step>';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const stepsIn = (text) => [...text.matchAll(STEP)].map((match) => match.groups);

/** Runs all steps in one shell, as a reader does, and stops at the first failure. */
function runSteps(steps, { dir, path, write }) {
  cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true });
  chmodSync(write('im-migrate', `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`), 0o755);
  const script = steps.map(({ commands }) => `${commands}printf '${END_OF_STEP}'\n`).join('');
  return start('sh', ['-ec', script], { cwd: dir, env: { PATH: `${dir}${delimiter}${process.env.PATH}` } });
}

/**
 * The paragraphs with these numbers, counted from 1, and `...` for each gap.
 * The pages leave out the paragraphs that hold a clock time or a measured duration, so nothing needs a mask.
 */
function excerpt(output, numbers) {
  const wanted = numbers.split(',').map(Number);
  return output
    .trimEnd()
    .split('\n\n')
    .map((paragraph, index) => (wanted.includes(index + 1) ? paragraph : '...'))
    .filter((paragraph, index, all) => paragraph !== '...' || all[index - 1] !== '...')
    .join('\n\n');
}

function stepWithOutput({ commands, paragraphs }, output) {
  const step = `\`\`\`sh\n${commands}\`\`\`\n`;
  if (!output) return step;
  if (!paragraphs) return `${step}\n\`\`\`text\n${output.trimEnd()}\n\`\`\`\n`;
  return `${step}\n\`\`\`text paragraphs=${paragraphs}\n${excerpt(output, paragraphs)}\n\`\`\`\n`;
}

test.concurrent.for(PAGES)('%s shows what its commands print', async (page, { expect, onTestFinished }) => {
  const text = read(page);
  const steps = stepsIn(text);
  const { code, stdout, stderr } = await runSteps(steps, folder(onTestFinished));
  expect(code, stdout + stderr).toBe(0);
  const outputs = stdout.split(END_OF_STEP);
  const updated = text.replace(STEP, () => stepWithOutput(steps.shift(), outputs.shift()));
  await expect(updated).toMatchFileSnapshot(join(ROOT, page));
});

test('both languages have the same commands and show the same paragraphs', () => {
  const [english, chinese] = PAGES.map(read);
  expect(stepsIn(english).length).toBeGreaterThan(5);
  expect(stepsIn(chinese.replaceAll(' --lang zh', ''))).toEqual(stepsIn(english));
});
