import { expect, test } from 'vitest';
import { decide } from '../../src/plan/three-way.js';
import { PROVIDERS } from '../../src/providers/index.js';

const NOW = 1_800_000_000;
const [PAST, SOON, LATER] = [NOW - 5000, NOW + 5000, NOW + 90_000];
const rules = (onConflict) => ({ capabilities: PROVIDERS.tencent.capabilities, now: NOW, onConflict });
const _ = undefined;

test.each([
  // field, base, source, target, sent, decision
  ['name_card', 'a', 'a', 'a', _, 'leave'],
  ['name_card', 'a', 'a', 'theirs', _, 'leave'],
  ['name_card', 'a', 'b', 'a', _, 'write'],
  ['name_card', 'a', '', 'a', _, 'write'],
  ['name_card', 'a', 'b', 'b', _, 'record'],
  ['name_card', 'a', 'b', 'theirs', _, 'source-wins'],
  ['name_card', 'a', 'b', _, _, 'write'],
  ['name_card', 'a', 'a', _, _, 'leave'],
  ['name_card', _, 'b', 'theirs', _, 'write'],
  ['name_card', 'a', 'c', 'b', 'b', 'write'],
  ['name_card', 'a', 'a', 'b', 'b', 'write'],
  ['name_card', 'a', 'a', 'theirs', 'b', 'leave'],
  ['role', 'member', 'member', 'admin', _, 'leave'],
  ['owner', 'ann', 'cy', 'ann', _, 'write'],
  ['owner', 'ann', 'cy', 'bob', _, 'target-wins'],
  ['owner', 'ann', 'bob', 'bob', _, 'record'],
  ['muted_until', SOON, 0, SOON + 20, _, 'write'],
  ['muted_until', SOON, 0, LATER, _, 'target-wins'],
  ['muted_until', 0, LATER, SOON, _, 'target-wins'],
  ['muted_until', SOON, LATER, 0, _, 'source-wins'],
  ['muted_until', PAST, 0, LATER, _, 'leave'],
  ['muted_until', PAST, SOON, 0, _, 'write'],
  ['muted_until', PAST, SOON, NOW + 60, _, 'target-wins'],
  ['mute_all', 'members', 'none', 'all', _, 'target-wins'],
  ['mute_all', 'members', 'all', 'none', _, 'source-wins'],
])('%s: base %s, source %s, target %s, sent %s: %s', (field, base, source, target, sent, decision) => {
  const values = { field, base, source, target, sent };
  expect(decide(rules(), values)).toBe(decision);
  for (const side of ['source', 'target'])
    expect(decide(rules(side), values)).toBe(decision.endsWith('-wins') ? `${side}-wins` : decision);
});
