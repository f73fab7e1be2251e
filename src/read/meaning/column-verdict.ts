// Step 3 of the rule for columns: once the whole file is counted, a column is read, ignored or asked about.
import type { Subject } from '../../model/questions.js';
import { parseDate } from '../values/dates.js';
import { isListText } from '../values/lists.js';
import { commonWord, foldWord, readBoolean } from '../values/words.js';
import { type Counted, Evidence } from './column-evidence.js';
import { isCode } from './column-values.js';

/** More codes than this are scores or running numbers. */
const MOST_RANKS = 5;

/** `doubted` is ignored with a warning. */
export type Verdict = 'read' | 'ignored' | 'doubted' | Subject;

function judgeFlag(evidence: Evidence): Verdict {
  const { sense, many, told } = evidence.counted;
  const { open, filled } = evidence;
  const awaited = sense.topic === 'accepted' && sense.parts.includes('time');
  if (awaited && !told && evidence.hasBlank && filled.length > 0) {
    return { about: 'presence', ...evidence.about(true, ['']), likelyGone: [''] };
  }
  if (open.length === 0) return sense.sure || evidence.speaks ? 'read' : 'ignored';
  // `days_left` is no flag.
  if (!sense.sure && !told && sense.parts.includes('unknown') && !filled.every((value) => /^[012]$|\D/.test(value))) {
    return 'ignored';
  }
  if (sense.says === 'gone' && open.every((value) => parseDate(value) ?? /^\d{9,}$/.test(value))) {
    return { about: 'presence', ...evidence.about(true), likelyGone: [], isTime: true };
  }
  // Beside 0, any code is a yes; without it, 1 is yes and 2 is no.
  const hasNo = filled.some((value) => readBoolean(value) === false);
  const isYes = (value: string): boolean => readBoolean(value) ?? (hasNo && sense.says === 'gone');
  const gone = filled.filter((value) => isYes(value) === (sense.says === 'gone'));
  const onlyTwos = sense.says === 'gone' && filled.every((value) => foldWord(value) === '2');
  const likelyGone =
    many || onlyTwos || filled.length > 2 || sense.parts.includes('unknown') || !evidence.allCodes ? [] : gone;
  // In a scheme of 1 and 2, the 1 is in doubt too.
  return { about: 'presence', ...evidence.about(!sense.sure, evidence.allCodes ? filled : open), likelyGone };
}

function judgeState(evidence: Evidence): Verdict {
  const { sense, values, told } = evidence.counted;
  if (evidence.open.length === 0) return evidence.speaks ? 'read' : 'ignored';
  const marksSome = values.some(({ standing }) => standing === 'gone' || standing === 'dissolved');
  const differs = evidence.speaks || evidence.withWord('off').length > 0 || (evidence.allCodes && values.length > 1);
  // A user's state is seldom about groups, so its codes alone stop nothing.
  if (!told && !marksSome && (sense.of === 'user' || !differs)) return 'doubted';
  const likelyGone = evidence.open.some(isCode) ? [] : [...new Set([...evidence.goneWords, ...evidence.open])];
  return { about: 'presence', ...evidence.about(!marksSome), likelyGone };
}

function judgeLeaders(evidence: Evidence): Verdict {
  const { says, sure, of, parts } = evidence.counted.sense;
  const areFlags = evidence.filled.every((value) => readBoolean(value) !== undefined);
  // On a group, a yes tells of whoever made the export.
  if (of === 'group' && areFlags) return 'ignored';
  if (evidence.open.length === 0) return sure ? 'read' : 'ignored';
  if (of === 'member' && areFlags) return { about: 'rank', ...evidence.about(true), flag: `is_${says as 'owner'}` };
  if (of === 'member' && evidence.allCodes) return { about: 'rank', ...evidence.about(!sure, evidence.filled) };
  // Names of people, or a line manager beside each member.
  if (parts.includes('label') || parts.includes('unknown') || (of === 'member' && !sure)) return 'doubted';
  if (of === 'member' && parts.includes('id')) return 'doubted';
  if (of === 'member' && !evidence.counted.many && !evidence.filled.some(isListText))
    return { about: 'rank', ...evidence.about(true) };
  return { about: 'rank', ...evidence.about(true), flag: says === 'owner' ? 'owner' : 'admins' };
}

/** For a column whose name says little: its values alone may show that it matters. */
function judgeByValues(evidence: Evidence, hasRoles: boolean): Verdict {
  const { sense, values, many, told } = evidence.counted;
  const { filled, goneWords } = evidence;
  if (told) return evidence.open.length > 0 ? { about: 'presence', ...evidence.about(false), likelyGone: [] } : 'read';
  const mayBeRank = !hasRoles && filled.length > 0 && sense.says !== 'nothing';
  const hasLeavers = goneWords.length > evidence.withWord('waiting').length;
  const isElsewhere = sense.parts.includes('elsewhere') && !(hasLeavers && evidence.withWord('present').length > 0);
  if (many || isElsewhere) return mayBeRank ? 'doubted' : 'ignored';

  const [things, people] = [evidence.withWord('thing'), evidence.withWord('person')];
  if (
    sense.of === 'member' &&
    things.length > 0 &&
    people.length > 0 &&
    (sense.parts.includes('kind') || people.some((word) => /^user$/i.test(word)))
  ) {
    return { about: 'rows', ...evidence.about(false, filled), likelyKept: people };
  }
  // "left" beside "right" is a side, and "invite" beside "link" is how people came.
  const known = goneWords.length + evidence.withWord('present', 'harmless').length;
  const stays = evidence.withWord('present').length > 0 || evidence.hasRole('member');
  const allKnown = known === filled.length && hasLeavers;
  if (goneWords.length > 0 && (stays || allKnown) && !(sense.parts.includes('asked') && !allKnown)) {
    return { about: 'presence', ...evidence.about(false, filled), likelyGone: goneWords };
  }

  if (hasRoles || sense.of !== 'member') return 'ignored';
  const allRoles = filled.every((value) => commonWord('role', value));
  const ranked = evidence.hasRole('owner')
    ? allRoles || evidence.hasRole('member')
    : allRoles && evidence.hasRole('member') && evidence.hasRole('admin');
  // Most people of a group share its lowest rank, which is not so with a running number.
  const rows = values.reduce((sum, { count }) => sum + count, 0);
  const lopsided = values.some(({ count }) => count * 2 > rows) && rows > MOST_RANKS;
  const coded = evidence.allCodes && values.length > 1 && values.length <= MOST_RANKS;
  if (ranked || (mayBeRank && coded && (sense.says !== 'grade' || lopsided))) {
    return {
      about: 'rank',
      ...evidence.about(
        true,
        filled.filter((value) => !commonWord('role', value)),
      ),
    };
  }
  return mayBeRank ? 'doubted' : 'ignored';
}

/** `hasRoles`: another column gives the roles, or the user has said that none does. */
export function judgeColumn(counted: Counted, hasRoles: boolean): Verdict {
  const evidence = new Evidence(counted);
  const { says, sure, parts } = counted.sense;
  if (says === 'gone' || says === 'present') return judgeFlag(evidence);
  if (says === 'state') return judgeState(evidence);
  if (says === 'owner' || says === 'admin') return judgeLeaders(evidence);
  if (says === 'rank' && sure) {
    if (evidence.open.length === 0) return 'read';
    // One code for everyone ranks nobody.
    if (counted.values.length === 1 && !counted.told) return 'doubted';
    return { about: 'rank', ...evidence.about(!evidence.speaks) };
  }
  const verdict = judgeByValues(evidence, hasRoles);
  const marked = evidence.filled.some((value) => readBoolean(value) !== false);
  return verdict === 'ignored' && parts.includes('shown') && marked && counted.sense.of !== 'user'
    ? 'doubted'
    : verdict;
}
