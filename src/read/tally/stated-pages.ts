import { say } from '../../lang/say.js';
import type { Origin, SourceSink } from '../../model/source.js';
import { reportIncomplete } from './incomplete.js';

/** A table, or a titled part of one, that states its page number. */
export interface StatedPage {
  page: number;
  pages: number;
  groups: Set<string>;
  at: Origin;
}

/** Pages belong to one list if they are about the same single group, or their file names differ only in the number. */
function listsOf({ page, pages, groups, at }: StatedPage): string[] {
  const name = at.file.replace(new RegExp(`^(.*)(?<!\\d)0*${page}(?!\\d)`), '$1');
  const numbered = at.file.replace(new RegExp(`(?<!\\d)0*${page}(?=[\\W_]*(?:of|页?共)[\\W_]*${pages}(?!\\d))`), '');
  const files = [name, numbered].filter((other) => other !== at.file).map((other) => `file ${other}`);
  return [...files, ...(groups.size === 1 ? [`group ${[...groups][0]}`] : [])].map((list) => `${pages} ${list}`);
}

/** Checks that all pages of each numbered list were read. */
export class StatedPages {
  private readonly all: StatedPage[] = [];

  add(page: StatedPage): void {
    this.all.push(page);
  }

  report(sink: SourceSink): void {
    const seen = new Map<string, Set<number>>();
    for (const stated of this.all.filter(({ page, pages }) => page > 0 && page <= pages))
      for (const list of listsOf(stated)) seen.set(list, (seen.get(list) ?? new Set()).add(stated.page));
    for (const stated of this.all) {
      const { page, pages, groups, at } = stated;
      if (listsOf(stated).some((list) => seen.get(list)?.size === pages)) continue;
      reportIncomplete(sink, groups, at, say('values.record.onePage', { page, pages }));
    }
  }
}
