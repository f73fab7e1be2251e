import { serialOf } from '../../model/history.js';
import { detached } from '../../model/values.js';

const MOST_PREFIXES = 10_000;
/** Of random ids of eight hex digits, one in seventeen looks like a serial number. */
const LEAST_SHARE = 1 / 3;

interface TableIds {
  all: number;
  /** Those that end in a number, after a prefix that another id has too. */
  numbered: number;
  byPrefix: Map<string, number>;
}

/** Finds the tables whose ids are serial numbers. A random id may end in digits too, but rarely after one prefix. */
export class Numbering {
  private readonly tables = new Map<string, TableIds>();

  add(file: string, id: string): void {
    let ids = this.tables.get(file);
    if (!ids) {
      ids = { all: 0, numbered: 0, byPrefix: new Map() };
      this.tables.set(file, ids);
    }
    ids.all++;
    if (!serialOf(id)) return;
    const prefix = id.slice(0, id.search(/\d/));
    const earlier = ids.byPrefix.get(prefix);
    if (earlier) {
      ids.byPrefix.set(prefix, earlier + 1);
      ids.numbered += earlier === 1 ? 2 : 1;
    } else if (ids.byPrefix.size < MOST_PREFIXES) ids.byPrefix.set(detached(prefix), 1);
  }

  isNumbered(file: string): boolean {
    const ids = this.tables.get(file);
    return !!ids && ids.numbered >= ids.all * LEAST_SHARE;
  }
}
