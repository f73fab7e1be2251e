// Decides whether a column is read, ignored or asked about, once its values are counted over the whole file.

import type { Subject } from '../../model/questions.js';
import { tableSense } from '../infer/names/table-meaning.js';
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
export type ColumnDecision = 'read' | 'ignored' | 'doubted' | Subject;

function judgeFlag(evidence: ColumnCounts): ColumnDecision {
  const { column, sense, many, told } = evidence.counted;
  const { open, filled } = evidence;
  const awaited = sense.topic === 'accepted' && sense.parts.includes('time');
  if (awaited && !told && evidence.hasBlank && filled.length > 0) {
    return { about: 'presence', ...evidence.about(true, ['']), likelyGone: [''] };
  }
  if (open.length === 0) return sense.sure || evidence.speaks ? 'read' : 'ignored';
  // `days_left` is not a flag.
  if (!sense.sure && !told && sense.parts.includes('unknown') && !filled.every((value) => /^[012]$|\D/.test(value))) {
    return 'ignored';
  }
  // Without "is" or the ending "ed", `block` may be a noun, such as a block of flats.
  const mayBeNoun =
    !sense.sure && !told && sense.topic === 'off' && /^[a-z]+(?<!ed)$/i.test(column) && sense.parts.length === 1;
  if (mayBeNoun && !open.some(parseDate) && filled.some((value) => value !== '2' && readBoolean(value) === undefined))
    return 'doubted';
  if (sense.isTrace || (sense.says === 'gone' && open.every((value) => parseDate(value) ?? /^\d{9,}$/.test(value)))) {
    return { about: 'presence', ...evidence.about(true), likelyGone: [], isTime: true };
  }
  // If 0 appears, every other code means yes. Otherwise 1 is yes and 2 is no.
  const hasNo = filled.some((value) => readBoolean(value) === false);
  const isYes = (value: string): boolean => readBoolean(value) ?? (hasNo && sense.says === 'gone');
  const gone = filled.filter((value) => isYes(value) === (sense.says === 'gone'));
  const onlyTwos = sense.says === 'gone' && filled.every((value) => foldWord(value) === '2');
  const likelyGone =
    many || onlyTwos || filled.length > 2 || sense.parts.includes('unknown') || !evidence.allCodes ? [] : gone;
  // If the codes are 1 and 2, the meaning of 1 is uncertain too.
  return { about: 'presence', ...evidence.about(!sense.sure, evidence.allCodes ? filled : open), likelyGone };
}

function judgeState(evidence: ColumnCounts): ColumnDecision {
  const { column, sense, values, told } = evidence.counted;
  if (evidence.open.length === 0) return evidence.speaks ? 'read' : 'ignored';
  const marksSome = values.some(({ standing }) => standing === 'gone' || standing === 'dissolved');
  const off = evidence.withWord('off');
  // A bare `flag` may flag anything, and `flags` are bits.
  const codesDiffer = evidence.allCodes && values.length > 1 && !/^(?:user.?)?(?:flag|标记|标志)$|flags$/i.test(column);
  const differs = evidence.speaks || evidence.listsLeaving || off.length > 0 || codesDiffer;
  // A user's state is rarely about groups, so unknown codes in it do not stop the run.
  if (!told && !marksSome && (sense.of === 'user' || !differs)) return 'doubted';
  // As the only opposite of "active", "inactive" means gone. Next to "left", it means something else.
  const known = !marksSome && off.length === 1 && evidence.open.length === 1 ? off : evidence.goneWords;
  const undecided = evidence.open.filter((value) => !known.includes(value));
  return { about: 'presence', ...evidence.about(!marksSome), likelyGone: known, undecided };
}

function judgeLeaders(evidence: ColumnCounts): ColumnDecision {
  const { says, sure, of, parts } = evidence.counted.sense;
  const areFlags = evidence.filled.every(isBoolean);
  // On a group's row, a yes describes the person who made the export.
  if (of === 'group' && areFlags) return 'ignored';
  if (evidence.open.length === 0) return sure ? 'read' : 'ignored';
  if (of === 'member' && parts.includes('id')) return 'doubted';
  if (of === 'member' && areFlags) return { about: 'rank', ...evidence.about(true), flag: `is_${says as 'owner'}` };
  if (of === 'member' && evidence.allCodes) return { about: 'rank', ...evidence.about(!sure, evidence.filled) };
  // These hold names of people, or each member's line manager.
  if (parts.includes('label') || parts.includes('unknown') || (of === 'member' && !sure)) return 'doubted';
  if (of === 'member' && /manager$/i.test(evidence.counted.column)) return 'doubted';
  if (of === 'member' && !evidence.counted.many && !evidence.filled.some(isListText))
    return { about: 'rank', ...evidence.about(true) };
  return { about: 'rank', ...evidence.about(true), flag: says === 'owner' ? 'owner' : 'admins' };
}

/** Decides by the values alone, for a column whose name says little. */
function judgeByValues(evidence: ColumnCounts, hasRoles: boolean): ColumnDecision {
  const { column, sense, values, many, told, isRanklike } = evidence.counted;
  const { filled, goneWords } = evidence;
  if (told && evidence.open.length > 0 && sense.of === 'group' && sense.parts.includes('kind'))
    return {
      about: 'direct',
      ...evidence.about(false),
      likelyDirect: evidence.open.filter((value) => valueWordOf(value) === 'direct'),
    };
  if (told) return evidence.open.length > 0 ? { about: 'presence', ...evidence.about(false), likelyGone: [] } : 'read';
  const remarks = isRemark(sense) ? filled.filter((value) => LEAVING_REMARK.test(value)) : [];
  if (remarks.length > 0) return { about: 'presence', ...evidence.about(true, remarks), likelyGone: remarks };
  const kept = TABLE_TAG.test(column) ? filled.filter((value) => tableSense(value) !== 'other') : filled;
  if (sense.of === 'member' && kept.length > 0 && kept.length < filled.length) {
    return { about: 'rows', ...evidence.about(true, filled), likelyKept: kept };
  }
  const mayBeRank = !hasRoles && filled.length > 0 && sense.says !== 'nothing';
  const hasLeavers = goneWords.length > evidence.withWord('waiting').length;
  const isElsewhere =
    sense.parts.some((part) => part === 'elsewhere' || part === 'cause' || part === 'remark') &&
    !(hasLeavers && evidence.withWord('present').length > 0);
  if (many || isElsewhere) return mayBeRank ? 'doubted' : 'ignored';

  const [things, people] = [evidence.withWord('thing'), evidence.withWord('person')];
  const [ofMember, isType] = [sense.of === 'member', sense.parts.includes('kind')];
  if (ofMember && things.length > 0 && people.length > 0 && (isType || people.some((word) => /^user$/i.test(word))))
    return { about: 'rows', ...evidence.about(false, filled), likelyKept: people };
  // Next to an id, frameworks store the class of the referenced record, such as `User` or `App\Models\Bot`.
  const users = filled.filter((value) => /(?:^|\\|::)User$/.test(value));
  const areClasses = filled.every(
    (value) => /^[A-Z][a-z][\w\\:]*$/.test(value) && (users.includes(value) || !commonWord('role', value)),
  );
  if (ofMember && isType && areClasses && users.length > 0 && users.length < filled.length)
    return { about: 'rows', ...evidence.about(true, filled), likelyKept: users };
  // "left" next to "right" is a side, and "invite" next to "link" is a way of joining.
  const known = goneWords.length + evidence.withWord('present', 'harmless').length;
  const stays = evidence.withWord('present').length > 0 || evidence.hasRole('member');
  const allKnown = known === filled.length && hasLeavers;
  if (goneWords.length > 0 && (stays || allKnown) && !(sense.parts.includes('asked') && !allKnown)) {
    return { about: 'presence', ...evidence.about(false, filled), likelyGone: goneWords };
  }

  if (hasRoles || sense.of !== 'member') return 'ignored';
  if (sense.parts.includes('job')) return mayBeRank ? 'doubted' : 'ignored';
  // "Manager" and "Owner" are job titles too.
  const mayBeJobs = sense.says === 'grade' && filled.some((value) => /^(?:manager|founder)$/i.test(value));
  const allRoles = !mayBeJobs && filled.every((value) => commonWord('role', value));
  const ranked = evidence.hasRole('owner')
    ? allRoles || evidence.hasRole('member')
    : allRoles && evidence.hasRole('member') && evidence.hasRole('admin');
  // Most members have the lowest role. A serial number has no such dominant value.
  const rows = values.reduce((sum, { count }) => sum + count, 0);
  const lopsided = values.some(({ count }) => count * 2 > rows) && rows > MOST_RANKS;
  const coded = evidence.allCodes && values.length > 1 && values.length <= MOST_RANKS;
  // `level` and `user_type` may describe the person outside any group. `group_level` and `power_level` do not.
  const isOfGroup = sense.says === 'rank' || sense.parts.includes('group') || sense.parts.includes('member');
  const pointsAtRank = sense.says === 'grade' ? lopsided : isOfGroup || isRanklike;
  if (ranked || (mayBeRank && coded && pointsAtRank)) {
    const unknown = filled.filter((value) => !commonWord('role', value));
    return { about: 'rank', ...evidence.about(true, unknown) };
  }
  return mayBeRank ? 'doubted' : 'ignored';
}

/** `hasRoles`: another column gives the roles, or the user has said that none does. */
export function judgeColumn(counted: Counted, hasRoles: boolean): ColumnDecision {
  const evidence = new ColumnCounts(counted);
  const { says, sure, parts } = counted.sense;
  const { splitGroup } = counted;
  if (splitGroup !== undefined)
    return { about: 'presence', ...evidence.about(true, evidence.filled), likelyGone: [], splitGroup };
  if (says === 'gone' || says === 'present') return judgeFlag(evidence);
  if (says === 'state') return judgeState(evidence);
  if (says === 'owner' || says === 'admin') return judgeLeaders(evidence);
  if (says === 'rank' && sure) {
    if (evidence.open.length === 0) return 'read';
    // If everyone has the same code, it says nothing about roles.
    if (counted.values.length === 1 && !counted.told) return 'doubted';
    if (!counted.told && evidence.open.every((value) => OPAQUE_ID.test(value))) return 'doubted';
    return { about: 'rank', ...evidence.about(!evidence.speaks) };
  }
  const verdict = judgeByValues(evidence, hasRoles);
  const marked = evidence.filled.some((value) => readBoolean(value) !== false);
  return verdict === 'ignored' && parts.includes('shown') && marked && counted.sense.of !== 'user'
    ? 'doubted'
    : verdict;
}
