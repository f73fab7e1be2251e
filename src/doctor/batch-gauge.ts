// Asks for the largest batch of members. There are only three accounts, so a batch is filled with ids that nobody has,
// which a vendor may refuse as well. A batch is too big if it is answered in another way than a pair is.

import { say } from '../lang/say.js';
import type { VendorError } from '../model/calls.js';
import { type MemberBatch, type ProbeGroup, type Prober, refusalOf } from '../providers/probe.js';
import { type Measurement, measure } from './search.js';

const LARGEST_BATCH = 2000;
/** The smallest batch, so that a message about it is already in the plural. */
const PAIR = 2;

type Answer = VendorError | 'taken' | 'taken in part';

/** Made-up ids have no letters, so this drops them with the counts. */
function wording({ details: { said = '' } }: VendorError): string {
  return said.replace(/\P{L}/gu, '');
}

function fits(answer: Answer, toPair: Answer, start: string): boolean {
  if (typeof answer === 'string') return answer === 'taken' || answer === toPair;
  if (answer.reaction === 'full') return true;
  if (typeof toPair === 'string' || answer.details.code !== toPair.details.code) return false;
  // A message that lists every id changes with their number, so there only the code can tell.
  return (toPair.details.said ?? '').split(start).length > PAIR || wording(answer) === wording(toPair);
}

export async function measureBatch(
  { group, members: [member], stranger, limits, read }: ProbeGroup,
  prober: Prober,
  batch: MemberBatch,
  likely: number[],
): Promise<Measurement> {
  /** A group with no room left may be refused in words that we do not know. */
  async function isRoomLeft(size: number): Promise<boolean> {
    const capacity = limits.count?.membersPerGroup ?? 0;
    if (batch !== 'add' || size >= capacity || size < capacity - 3) return false;
    return [0, 1].includes(size - capacity + (await read()).members.size);
  }
  // Where unknown ids are refused before they are counted, a member who is named over and over may not be.
  for (const start of batch === 'add' ? [stranger, member] : [stranger]) {
    const ask = async (length: number): Promise<Answer> => {
      const ids = Array.from({ length }, (_, index) => (start === stranger ? `${start}${index}` : start));
      const sending = prober.sendBatch(group, batch, ids);
      const refusal = await refusalOf(sending);
      if (refusal?.reaction === 'absent') throw refusal;
      return refusal ?? ((await sending) ? 'taken' : 'taken in part');
    };
    const toPair = await ask(PAIR);
    let last = toPair;
    const write = async (size: number): Promise<boolean> => {
      last = await ask(size);
      return fits(last, toPair, start);
    };
    const found = await measure({ likely, least: PAIR, most: LARGEST_BATCH, write });
    if ('unmeasured' in found && found.isFault) return found;
    if ('atLeast' in found && start === stranger && last === 'taken') return found;
    if ('limit' in found && !(await isRoomLeft(found.limit))) return found;
  }
  return { unmeasured: say('probe.unmeasured.noBatchRefused') };
}
