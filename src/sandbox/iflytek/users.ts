import { z } from 'zod';
import { Refusal } from '../core/service.js';
import { id } from './rules.js';
import { write } from './settings.js';

const profile = z.strictObject({
  uid: id,
  name: z.string().optional(),
  props: z.string().optional(),
  icons: z.string().optional(),
});

export const userOperations = {
  'user/import': write(profile.extend({ name: z.string().min(1) }), ({ state, settings }, input) => {
    const known = state.users.has(input.uid);
    if (!known || settings.reimportOverwrites) {
      state.change('user', input.uid, { name: input.name, avatar: input.icons, custom: input.props });
    }
    if (known) throw new Refusal(31014, 'the user is already imported');
  }),

  'user/update': write(
    profile.refine(({ name, props, icons }) => name || props || icons, 'name, props or icons must have a value'),
    ({ state }, { uid, name, props, icons }) => {
      if (!state.users.has(uid)) throw new Refusal(31017, 'the user is not imported');
      state.change('user', uid, { name: name || undefined, avatar: icons || undefined, custom: props || undefined });
    },
  ),

  'user/delete': write(z.strictObject({ uid: id }), ({ state }, { uid }) => {
    const groups = [...state.groupsOf(uid)];
    if (!state.users.has(uid) || groups.some((group) => group.owner === uid)) {
      throw new Refusal(31016, 'the user could not be deleted');
    }
    for (const group of groups) state.change('leave', group.id, uid);
    state.change('delete-user', uid);
  }),
};
