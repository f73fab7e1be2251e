import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import { tableSense } from '../tables/table-rule.js';
import type { Draft } from './layout-draft.js';

/** Warns of a group's ignored lists, which may be of members. */
export function doubtUnreadLists(draft: Draft, kind: RecordKind): void {
  for (const column of kind === 'group' ? draft.free() : []) {
    const { name, cells } = column;
    if (draft.wants('members') && tableSense(name) !== 'other' && cells.some((cell) => cell.startsWith('['))) {
      draft.doubt(column, say('columns.doubt.mayListMembers', { column: name }), 'members');
    } else if (cells.some((cell) => cell.startsWith('[{'))) {
      draft.doubts.push({ code: 'unread-content', message: say('columns.listsObjects', { column: name }) });
    }
  }
}
