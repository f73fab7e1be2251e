// Finds chosen files that may list people who are not members, such as applications and block lists.

import type { QuestionSubject } from '../../../model/questions.js';
import type { InputSettings } from '../../input-settings.js';
import { isMapping, marksState } from '../../mapping.js';
import { partsOf } from '../names/name-parts.js';
import {
  hasColumnsOfMembers,
  hasColumnsOfOthers,
  NOT_IN_GROUP,
  nounsOf,
  tableMeaningOf,
} from '../names/table-meaning.js';
import type { JudgedTable } from './judge-table.js';
import { namesIn, PART_NAME, signatureOf } from './parts.js';
import { isCalled } from './table-names.js';

/** Words that may describe how a file was made, not what its rows are. */
const WEAK_WORD = /histor|log|event|session|file|application.|日志/i;

/** Whether the name clearly means non-members, as `group_apply` and `blacklist` do: all words known, and none weak. */
function isPlainlyOthers({ profile: { name }, alone }: JudgedTable): boolean {
  const nouns = nounsOf(name);
  const [first = 'unknown', last = 'unknown'] = [nouns[0], nouns.at(-1)];
  if (nouns.includes('unknown') || WEAK_WORD.test(name)) return false;
  const isOfGroups = nouns.includes('group') || /群|list$|名单/i.test(name);
  if (isOfGroups && (last === 'asked' || last === 'ban' || last === 'content')) return true;
  if ((isMapping(alone) && alone.watched.some(marksState)) || partsOf(name).includes('flag')) return false;
  const isKindOfMember = /members$|成员$/i.test(name) && nouns.length <= 2 && NOT_IN_GROUP.includes(first);
  return isKindOfMember || (isOfGroups && last !== 'dissolve' && NOT_IN_GROUP.includes(last));
}

/** Whether a file of group and user ids may list non-members. `others` are the run's other tables with both ids. */
function mayListNonMembers(file: JudgedTable, others: readonly JudgedTable[]): boolean {
  const { name } = file.profile;
  const signatures = others.map(signatureOf);
  const meaning = tableMeaningOf(name);
  if (signatureOf(file) === 'members earlier') return signatures.includes('members plain');
  if (meaning !== undefined && meaning !== 'other') return false;
  if (hasColumnsOfOthers(namesIn(file)) || isPlainlyOthers(file)) return true;
  if (meaning === 'other') return signatures.some((signature) => /^members|^undefined (?!others)/.test(signature));
  const saysNothing = PART_NAME.test(name) || nounsOf(name).every((noun) => noun === 'group' || noun === 'user');
  return (
    !saysNothing &&
    !hasColumnsOfMembers(namesIn(file)) &&
    signatures.some((signature) => signature.startsWith('members'))
  );
}

/** One table per signature to compare with, to stay O(n). */
function onePerSignature(tables: readonly JudgedTable[]): JudgedTable[] {
  return [...new Map(tables.map((table) => [signatureOf(table), table])).values()];
}

/** Returns a function that asks about such files. `chosen` are the tables of all inputs. */
export function doubtfulFileFinder(
  chosen: readonly JudgedTable[],
): (tables: readonly JudgedTable[], settings: InputSettings) => [JudgedTable, QuestionSubject][] {
  const peers = onePerSignature(chosen.filter(({ alone, messages }) => alone.kind === 'member' && !messages));
  const isDoubtful = (file: JudgedTable): boolean => {
    const others = peers.filter((other) => other !== file);
    return (
      Boolean(isMapping(file.alone) || file.holdsRecords) &&
      file.alone.kind === 'member' &&
      mayListNonMembers(file, others)
    );
  };
  return (tables, { pinned, tables: named = [] }) =>
    tables
      .filter((table) => table.isWholeFile && !table.contacts && !table.messages && !pinned && !isCalled(table, named))
      .filter(isDoubtful)
      .map((file) => [file, { about: 'tables', candidates: [file.name], likely: [], settled: [], isFile: true }]);
}
