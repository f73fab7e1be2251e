import type { RecordKind } from '../../model/records.js';
import { commonWord } from '../values/words.js';
import type { Column, Draft } from './draft.js';
import { foldName } from './spellings.js';

const MAY_HIDE_RECORDS =
  /^(?:(?:member|group|user)?(?:status|state)|(?:is)?(?:active|enabled|disabled|archived|hidden|secret|banned|blocked)|access|.*状态)$/;
const MAY_BE_ROLE = /^(?:level|position|title|permissions?|identity|roles|职位|职务|级别)$/;

function holdsRoles({ name, cells, vague }: Column): boolean {
  if (MAY_BE_ROLE.test(foldName(name))) return true;
  return !vague && cells.some((cell) => ['owner', 'admin'].includes(commonWord('role', cell) ?? ''));
}

/** Warns of ignored columns whose loss would change who is in a group, or with what rights. */
export function doubtUnreadColumns(draft: Draft, kind: RecordKind, isKnownLayout: boolean): void {
  if (kind === 'user') return;
  for (const column of draft.free()) {
    const { name, cells } = column;
    if (MAY_HIDE_RECORDS.test(foldName(name)) && draft.wants('deleted') && draft.wants('valid')) {
      draft.doubts.push({ code: 'unread-column', message: `"${name}" was not read, so every row counts as current` });
    } else if (isKnownLayout) continue;
    else if (kind === 'member' && draft.wants('role') && holdsRoles(column)) {
      draft.doubt(column, `"${name}" was not read, but may hold roles`, 'role');
    } else if (kind === 'group' && draft.wants('members') && cells.some((cell) => cell.startsWith('['))) {
      draft.doubt(column, `"${name}" was not read: it is a list, perhaps of members`, 'members');
    } else if (kind === 'group' && cells.some((cell) => cell.startsWith('[{'))) {
      draft.doubts.push({ code: 'unread-content', message: `"${name}" was not read: it is a list of objects` });
    }
  }
}
