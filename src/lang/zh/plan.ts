import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import type { plan as English } from '../en/plan.js';
import { count, show, spaceAfter, spaceBefore } from './format.js';
import { nameOf } from './record-names.js';

const SIDES = { source: '源数据', target: '目标端' };
const COUNTED = { groups: '个群组', members: '条成员关系', friends: '条好友关系', blocks: '条拉黑记录' };
const NOT_REMOVED_BECAUSE = { list: '群成员列表可能不完整', invalid: '该群组有错误', brake: '该群组已被暂缓' };

const shown = (field: Field, value: Value | undefined): string => spaceBefore(show(field, value));

const presenceConflict: typeof English.conflict.presence = ({ record, inSource, undone, winner }) => {
  const { kind, group_id: group, user_id: user, other_id: other } = record;
  if (!inSource && other) return `${nameOf(record)}已由 im-migrate 移除，但又出现在目标端，予以保留`;
  if (!inSource) {
    return undone
      ? `“${user}”在源数据中已退出群组“${group}”并已被移除，但又在目标端重新入群，因此仍留在群内`
      : `“${user}”在源数据中已退出群组“${group}”，但在目标端是群主，因此仍留在群内`;
  }
  const [act, stays, returns] = {
    member: [`“${user}”在目标端已被移出群组“${group}”`, '不再加回', '现重新加入'],
    group: [`群组“${group}”在目标端已被解散`, '不再重建', '现重新创建'],
    user: [`“${user}”的账号在目标端已被删除`, '不再重建', '现重新创建'],
    friend: [`“${other}”在目标端已从“${user}”的好友中删除`, '不再加回', '现重新添加'],
    block: [`“${user}”对“${other}”的拉黑在目标端已被解除`, '不再恢复', '现重新拉黑'],
  }[kind];
  return `${act}，${winner === 'target' ? stays : `以源数据为准，${returns}`}`;
};

const valueConflict: typeof English.conflict.value = ({ record, field, base, source, target, undone, winner }) => {
  const inSource = base === source ? '在源数据中为' : `原为${shown(field, base)}，在源数据中改为`;
  const sides = undone
    ? `已写为${shown(field, source)}，之后在目标端被改为${shown(field, target)}`
    : `${inSource}${shown(field, source)}，而目标端为${shown(field, target)}`;
  return `${nameOf(record)}的 ${field} ${sides}；以${SIDES[winner]}为准`;
};

export const plan: typeof English = {
  fieldAbsent: ({ field }) => `源数据中没有 ${field}，因此保留目标端的现有值。`,
  cannotClear: ({ field, record, vendor }) =>
    `${nameOf(record)}的 ${field} 在源数据中为空，但${spaceAfter(vendor)}不支持清空该字段`,
  needsSync: ({ field, record, from, to }) =>
    `${nameOf(record)}的 ${field} 原为${shown(field, from)}，现为${shown(field, to)}`,
  differences: ({ differences }) =>
    differences
      .map(({ field, wanted, actual }) => `${field} 应为${shown(field, wanted)}，实际为${shown(field, actual)}`)
      .join('；'),
  conflict: {
    value: valueConflict,
    presence: presenceConflict,
    ownerDeleted: ({ group, owner }) => `群组“${group}”未创建：其群主“${owner}”的账号在目标端已被删除`,
    restoreOwner: '请在源数据中另行指定群主，或加上 --on-conflict source 同步，以重新创建该账号。',
    acceptOrRepair:
      '如果以目标端为准，无需处理，也可运行 verify --accept。如需全部恢复为源数据的值，请运行 verify --repair。',
    sourceWritten: '已按源数据的值写入。如果希望此类冲突以目标端为准，请使用 --on-conflict target。',
  },
  mayStayOpen: ({ group }) => `群组“${group}”在源数据中收紧了加群方式，但在目标端可能仍然开放`,
  held: {
    staysOpen: '该群组已暂缓同步，加群方式不会更新。请排除暂缓的原因，或在厂商控制台禁止加群。',
    record: ({ record, field, cause }) =>
      `已暂缓${record ? nameOf(record) : '一行数据'}${field ? `的 ${field}` : ''}：${cause}`,
    halved: ({ leaving, size }) => `其 ${count(size)} 名成员中将有 ${count(leaving)} 名被移除`,
  },
  left: {
    withheld: ({ user, group, why }) =>
      `“${user}”已不在群组“${group}”的成员列表中，但未被移除，仍可访问该群：${NOT_REMOVED_BECAUSE[why]}`,
    release: {
      group: '源数据完整，且可能属于该群组的每一行都有群组 ID 后，才会解散该群组。',
      list: '成员列表完整，或明确标记其已退群后，才会移除。如果是源数据中记录的人数有误，请在以后的同步中加上 --ignore COLUMN。',
      row: '如果该用户已被删除，请在源数据中一并删除其成员关系；否则请恢复该用户的行。',
      invalid: '改正该群组的错误，或同步时加上 --keep-going，才会移除。',
      brake: '用 --max-removals 放行该群组后，才会移除。',
    },
    rowGone: ({ user }) => `“${user}”已不在用户表中，但源数据仍将其列为群成员，因此仍可访问这些群`,
    replaceOwner: ({ waits }) =>
      `该群组已不在源数据中。请在厂商控制台转让群主，或用 --prune-groups --force${waits ? ' --grace 0' : ''} 解散它。`,
    groupWithheld: ({ group }) => `群组“${group}”已不在源数据中，但源数据可能不完整，因此暂不解散`,
    groupWaits: ({ group, until }) =>
      `群组“${group}”已不在源数据中；如果到${shown('created_at', until)} 仍未出现，将被解散`,
    skipGrace: '如需立即解散，请加上 --grace 0 同步一次。',
    account: ({ user, id }) => `“${user}”已不在源数据中，其账号${id === user ? '' : `“${id}”`}仍留在目标端`,
    keepsAccess: ({ user, group }) =>
      `“${user}”在源数据中已退出群组“${group}”，但仍可访问该群：im-migrate 只移除由它添加的成员`,
    ownerStays: ({ owner, group }) =>
      `群主“${owner}”在源数据中已退出群组“${group}”，但源数据未指定新群主，因此在目标端仍留在群内`,
    groupStays: ({ group }) => `群组“${group}”已不在源数据中，但仍保留在目标端`,
    joinedStays: ({ group }) => `群组“${group}”已不在源数据中，但因有其他用户加入，仍保留在目标端`,
    adoptedStays: ({ group }) => `群组“${group}”已不在源数据中，但因是接管的群组，仍保留在目标端`,
    adopted: ({ group }) => `群组“${group}”已不在源数据中，但它是接管的群组，并非由 im-migrate 创建，因此不会解散`,
  },
  nowLeftOut: {
    creator: ({ user, group }) =>
      `之前的运行已将“${user}”加入群组“${group}”。此人是该群的创建者，却不在其成员列表中，因此现在视为已退群`,
    chat: ({ group }) => `之前的运行已将“${group}”建为群组。它其实是单聊会话，因此现在视为已不在源数据中`,
  },
  brake: {
    held: ({ some, all, percent }) => `${count(all)} 条记录中有 ${count(some)} 条将被暂缓，超过 ${percent}%`,
    absentCreators: ({ some }) => `将移除的成员中有 ${count(some)} 名是之前添加的创建者，因不在成员列表中而视为已退群`,
    directChats: ({ some }) => `将解散的群组中有 ${count(some)} 个是之前被当作群组的单聊会话`,
    overMaxRemovals: ({ removals, most }) => `将移除 ${count(removals)} 项，而 --max-removals 为 ${most}`,
    removals: ({ kind, some, all, percent }) =>
      `${count(all)} ${COUNTED[kind]}中将${kind === 'groups' ? '解散' : '移除'} ${count(some)} ${COUNTED[kind]}，超过 ${percent}%`,
    halved: ({ groups, example }) =>
      `${count(groups)} 个群组将有一半以上的成员被移除，例如“${example.group}”（${example.size} 人中的 ${example.leaving} 人）`,
    dissolvedMembers: ({ some, all, percent }) =>
      `${count(all)} 条成员关系中有 ${count(some)} 条属于将被解散的群组，超过 ${percent}%`,
    owners: ({ some, all, percent }) => `${count(all)} 个群组中有 ${count(some)} 个将更换群主，超过 ${percent}%`,
    rights: ({ some, all, percent }) =>
      `${count(all)} 条成员关系中有 ${count(some)} 条将被设为管理员、取消管理员或解除禁言，超过 ${percent}%`,
    blanks: ({ field, some, all, percent }) =>
      `${count(all)} 条带有 ${field} 的记录中有 ${count(some)} 条的值将被清空，超过 ${percent}%`,
  },
};
