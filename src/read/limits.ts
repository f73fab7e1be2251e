const MEGA = 1024 * 1024;

/** Limits that stop a damaged or hostile file from using up memory or disk. Text is counted in characters. */
export const LIMITS = {
  /** One value. A cell that lists members may fill its row. */
  field: MEGA,
  id: 1024,
  row: 16 * MEGA,
  columns: 16_384,
  /** JSON that must be in memory at once, for example when a group's id comes after its members. */
  jsonRecord: 64 * MEGA,
  jsonValues: 4_000_000,
  nesting: 64,
  /** Files in a folder or a zip, read or not. Slack writes one for each day of each channel. */
  files: 500_000,
  unpackedBytes: 64 * 1024 * MEGA,
  /** Ratio of unpacked to packed size, checked after `unpackedGrace`. Tables reach about 30, deflate about 1,030. */
  unpackRatio: 500,
  unpackedGrace: 64 * MEGA,
  /** A workbook's shared strings are held in memory, and so is a workbook that comes through a pipe. */
  workbookInMemory: 512 * MEGA,
} as const;

export function unpacksTooFar(unpacked: number, packed: number): boolean {
  return unpacked > LIMITS.unpackedBytes || (unpacked > LIMITS.unpackedGrace && unpacked > packed * LIMITS.unpackRatio);
}

export function formatMegabytes(limit: number): string {
  return `${limit / MEGA} MB`;
}
