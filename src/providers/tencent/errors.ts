import { type Reaction, VendorError } from '../../model/calls.js';
import type { Variables } from '../variables.js';

const REACTIONS: [Reaction, number[]][] = [
  ['retry', [10002, 10008, 40006, 60008, 60013, 60014, 70169, 70202, 70500]],
  ['slow-down', [10006, 60007, 60011, 60018, 60019]],
  // The last two are a bad signature in older lists and a passing fault in the newest.
  ['expired', [70001, 60004, 60005]],
  ['too-big', [10005, 10018, 10054, 70206]],
  ['full', [10014]],
  ['absent', [10010, 10015]],
  ['taken', [10021, 10025]],
];

/** Codes that no other call would escape, with the variables that can be at fault. */
const WRONG_VARIABLES: [codes: number[], names: string[]][] = [
  [[70001, 70002, 70003, 70005, 70009, 70050, 70051], ['signer']],
  [
    [60004, 60005, 70013],
    ['TENCENT_IM_ADMIN', 'signer'],
  ],
  [[40004, 60010, 70403], ['TENCENT_IM_ADMIN']],
  [[70014], ['TENCENT_IM_SDKAPPID', 'signer']],
  [[60006, 60012, 60025], ['TENCENT_IM_SDKAPPID']],
  [
    [60026, 70016, 70020],
    ['TENCENT_IM_REGION', 'TENCENT_IM_SDKAPPID'],
  ],
];

const OTHER_STOPS: [codes: number[], remedy: string][] = [
  [[60021], "Allow this machine's address in the console, and run again."],
  [
    [10026, 10058, 60016, 60017, 60020, 60028, 70398, 80005],
    "Check the app's plan and status in the console, and run again.",
  ],
  [
    [10003, 10011, 60002, 60003, 60009, 60015],
    'Check TENCENT_IM_ENDPOINT. If it is right, this is a fault in im-migrate.',
  ],
];

const MEANINGS: Record<number, string> = {
  10007: 'not allowed in this group type',
  10014: 'the group is full',
  10016: "the app's callback refused it",
  10019: 'the account does not exist',
  10037: 'the user is in too many groups',
  10038: "over the plan's member cap: set limits.count.membersPerGroup in the config file",
  10059: 'it needs a higher plan',
  11000: 'Community groups are switched off in the console',
  40003: 'the account does not exist',
  70399: 'a deleted account cannot return for three months',
  80001: 'the text was judged sensitive',
};

/** `signer` is the variable that the signature comes from. */
export function classify(
  command: string,
  code: number,
  info: string,
  variables: Variables,
  signer: string,
): VendorError {
  const message = `${command} gave ${code}${[MEANINGS[code], info]
    .filter(Boolean)
    .map((text) => `: ${text}`)
    .join('')}`;
  const names = WRONG_VARIABLES.find(([codes]) => codes.includes(code))?.[1];
  const remedy = names
    ? `Correct ${names.map((name) => variables.nameOf(name === 'signer' ? signer : name)).join(' or ')}, and run again.`
    : OTHER_STOPS.find(([codes]) => codes.includes(code))?.[1];
  const reaction = REACTIONS.find(([, codes]) => codes.includes(code))?.[0] ?? (remedy ? 'stop' : 'refused');
  return new VendorError(reaction, message, {
    code,
    remedy,
    mayBeQuota: code === 10006 && command === 'import_group',
    mayBeTooBig: code === 10004 && command === 'import_group_member',
  });
}
