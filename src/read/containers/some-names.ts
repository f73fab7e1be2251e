const MOST_NAMES = 30;

/** As much of a list of tables, columns or files as a message shows. */
export function someNames(all: readonly string[]): { first: string[]; total: number } {
  return { first: all.slice(0, MOST_NAMES), total: all.length };
}
