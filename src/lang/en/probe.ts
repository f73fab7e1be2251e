import { answer, contacts } from './contact-probe.js';
import { plural } from './format.js';
import { history } from './history-probe.js';

export { answer };

export const probe = {
  contacts,
  history,
  seen: {
    noSize: 'the group list does not include sizes',
    size: ({ size, people }: { size: number; people: number }) =>
      `size is ${size} for ${people} members, including the owner`,
    badMember: ({ code, isAdded }: { code?: number; isAdded: boolean }) =>
      `a batch with an unknown account gave ${answer(code)}, and ${isAdded ? 'the good member was added' : 'nobody was added'}`,
    answer: ({ code }: { code?: number }) => `it gave ${answer(code)}`,
  },
  points: {
    repeatedCreate: '`create` is not safe to repeat',
    emptyList: 'An empty member list may be left out',
    ownerCounted: 'Whether `members` and `size` count the owner',
  },
  untried: {
    neverRepeated: 'im-migrate always checks the target before repeating it',
    safeEitherWay: 'im-migrate is safe either way',
  },
  atLeast: ({ size }: { size: number }) => `at least ${size}`,
  unmeasured: {
    noBatchRefused: 'no batch was refused as too large, and made-up accounts cannot show more',
    allRefused: 'every size was refused',
    notReadBack: 'what was sent did not read back',
    twoAnswers: 'the same size got two different answers',
    notShown: ({ size }: { size: number }) => `${size} was accepted, but the API does not return the value`,
    noCapacity: "the API does not return a group's capacity",
    unreached: 'the probe did not get this far',
  },
  groupGone: "the probe's group is gone",
  journal: {
    running: 'Another probe of this app is running',
    wait: 'Wait for it to end.',
    dissolveByHand:
      'Dissolve any test group named probe-... by hand, check the friends and blocks of the test accounts, and delete this file.',
    freeSpace: 'Free some space, and run again.',
    damaged: ({ path }: { path: string }) => `${path} is damaged`,
  },
  unwritable: ({ path, reason }: { path: string; reason: string }) => `${path} cannot be written: ${reason}`,
  save: {
    notJson: 'it is no longer valid JSON',
    byHand: 'Copy the limits into it by hand; --json gives them.',
    advice: 'Run it again with --save, or put the values under limits in the config file.',
    differing: ({ fields }: { fields: string[] }) => `a migration would use different limits for ${fields.join(', ')}`,
    withheld: 'nothing was saved, because a check failed',
    mendFirst: 'Fix that, and run the probe again.',
    needsProbe: '--save needs limits measured on the app',
    giveProbe: 'Add --probe a,b,c, and leave out --sandbox.',
  },
  callsSpent: ({ calls }: { calls: number }) => `all ${calls} calls were used up`,
  runAgain: 'Run it again.',
  steps: {
    failed: ({ verdict, example }: { verdict: string; example: string }) => `${verdict}: ${example}`,
    imported: 'a group of three was created and read back',
    synced: 'a text was changed and a member removed',
    verified: 'the group matches its checkpoint',
    rolledBack: 'the group was dissolved',
    skipped: 'the previous step failed',
    report: 'A migration would fail in the same way. If the app is not at fault, report this output.',
  },
  cleanUp: {
    runAgain: 'Run doctor --probe again from this folder: it dissolves them first.',
    left: ({ groups }: { groups: string[] }) => `could not dissolve ${groups.join(', ')}`,
    done: ({ earlier }: { earlier: number }) =>
      `no group of this probe is left${earlier > 0 ? `; also dissolved ${plural(earlier, 'group')} from an earlier probe` : ''}`,
    failed: ({ reason, groups }: { reason: string; groups: string[] }) =>
      `${reason}. These groups may remain: ${groups.join(', ')}`,
    unfinished: 'a probe has not finished, and may have left groups, friendships or blocks',
  },
  accounts: {
    takesThree: '--probe takes three different accounts',
    nameThree: 'Name three test accounts that exist: --probe a,b,c.',
    correct: 'Correct it.',
    exist: 'all three exist',
    nameExisting:
      'Create three test accounts first, as docs/runbook.md shows. The probe does not create them, because it could not delete them.',
    impossible: ({ position, rule }: { position: number; rule: string }) =>
      `Account ${position} of --probe cannot exist: ${rule}`,
    missing: ({ positions }: { positions: number[] }) =>
      `${positions.length === 1 ? 'account' : 'accounts'} ${positions.join(', ')} of --probe ${positions.length === 1 ? 'does' : 'do'} not exist in the app`,
  },
  plan: {
    opening: ({ title, host, calls }: { title: string; host: string; calls: number }) =>
      `The probe will write to ${title} at ${host}, in at most ${calls} calls. It will:`,
    make: '  create a few groups named probe-..., with only the three accounts, which may be notified',
    migrate: '  import, sync, verify and roll back one of them, with a separate checkpoint',
    measure: '  send oversized requests to the other groups, to find the limits',
    dissolve: '  dissolve them all, and any that a killed probe left',
    closing: 'It creates no accounts, and changes no profiles and no other groups.',
  },
  partial: ({ reason }: { reason: string }) => `some tests did not run: ${reason}`,
  partialHolds: 'The results shown are valid. If you save the limits, the next probe needs fewer calls.',
  dryRun: 'this is a dry run',
  targetFailed: 'a check of the target failed',
  dissolving: 'Removing what the probe created, if anything. Press Ctrl-C again to exit immediately.',
};
