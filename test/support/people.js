// What people do on a target with their own clients. It calls the sandbox directly, and no code of the product.

export const FOREVER = 4294967295;
const SUCCESS = { tencent: ['ErrorCode', 0], iflytek: ['ret', 0], netease: ['code', 200] };

// Each act gives the calls that make it. A group is `{ id, owner, type }`, as the sandbox shows it now.
const tencentMember = ({ id }, user, fields) => [
  ['modify_group_member_info', { GroupId: id, Member_Account: user, ...fields }],
];
const tencentRemoval = ({ id }, user) => [['delete_group_member', { GroupId: id, MemberToDel_Account: [user] }]];
const tencentUnfriend = (DeleteType) => (From_Account, other) => [
  ['friend_delete', { From_Account, To_Account: [other], DeleteType }],
];
const tencentFriendTag = (Tag) => (From_Account, To_Account, Value) => [
  ['friend_update', { From_Account, UpdateItem: [{ To_Account, SnsItem: [{ Tag, Value }] }] }],
];
const tencent = {
  account: (user, name) => [['account_import', { UserID: user, Nick: name }]],
  profile: (user, { name, avatar }) => {
    const tags = Object.entries({ Tag_Profile_IM_Nick: name, Tag_Profile_IM_Image: avatar });
    const ProfileItem = tags.filter(([, Value]) => Value !== undefined).map(([Tag, Value]) => ({ Tag, Value }));
    return [['portrait_set', { From_Account: user, ProfileItem }]];
  },
  create: (name, owner, id) => [['create_group', { GroupId: id, Name: name, Type: 'Public', Owner_Account: owner }]],
  join: ({ id }, user) => [['add_group_member', { GroupId: id, MemberList: [{ Member_Account: user }] }]],
  leave: tencentRemoval,
  kick: tencentRemoval,
  mute: (group, user, seconds = FOREVER) => tencentMember(group, user, { MuteTime: seconds }),
  unmute: (group, user) => tencentMember(group, user, { MuteTime: 0 }),
  promote: (group, user) => tencentMember(group, user, { Role: 'Admin' }),
  demote: (group, user) => tencentMember(group, user, { Role: 'Member' }),
  setCard: (group, user, card) => tencentMember(group, user, { NameCard: card }),
  rename: ({ id }, name) => [['modify_group_base_info', { GroupId: id, Name: name }]],
  announce: ({ id }, text) => [['modify_group_base_info', { GroupId: id, Notification: text }]],
  handOver: ({ id }, heir) => [['change_group_owner', { GroupId: id, NewOwner_Account: heir }]],
  dissolve: ({ id }) => [['destroy_group', { GroupId: id }]],
  deleteAccount: (UserID) => [['account_delete', { UserID }]],
  close: ({ id }) => [['modify_group_base_info', { GroupId: id, ApplyJoinOption: 'DisableApply' }]],
  muteAll: ({ id }) => [['modify_group_base_info', { GroupId: id, MuteAllMember: 'On' }]],
  post: ({ id }) => [['send_group_msg', { GroupId: id }]],
  befriend: (From_Account, To_Account) => {
    const AddFriendItem = [{ To_Account, AddSource: 'AddSource_Type_Android' }];
    return [['friend_add', { From_Account, AddFriendItem, AddType: 'Add_Type_Both', ForceAddFlags: 1 }]];
  },
  unfriend: tencentUnfriend('Delete_Type_Both'),
  dropFriend: tencentUnfriend('Delete_Type_Single'),
  setRemark: tencentFriendTag('Tag_SNS_IM_Remark'),
  setFolders: tencentFriendTag('Tag_SNS_IM_Group'),
  block: (From_Account, other) => [['black_list_add', { From_Account, To_Account: [other] }]],
  unblock: (From_Account, other) => [['black_list_delete', { From_Account, To_Account: [other] }]],
};

const asIflytekOwner = (call, { id, owner }, fields) => [[`group/${call}`, { gid: id, uid: owner, ...fields }]];
function iflytekEdit(group, changes) {
  const { name: gname, announcement, introduction: describe } = group;
  // All of the profile, as an edit may clear what it omits.
  const kept = Object.entries({ gname, announcement, describe }).filter(([, text]) => text);
  return asIflytekOwner('edit', group, { ...Object.fromEntries(kept), ...changes });
}
const iflytek = {
  account: (uid, name) => [['user/import', { uid, name }]],
  profile: (uid, { name, avatar }) => [['user/update', { uid, name, icons: avatar }]],
  create: (gname, owner) => [['group/create', { owner, gname, type: 1 }]],
  join: (group, user) =>
    group.type === '0'
      ? asIflytekOwner('add', group, { members: [user], type: 0 })
      : [
          ['group/join', { gid: group.id, uid: user }],
          ...asIflytekOwner('verify', group, { type: 3, applicant: user, oper: 0 }),
        ],
  leave: ({ id }, uid) => [['group/exit', { gid: id, uid }]],
  kick: (group, user) => asIflytekOwner('kick', group, { members: [user] }),
  promote: (group, user) => asIflytekOwner('appointmgr', group, { members: [user] }),
  demote: (group, user) => asIflytekOwner('revokemgr', group, { members: [user] }),
  rename: (group, gname) => iflytekEdit(group, { gname }),
  announce: (group, announcement) => iflytekEdit(group, { announcement }),
  handOver: (group, newowner) => asIflytekOwner('transfer', group, { newowner }),
  deleteAccount: (uid) => [['user/delete', { uid }]],
  dissolve: (group) => asIflytekOwner('remove', group),
};

const asNeteaseOwner = (call, { id, owner }, fields) => [[`team/${call}`, { tid: id, owner, ...fields }]];
const UNASKED = { msg: 'hello', magree: 0 };
const neteaseUnfriend = (accid, faccid) => [['friend/delete', { accid, faccid }]];
const neteaseBlock = (value) => (accid, targetAcc) => [
  ['user/setSpecialRelation', { accid, targetAcc, relationType: 1, value }],
];
const netease = {
  account: (accid, name) => [['user/create', { accid, name }]],
  profile: (accid, { name, avatar }) => [['user/updateUinfo', { accid, name, icon: avatar }]],
  create: (tname, owner) => [['team/create', { owner, tname, members: [], joinmode: 1, ...UNASKED }]],
  join: (group, user) => asNeteaseOwner('add', group, { members: [user], ...UNASKED }),
  leave: ({ id }, accid) => [['team/leave', { tid: id, accid }]],
  kick: (group, member) => asNeteaseOwner('kick', group, { member }),
  mute: (group, accid) => asNeteaseOwner('muteTlist', group, { accid, mute: 1 }),
  unmute: (group, accid) => asNeteaseOwner('muteTlist', group, { accid, mute: 0 }),
  promote: (group, user) => asNeteaseOwner('addManager', group, { members: [user] }),
  demote: (group, user) => asNeteaseOwner('removeManager', group, { members: [user] }),
  setCard: ({ id }, accid, nick) => [['team/updateTeamNick', { tid: id, owner: accid, accid, nick }]],
  rename: (group, tname) => asNeteaseOwner('update', group, { tname }),
  announce: (group, announcement) => asNeteaseOwner('update', group, { announcement }),
  handOver: (group, newowner) => asNeteaseOwner('changeOwner', group, { newowner, leave: 2 }),
  close: (group) => asNeteaseOwner('update', group, { joinmode: 2 }),
  muteAll: (group) => asNeteaseOwner('muteTlistAll', group, { muteType: 1 }),
  dissolve: (group) => asNeteaseOwner('remove', group),
  befriend: (accid, faccid) => [['friend/add', { accid, faccid, type: 1 }]],
  unfriend: neteaseUnfriend,
  dropFriend: neteaseUnfriend,
  setRemark: (accid, faccid, alias) => [['friend/update', { accid, faccid, alias }]],
  block: neteaseBlock(1),
  unblock: neteaseBlock(0),
};

/** The vendor does not let a person do that, as with a mute on iFlytek or an admin in a private group. */
export class RefusedAct extends Error {}

/**
 * A group act's first argument is a group's id on the target, or whatever `idOf` turns into one. A contact act takes
 * two accounts that exist on the target.
 */
export function people(sandbox, vendor, idOf = (id) => id) {
  const acts = { tencent, iflytek, netease }[vendor];
  const [codeField, success] = SUCCESS[vendor];
  const perform = (act, ...args) => {
    if (!acts[act]) throw new RefusedAct(`nobody can ${act} on ${vendor}`);
    const replies = acts[act](...args).map(([name, body]) => {
      const reply = sandbox.call(name, body);
      const isRefused = reply[codeField] !== success || reply.ResultItem?.some(({ ResultCode }) => ResultCode !== 0);
      if (isRefused) throw new RefusedAct(`${name}: ${JSON.stringify(reply)}`);
      return reply;
    });
    return replies[0];
  };
  const find = (id) => {
    const group = sandbox.contents().groups.find((candidate) => candidate.id === id);
    if (!group) throw new RefusedAct(`there is no group ${id}`);
    return group;
  };
  const signUp = (user) => sandbox.contents().users[user] ?? perform('account', user, 'Theirs');
  const join = (id, user) => {
    signUp(user);
    perform('join', find(id), user);
  };
  const inGroup = (act) => [act, (group, ...args) => void perform(act, find(idOf(group)), ...args)];
  const onMembers = ['leave', 'kick', 'mute', 'unmute', 'promote', 'demote', 'setCard', 'handOver'];
  const onContacts = ['befriend', 'unfriend', 'dropFriend', 'setRemark', 'setFolders', 'block', 'unblock'];
  return {
    ...Object.fromEntries(onContacts.map((act) => [act, (...args) => void perform(act, ...args)])),
    ...Object.fromEntries([...onMembers, 'rename', 'announce', 'close', 'muteAll', 'dissolve', 'post'].map(inGroup)),
    join: (group, user) => join(idOf(group), user),
    deleteAccount: (user) => void perform('deleteAccount', user),
    setProfile: (user, profile) => void perform('profile', user, profile),
    /** Returns the new group's id. Only Tencent lets it be chosen. */
    makeGroup(name, [owner, ...members], chosenId) {
      signUp(owner);
      const { GroupId, gid, tid } = perform('create', name, owner, chosenId);
      const id = String(GroupId ?? gid ?? tid);
      for (const member of members) join(id, member);
      return id;
    },
  };
}
