import type { inputFindings as English } from '../en/input-findings.js';

export const inputFindings: typeof English = {
  'file-unreadable': {
    title: '无法读取文件',
    remedy: '请检查路径和文件权限。',
  },
  'file-changed': {
    title: '文件在读取过程中被修改',
    remedy: '导出时先写入另一个文件名，写完后再改名，然后重新运行。',
  },
  'file-empty': {
    title: '文件为空',
    remedy: '请确认导出已完成。',
  },
  'file-truncated': {
    title: '文件不完整或已损坏',
    remedy: '请重新导出或复制该文件。',
  },
  'unsupported-format': {
    title: '不支持该文件格式',
    remedy: '请另存为 CSV、JSON、JSON Lines 或 .xlsx。',
  },
  'bad-dump': {
    title: '转储文件必须导入数据库后才能读取',
    remedy: '请先将转储文件导入数据库，再从该数据库读取。',
  },
  'dump-end-unproven': {
    title: '转储文件没有结束标记，可能不完整',
    remedy: '生成转储文件时请保留注释，最后一条注释是文件结束的标志。',
  },
  'table-caveat': {
    title: '表的数据可能不是最新的、部分列不可见，或时区不确定',
    remedy: '请在没有写入时从主库读取该表、授予整张表的 SELECT 权限，或检查 --timezone。',
  },
  'missing-table': {
    title: '数据库中没有这张表',
    remedy: '请检查表名，并确认该数据库用户有权查看此表。',
  },
  'bad-query': {
    title: '查询无法执行',
    remedy: '请用同一数据库用户在数据库客户端中试一下这条查询。',
  },
  'login-refused': {
    title: '数据库拒绝登录，或拒绝读取某张表',
    remedy: '请检查 SOURCE_DATABASE_URL 中的用户名和密码，以及该用户的 SELECT 权限。',
  },
  'database-unreachable': {
    title: '无法连接数据库，或连接已断开',
    remedy: '请检查 SOURCE_DATABASE_URL 中的主机和端口，然后重新运行。',
  },
  'newer-format': {
    title: '导出文件由更新的版本生成',
    remedy: '请升级 im-migrate。',
  },
  'input-too-large': {
    title: '文件的大小或嵌套层数超出限制',
    remedy: '请拆分文件，或改为每行一条记录。',
  },
  'bad-encoding': {
    title: '文件的编码与预期不符',
    remedy: '请指定编码，如 --encoding gb18030、big5 或 windows-1252，或将文件另存为 UTF-8。',
  },
  'encoding-guessed': {
    title: '文件的编码是推断出来的',
    remedy: '如果示例文字显示有误，请用 --encoding 指定编码。',
  },
  'escapes-unclear': {
    title: '表中的反斜杠可能是转义符，也可能是普通字符',
    remedy: '如果文件由 MySQL 导出，请加上 --escapes mysql；要保留所有反斜杠，请加上 --escapes none。',
  },
  'formula-uncomputed': {
    title: '工作簿中的公式从未计算过',
    remedy: '请用 Excel 或 LibreOffice 打开工作簿，重新计算后再保存。',
  },
  'bad-quote': {
    title: '引号未闭合，或位置不对',
    remedy: '请用引号括起整个单元格，并把其中的每个引号写成两个。',
  },
  'bad-json': {
    title: '文件不是有效的 JSON',
    remedy: '请改正文件中的该处内容，或重新导出。',
  },
  'error-reply': {
    title: '保存的 API 响应显示调用失败',
    remedy: '请重新调用，并再次保存响应。',
  },
  'missing-column': {
    title: '必填字段没有对应的列',
    remedy: '请用 --map field=column 指定对应的列。',
  },
  'ambiguous-column': {
    title: '某一列可能有多种含义',
    remedy: '请用 --map field=column 明确指定；--map field=- 表示该字段不读取任何列。',
  },
  'unclear-column': {
    title: '某一列可能决定谁在群组中、担任什么角色，或如何处理某条消息',
    remedy: '请用 --gone、--where、--values 或 --role-map 说明各个值的含义，或运行 im-migrate init。',
  },
  'unclear-table': {
    title: '无法确定群成员在哪些表中',
    remedy: '请用 --table NAME 指定要读取的表。',
  },
  'not-named': {
    title: '在 --strict 模式下，有列或表既未指定读取，也未指定忽略',
    remedy: '请用 --map 或 --table 读取，或用 --ignore NAME 忽略。',
  },
  'unread-column': {
    title: '被忽略的列可能用于限制访问、标记删除或指定角色',
    remedy: '如果确实如此，请用 --gone COLUMN=VALUE 或 --map FIELD=COLUMN 读取；否则请加上 --ignore COLUMN。',
  },
  'new-column': {
    title: '表中出现了配置文件未提及的列',
    remedy: '如果需要该列，请用 --map FIELD=COLUMN 读取；否则请把它加入配置文件的“ignore”。',
  },
  'mapping-doubt': {
    title: '从数据看，配置文件对某张表的映射可能有误',
    remedy: '本次运行仍按配置文件执行。请检查该列，然后修改配置文件，或运行 im-migrate init --force。',
  },
  'rows-filtered': {
    title: '部分行已被 --where 排除',
    remedy: '如果这些正是要排除的行，则无需处理。',
  },
  'group-filtered': {
    title: '群组及其成员已被 --where 排除',
    remedy: '如果这些正是要排除的群组，则无需处理。',
  },
  'direct-chat': {
    title: '单聊会话及其成员已跳过',
    remedy: '无需处理。它不会成为群组。指定 --with messages 时，其中的消息会作为单聊消息迁移。',
  },
  'user-deactivated': {
    title: '已停用的用户将照常迁移',
    remedy: '要排除这类用户及其成员关系，请加上 --gone COLUMN=VALUE。',
  },
  'unread-content': {
    title: '文件的部分内容未作为记录读取',
    remedy: '请确认这部分内容中没有记录。',
  },
  'hidden-rows': {
    title: '工作表中有隐藏的行',
    remedy: '被筛选隐藏的行仍会读取。请删除不需要迁移的行。',
  },
  'no-records': {
    title: '文件中没有记录',
    remedy: '请确认导出文件是否正确。',
  },
  'extra-cells': {
    title: '某一行的单元格比表头多',
    remedy: '请用引号括起含分隔符的单元格，或在表头中补上多出的列名。',
  },
  'row-kind-guessed': {
    title: '成员关系表中的某一行只有群组，没有用户',
    remedy: '如果这一行是成员关系，请补上用户 ID。',
  },
  'partial-list': {
    title: '输入只是多页中的一页，或是不完整的转储文件',
    remedy: '请把其余各页一起传入，或转储全部的行。',
  },
  'stale-group': {
    title: '群组可能已过时或不再使用',
    remedy: '请核实；如果不需要迁移，请用 --groups 将其排除。',
  },
  'owner-absent': {
    title: '群组指定的群主已退群、已删除或不是真实用户',
    remedy: '请在源数据中另行指定群主，或加上 --fix owners，在目标端要求有群主时自动选出一位。',
  },
  'missing-id': {
    title: '记录缺少 ID',
    remedy: '请补上 ID。',
  },
  'ruined-id': {
    title: 'ID 已被电子表格软件或浮点数列改动',
    remedy: '请重新导出，并将该列按文本格式导入电子表格，或者不要用电子表格软件打开文件。',
  },
  'unreadable-id': {
    title: 'ID 中含有不应出现的字符',
    remedy: '请改正 ID。',
  },
  'suspect-id': {
    title: 'ID 可能在导出或传递过程中被改动',
    remedy: '请与源系统核对。',
  },
  'garbled-text': {
    title: '文本疑似乱码',
    remedy: '请以 UTF-8 重新导出，或用 --encoding 指定编码。',
  },
  'unreadable-time': {
    title: '时间无法识别',
    remedy: '请写成 Unix 时间戳（秒或毫秒），或 2021-03-04 05:06:07 这样的格式。',
  },
  'ambiguous-date': {
    title: '无法确定日期是日在前还是月在前',
    remedy: '请用 --date-order dmy 或 --date-order mdy 指定。',
  },
  'unknown-role': {
    title: '角色无法识别',
    remedy: '请用 --role-map VALUE=owner（或 admin、member）或 --gone COLUMN=VALUE 说明其含义。',
  },
  'messages-unread': {
    title: '未读取源数据中的消息',
    remedy: '请指定 --with messages，并确认有输入会读取这些消息。',
  },
  'unreadable-value': {
    title: '值无法识别',
    remedy: '请改正该值。',
  },
};
