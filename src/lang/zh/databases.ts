import type { DatabasePart, databases as English } from '../en/databases.js';
import { listed } from './files.js';
import { quote } from './format.js';

const COMPLAINTS = {
  closed: '连接已被关闭',
  noTls: '服务器不支持加密连接',
  handshake: 'TLS 握手完成之前连接就断开了',
  untrusted: '服务器的证书不是由受信任的 CA 签发的',
  expired: '服务器的证书已过期',
  otherHost: '服务器的证书与主机名不符',
  noPassword: '没有提供密码',
  corrupt: '数据库文件已损坏',
  notDatabase: '不是数据库文件',
  locked: '数据库已被锁定',
};

function named(part: DatabasePart): string {
  return typeof part === 'string'
    ? { file: '文件', tables: '所需的表', query: '查询结果' }[part]
    : `表${quote(part.table)}`;
}

export const databases: typeof English = {
  copyFailed: ({ folder, cause }) => `无法在 ${folder} 中创建临时副本：${cause}`,
  freeSpace: '请清理该文件夹所在磁盘的空间，或把 TMPDIR 设为其他文件夹，或提供已解压的文件。',
  table: {
    nameOneOf: ({ names }) => `请指定其中之一：${listed(names)}。`,
    ambiguous: ({ name }) => `有多张表都叫${quote(name)}`,
    missing: ({ name }) => `没有名为${quote(name)}的表`,
    noneAtAll: '没有任何可见的表。',
    checkName: '请检查表名。',
    missingColumn: ({ table, name }) => `表${quote(table)}中没有列${quote(name)}`,
    none: '没有任何可见的表',
    checkDatabase: '请确认数据库是否正确。',
    vanished: ({ tables }) => `上次运行读取过的表在数据库中已找不到：${tables.map((name) => `“${name}”`).join('、')}`,
    restoreOrName:
      '请检查登录账号（或生成转储文件的账号）是否仍有权读取这些表。如果是有意去掉的，请用 --table NAME 指定要读取的表。',
    tooManyNames: ({ given, columns }) => `--columns 指定了 ${given} 列，但表中只有 ${columns} 列`,
    nameFewer: '请从 --columns 中去掉多余的列名。',
    noSnapshot: ({ engine }) => `该表使用 ${engine} 引擎，不支持快照，因此读到的数据比其他表的时间点晚`,
    hiddenColumns: '此账号只能读取该表的部分列，看不到的列可能表示谁已退群',
    grantOrQuery:
      '请授予整张表的 SELECT 权限。如果看不到的列都无关紧要，请通过配置文件中的 "query" 或视图读取其余的列。',
    noSnapshotBehind: '该输入用到了不支持快照的表（如 MyISAM、Aria 或 MEMORY 引擎），因此读到的数据比其他表的时间点晚',
    convertEngine: '请把该表转换为 InnoDB，或在没有写入时读取。',
    materialized: ({ table }) => `${quote(table)}是物化视图，其数据停留在上次刷新的时候`,
    refresh: '请在每次运行前刷新它，或直接读取它的基表。',
    foreign: ({ table }) => `${quote(table)}是外部表，其数据来自别处，与其他表不在同一时间点`,
    readAtHome: '请到数据实际所在的位置读取，或在没有写入时读取。',
  },
  heirs: {
    unread: ({ table, heirs }) =>
      `继承自${quote(table)}的子表没有被读取：${listed(heirs)}。其中可能有该表的部分记录，因此不会因为记录缺失而移除任何内容`,
    readOrIgnore: '请用 --table NAME 或在配置文件中添加输入来逐个读取，或用 --ignore NAME 排除。',
    holdAllRows: ({ table, heirs }) => `${quote(table)}自身没有数据，而继承自它的子表没有被读取：${listed(heirs)}`,
    nameThem: '请用 --table NAME 或在配置文件中添加输入来逐个读取。',
    holdDeleted: ({ table, heirs }) =>
      `继承自${quote(table)}的子表似乎存放已删除的记录，但没有被读取：${listed(heirs)}。如果其他表仍引用这些记录，它们会被当作仍然存在而迁移`,
    readAsDeleted:
      '请用 --table NAME 或在配置文件中添加输入来逐个读取。如果没有标记删除的列，该输入需要加上 "set": {"deleted": "true"}。如果其他表都不再引用这些记录，可用 --ignore NAME 排除。',
    readBefore: ({ heirs }) => `旧版本把这些子表随父表一起读取，而本次运行不会读取它们：${listed(heirs)}`,
    forceOnce: '如果不需要其中的数据，请先用 --dry-run --force 查看计划，再加上 --force 运行一次。',
  },
  replica: {
    lags: ({ behind, age }) =>
      behind !== undefined
        ? `该服务器是从库，比主库延迟 ${behind} 秒，可能缺少最新的改动`
        : `该服务器是从库，可能缺少最新的改动。${age === undefined ? '延迟有多大尚不清楚，或此账号无权查看' : `它收到的最后一次改动是在 ${age} 秒前`}`,
    stopped: '该服务器是从库，但目前没有从主库复制，数据可能已过时',
    readOnly: '该服务器是只读的，可能是缺少最新改动的从库',
    readPrimary: '正式切换时，请读取主库，或等从库追上主库后再运行。',
  },
  binary: {
    allHex: ({ column }) =>
      `${quote(column)}中有二进制 ID 看起来像文本，但同类的其他 ID 不是文本，因此统一写成十六进制`,
    amongText: ({ column, text }) =>
      `${quote(column)}中的二进制 ID ${quote(text)}不是文本，因此写成十六进制。文本形式的 ID 已在使用，仍保持为文本`,
    notText: ({ text }) => `二进制 ID ${quote(text)}（此处以十六进制显示）不是文本，但在它之前的 ID 已按文本读取`,
    twoForms: ({ text }) => `ID ${quote(text)}在一列中是文本，在二进制列中却写成十六进制，因此会变成两个 ID`,
    selectOneForm: '如需自行指定格式，请通过 "query" 把 ID 转换为十六进制或文本后再读取。',
  },
  query: {
    withTable: '同一个输入同时设置了 "table" 和 "query"',
    splitInput: '请拆成两个输入。',
    conditionalComment: '查询中含有条件注释',
    removeComment: '请去掉 /*! 和 */。',
    notSelect: '查询不是 SELECT 语句',
    writes: '查询用 INTO 写入数据',
    several: '查询中含有多条语句',
    writeOneSelect: '请只写一条只读的 SELECT 语句。',
    onlyRead: '请改写为只读的查询。',
  },
  zone: {
    unstated: ({ column, zone }) =>
      `转储文件没有标明 TIMESTAMP 列${quote(column)}的时区，因此按 --timezone 的 ${zone} 读取`,
    unstatedRemedy:
      'mysqldump --compact 写出的是 UTC：请去掉该选项重新转储，或加上 --timezone UTC（对 DATETIME 列同样生效）。如果用的是 --skip-tz-utc 或 Navicat，请指定服务器的时区。',
    utcDefault: ({ column, zone }) => `SQLite 默认用 UTC 时间填充${quote(column)}，但该列按 --timezone 的 ${zone} 读取`,
    unknown: ({ zone }) => `服务器无法识别时区 ${zone}，查询或视图换算出的时间在夏令时切换前后可能相差一小时`,
    loadZones: '请为服务器导入时区表（mysql_tzinfo_to_sql），或直接选取时间列而不做换算。',
    utcDefaultRemedy: '请加上 --timezone UTC，除非应用自己向该列写入本地时间。',
  },
  url: {
    notSet: '未设置 SOURCE_DATABASE_URL',
    notUrl: 'SOURCE_DATABASE_URL 不是数据库 URL',
    wrongScheme: ({ dialect }) => `SOURCE_DATABASE_URL 不是以 ${dialect}:// 开头`,
    ambiguous: 'SOURCE_DATABASE_URL 有歧义',
    noUser: 'SOURCE_DATABASE_URL 中没有用户名',
    noHost: 'SOURCE_DATABASE_URL 中没有主机',
    noDatabase: 'SOURCE_DATABASE_URL 中没有数据库名',
    badPort: 'SOURCE_DATABASE_URL 中的端口超出范围',
    form: ({ dialect, port }) => `请在环境变量或 .env 中把它设为 ${dialect}://USER:PASSWORD@HOST:${port}/DATABASE。`,
    escapePassword: '请把密码中的 ? 写成 %3F，@ 写成 %40。',
    severalHosts: 'SOURCE_DATABASE_URL 中有多个主机',
    keepOneHost: '请只保留要读取的那一个。',
    place: ({ option, variable }) => (variable === 'SOURCE_DATABASE_URL' ? `${variable} 中的 ${option}` : variable),
    unknownOption: ({ position }) => `无法识别 SOURCE_DATABASE_URL 中 ? 之后的第 ${position} 个选项，且忽略它并不安全`,
    knownOptions:
      '请检查拼写；如果不需要该选项，请删除它。加密连接请用 sslmode、sslrootcert、sslcert 和 sslkey 设置。密码中的 & 请写成 %26。',
    unknownValue: ({ place }) => `无法识别 ${place} 的值`,
    knownValues: ({ values }) => `请使用以下值之一：${values.join('、')}。`,
    removeNul: '请删除其中的 %00。',
    contradiction: ({ on, off }) => `${on} 需要加密连接，而 ${off} 关闭了加密`,
    removeOne: '请删除其中一个。',
    unmetVariable: ({ variable }) => `im-migrate 无法提供 ${variable} 要求的安全功能`,
    unset: ({ variable }) => `如果不需要该功能，请在运行本命令时从环境变量和 .env 中去掉 ${variable}。`,
    noBinding: 'SOURCE_DATABASE_URL 中有 channel_binding=require，但只有 PostgreSQL 支持它',
    verifyInstead: '请改用 sslmode=verify-full。',
    badTimeout: ({ place }) => `${place} 指定的超时时间超出范围`,
    giveSeconds: '请填写不超过 86400 秒的时间，例如 30s；填 0 表示等待最长时间。',
    unreadableFile: ({ place, code }) => `无法读取 ${place} 指定的文件（${code}）`,
    giveFullPath: '请填写完整路径。',
    needsAuthority: 'sslmode=verify-ca 需要用于验证的 CA 证书',
    addAuthority: '请在 URL 中加上 sslrootcert=FILE。',
  },
  server: {
    silent: ({ seconds }) => `服务器 ${seconds} 秒内没有响应`,
    waitLonger: ({ option }) => `请检查主机、端口和防火墙。如需等待更久，请在 URL 中加上 ${option}=SECONDS。`,
    loginRefused: ({ cause }) => `服务器拒绝登录：${cause}`,
    checkLogin: '请检查 SOURCE_DATABASE_URL 中的用户名、密码、数据库名和 sslmode。',
    alsoSet: ({ variables }) => `以下变量已设置，同样会生效：${variables.join('、')}。`,
    unknownMethod: ({ method }) => `服务器要求该用户以 ${method} 方式登录，im-migrate 不支持这种方式`,
    methodOff: ({ method }) => `该用户使用 ${method} 插件登录，但服务器没有加载这个插件`,
    usePasswordUser:
      "请在 SOURCE_DATABASE_URL 中改用以普通密码登录的用户。创建方法：`CREATE USER reader IDENTIFIED BY 'PASSWORD'; GRANT SELECT ON DATABASE_NAME.* TO reader;` 也可以改为读取 mysqldump 导出的文件。",
    usePasswordRule:
      '请为该用户设置密码，并在 pg_hba.conf 中当前生效的那一行之前加上一行 scram-sha-256 规则。也可以改为读取 pg_dump 导出的文件。',
    notBound: '已要求通道绑定，但服务器没有为这次登录提供通道绑定',
    useScram:
      '通道绑定要求 pg_hba.conf 使用 scram-sha-256，且中间没有终止 TLS 的代理。也可以去掉 channel_binding（或 PGCHANNELBINDING），改用 sslmode=verify-full。',
    otherKind: ({ target }) => `服务器不符合 target_session_attrs 的要求：${target}`,
    nameOtherHost: '请指定其他主机，或在 SOURCE_DATABASE_URL 末尾加上 target_session_attrs=any。',
    checkOptions: '请检查 SOURCE_DATABASE_URL 中的 `options`（或 PGOPTIONS）发给服务器的设置。',
    needsKey: '连接未加密时，服务器只接受用其公钥加密的密码，而该公钥无法校验',
    allowKey: '请改用加密连接。如果网络可信，也可以在 SOURCE_DATABASE_URL 中加上 allowPublicKeyRetrieval=true。',
    notSecure: ({ cause }) => `无法建立加密连接：${cause}`,
    checkTls: '请检查 SOURCE_DATABASE_URL 中的 sslmode，并用 sslrootcert=FILE 指定服务器的 CA 证书。',
    unreachable: ({ cause }) => `无法读取服务器：${cause}`,
    checkAddress: '请检查 SOURCE_DATABASE_URL 中的主机和端口，并确认服务器正在运行。',
    connectionLost: ({ part, cause }) => `读取${named(part)}时连接中断：${cause}`,
    runAgain: '请再次运行该命令。',
    cannotRead: ({ part, cause }) => `服务器无法读取${named(part)}：${cause}`,
    changed: ({ table }) => `${table} 在读取开始之后被清空、替换或修改了结构`,
    runAfterChange: '读取期间有表正在变更。请再次运行该命令。',
    runAfterConflict:
      '备库为了跟上主库而中止了这次读取。请再次运行该命令。如果反复出现，请读取主库，或开启 hot_standby_feedback。',
    cutShort: ({ part, cause }) => `读取${named(part)}时，服务器只返回了一部分：${cause}`,
    raiseLimit: ({ code }) =>
      `请调高导致 ${code} 号警告的服务器上限${code === 1931 ? '（如 max_recursive_iterations）' : ''}，或修改查询使其不超出上限。`,
    widenCast: '请增大或去掉 CAST 的长度。如果确实需要截短文本，请使用 LEFT()。',
    manyWarnings: ({ part }) => `读取${named(part)}时产生的警告多到服务器无法全部列出，其中可能有表示数据不全的警告`,
    endWarnings: '请在数据库客户端中执行该查询，查看 SHOW WARNINGS，再修改查询以减少警告。',
    tryInClient: '请以同一用户在数据库客户端中试一下。',
    grantSelect: '请授予该用户对此表所有行的 SELECT 权限。',
  },
  sqlite: {
    badText: ({ part, encoding }) => `${named(part)}中的文本不是有效的 ${encoding} 编码`,
    cannotRead: ({ part, cause }) => `SQLite 无法读取${named(part)}：${cause}`,
    cutOff: '文件被截断：最后一个数据页不完整',
    readCopy: '请再次运行，或读取用以下命令生成的副本：sqlite3 FILE ".backup copy.db"',
    packedLog: ({ log }) => `此 SQLite 文件的最新改动在${quote(log)}中，无法应用到压缩的文件上`,
    unpackBoth: '请把两个文件解压到同一个文件夹，再读取该文件夹。',
    tryInShell: '请在 sqlite3 中试一下。',
  },
  complaint: ({ kind }) => COMPLAINTS[kind],
};
