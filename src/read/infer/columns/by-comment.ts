// Maps a column by its comment, which takes priority over its name.

import { say } from '../../../lang/say.js';
import { type RecordKind, TIME_FIELDS } from '../../../model/records.js';
import { type Mappable, recordOf } from '../../mappable-fields.js';
import { parseComment } from '../../profile/comments.js';
import { distinct } from '../../profile/profile.js';
import { parseDate } from '../../values/dates.js';
import { readBoolean } from '../../values/words.js';
import { isAboutAlerts, stateHintOf } from '../names/column-meaning.js';
import { isSecret } from '../names/name-parts.js';
import { meaningOf } from '../names/spellings.js';
import { PLAIN_MEANINGS } from './bare-names.js';
import { type DraftColumn, isUnexplained, type MappingDraft } from './draft.js';
import { fieldOf } from './watched-columns.js';

const TEXT_FIELD = /_name$|_avatar$|^name_card$|^introduction$|^announcement$/;

/** `is_mute` with the comment 免打扰 (do not disturb) turns off notifications. It does not mute the member. */
export function separateAlertsFromMutes(draft: MappingDraft): void {
  for (const column of draft.free().filter(({ certain, bare }) => certain === 'muted_until' || bare === 'mute'))
    if (isAboutAlerts(column.comment ?? ''))
      Object.assign(column, { certain: undefined, bare: column.bare && 'quiet' });
}

/** The target for a flag or a time of leaving that only the comment describes, not the column's name. */
function stateTargetByComment({ name, comment, cells }: DraftColumn, kind: RecordKind): Mappable | undefined {
  const { head, labels } = parseComment(comment);
  const [byName, hint] = [stateHintOf(name, kind), stateHintOf(head, kind)];
  if (byName.says !== 'nothing' || byName.parts.includes('elsewhere') || !hint.sure || hint.of !== kind)
    return undefined;
  const areFlags = distinct(cells).every((cell) => readBoolean(labels.get(cell) ?? cell) !== undefined);
  if (hint.says === 'gone') return areFlags || distinct(cells).every(isTime) ? 'deleted' : undefined;
  return areFlags && (hint.says === 'present' || kind === 'member') && hint.says !== 'rank' ? fieldOf(hint) : undefined;
}

function isTime(cell: string): unknown {
  return parseDate(cell) ?? /^(?:0|\d{10}|\d{13})$/.test(cell);
}

/** Maps only flags, text and times, which cannot be misread. `isSure`: use only comments that have one meaning. */
export function bindByComment(draft: MappingDraft, kind: RecordKind, isSure: boolean): void {
  for (const column of draft.free().filter(({ comment, certain, name }) => comment && !certain && !isSecret(name))) {
    const note = say('columns.note.byComment');
    const state = !isSure && isUnexplained(column) && !column.bare && stateTargetByComment(column, kind);
    if (state && draft.bind(state, column, note)) continue;
    const { certain, bare } = meaningOf(parseComment(column.comment).head);
    const target = certain ?? (isSure || column.bare || !bare ? undefined : PLAIN_MEANINGS[kind][bare]);
    const isByName = isSure && column.bare && PLAIN_MEANINGS[kind][column.bare] === target;
    if (!target || isByName || recordOf(target) !== kind || target === 'muted_until') continue;
    const values = distinct(column.cells);
    const fits = TIME_FIELDS.has(target)
      ? values.every(isTime)
      : TEXT_FIELD.test(target) && values.some((cell) => /\D/.test(cell));
    if (fits) draft.bind(target, column, note);
  }
}
