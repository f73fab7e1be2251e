import { answer, contacts } from './contact-probe.js';
import { plural } from './format.js';
import { history } from './history-probe.js';

export { answer };

export const probe = {
  contacts,
  history,
  seen: {
    noSize: 'the list of groups shows no size',
    size: ({ size, people }: { size: number; people: number }) => `size is ${size} for ${people} people with the owner`,
    badMember: ({ code, isAdded }: { code?: number; isAdded: boolean }) =>
      `a batch with an unknown account gave ${answer(code)}, and ${isAdded ? 'the good member was added' : 'nobody was added'}`,
    answer: ({ code }: { code?: number }) => `it gave ${answer(code)}`,
  },
  points: {
    repeatedCreate: 'Nothing makes `create` safe to repeat',
    emptyList: 'An empty member list may be left out',
    ownerCounted: 'Whether `members` and `size` count the owner',
  },
  untried: {
    neverRepeated: 'im-migrate never repeats it without a look',
    safeEitherWay: 'im-migrate is safe either way',
  },
  atLeast: ({ size }: { size: number }) => `at least ${size}`,
  unmeasured: {
    noBatchRefused: 'no size was refused for its size, and made-up accounts prove no more',
    allRefused: 'every size was refused',
    notReadBack: 'what was sent did not read back',
    twoAnswers: 'the same size got two answers',
    notShown: ({ size }: { size: number }) => `it took ${size}, but no call shows the value`,
    noCapacity: 'a group shows no capacity',
    unreached: 'the probe did not get this far',
  },
  groupGone: "the probe's group is gone",
  journal: {
    running: 'Another probe of this app is running',
    wait: 'Wait.',
    dissolveByHand:
      'Dissolve any test group named probe-... by hand, check the friends and blocks of the test accounts, and delete it.',
    freeSpace: 'Free some space, and run again.',
    damaged: ({ path }: { path: string }) => `${path} is damaged`,
  },
  unwritable: ({ path, reason }: { path: string; reason: string }) => `${path} cannot be written: ${reason}`,
  save: {
    notJson: 'it is no longer valid JSON',
    byHand: 'Copy the limits into it by hand; --json gives them.',
    advice: 'Run it again with --save, or put the values under limits in the config file.',
    differing: ({ fields }: { fields: string[] }) => `a migration would use others for ${fields.join(', ')}`,
    withheld: 'nothing was saved, as a check failed',
    mendFirst: 'Mend that, and probe again.',
    needsProbe: '--save needs limits measured on the app',
    giveProbe: 'Give --probe a,b,c, and not --sandbox.',
  },
  callsSpent: ({ calls }: { calls: number }) => `the ${calls} calls were spent`,
  runAgain: 'Run it again.',
  steps: {
    failed: ({ verdict, example }: { verdict: string; example: string }) => `${verdict}: ${example}`,
    imported: 'a group of three was made and read back',
    synced: 'a text was changed and a member removed',
    verified: 'the group matches its checkpoint',
    rolledBack: 'the group was dissolved',
    skipped: 'the step before failed',
    report: 'A migration would fail alike. If the app is not at fault, report this output.',
  },
  cleanUp: {
    runAgain: 'Run doctor --probe again from this folder: it dissolves them first.',
    left: ({ groups }: { groups: string[] }) => `could not dissolve ${groups.join(', ')}`,
    done: ({ earlier }: { earlier: number }) =>
      `no group of this probe is left${earlier > 0 ? `, nor ${plural(earlier, 'group')} of an earlier one` : ''}`,
    failed: ({ reason, groups }: { reason: string; groups: string[] }) =>
      `${reason}. These may be left: ${groups.join(', ')}`,
    unfinished: 'a probe has not finished, and may have left groups, friendships or blocks',
  },
  accounts: {
    takesThree: '--probe takes three different accounts',
    nameThree: 'Name three test accounts that exist: --probe a,b,c.',
    correct: 'Correct it.',
    exist: 'all three exist',
    nameExisting: 'Name accounts that exist. The probe makes none, as it could not delete them.',
    impossible: ({ position, rule }: { position: number; rule: string }) =>
      `Account ${position} of --probe cannot exist: ${rule}`,
    missing: ({ positions }: { positions: number[] }) =>
      `the app has no account for number ${positions.join(' and ')} of --probe`,
  },
  plan: {
    opening: ({ title, host, calls }: { title: string; host: string; calls: number }) =>
      `The probe will write to ${title} at ${host}, in at most ${calls} calls. It will:`,
    make: '  make a few groups named probe-..., which hold only the three accounts; they may be notified',
    migrate: '  import, sync, verify and roll back one of them, on a checkpoint of its own',
    measure: '  ask for too much in the others, to find the limits',
    dissolve: '  dissolve them all, and any that a killed probe left',
    closing: 'It makes no account, and changes no profile and no other group.',
  },
  partial: ({ reason }: { reason: string }) => `not all was tried: ${reason}`,
  partialHolds: 'What is shown holds. With the limits saved, another run needs fewer calls.',
  dryRun: 'this is a dry run',
  targetFailed: 'a check of the target failed',
  dissolving: 'Removing what the probe made, if anything. Press Ctrl-C again to leave at once.',
};
