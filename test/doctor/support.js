import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { doctor } from '../../src/index.js';
import { HASTE } from '../support/cli.js';
import { meddler, project } from '../support/project.js';

export const ACCOUNTS = ['tester.ann', 'tester.bob', 'tester.cyd'];
export const CONTACT_CALL = /^friend|^black_list|SpecialRelation|BlackAndMute/;

/** An app with three test accounts, and a group of theirs that the probe must leave alone. */
export async function clinic(vendor, settings = {}, store = undefined) {
  const app = await project(vendor, { rateLimits: false }, store);
  const { sandbox } = app;
  const others = meddler(sandbox, vendor);
  for (const account of ACCOUNTS) others.account(account);
  others.create('probe-theirs', ACCOUNTS[0], ACCOUNTS.slice(1));
  sandbox.configure(settings);
  const forHistory = vendor === 'tencent' ? 30 : 0;
  let before = structuredClone(sandbox.contents());
  const run = (options) => {
    sandbox.calls.length = 0;
    return doctor({ ...HASTE, to: vendor, state: app.path('state.db'), env: sandbox.env, ...options });
  };
  return {
    ...app,
    others,
    doctor: run,
    probe: (options) => run({ probe: ACCOUNTS.join(), ...options }),
    files: () => readdirSync(app.dir, { recursive: true }).sort(),
    /** Records the app's current state as the untouched one. */
    remember() {
      before = structuredClone(sandbox.contents());
    },
    expectUntouched() {
      expect(sandbox.contents()).toEqual(before);
      expect(sandbox.calls.length).toBeLessThanOrEqual(250 + forHistory);
      expect(sandbox.calls.filter(({ name }) => !CONTACT_CALL.test(name)).length).toBeLessThanOrEqual(100 + forHistory);
      expect(app.writes().filter((name) => /account|portrait|^user\/(?!setSpecialRelation)/.test(name))).toEqual([]);
    },
  };
}

export const outcomes = ({ checks }) => Object.fromEntries(checks.map(({ name, outcome }) => [name, outcome]));
export const check = ({ checks }, wanted) => checks.find(({ name }) => name === wanted);
export const failures = ({ checks }) => checks.filter(({ outcome }) => outcome === 'failed').map(({ name }) => name);
