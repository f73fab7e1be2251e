// The lines of the benchmark's table, and the measures that several of them share.

export const MOST_MEGABYTES = 300;

export const round = (number) => Number(number.toPrecision(3));
export const seconds = (run) => `${round(run.seconds)} s`;

export function row(measure, value, [bound, target] = [], detail = '') {
  const met = !bound || (bound === 'at most' ? value <= target : value >= target);
  if (!met) process.exitCode = 1;
  console.log(
    `| ${measure} | ${round(value)} | ${bound ? `${bound} ${target}${met ? '' : ': MISSED'}` : ''} | ${detail} |`,
  );
}

export function busiestSecond(arrivals) {
  let from = 0;
  return Math.max(
    ...arrivals.map((at, index) => {
      while (arrivals[from] <= at - 1000) from++;
      return index - from + 1;
    }),
  );
}

/** The default rate is 100 calls a second, so the calls a second are also a percentage. */
export function shareOfRate(arrivals) {
  return (1000 * (arrivals.length - 1)) / (arrivals.at(-1) - arrivals[0]);
}
