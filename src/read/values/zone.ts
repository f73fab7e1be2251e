export const DAY = 86_400;
const OFFSET = /^(?:utc|gmt|z)?\s*(?:([+-])(\d{1,2})(?::?(\d\d))?(?::(\d\d))?)?$/i;

export interface Zone {
  name: string;
  /** Takes a clock reading, counted in seconds as if it were UTC. */
  toUnix(local: number): number;
}

/** Seconds east of UTC, from `Z`, `+08:00`, `GMT+8` and the like. */
export function parseOffset(text: string): number | undefined {
  const match = text === '' ? null : OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  if (Number(hours) > 15 || Number(minutes) > 59) return undefined;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function namedZone(name: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  const offsets = new Map<number, number>();
  const offsetAt = (unix: number): number => parseOffset(format.format(unix * 1000).replace(/.* /, '')) ?? 0;
  // Intl takes microseconds per call, so cache one offset per day. Look up exact times only near a clock change.
  const offsetOn = (day: number): number => {
    let offset = offsets.get(day);
    if (offset === undefined) {
      if (offsets.size > 100_000) offsets.clear();
      offset = offsetAt(day * DAY);
      offsets.set(day, offset);
    }
    return offset;
  };
  return {
    name,
    toUnix(local) {
      const day = Math.floor(local / DAY);
      const before = offsetOn(day - 1);
      const after = offsetOn(day + 2);
      // A local time that a clock change repeats or skips keeps the earlier offset.
      if (before === after || offsetAt(local - before) === before) return local - before;
      return offsetAt(local - after) === after ? local - after : local - before;
    },
  };
}

/** The default zone. It has had one offset since 1992, so most runs need not start Intl, which takes 10 ms. */
function chinaZone(name: string): Zone {
  const fixedSince = Date.UTC(1992, 0) / 1000;
  let before: Zone | undefined;
  const toUnix = (local: number): number => {
    if (local >= fixedSince) return local - 8 * 3600;
    before ??= namedZone(name);
    return before.toUnix(local);
  };
  return { name, toUnix };
}

/** Undefined if the name is neither a zone nor an offset. */
export function createZone(name: string): Zone | undefined {
  const offset = parseOffset(name.trim());
  if (offset !== undefined) return { name, toUnix: (local) => local - offset };
  if (name === 'Asia/Shanghai') return chinaZone(name);
  try {
    return namedZone(name);
  } catch {
    return undefined;
  }
}
