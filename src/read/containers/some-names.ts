const MOST_NAMES = 30;

/** Shortens a list of tables, columns or files for a message. */
export function someNames(all: readonly string[]): { first: string[]; total: number } {
  return { first: all.slice(0, MOST_NAMES), total: all.length };
}
