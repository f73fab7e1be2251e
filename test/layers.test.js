// Which folders may import which. The reader is a straight pipeline, so no two of its folders import each other.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/** Each import of the files in a folder, types included, as the paths of its two files from that folder. */
function importsIn(folder) {
  const root = fileURLToPath(new URL(`../src/${folder}`, import.meta.url));
  return readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      [...readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, target]) =>
        [file, `${relative(root, join(root, dirname(file), target))}.ts`].map((path) => path.split(sep)),
      ),
    );
}

const IMPORTS = importsIn('read').filter(([, to]) => to[0] !== '..');
const foldersUsedBy = (folder) => [...new Set(importsIn(folder).flatMap(([, to]) => (to[0] === '..' ? to[1] : [])))];

/** The first circle among the folders and files that stand side by side, at any depth. */
function circleIn(imports) {
  const edges = new Map();
  for (const [from, to] of imports) {
    const depth = from.findIndex((part, at) => part !== to[at]) + 1;
    const [a, b] = [from, to].map((path) => path.slice(0, depth).join('/'));
    // Two files of one folder may share their types.
    if (depth === 1 || !(a.endsWith('.ts') && b.endsWith('.ts'))) edges.set(a, new Set([...(edges.get(a) ?? []), b]));
  }
  const cleared = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    const found = [...(edges.get(node) ?? [])].map((next) => visit(next, [...trail, node])).find(Boolean);
    cleared.add(node);
    return found;
  };
  return [...edges.keys()].map((node) => visit(node, [])).find(Boolean);
}

const usedBy = (folder) => new Set(IMPORTS.filter(([from]) => from[0] === folder).map(([, to]) => to[0]));

test('no folders import each other', () => {
  expect(IMPORTS.length).toBeGreaterThan(300);
  expect(circleIn(IMPORTS)).toBeUndefined();
  expect(
    circleIn([
      ...IMPORTS,
      [
        ['containers', 'row.ts'],
        ['sources', 'job.ts'],
      ],
    ]),
  ).toContain('containers');
});

test('containers know no field, and applying a mapping judges no name', () => {
  expect([...usedBy('containers')].sort()).toEqual(['containers', 'limits.ts', 'values']);
  expect(usedBy('apply')).not.toContain('infer');
});

test('the catalogues import only the model, and the shared stages import nothing of a command', () => {
  expect(foldersUsedBy('lang')).toEqual(['model']);
  expect(foldersUsedBy('pipeline')).toContain('run');
  expect(foldersUsedBy('pipeline').filter((name) => ['doctor', 'init', 'commands', 'cli'].includes(name))).toEqual([]);
});
