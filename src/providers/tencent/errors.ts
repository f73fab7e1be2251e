import { say } from '../../lang/say.js';
import { type Reaction, VendorError } from '../../model/calls.js';
import type { Message } from '../../model/message.js';
import type { Variables } from '../variables.js';

const REACTIONS: [Reaction, number[]][] = [
  ['retry', [10002, 10008, 30006, 30007, 30008, 40006, 60008, 60013, 60014, 70169, 70202, 70500, 90992, 91000]],
  ['slow-down', [10006, 10023, 30540, 31707, 60007, 60011, 60018, 60019]],
  // The last two mean a bad signature in older documents, and a temporary fault in the newest.
  ['expired', [70001, 60004, 60005]],
  ['too-big', [10005, 10018, 10054, 70206]],
  ['full', [10014]],
  ['absent', [10010, 10015]],
  ['taken', [10021, 10025]],
];

/** Codes with which every other call would fail too, and the variables that may be wrong. */
const WRONG_VARIABLES: [codes: number[], names: string[]][] = [
  [[70001, 70002, 70003, 70005, 70009, 70050, 70051], ['signer']],
  [
    [60004, 60005, 70013],
    ['TENCENT_IM_ADMIN', 'signer'],
  ],
  [[30004, 40004, 60010, 70403, 90009], ['TENCENT_IM_ADMIN']],
  [[70014], ['TENCENT_IM_SDKAPPID', 'signer']],
  [[60006, 60012, 60025], ['TENCENT_IM_SDKAPPID']],
  [
    [60026, 70016, 70020],
    ['TENCENT_IM_REGION', 'TENCENT_IM_SDKAPPID'],
  ],
];

const OTHER_STOPS: [codes: number[], remedy: Message][] = [
  [[60021], say('vendors.allowAddress')],
  [[10026, 10058, 60016, 60017, 60020, 60028, 70398, 80005], say('tencent.checkPlan')],
  [[10003, 10011, 60002, 60003, 60009, 60015], say('tencent.checkEndpoint')],
];

const MEANINGS: Record<number, Message> = {
  10007: say('tencent.meanings.wrongType'),
  10014: say('tencent.meanings.full'),
  10016: say('tencent.meanings.callback'),
  10019: say('tencent.meanings.noAccount'),
  10037: say('tencent.meanings.inTooMany'),
  10038: say('tencent.meanings.overCap'),
  10059: say('tencent.meanings.higherPlan'),
  11000: say('tencent.meanings.noCommunities'),
  30003: say('tencent.meanings.noAccount'),
  30010: say('tencent.meanings.friendsFull'),
  30011: say('tencent.meanings.foldersFull'),
  30013: say('tencent.meanings.blocksFull'),
  40003: say('tencent.meanings.noAccount'),
  70399: say('tencent.meanings.deleted'),
  80001: say('tencent.meanings.sensitive'),
  90012: say('tencent.meanings.noAccount'),
  90048: say('tencent.meanings.noAccount'),
};

/** `signer` is the variable that the signature comes from. */
export function classify(
  command: string,
  code: number,
  said: string,
  variables: Variables,
  signer: string,
): VendorError {
  const message = say('vendors.refusal', { call: command, code, meaning: MEANINGS[code], said });
  const names = WRONG_VARIABLES.find(([codes]) => codes.includes(code))?.[1];
  const remedy = names
    ? say('vendors.variables.correct', {
        names: names.map((name) => variables.nameOf(name === 'signer' ? signer : name)),
      })
    : OTHER_STOPS.find(([codes]) => codes.includes(code))?.[1];
  const reaction = REACTIONS.find(([, codes]) => codes.includes(code))?.[0] ?? (remedy ? 'stop' : 'refused');
  return new VendorError(reaction, message, {
    code,
    said,
    remedy,
    lacksFolder: code === 30011,
    mayBeQuota: code === 10006 && command === 'import_group',
    mayBeTooBig: code === 10004 && command === 'import_group_member',
  });
}
