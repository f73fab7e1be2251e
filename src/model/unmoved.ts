import type { Field, GroupValues } from './records.js';

/** Data in a Tencent app that no field holds, so no run migrates it. */
export type Unmoved = 'topics' | 'permissions' | 'group_attributes' | 'profile_tags';

/** The name under which lost data is listed. The last three are whole tables or lists. */
export type Lost = Field | Unmoved | 'friends' | 'blocks' | 'messages';

/** The unmigrated data that a Tencent group may have. Its record does not show whether it has any. */
export function unmovedOf({ group_type, support_topic }: GroupValues): Unmoved[] {
  if (group_type !== 'community') return ['group_attributes'];
  return support_topic === 'off' ? ['permissions', 'group_attributes'] : ['topics', 'permissions', 'group_attributes'];
}
