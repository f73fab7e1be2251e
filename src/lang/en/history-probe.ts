import type { SendOutcome } from '../../model/doctor.js';
import { answer } from './contact-probe.js';
import { plural } from './format.js';

const FOUND = {
  kept: 'it read back as sent',
  lost: 'it did not read back',
  changed: 'it read back with a different sender, time or content',
};

const outcome = ({ code, found }: SendOutcome): string => `the import gave ${answer(code)}, and ${FOUND[found]}`;

export const history = {
  points: {
    empty: 'A new group with its members has no messages',
    old: 'A message older than the retention',
    edge: 'A message just within the retention',
    plain: 'A message from an hour ago',
    sameSecond: 'Two messages in one second',
    image: 'An image in a group',
    mute: 'History after a mute',
    direct: 'One-to-one messages, and the same key after removal',
  },
  seen: {
    empty: ({ held }: { held: number }) => `it had ${held === 0 ? 'none' : plural(held, 'message')}`,
    old: ({ days, ...seen }: SendOutcome & { days: number }) =>
      `at ${plural(days, 'day')}, ${outcome(seen)}; ${
        seen.found === 'kept'
          ? "--history-days may be raised, but check the plan's retention, because such a message may still expire"
          : 'im-migrate skips such messages'
      }`,
    edge: ({ days, ...seen }: SendOutcome & { days: number }) =>
      `at an hour under ${plural(days, 'day')}, ${outcome(seen)}`,
    plain: (seen: SendOutcome) => outcome(seen),
    sameSecond: ({ code, found }: SendOutcome) =>
      `the import gave ${answer(code)}, and ${found === 'kept' ? 'both' : 'not both'} read back as sent; im-migrate moves them a second apart either way`,
    image: ({ isHandled, ...seen }: SendOutcome & { isHandled: boolean }) => {
      if (!isHandled) return `${outcome(seen)}; give images as media_url, not in a ready-made body`;
      return `${outcome(seen)}; an image in a ready-made body arrives as ${seen.found === 'kept' ? 'it is' : 'its link'}`;
    },
    mute: ({ hasNotice, ...seen }: SendOutcome & { hasNotice: boolean }) =>
      `the mute stored ${hasNotice ? 'a' : 'no'} notice; for an earlier message ${outcome(seen)}; im-migrate sends history before mutes either way`,
  },
  untried: {
    direct: "the conversation would stay in both accounts' lists",
  },
  plan: '  import a few back-dated messages and an image into one more group, and mute a member there',
  kept: 'messages within the retention read back as sent',
  closed: 'a new group already has a message, so im-migrate would import no history into any group',
  notKept: 'a plain message within the retention did not read back as sent',
  tooShort: ({ days }: { days: number }) => `the app does not keep messages for ${plural(days, 'day')}`,
  lowerDays: "Set --history-days to the plan's retention, or extend the retention in the console first.",
  report: 'Do not migrate with --with messages yet. If the app is not at fault, report this output.',
  onlyIfMoved: 'This matters only if you migrate with --with messages. If so, probe again.',
};
