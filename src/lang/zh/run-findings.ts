import type { runFindings as English } from '../en/run-findings.js';

export const runFindings: typeof English = {
  'duplicate-row': {
    title: '同一条记录出现多次',
    remedy: '无需处理。这些行内容一致，按一条计。',
  },
  'conflicting-rows': {
    title: '同一条记录的多行内容不一致',
    remedy: '请保留正确的一行，删除其余的行。',
  },
  'conflicting-profiles': {
    title: '同一用户在不同行中的资料不一致',
    remedy: '以第一个值为准。如果该列是群名片，请用 --map name_card=COLUMN 指定。',
  },
  'record-gone': {
    title: '记录在源数据中被标记为已失效',
    remedy: '无需处理。已解散的群组和已退群的成员不会迁移。',
  },
  'undeclared-group': {
    title: '群成员所属的群组不在源数据的群组列表中',
    remedy: '请将该群组加入群组列表。',
  },
  'group-not-found': {
    title: '--groups 指定的群组不在源数据中',
    remedy: '请改正 --groups 文件中的 ID。',
  },
  'user-not-found': {
    title: '--users 指定的账号不在源数据中',
    remedy: '请改正 --users 文件中的 ID。',
  },
  'list-incomplete': {
    title: '群成员列表未知或不完整',
    remedy: '已读到的群成员照常迁移，只移除明确标记为已退出的人。重新导出或读取该群组即可补齐其余成员。',
  },
  'several-owners': {
    title: '群组有多个群主',
    remedy: '请只保留一个群主，或使用 --fix owners：第一个仍为群主，其余改为管理员。',
  },
  'owner-added': {
    title: '群主不在群成员记录中',
    remedy: '无需处理。群主会自动加为群成员。',
  },
  'owner-needed': {
    title: '群组没有群主，而目标端要求必须有',
    remedy: '请指定群主，或使用 --fix owners 选出最早入群的管理员；没有管理员时选最早入群的成员。',
  },
  'owner-left': {
    title: '群主已退群，且未指定新群主',
    remedy: '请在源数据中指定新群主，或在同步时加上 --prune --fix owners 自动选出一位。',
  },
  'owner-invalid': {
    title: '群主的记录有错误',
    remedy: '请改正群主的记录。缺少群主时不会创建该群组。',
  },
  'admin-unsupported': {
    title: '该群组类型不支持管理员',
    remedy:
      '管理员将以普通成员身份入群。要保留管理员，请在建群前将 group_type 设为 public，并将 join_policy 设为 closed（讯飞 IM 设为 approval）。',
  },
  'mute-unsupported': {
    title: '该群组类型不支持禁言',
    remedy:
      '被禁言的成员入群后不再禁言。要保留禁言，请在建群前将 group_type 设为 public，并将 join_policy 设为 closed。',
  },
  'type-unsupported': {
    title: '目标端不支持向该类型的群组导入成员',
    remedy: '请修改 group_type。',
  },
  'policy-unsupported': {
    title: '该群组类型不支持所设的加群方式',
    remedy: '请核实哪些人可以加入这些群组。如果目标端有支持该加群方式的类型，请修改 group_type。',
  },
  'time-in-future': {
    title: '时间晚于当前时间',
    remedy: '请改正时间、检查 --timezone，或使用 --fix times 将其调整为最接近的有效时间。',
  },
  'join-before-creation': {
    title: '入群时间早于建群时间',
    remedy: '请改正其中一个时间，或使用 --fix times 将入群时间调整到刚建群之后。',
  },
  'text-too-long': {
    title: '文本长度超出目标端的限制',
    remedy: '请缩短文本，或使用 --fix text 截断；如果套餐允许更长的文本，可调高配置文件中的 limits.text。',
  },
  'names-made-equal': {
    title: '不同的群名称在截断后变得相同',
    remedy: '请在源数据中缩短这些名称，以便用户区分这些群组。',
  },
  'avatar-not-url': {
    title: '头像不是 `http` 或 `https` 网址',
    remedy: '该值会原样保留，应用可能无法显示。相对路径可用 --base-url URL 补全；其他图片请先上传，再填写其网址。',
  },
  'id-refused': {
    title: '目标端不接受该 ID',
    remedy: '请修改 ID，或使用 --fix ids 生成固定的替代 ID；对照关系见 ids.csv。',
  },
  'id-unusual': {
    title: 'ID 中含有目标端可能不接受的字符',
    remedy: '正式切换前，请用 --groups 对这些 ID 做一次小范围试点。',
  },
  'id-collision': {
    title: '两个 ID 在目标端会成为同一个账号或群组',
    remedy: '请修改其中一个 ID，或使用 --fix ids 生成固定的替代 ID；对照关系见 ids.csv。',
  },
  'id-differs-by-case': {
    title: '多个 ID 仅大小写不同',
    remedy: '它们仍是各自独立的账号。请确认确实不是同一个人。',
  },
  'group-too-large': {
    title: '群成员人数超出目标端的上限',
    remedy: '请拆分群组；如果套餐允许更多成员，可调高配置文件中的 limits.count。',
  },
  'capacity-changed': {
    title: '群组的人数上限不适用于目标端',
    remedy: '将采用最接近的可用上限。如果套餐允许更多成员，可调高配置文件中的 limits.count。',
  },
  'plan-limit': {
    title: '数量超出常见套餐的限制',
    remedy: '请向厂商确认套餐，再将配置文件中的 limits.count 设为套餐规定的数值。',
  },
  'cannot-change': {
    title: '目标端不支持这项变更',
    remedy: '目标端将保留现有的值，厂商的接口不支持修改。',
  },
  'needs-sync': {
    title: '记录在导入后发生了变化',
    remedy: 'import 只补充缺少的记录。请运行 sync 同步这项变更。',
  },
  'not-ours': {
    title: '记录已不在源数据中，但不是 im-migrate 创建的',
    remedy: '该记录会保留在目标端。如需删除，请手动操作。',
  },
  'now-left-out': {
    title: '之前写入的群成员或群组现已不在迁移范围内',
    remedy:
      '同步时加上 --prune 才会移除这类成员；如果是群主，还须先有新群主：请另行指定，或加上 --fix owners。加上 --prune-groups 才会解散这类群组。',
  },
  'group-kept': {
    title: '群组已不在源数据中，但仍保留在目标端',
    remedy: '运行 sync --prune-groups 可将其解散。',
  },
  conflict: {
    title: '同一条记录在源数据和目标端都被修改过',
    remedy:
      '如果以目标端为准，无需处理，也可运行 verify --accept。如果以源数据为准，请运行 verify --repair --groups FILE。',
  },
  'owner-kept': {
    title: '接管的群组似乎已转让群主',
    remedy: '现任群主保持不变。verify --repair 会将群组转让给源数据中的群主；verify --accept 则接受现状。',
  },
  'checkpoint-restored': {
    title: '检查点早于最近一次运行',
    remedy: '会先读取目标端，核对后再使用检查点。运行 verify 可列出差异。',
  },
  'work-undone': {
    title: '计划的操作尚未完成',
    remedy: '请再次运行 import 或 sync。',
  },
  'group-has-messages': {
    title: '将要解散的群组中有消息',
    remedy: '消息会随群组一起删除。要保留该群组，请用 --groups 只指定其他群组。',
  },
  'empty-source': {
    title: '源数据为空',
    remedy: '请检查导出文件和 --groups 文件。源数据为空绝不会被当作“全部移除”。',
  },
  'source-unread': {
    title: '线上源数据有一部分未能读取',
    remedy: '请重新运行。读取成功之前，这部分可能包含的记录都不会被视为已移除。',
  },
  'group-exists': {
    title: '目标端已有该群组，但不是通过此检查点创建的',
    remedy:
      '加上 --adopt 重新运行即可接管；如果该群由 im-migrate 创建，再加上 --reclaim。也可以为源数据中的群组换一个 ID。',
  },
  'namesake-exists': {
    title: '群主已有另一个同名群组',
    remedy: '该群组保持不变，将另建新群组。加上 --adopt 则改为接管它。',
  },
  'group-doubled': {
    title: '建群调用未收到响应，群组可能被重复创建',
    remedy: '请查看多出的群组，并在厂商控制台将其解散。调高 limits.seconds.settle 可延长对这类调用的等待时间。',
  },
  'write-failed': {
    title: '目标端拒绝了记录，或未能保存',
    remedy: '请排除原因后再次运行同一命令，失败的记录会重试。',
  },
  'target-missing': {
    title: '目标端缺少记录',
    remedy: '可运行 verify --repair 恢复，或运行 verify --accept 接受现状。',
  },
  'target-different': {
    title: '目标端的值不一致',
    remedy: '可运行 verify --repair 恢复，或运行 verify --accept 接受现状。',
  },
  'target-extra': {
    title: '群组中有并非 im-migrate 添加的成员',
    remedy: '自行入群的成员不受影响。可手动移除，或用 verify --accept 接受现状。',
  },
  'target-unread': {
    title: '目标端有一部分未能读取',
    remedy: '请再次运行同一命令。',
  },
  'group-spared': {
    title: '建群后已有其他用户加入',
    remedy: '该群组将保留。如果仍要解散，请加上 --force。',
  },
  'group-held': {
    title: '群组将有一半以上的成员被移除，已暂缓',
    remedy: '请检查源数据。如果变动属实，加上 --max-removals 同步一次。',
  },
  'removal-withheld': {
    title: '源数据可能不完整或有误，成员或群组暂未移除',
    remedy: '源数据完整无误，或明确标记其已退出或已解散后，才会移除。',
  },
  'account-left': {
    title: '用户已不在源数据中，其账号仍在目标端',
    remedy:
      'im-migrate 不会删除账号，请在厂商侧封禁或删除。加上 --report 后，可在 left-accounts.csv 中查看所有此类账号。',
  },
  'added-again': {
    title: '之前的调用结果不明，成员被再次加入',
    remedy: '如果管理员在此期间移除过此人，请再次移除。',
  },
  'may-stay-open': {
    title: '群组在源数据中收紧了加群方式，但在目标端可能仍然开放',
    remedy: '请在厂商控制台确认哪些人可以加入该群组。厂商的接口不支持修改群组类型。',
  },
  'unclear-friendship': {
    title: '无法确定一行好友记录是否代表双方',
    remedy:
      '如果一行记录即表示双方互为好友，请加上 --friendship mutual；如果双方各有一行，请加上 --friendship directed。',
  },
  'one-way-friend': {
    title: '好友关系只有单向记录',
    remedy: '如果这样的记录代表双方，请使用 --friendship mutual。',
  },
  'friend-blocked': {
    title: '因存在拉黑关系，无法添加好友',
    remedy: '无需处理：有拉黑关系的两人不会被加为好友。',
  },
  'self-contact': {
    title: '用户出现在自己的好友列表或黑名单中',
    remedy: '无需处理：该行不会迁移。',
  },
  'list-too-long': {
    title: '好友列表或黑名单超过目标端的上限',
    remedy: '请缩短列表。如果套餐允许更多，请在配置文件中设置 limits.count.friendsPerUser 或 blocksPerUser。',
  },
  'contacts-unread': {
    title: '本次运行未读取好友或黑名单',
    remedy: '请提供包含好友或黑名单的文件或表。如果列名未被识别，请用 --map 指定。',
  },
  'history-unread': {
    title: '本次运行未读取历史消息',
    remedy: '请提供存放消息的文件或表。如果列名未被识别，请用 --map 指定。',
  },
  'history-too-old': {
    title: '消息已超过目标端的保存期限',
    remedy: '如需保留，请在首次导入前延长套餐的消息保存时长，并用 --history-days 指定。',
  },
  'history-hidden': {
    title: '成员将看不到入群前的消息',
    remedy: '请提供每位成员的入群时间，或在厂商控制台允许成员查看入群前的历史消息。',
  },
  'history-closed': {
    title: '群组已无法导入部分历史消息',
    remedy:
      '这些消息无法再加入该群。如果该群由 im-migrate 创建，且所需内容在源数据中都还在，可以用 --groups 回滚后重新导入；群内现有内容会因此丢失。',
  },
  'message-unplaced': {
    title: '消息所属的群组或会话不在源数据中',
    remedy: '如果该群组或会话已被删除，则无需处理。否则请提供相应的表，或检查映射的列是否正确。',
  },
  'message-withdrawn': {
    title: '消息导入后，在源数据中被撤回、删除或修改',
    remedy: '该消息仍保留在目标端。如需删除，请在目标端撤回。',
  },
};
