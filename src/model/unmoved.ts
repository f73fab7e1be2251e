import type { Field, GroupValues } from './records.js';

/** What a Tencent app holds beside its records. No field carries these, so no run moves them. */
export type Unmoved = 'topics' | 'permissions' | 'group_attributes' | 'profile_tags';

/** What a loss is listed under. The last three are whole tables or lists. */
export type Lost = Field | Unmoved | 'friends' | 'blocks' | 'messages';

/** What a Tencent group may have beside its record. The record does not show whether it has any. */
export function unmovedOf({ group_type, support_topic }: GroupValues): Unmoved[] {
  if (group_type !== 'community') return ['group_attributes'];
  return support_topic === 'off' ? ['permissions', 'group_attributes'] : ['topics', 'permissions', 'group_attributes'];
}
