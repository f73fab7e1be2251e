// Finds the largest size that a vendor accepts. It needs few calls, as most limits are documented or round numbers.

import { say } from '../lang/say.js';
import type { Message } from '../model/message.js';

/** A limit to measure: the range to search, and how to try one size. */
export interface LimitSearch {
  /** Sizes from the vendor's documents, or measured for a similar limit. */
  likely: readonly number[];
  /** A size that is known to work, or too small to be any vendor's limit. */
  least: number;
  most: number;
  /** Whether the vendor accepts the size. */
  write(size: number): Promise<boolean>;
  /** Reads how much of the last accepted write was stored. Undefined if no call shows that. */
  readBack?(): Promise<number | undefined>;
}

export type Measurement = { limit: number } | { atLeast: number } | { unmeasured: Message; isFault?: true };

const MOST_SEARCHES = 3;
const INCONSISTENT: Measurement = { unmeasured: say('probe.unmeasured.twoAnswers'), isFault: true };

const ROUND = [
  10, 16, 20, 25, 30, 32, 40, 50, 60, 64, 80, 100, 120, 128, 150, 200, 250, 255, 256, 300, 400, 500, 512, 600, 800,
  1000, 1024, 1500, 2000, 2048, 2500, 3000, 4000, 4096, 5000, 8000, 10_000, 20_000, 30_000, 50_000, 200_000, 500_000,
  1_000_000,
];

/** Picks a size between an accepted and a refused one. A likely size plus 1 goes first, which saves a control call. */
function nextSize(likely: readonly number[], most: number, accepted: number, refused: number): number {
  for (const tier of [likely.map((size) => size + 1), likely, [most], ROUND]) {
    const open = [...new Set(tier)].filter((size) => size > accepted && size < refused).sort((a, b) => a - b);
    if (open.length > 0) return open[(open.length - 1) >> 1] as number;
  }
  return ROUND.includes(accepted) ? accepted + 1 : Math.floor((accepted + refused) / 2);
}

/**
 * A fault looks like a limit. So the limit plus 1 must be refused twice, with an accepted size in between, which no
 * single fault can cause. Returns undefined if the answers disagree, and 0 if no size is accepted.
 */
async function largest(
  { likely, least, most }: LimitSearch,
  accepts: LimitSearch['write'],
): Promise<number | undefined> {
  let accepted = least;
  for (let round = 0; round < MOST_SEARCHES; round++) {
    let refused = most + 1;
    let wasLastAccepted = false;
    while (refused - accepted > 1) {
      const size = nextSize(likely, most, accepted, refused);
      wasLastAccepted = await accepts(size);
      if (wasLastAccepted) accepted = size;
      else refused = size;
    }
    if (accepted === most) return accepted;
    if (!wasLastAccepted && !(await accepts(accepted))) return accepted === least ? 0 : undefined;
    if (!(await accepts(refused))) return accepted;
    accepted = refused;
  }
  return undefined;
}

/** Finds the limit: a size that is stored, while one more is refused or truncated. */
export async function measure(search: LimitSearch): Promise<Measurement> {
  const { likely, least, most, write, readBack } = search;
  const size = await largest(search, write);
  if (size === undefined) return INCONSISTENT;
  if (size <= least) return { unmeasured: say('probe.unmeasured.allRefused'), isFault: true };
  const shown = readBack ? await readBack() : size;
  if (shown !== undefined && shown < size) {
    // The vendor truncates or ignores a value that is too large, so from here on each write is read back.
    const holds = async (one: number): Promise<boolean> => (await write(one)) && (await readBack?.()) === one;
    const from = Math.max(least, shown);
    const kept = await largest({ ...search, likely: [...likely, from], least: from, most: size - 1 }, holds);
    if (kept === undefined) return INCONSISTENT;
    return kept > least ? { limit: kept } : { unmeasured: say('probe.unmeasured.notReadBack') };
  }
  if (size < most) return { limit: size };
  return shown ? { atLeast: size } : { unmeasured: say('probe.unmeasured.notShown', { size }) };
}
