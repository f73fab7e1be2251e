// Finds the largest size that a vendor takes, in few calls: limits are mostly documented, or else round.

import { say } from '../lang/say.js';
import type { Message } from '../model/message.js';

export interface Gauge {
  /** Sizes that the documents give, or that a like limit has shown. */
  likely: readonly number[];
  /** A size that is known to work, or too small to be anyone's limit. */
  least: number;
  most: number;
  /** Whether the vendor accepts the size. */
  write(size: number): Promise<boolean>;
  /** How much of the last accepted write it holds. Nothing where no call shows that. */
  held?(): Promise<number | undefined>;
}

export type Measurement = { limit: number } | { atLeast: number } | { unmeasured: Message; isFault?: true };

const MOST_SEARCHES = 3;
const TWO_ANSWERS: Measurement = { unmeasured: say('probe.unmeasured.twoAnswers'), isFault: true };

const ROUND = [
  10, 16, 20, 25, 30, 32, 40, 50, 60, 64, 80, 100, 120, 128, 150, 200, 250, 255, 256, 300, 400, 500, 512, 600, 800,
  1000, 1024, 1500, 2000, 2048, 2500, 3000, 4000, 4096, 5000, 8000, 10_000, 20_000, 30_000, 50_000, 200_000, 500_000,
  1_000_000,
];

/** Between a size that is taken and one that is not. One over a likely size goes first, which spares its control. */
function nextSize(likely: readonly number[], most: number, taken: number, refused: number): number {
  for (const tier of [likely.map((size) => size + 1), likely, [most], ROUND]) {
    const open = [...new Set(tier)].filter((size) => size > taken && size < refused).sort((a, b) => a - b);
    if (open.length > 0) return open[(open.length - 1) >> 1] as number;
  }
  return ROUND.includes(taken) ? taken + 1 : Math.floor((taken + refused) / 2);
}

/**
 * A fault looks like a limit, so one more must be refused twice with an accepted size between: no single fault, however
 * long, explains that. Returns nothing if the answers do not agree, and 0 if no size is taken.
 */
async function largest({ likely, least, most }: Gauge, takes: Gauge['write']): Promise<number | undefined> {
  let taken = least;
  for (let search = 0; search < MOST_SEARCHES; search++) {
    let refused = most + 1;
    let wasLastTaken = false;
    while (refused - taken > 1) {
      const size = nextSize(likely, most, taken, refused);
      wasLastTaken = await takes(size);
      if (wasLastTaken) taken = size;
      else refused = size;
    }
    if (taken === most) return taken;
    if (!wasLastTaken && !(await takes(taken))) return taken === least ? 0 : undefined;
    if (!(await takes(refused))) return taken;
    taken = refused;
  }
  return undefined;
}

/** A limit is a size that is held, where one more is refused or cut. */
export async function measure(gauge: Gauge): Promise<Measurement> {
  const { likely, least, most, write, held } = gauge;
  const size = await largest(gauge, write);
  if (size === undefined) return TWO_ANSWERS;
  if (size <= least) return { unmeasured: say('probe.unmeasured.allRefused'), isFault: true };
  const shown = held ? await held() : size;
  if (shown !== undefined && shown < size) {
    // It cuts or ignores what is too much, so from here on each write is read back.
    const holds = async (one: number): Promise<boolean> => (await write(one)) && (await held?.()) === one;
    const from = Math.max(least, shown);
    const kept = await largest({ ...gauge, likely: [...likely, from], least: from, most: size - 1 }, holds);
    if (kept === undefined) return TWO_ANSWERS;
    return kept > least ? { limit: kept } : { unmeasured: say('probe.unmeasured.notReadBack') };
  }
  if (size < most) return { limit: size };
  return shown ? { atLeast: size } : { unmeasured: say('probe.unmeasured.notShown', { size }) };
}
