import { Refusal } from '../core/service.js';
import { accountItems, BAD_PARAMETER, bareItem, checkItems, owned, requireOwner, writeItems } from './contact-rules.js';
import { folderFault, folderNames } from './friend-fields.js';
import { write } from './settings.js';

const request = owned.extend({ GroupName: folderNames.refine((names) => names.length > 0, 'is empty') });

export const folderWrites = {
  group_add: write(
    request.extend({ To_Account: accountItems.optional() }),
    (context, { From_Account: owner, GroupName, To_Account }) => {
      const { state } = context;
      const entries = checkItems(context, owner, To_Account ?? [], bareItem);
      if (GroupName.some((name) => state.contacts.folders.has(owner, name))) {
        throw new Refusal(BAD_PARAMETER, 'a folder already exists');
      }
      const refusal = folderFault(context, owner, GroupName);
      if (refusal) throw refusal;
      for (const name of GroupName) state.change('folder', owner, name, true);
      if (!To_Account) return undefined;
      return writeItems(context, entries, ({ To_Account: other }) => {
        const friend = state.contacts.friends.of(owner).get(other);
        if (!friend) return new Refusal(BAD_PARAMETER, 'To_Account is not a friend');
        state.change('friend', owner, other, { folders: [...friend.folders, ...GroupName] });
        return undefined;
      });
    },
  ),

  group_delete: write(request, (context, { From_Account: owner, GroupName }) => {
    const { state } = context;
    requireOwner(context, owner);
    if (!GroupName.every((name) => state.contacts.folders.has(owner, name))) {
      throw new Refusal(BAD_PARAMETER, 'a folder does not exist');
    }
    for (const [other, friend] of state.contacts.friends.of(owner)) {
      const folders = friend.folders.filter((name) => !GroupName.includes(name));
      if (folders.length < friend.folders.length) state.change('friend', owner, other, { folders });
    }
    for (const name of GroupName) state.change('folder', owner, name, null);
  }),
};
