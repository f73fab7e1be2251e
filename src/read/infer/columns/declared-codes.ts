// Reads the meaning of a column's codes from its comment or its enum.

import { say } from '../../../lang/say.js';
import type { Field, RecordKind, Role } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { type Mappable, recordOf } from '../../mappable-fields.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, distinct } from '../../profile/profile.js';
import { isPlaceholder } from '../../values/cell.js';
import { roleWordOf, rowStateOf, type StateHint } from '../../values/row-state.js';
import { commonWord, foldWord, readBoolean, readMuteWord } from '../../values/words.js';
import { muteMeaningOf, stateHintOf } from '../names/column-meaning.js';
import { type DraftColumn, isUnexplained, type MappingDraft } from './draft.js';

function mutes(label: string): boolean {
  return muteMeaningOf(label) === 'mutes' && !/^(?:未|不禁|非|un|not )/i.test(label);
}

/** The role that a label names. A negated one, such as 非管理员 (not an admin), is a plain member. */
function roleOfLabel(label: string): Role | undefined {
  const negated = roleWordOf(label.replace(/^(?:非|不是|non-?|not (?:an? )?)/i, ''));
  return roleWordOf(label) ?? (negated === 'owner' || negated === 'admin' ? 'member' : undefined);
}

/** The state that a neutral value stands for. */
function neutralState({ says }: StateHint): string {
  return says === 'owner' || says === 'admin' ? 'member' : 'present';
}

/** The state of a member, group or user that each label gives. Unknown labels are left out. */
function statesOf(labels: ReadonlyMap<string, string>, hint: StateHint): Map<string, string> {
  const states = [...labels].map(
    ([code, label]) => [code, label, rowStateOf((hint.says === 'rank' && roleOfLabel(label)) || label, hint)] as const,
  );
  const known = states.filter(([, label, state]) => state !== 'unclear' && !isPlaceholder(label) && !mutes(label));
  return new Map(known.map(([code, , state]) => [code, state === 'silent' ? neutralState(hint) : state]));
}

/** The field value for each code: from the labels if all are understood, or from a name such as `can_speak`. */
export function fieldCodesOf({ name, comment }: ColumnProfile, target: Mappable): Map<string, string> | undefined {
  const { head, labels } = parseComment(comment);
  const [on, off] = target === 'mute_all' ? ['members', 'none'] : ['yes', 'no'];
  const isMute = target === 'mute_all' || target === 'muted_until';
  const allows = isMute && muteMeaningOf(`${name} ${head}`) === 'allows';
  const wordFor = (label: string): string | undefined => {
    const says = readBoolean(label);
    if (!isMute) {
      const word = commonWord(target as Field, label);
      // Keep a plain yes or no as it is, because its meaning depends on the column's name.
      return word && says !== undefined ? String(says) : word;
    }
    const isMuted = says !== undefined ? says !== allows : muteMeaningOf(label) ? mutes(label) : readMuteWord(label);
    return isMuted === undefined ? undefined : isMuted ? on : off;
  };
  const codes = labels.size > 0 || !allows ? [...labels] : ['0', '1', 'false', 'true'].map((code) => [code, code]);
  const words = codes.map(([code, label = '']) => [code, wordFor(label)]);
  return words.length > 1 && words.every(([, word]) => word) ? new Map(words as [string, string][]) : undefined;
}

/** If one code of a state column means "muted", maps the column to the mute field too. Returns whether it did. */
function bindMutingState(
  draft: MappingDraft,
  column: DraftColumn,
  kind: RecordKind,
  states: ReadonlyMap<string, string>,
): boolean {
  const muting = [...parseComment(column.comment).labels].flatMap(([code, label]) => (mutes(label) ? code : []));
  const [target, on, off] =
    kind === 'group' ? (['mute_all', 'members', 'none'] as const) : (['muted_until', 'yes', 'no'] as const);
  const plain = [...states].filter(([, word]) => /^(?:present|gone|dissolved)$/.test(word));
  const codes = new Map([
    ...plain.map(([code, word]) => [code, word.replace('present', off)] as const),
    ...muting.map((code) => [code, on] as const),
  ]);
  const isExplained = kind !== 'user' && muting.length > 0 && distinct(column.cells).every((cell) => codes.has(cell));
  if (!isExplained || !draft.bind(target, column, say('columns.note.byComment'))) return false;
  column.codes = codes;
  return true;
}

/** Uses the codes in a comment if they explain every value, or if they contradict the column's name. */
export function readDeclaredCodes(draft: MappingDraft, kind: RecordKind, { roleMap }: InputSettings): void {
  for (const column of draft.columns) {
    const { head, labels } = parseComment(column.comment);
    const roles = [...labels.values(), ...(column.choices ?? [])].map(roleOfLabel);
    const listsRoles = kind === 'member' && new Set(roles).size > 1 && roles.every(Boolean);
    if (listsRoles && !column.taken && isUnexplained(column))
      draft.bind('role', column, say('columns.note.declaresRoles'));
    const target = draft.targetOf(column);
    const isFree = target === 'role' ? !column.codes : isUnexplained(column) && (target !== undefined || !column.taken);
    if (!isFree) continue;
    const values = distinct(column.cells).map(foldWord);
    const givesRank = target === 'role' || target === 'is_owner' || target === 'is_admin';
    if (target && recordOf(target) && !givesRank) {
      const codes = fieldCodesOf(column, target);
      if (values.every((value) => codes?.has(value))) column.codes = codes;
      continue;
    }
    const byName = stateHintOf(column.judgedAs ?? column.name, kind);
    const isVague = byName.says === 'nothing' && !byName.parts.includes('elsewhere');
    const hint = givesRank ? stateHintOf(target, kind) : isVague ? stateHintOf(head, kind) : byName;
    if (labels.size === 0 || !(givesRank || /^(?:rank|state|gone|present)$/.test(hint.says))) continue;
    const codes = statesOf(labels, hint);
    for (const code of target === 'role' ? roleMap.keys() : []) codes.delete(code);
    if (hint.says === 'state' && !target && bindMutingState(draft, column, kind, codes)) continue;
    if (isVague && !target && [...codes.values()].some((word) => word !== 'present')) column.judgedAs = head;
    const withoutComment = (code: string): string =>
      rowStateOf(code, hint).replace('dissolved', 'gone').replace('silent', neutralState(hint));
    const contradicts = [...codes].some(
      ([code, word]) => ![word.replace('dissolved', 'gone'), 'unclear'].includes(withoutComment(code)),
    );
    // A comment such as "1 = deleted" explains one value. The column's name explains the other.
    for (const code of contradicts || codes.size === 0 ? [] : ['0', '1'])
      if (!labels.has(code) && withoutComment(code) !== 'unclear') codes.set(code, withoutComment(code));
    // Unknown codes in a user's state must not stop a run, unless they are known to matter.
    const explains =
      values.every((value) => codes.has(value)) && (kind !== 'user' || (codes.size > 1 && codes.size >= labels.size));
    if (codes.size > 0 && (explains || contradicts) && (target || !isVague || column.judgedAs)) column.codes = codes;
  }
}
