import type { iflytek as English } from '../en/iflytek.js';
import { answer } from './probe.js';

export const iflytek: typeof English = {
  title: '讯飞 IM',
  userIdRule: '用户 ID 不能含有控制字符',
  invitationNotice:
    '在讯飞 IM 的 1 类群组中，添加成员只是发出邀请：每个邀请都会代用户接受，每名成员需调用一次。陌生人可以申请加入这类群组，由管理员审批。',
  notifies: {
    add: '被添加的人可能收到通知或邀请',
    accept: '代用户接受邀请',
    promote: '可能通知群内有新的管理员',
    demote: '被取消的管理员可能收到通知',
    remove: '被移除的人可能收到通知',
    transfer: '可能通知群内有新的群主',
    dissolve: '所有群成员都可能收到群组解散的通知',
  },
  meanings: {
    badField: '字段缺失或无效',
    unknown: '群组或用户不存在',
    notAdmin: '操作者不在群内，或不是管理员',
    forbidden: '没有权限',
    wrongType: '该群组类型不支持此操作',
    notImported: '用户尚未导入',
  },
  checkNetwork: '请检查网络和 IFLYTEK_ENDPOINT，并向厂商确认该服务是否仍在运行。',
  correctCredentials: ({ names }) => `请更正 ${names.join(' 或 ')}，并检查本机时钟。`,
  everyRight: '应用的 token 拥有全部权限',
  oneRegion: '该厂商只有一个地域',
  noReader: 'group/getinfo 需要一个群内账号，但没有已知的群内账号',
  miscounted: ({ stated, listed }) => `讯飞 IM 给出的总数是 ${stated}，实际列出 ${listed} 个`,
  noProfiles: '讯飞 IM 没有查询账号资料的接口，也可能不返回群头像和群自定义数据。',
  points: {
    internalError: '“内部错误”可能实际是群已满或成员重复',
    approval: '群主的邀请是否需要审批',
    appointPath: '是 `appointmgr` 还是 `appiontmgr`',
    unknown: '31001 表示群组不存在或用户不存在',
    edit: '`edit` 是否清空未传的字段，是否接受空文本',
    transfer: '0 类群组能否 `transfer`，以及原群主之后的角色',
    expiry: 'token 的 `expire` 以什么为单位',
  },
  seen: {
    expiryUnread: 'im-migrate 不读取该值',
    appointed: '其中之一可以设置管理员',
    transferIdle: '返回成功，但没有任何变化',
    repeatedMember: ({ code }) => `重复添加成员时${answer(code)}`,
    joined: '受邀成员已入群',
    notJoined: '受邀成员没有入群',
    notAppointed: ({ code }) => `调用${answer(code)}，没有产生管理员`,
    dissolved: ({ code }) => `查询已解散的群组时${answer(code)}`,
    ownerAlone: ({ size }) => `只有群主的群组读出 ${size} 人`,
    editKeeps: '未传的字段保持不变；空文本从不发送',
    editClears: '未传的字段会被清空；空文本从不发送',
    transferRefused: ({ code }) => `调用${answer(code)}，因此这类群组无法转让群主`,
    transferred: ({ role }) =>
      `可以转让，之后原群主${role ? { owner: '仍是群主', admin: '成为管理员', member: '成为普通成员' }[role] : '不在群内'}`,
  },
};
