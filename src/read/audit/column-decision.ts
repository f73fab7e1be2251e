// Decides whether a column is read, ignored or asked about, once its values are counted over the whole file.

import type { QuestionSubject } from '../../model/questions.js';
import { tableMeaningOf } from '../infer/names/table-meaning.js';
import { TABLE_TAG } from '../infer/names/vocabulary.js';
import type { Counted } from '../tally/value-counter.js';
import { parseDate } from '../values/dates.js';
import { isListText } from '../values/lists.js';
import { isRemark } from '../values/row-state.js';
import { LEAVING_REMARK, valueWordOf } from '../values/state-words.js';
import { commonWord, foldWord, isBoolean, readBoolean } from '../values/words.js';
import { ColumnCounts } from './column-counts.js';

/** More codes than this are scores or running numbers. */
const MOST_RANKS = 5;
/** Keys of another table, such as a snowflake or a UUID, alone or in a list. */
const OPAQUE_ID = /\d{6}|\b(?=[a-f]*\d)[\da-f]{8,}\b/i;

/** `doubted`: ignored with a warning. A `Subject` is a question to ask. */
export type ColumnDecision = 'read' | 'ignored' | 'doubted' | QuestionSubject;

function judgeFlag(counts: ColumnCounts): ColumnDecision {
  const { column, hint, many, isExplained } = counts.counted;
  const { open, filled } = counts;
  const awaited = hint.topic === 'accepted' && hint.parts.includes('time');
  if (awaited && !isExplained && counts.hasBlank && filled.length > 0) {
    return { about: 'presence', ...counts.about(true, ['']), likelyGone: [''] };
  }
  if (open.length === 0) return hint.sure || counts.hasKnownValue ? 'read' : 'ignored';
  // `days_left` is not a flag.
  if (
    !hint.sure &&
    !isExplained &&
    hint.parts.includes('unknown') &&
    !filled.every((value) => /^[012]$|\D/.test(value))
  ) {
    return 'ignored';
  }
  // Without "is" or the ending "ed", `block` may be a noun, such as a block of flats.
  const mayBeNoun =
    !hint.sure && !isExplained && hint.topic === 'off' && /^[a-z]+(?<!ed)$/i.test(column) && hint.parts.length === 1;
  if (mayBeNoun && !open.some(parseDate) && filled.some((value) => value !== '2' && readBoolean(value) === undefined))
    return 'doubted';
  if (hint.isTrace || (hint.says === 'gone' && open.every((value) => parseDate(value) ?? /^\d{9,}$/.test(value)))) {
    return { about: 'presence', ...counts.about(true), likelyGone: [], isTime: true };
  }
  // If 0 appears, every other code means yes. Otherwise 1 is yes and 2 is no.
  const hasNo = filled.some((value) => readBoolean(value) === false);
  const isYes = (value: string): boolean => readBoolean(value) ?? (hasNo && hint.says === 'gone');
  const gone = filled.filter((value) => isYes(value) === (hint.says === 'gone'));
  const onlyTwos = hint.says === 'gone' && filled.every((value) => foldWord(value) === '2');
  const likelyGone =
    many || onlyTwos || filled.length > 2 || hint.parts.includes('unknown') || !counts.allCodes ? [] : gone;
  // If the codes are 1 and 2, the meaning of 1 is uncertain too.
  return { about: 'presence', ...counts.about(!hint.sure, counts.allCodes ? filled : open), likelyGone };
}

function judgeState(counts: ColumnCounts): ColumnDecision {
  const { column, hint, values, isExplained } = counts.counted;
  if (counts.open.length === 0) return counts.hasKnownValue ? 'read' : 'ignored';
  const marksSome = values.some(({ state }) => state === 'gone' || state === 'dissolved');
  const off = counts.withWord('off');
  // A bare `flag` may flag anything, and `flags` are bits.
  const codesDiffer = counts.allCodes && values.length > 1 && !/^(?:user.?)?(?:flag|标记|标志)$|flags$/i.test(column);
  const differs = counts.hasKnownValue || counts.listsLeaving || off.length > 0 || codesDiffer;
  // A user's state is rarely about groups, so unknown codes in it do not stop the run.
  if (!isExplained && !marksSome && (hint.of === 'user' || !differs)) return 'doubted';
  // As the only opposite of "active", "inactive" means gone. Next to "left", it means something else.
  const known = !marksSome && off.length === 1 && counts.open.length === 1 ? off : counts.goneWords;
  const undecided = counts.open.filter((value) => !known.includes(value));
  return { about: 'presence', ...counts.about(!marksSome), likelyGone: known, undecided };
}

function judgeLeaders(counts: ColumnCounts): ColumnDecision {
  const { says, sure, of, parts } = counts.counted.hint;
  const areFlags = counts.filled.every(isBoolean);
  // On a group's row, a yes describes the person who made the export.
  if (of === 'group' && areFlags) return 'ignored';
  if (counts.open.length === 0) return sure ? 'read' : 'ignored';
  if (of === 'member' && parts.includes('id')) return 'doubted';
  if (of === 'member' && areFlags) return { about: 'rank', ...counts.about(true), flag: `is_${says as 'owner'}` };
  if (of === 'member' && counts.allCodes) return { about: 'rank', ...counts.about(!sure, counts.filled) };
  // These hold names of people, or each member's line manager.
  if (parts.includes('label') || parts.includes('unknown') || (of === 'member' && !sure)) return 'doubted';
  if (of === 'member' && /manager$/i.test(counts.counted.column)) return 'doubted';
  if (of === 'member' && !counts.counted.many && !counts.filled.some(isListText))
    return { about: 'rank', ...counts.about(true) };
  return { about: 'rank', ...counts.about(true), flag: says === 'owner' ? 'owner' : 'admins' };
}

/** Decides by the values alone, for a column whose name says little. */
function judgeByValues(counts: ColumnCounts, hasRoles: boolean): ColumnDecision {
  const { column, hint, values, many, isExplained, isRanklike } = counts.counted;
  const { filled, goneWords } = counts;
  if (isExplained && counts.open.length > 0 && hint.of === 'group' && hint.parts.includes('kind'))
    return {
      about: 'direct',
      ...counts.about(false),
      likelyDirect: counts.open.filter((value) => valueWordOf(value) === 'direct'),
    };
  if (isExplained)
    return counts.open.length > 0 ? { about: 'presence', ...counts.about(false), likelyGone: [] } : 'read';
  const remarks = isRemark(hint) ? filled.filter((value) => LEAVING_REMARK.test(value)) : [];
  if (remarks.length > 0) return { about: 'presence', ...counts.about(true, remarks), likelyGone: remarks };
  const kept = TABLE_TAG.test(column) ? filled.filter((value) => tableMeaningOf(value) !== 'other') : filled;
  if (hint.of === 'member' && kept.length > 0 && kept.length < filled.length) {
    return { about: 'rows', ...counts.about(true, filled), likelyKept: kept };
  }
  const mayBeRank = !hasRoles && filled.length > 0 && hint.says !== 'nothing';
  const hasLeavers = goneWords.length > counts.withWord('waiting').length;
  const isElsewhere =
    hint.parts.some((part) => part === 'elsewhere' || part === 'cause' || part === 'remark') &&
    !(hasLeavers && counts.withWord('present').length > 0);
  if (many || isElsewhere) return mayBeRank ? 'doubted' : 'ignored';

  const [things, people] = [counts.withWord('thing'), counts.withWord('person')];
  const [ofMember, isType] = [hint.of === 'member', hint.parts.includes('kind')];
  if (ofMember && things.length > 0 && people.length > 0 && (isType || people.some((word) => /^user$/i.test(word))))
    return { about: 'rows', ...counts.about(false, filled), likelyKept: people };
  // Next to an id, frameworks store the class of the referenced record, such as `User` or `App\Models\Bot`.
  const users = filled.filter((value) => /(?:^|\\|::)User$/.test(value));
  const areClasses = filled.every(
    (value) => /^[A-Z][a-z][\w\\:]*$/.test(value) && (users.includes(value) || !commonWord('role', value)),
  );
  if (ofMember && isType && areClasses && users.length > 0 && users.length < filled.length)
    return { about: 'rows', ...counts.about(true, filled), likelyKept: users };
  // "left" next to "right" is a side, and "invite" next to "link" is a way of joining.
  const known = goneWords.length + counts.withWord('present', 'harmless').length;
  const stays = counts.withWord('present').length > 0 || counts.hasRole('member');
  const allKnown = known === filled.length && hasLeavers;
  if (goneWords.length > 0 && (stays || allKnown) && !(hint.parts.includes('asked') && !allKnown)) {
    return { about: 'presence', ...counts.about(false, filled), likelyGone: goneWords };
  }

  if (hasRoles || hint.of !== 'member') return 'ignored';
  if (hint.parts.includes('job')) return mayBeRank ? 'doubted' : 'ignored';
  // "Manager" and "Owner" are job titles too.
  const mayBeJobs = hint.says === 'grade' && filled.some((value) => /^(?:manager|founder)$/i.test(value));
  const allRoles = !mayBeJobs && filled.every((value) => commonWord('role', value));
  const ranked = counts.hasRole('owner')
    ? allRoles || counts.hasRole('member')
    : allRoles && counts.hasRole('member') && counts.hasRole('admin');
  // Most members have the lowest role. A serial number has no such dominant value.
  const rows = values.reduce((sum, { count }) => sum + count, 0);
  const lopsided = values.some(({ count }) => count * 2 > rows) && rows > MOST_RANKS;
  const coded = counts.allCodes && values.length > 1 && values.length <= MOST_RANKS;
  // `level` and `user_type` may describe the person outside any group. `group_level` and `power_level` do not.
  const isOfGroup = hint.says === 'rank' || hint.parts.includes('group') || hint.parts.includes('member');
  const pointsAtRank = hint.says === 'grade' ? lopsided : isOfGroup || isRanklike;
  if (ranked || (mayBeRank && coded && pointsAtRank)) {
    const unknown = filled.filter((value) => !commonWord('role', value));
    return { about: 'rank', ...counts.about(true, unknown) };
  }
  return mayBeRank ? 'doubted' : 'ignored';
}

/** `hasRoles`: another column gives the roles, or the user has said that none does. */
export function judgeColumn(counted: Counted, hasRoles: boolean): ColumnDecision {
  const counts = new ColumnCounts(counted);
  const { says, sure, parts } = counted.hint;
  const { splitGroup } = counted;
  if (splitGroup !== undefined)
    return { about: 'presence', ...counts.about(true, counts.filled), likelyGone: [], splitGroup };
  if (says === 'gone' || says === 'present') return judgeFlag(counts);
  if (says === 'state') return judgeState(counts);
  if (says === 'owner' || says === 'admin') return judgeLeaders(counts);
  if (says === 'rank' && sure) {
    if (counts.open.length === 0) return 'read';
    // If everyone has the same code, it says nothing about roles.
    if (counted.values.length === 1 && !counted.isExplained) return 'doubted';
    if (!counted.isExplained && counts.open.every((value) => OPAQUE_ID.test(value))) return 'doubted';
    return { about: 'rank', ...counts.about(!counts.hasKnownValue) };
  }
  const decision = judgeByValues(counts, hasRoles);
  const marked = counts.filled.some((value) => readBoolean(value) !== false);
  return decision === 'ignored' && parts.includes('shown') && marked && counted.hint.of !== 'user'
    ? 'doubted'
    : decision;
}
