// The sandbox's friends and blocks, and the calls about them, in one form for both vendors.

const CALLS = {
  friend_get: ['friend', 'read'],
  friend_import: ['friend', 'add'],
  friend_update: ['friend', 'edit'],
  friend_delete: ['friend', 'remove'],
  black_list_get: ['block', 'read'],
  black_list_check: ['block', 'check'],
  black_list_add: ['block', 'add'],
  black_list_delete: ['block', 'remove'],
  'friend/get': ['friend', 'read'],
  'friend/add': ['friend', 'add'],
  'friend/update': ['friend', 'edit'],
  'friend/delete': ['friend', 'remove'],
  'user/listBlackAndMuteList': ['block', 'read'],
  'user/setSpecialRelation': ['block', 'set'],
};

/** Returns nothing for a call that is about something else. */
export function contactCall({ name, body }) {
  if (!CALLS[name]) return undefined;
  const [kind, action] = CALLS[name];
  const items =
    body.AddFriendItem ?? body.UpdateItem ?? [body.To_Account ?? body.faccid ?? body.targetAcc ?? []].flat();
  return { kind, action, owner: body.From_Account ?? body.accid, others: items.map((item) => item.To_Account ?? item) };
}

/** By `kind/owner/other`. A `stamp` is all that distinguishes a row from one that replaces it. */
export function targetRows(vendor, sandbox, { friends, blocks }) {
  const rows = new Map();
  for (const [owner, list] of Object.entries(friends))
    for (const [other, { remark, folders, addedAt, source }] of Object.entries(list)) {
      const rest = vendor === 'tencent' ? { folders: folders.toSorted().join(), addedAt } : {};
      rows.set(`friend/${owner}/${other}`, { remark, ...rest, stamp: source || addedAt });
    }
  for (const [owner, list] of Object.entries(blocks)) {
    const page = { From_Account: owner, StartIndex: 0, MaxLimited: 100, LastSequence: 0 };
    const dated = vendor === 'tencent' ? sandbox.call('black_list_get', page).BlackListItem : [];
    for (const other of list) {
      const stamp = dated.find(({ To_Account }) => To_Account === other)?.AddBlackTimeStamp ?? 'none';
      rows.set(`block/${owner}/${other}`, { stamp });
    }
  }
  return rows;
}
