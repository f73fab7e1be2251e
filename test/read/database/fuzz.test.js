import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { english } from '../../support/english.js';
import { SHAPES } from './shapes.js';
import { everything, openText } from './support.js';

const SQLITE = `PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nCREATE TABLE [a b](x PRIMARY KEY, y);
INSERT INTO "a b" VALUES(1.5,replace('a\\nb','\\n',char(10)));\nINSERT INTO "a b" VALUES(X'00',unistr('\\u000a'));
CREATE TRIGGER t AFTER DELETE ON [a b] BEGIN SELECT 1; INSERT INTO [a b] VALUES(1,2); END;\nCOMMIT;\n`;
const SEEDS = [
  ...Object.values(SHAPES),
  SQLITE,
  readFileSync(new URL('../../../samples/legacy.sql', import.meta.url)),
].map((seed) => Buffer.from(seed));
const PIECES = [
  ...`' " \` \\ ( ) , ; . $$ /* */ /*! -- # [ 0x b' E' :: - @ = NULL DEFAULT __proto__ constructor BEGIN END`.split(
    ' ',
  ),
  ...[
    '\n',
    '\t',
    '\0',
    '\xff',
    '\n\\.\n',
    '\nDELIMITER ',
    '\nDELIMITER ,\n',
    'SET NAMES gbk;',
    'COPY m FROM stdin;',
    "SET time_zone='x';",
  ],
];
const edit = fc.tuple(
  fc.noBias(fc.nat(100_000)),
  fc.oneof(fc.nat(3), fc.nat(60), fc.constant(0)),
  fc.oneof(fc.constantFrom('', ...PIECES), fc.string({ maxLength: 2 })),
);

function mutated(seed, edits, keep) {
  let bytes = seed;
  for (const [place, length, piece] of edits) {
    const at = place % bytes.length;
    bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(piece, 'latin1'), bytes.subarray(at + length)]);
  }
  return keep === null ? bytes : bytes.subarray(0, keep % bytes.length);
}

function outcomeOf(bytes, size) {
  return everything(openText(bytes, {}, size)).catch((error) => {
    if (error.name !== 'InputError' || !error.remedy) throw error;
    return english(error.reason);
  });
}

test('any cut or mutation gives rows or a clear error, and the same however the bytes arrive', async () => {
  const outcomes = { object: 0, string: 0 };
  const cut = fc.oneof(
    { arbitrary: fc.constant(null), weight: 5 },
    { arbitrary: fc.noBias(fc.nat(100_000)), weight: 1 },
  );
  const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...SEEDS), edits, cut, async (seed, changes, keep) => {
    const bytes = mutated(seed, changes, keep);
    const outcome = await outcomeOf(bytes);
    expect(await outcomeOf(bytes, 7)).toEqual(outcome);
    outcomes[typeof outcome]++;
    const cells = typeof outcome === 'string' ? [] : Object.values(outcome).flat(2);
    expect(cells.filter((cell) => cell !== null && typeof cell !== 'string')).toEqual([]);
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 14),
    numRuns: Number(process.env.FUZZ_RUNS ?? 400),
  });
  expect(Math.min(outcomes.object, outcomes.string)).toBeGreaterThan(30);
});
