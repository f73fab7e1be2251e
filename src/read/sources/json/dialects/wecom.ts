import type { JsonDialect } from './dialect.js';

export const WECOM: JsonDialect = {
  name: 'WeCom',
  envelope: ['errcode group_chat'],
  shapes: [
    {
      kind: 'member',
      when: ['userid type join_scene', 'userid type group_nickname'],
      inside: ['userid type'],
      fields: {},
      // It separates staff from outsiders, and is not a role.
      unused: 'type',
    },
  ],
};
