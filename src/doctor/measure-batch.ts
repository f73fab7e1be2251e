// Measures the largest batch of members. The probe has only three accounts, so it fills a batch with made-up ids, which
// a vendor may also refuse. A batch is too big if its answer differs from the answer to a batch of two.

import { say } from '../lang/say.js';
import type { VendorError } from '../model/calls.js';
import { type MemberBatch, type ProbeGroup, type Prober, refusalOf } from '../providers/probe.js';
import { type Measurement, measure } from './search.js';

const LARGEST_BATCH = 2000;
/** The smallest batch to try. With two ids, a vendor's message is already in the plural. */
const PAIR = 2;

type Answer = VendorError | 'taken' | 'taken in part';

/** The letters of the vendor's message. This drops the counts and the digits of the made-up ids. */
function wording({ details: { said = '' } }: VendorError): string {
  return said.replace(/\P{L}/gu, '');
}

function fits(answer: Answer, toPair: Answer, start: string): boolean {
  if (typeof answer === 'string') return answer === 'taken' || answer === toPair;
  if (answer.reaction === 'full') return true;
  if (typeof toPair === 'string' || answer.details.code !== toPair.details.code) return false;
  // A message that lists every id changes with the batch size, so then only the code is compared.
  return (toPair.details.said ?? '').split(start).length > PAIR || wording(answer) === wording(toPair);
}

export async function measureBatch(
  { group, members: [member], stranger, limits, read }: ProbeGroup,
  prober: Prober,
  batch: MemberBatch,
  likely: number[],
): Promise<Measurement> {
  /** Whether `size` only fills the group. A full group may be refused with a message that we do not know. */
  async function fillsGroup(size: number): Promise<boolean> {
    const capacity = limits.count?.membersPerGroup ?? 0;
    if (batch !== 'add' || size >= capacity || size < capacity - 3) return false;
    return [0, 1].includes(size - capacity + (await read()).members.size);
  }
  // A vendor may refuse unknown ids before it counts them, so also try one real member many times.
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
    if ('limit' in found && !(await fillsGroup(found.limit))) return found;
  }
  return { unmeasured: say('probe.unmeasured.noBatchRefused') };
}
