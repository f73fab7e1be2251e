// Invented rows in the shapes of public systems. Each is read correctly, or refused until its options are given.
import { expect, test } from 'vitest';
import { exported } from './exported.js';

const TIME = '2022-02-02 10:00:00';
const telegram = (id, status) => ({ user: { id, is_bot: false, first_name: 'N' }, status, is_anonymous: false });
const google = (email, role, type) => ({
  kind: 'admin#directory#member',
  etag: 'e',
  id: `1${email.length}`,
  email,
  role,
  type,
  status: 'ACTIVE',
});
const gitlab = (id, access_level, membership_state) => ({
  id,
  username: `u${id}`,
  name: 'N',
  state: 'active',
  access_level,
  membership_state,
});

const SCHEMAS = {
  WildFire: {
    source: {
      't_group.csv': 'id,_gid,_name,_owner,_type,_dt,_member_count\n1,g,G,amy,2,1650000000000,2\n',
      't_group_member.csv': 'id,_gid,_mid,_alias,_type,_dt\n1,g,amy,,2,1\n2,g,ben,,1,1\n3,g,x,,4,1\n',
    },
    first: { map: ['user_id=_mid', 'group_type=-'] },
    answer: { roleMap: '2=owner,1=admin', gone: 't_group_member._type=4' },
    groups: { g: 'amy:owner ben:admin' },
  },
  Tinode: {
    source: `id,createdat,updatedat,deletedat,userid,topic,delid,readseqid,modewant,modegiven\n1,${TIME},,,1,g,0,3,JRWPASDO,JRWPASDO\n2,${TIME},,,2,g,1,3,JRWPS,JRWPS\n3,${TIME},,${TIME},3,g,0,1,JRWPS,JRWPS\n4,${TIME},,,4,g,0,0,JRWPS,N\n`,
    first: { map: 'group_id=topic' },
    answer: { roleMap: 'JRWPASDO=owner,JRWPS=member', gone: 'modegiven=N' },
    groups: { g: '1:owner 2' },
  },
  Synapse: {
    source:
      'event_id,user_id,sender,room_id,membership,forgotten\n$1,@a:h,@a:h,!r:h,join,0\n$2,@x:h,@x:h,!r:h,join,0\n$3,@x:h,@a:h,!r:h,ban,0\n$4,@y:h,@y:h,!r:h,knock,0\n',
    groups: { '!r:h': '@a:h' },
  },
  Discourse: {
    source: `id,group_id,user_id,created_at,updated_at,owner,notification_level,first_unread_pm_at\n1,41,1,${TIME},,t,3,\n2,41,2,${TIME},,f,2,\n`,
    groups: { 41: '1:owner 2' },
  },
  "Mattermost's tables": {
    source:
      'ChannelId,UserId,Roles,LastViewedAt,MsgCount,MentionCount,NotifyProps,SchemeUser,SchemeAdmin\nc,amy,,0,4,0,{},1,1\nc,ben,,0,2,1,{},1,0\n',
    groups: { c: 'amy:admin ben' },
  },
  Openfire: {
    source: 'roomID,jid,affiliation\n1,amy@h,10\n1,ben@h,20\n1,x@h,40\n',
    first: { map: 'user_id=jid' },
    answer: { roleMap: '10=owner,20=admin', gone: 'affiliation=40' },
    groups: { 1: 'amy@h:owner ben@h:admin' },
  },
  BuddyPress: {
    source: {
      'bp_groups.csv': `id,creator_id,name,slug,description,status,enable_forum,date_created\n1,1,G,g,,private,0,${TIME}\n`,
      'bp_groups_members.csv':
        'id,group_id,user_id,inviter_id,is_admin,is_mod,user_title,is_confirmed,is_banned,invite_sent\n1,1,1,0,1,0,Group Admin,1,0,0\n2,1,2,1,0,1,,1,0,1\n3,1,3,1,0,0,,0,0,1\n4,1,4,0,0,0,,1,1,0\n',
    },
    groups: { 1: '1:owner 2:admin' },
  },
  'Google Directory': {
    source: {
      kind: 'admin#directory#members',
      members: [google('a@h', 'OWNER', 'USER'), google('ops@h', 'MEMBER', 'GROUP')],
      nextPageToken: 'x',
    },
    first: { set: 'group_id=g', map: 'user_id=email' },
    answer: { where: 'type=USER' },
    groups: { g: 'a@h:owner ...' },
  },
  GitLab: {
    source: [gitlab(1, 50, 'active'), gitlab(2, 30, 'active'), gitlab(3, 30, 'awaiting')],
    first: { set: 'group_id=g' },
    answer: { roleMap: '50=owner,30=member' },
    groups: { g: '1:owner 2' },
  },
  "Telegram's admins": {
    source: { ok: true, result: [telegram(1, 'creator'), telegram(2, 'administrator')] },
    first: { set: 'group_id=g' },
    groups: { g: '1:owner 2:admin ...' },
  },
  'a table where is_quit 0 is invited, 1 in and 2 out': {
    source: `id,group_id,member_id,is_quit,invite_time,agree_time,quit_time\n1,7,1,1,${TIME},${TIME},\n2,7,2,0,${TIME},,\n3,7,3,2,${TIME},${TIME},${TIME}\n`,
    answer: { gone: ['is_quit=0,2', 'agree_time='] },
    groups: { 7: '1' },
  },
  'a table whose groups have a master': {
    source: {
      'chat_group.csv': `id,name,notice,portrait,master,create_time\n7,G,,,1001,${TIME}\n`,
      'chat_group_info.csv': `info_id,user_id,group_id,top,disturb,keep_group,create_time\n1,1001,7,N,N,Y,${TIME}\n2,1002,7,Y,N,N,${TIME}\n`,
    },
    answer: { map: 'owner=master' },
    groups: { 7: '1001:owner 1002' },
  },
};

test.each(Object.entries(SCHEMAS))('%s', async (_, { source, first, answer, groups }) => {
  const unaided = await exported(source, first);
  expect(unaided.exitCode, unaided.message).toBe(answer ? 2 : 0);
  const settled = answer ? await exported(source, { ...first, ...answer }) : unaided;
  expect(settled.groups, settled.message).toEqual(groups);
});
