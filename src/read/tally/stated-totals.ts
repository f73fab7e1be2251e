import { say } from '../../lang/say.js';
import type { Origin, SourceSink } from '../../model/source.js';
import { EVERY_GROUP, reportIncomplete } from './incomplete.js';

interface Stated {
  rows: number;
  groups: Set<string>;
  at: Origin;
}

/** Compares the number of rows with the total that they state, which may be for one group or for the whole table. */
export class StatedTotals {
  private readonly byTotal = new Map<number, Stated>();

  count(total: number, groups: Iterable<string>, rows: number, at: Origin): void {
    let stated = this.byTotal.get(total);
    if (!stated) {
      stated = { rows: 0, groups: new Set(), at };
      this.byTotal.set(total, stated);
    }
    stated.rows += rows;
    for (const group of groups) if (group) stated.groups.add(group);
  }

  report(sink: SourceSink): void {
    for (const [total, { rows, groups, at }] of this.byTotal) {
      if (rows === total || (rows >= total * groups.size && !groups.has(EVERY_GROUP))) continue;
      reportIncomplete(sink, groups, at, say('values.record.shortOfTotal', { total, rows }));
    }
  }
}
