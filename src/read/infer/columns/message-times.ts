// Handles a message time that is split over two columns: the date and the time of day.

import { say } from '../../../lang/say.js';
import { filled } from '../../profile/profile.js';
import { isClock, parseDate } from '../../values/dates.js';
import { rankAs } from '../names/message-names.js';
import type { DraftColumn, MappingDraft } from './draft.js';

function holdsOnly(test: (cell: string) => boolean, { cells }: DraftColumn): boolean {
  return filled(cells).length > 0 && filled(cells).filter(test).length >= filled(cells).length * 0.9;
}

const holdsDays = (column: DraftColumn): boolean => holdsOnly((cell) => parseDate(cell)?.clock === 0, column);
const holdsClocks = (column: DraftColumn): boolean => holdsOnly(isClock, column);

/** Binds the other half as `sent_at` too. */
export function completeTime(draft: MappingDraft, infers: boolean): void {
  const bound = draft.columnOf('sent_at');
  const isOther = bound && (holdsDays(bound) ? holdsClocks : holdsClocks(bound) ? holdsDays : undefined);
  if (!bound || !isOther) return;
  // Check the name too, because the length of a recording also looks like a time of day.
  const isNamed = ({ name }: DraftColumn): boolean => rankAs('time', name) >= 0 || /clock|hour|day|时刻/i.test(name);
  const other = draft.free().find((one) => (draft.isMapped(one) || (infers && isNamed(one))) && isOther(one));
  if (other) {
    other.taken = true;
    draft.bindings.push({ target: 'sent_at', column: other.name, index: other.index });
  } else if (isOther === holdsClocks && !draft.isMapped(bound) && bound.cells.length > 1)
    draft.warn(
      'ambiguous-column',
      say('messageTables.onlyDays', { column: bound.name }),
      say('messageTables.mapClock', { column: bound.name }),
    );
}
