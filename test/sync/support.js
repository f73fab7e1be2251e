import { expect, vi } from 'vitest';
import { club, crowd } from '../support/club.js';

export const KEEP_GOING = ['--keep-going'];

/** A group that is large enough to keep the changes to the others below the brakes. */
export const bystanders = (size = 70) => club('rest', crowd(size, 'r'), 0);

export const membersOf = (scene, key) => Object.keys(scene.group(key).members).sort();

/** What `status` lists, as `code group/user`. */
export async function standing(scene, ...except) {
  const findings = (await scene.status()).standing.filter(({ code }) => !except.includes(code));
  return findings.map(({ code, group_id = '', user_id = '' }) => `${code} ${group_id}/${user_id}`).sort();
}

export function expectMail({ code, text }, exitCode, ...words) {
  expect(code, text).toBe(exitCode);
  for (const word of words) expect(text).toMatch(word);
}

/** Runs a command the given number of hours in the future. The sandbox stays that far ahead afterwards. */
export async function hoursLater(scene, hours, ...args) {
  const { now } = Date;
  const later = vi.spyOn(Date, 'now').mockImplementation(() => now() + hours * 3_600_000);
  scene.sandbox.configure({ clockSkewSeconds: 0 });
  try {
    return await scene.cli(args.flat());
  } finally {
    later.mockRestore();
    scene.sandbox.configure({ clockSkewSeconds: hours * 3600 });
  }
}
