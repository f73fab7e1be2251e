import { IFLYTEK_WORDS } from '../../../../model/vocabulary.js';
import type { JsonDialect } from './dialect.js';

export const IFLYTEK: JsonDialect = {
  name: 'iFlytek',
  words: IFLYTEK_WORDS,
  envelope: ['ret info', 'ret grouplist'],
  shapes: [
    {
      kind: 'group',
      when: ['gid gname maxusers', 'gid gname appid', 'gid gname managers', 'gid gname describe'],
      inside: ['gid gname'],
      // `size` may leave out the owner, so it is not used.
      fields: { group_type: 'type', join_policy: 'type' },
    },
  ],
};
