// The reader is a straight pipeline: no two of its folders import each other, directly or through a third.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../src/read', import.meta.url));

/** Each import within the reader, types included, as the paths of its two files. */
const IMPORTS = readdirSync(ROOT, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)]
      .map(([, target]) => [file, `${relative(ROOT, join(ROOT, dirname(file), target))}.ts`])
      .filter(([, target]) => !target.startsWith('..')),
  )
  .map((pair) => pair.map((path) => path.split(sep)));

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
