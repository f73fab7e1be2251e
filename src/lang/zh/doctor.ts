import type { CheckName } from '../../pipeline/doctor/result.js';
import type { doctor as English } from '../en/doctor.js';
import { count, list } from './format.js';

const CHECKS: Readonly<Record<CheckName, string>> = {
  variables: '环境变量',
  connection: '连接',
  credentials: '凭据',
  'admin rights': '管理员权限',
  region: '地域',
  clock: '时钟',
  latency: '延迟',
  'source variables': '源应用环境变量',
  'source connection': '源应用连接',
  'source credentials': '源应用凭据',
  'source admin rights': '源应用管理员权限',
  'source region': '源应用地域',
  'source clock': '源应用时钟',
  'source latency': '源应用延迟',
  source: '源数据',
  'source database': '源数据库',
  checkpoint: '检查点',
  'temporary disk': '临时磁盘',
  accounts: '账号',
  import: '导入',
  sync: '同步',
  verify: '校验',
  rollback: '回滚',
  probe: '探测',
  'clean-up': '清理',
  limits: '上限',
};

export const doctor: typeof English = {
  checkApp: '请在控制台检查应用，然后重新运行。',
  app: {
    accepted: '已通过验证',
    granted: '已具备',
    known: '该主机上有此应用',
    needsCall: '有调用成功后才能确定',
    setClock: '请校准本机时钟，最好使用 NTP：未来时间和禁言到期时间都按它判断。',
    clockRight: '与厂商响应中的时间一致',
    needsConnection: '需要先连接成功',
    needsVariables: '需要先设置环境变量',
    busy: '服务繁忙或不可用，请稍后再试。',
    clockOff: ({ ahead }) => `比厂商的时钟${ahead > 0 ? '快' : '慢'} ${Math.abs(ahead)} 秒`,
    latency: ({ ms }) => `每次调用 ${ms} 毫秒`,
    moveNearer: ({ rate, needed }) =>
      `请在离应用所在地域更近的机器上运行。每秒 ${rate} 次调用需要 --concurrency ${needed}。`,
    variablesSet: ({ title }) => `已设置（${title}）`,
    checkProxyToo: '也请检查 HTTPS_PROXY 指定的代理。',
    answers: ({ host, isProxied }) => `${host} 有响应，${isProxied ? '已设置 HTTPS_PROXY' : '未使用代理'}`,
  },
  source: {
    rehearsal: '演练时读取的是沙箱',
    sameApp: '源应用和目标端是同一个应用',
    nameApp: ({ name }) => `请用 ${name} 及其他 SOURCE_ 变量指定源应用。`,
    noTable: ({ format }) => `${format}：看不到任何表`,
    grantSelect: '请授予该用户对这些表的 SELECT 权限。',
    tables: ({ format, tables }) => `${format}，共 ${count(tables)} 张表`,
  },
  checkpoint: {
    unwritable: ({ folder }) => `${folder} 不是可写的文件夹`,
    nameAnother: '请修正，或用 --state 另行指定。',
    none: ({ path }) => `尚不存在，首次导入时会创建 ${path}`,
    isFolder: ({ path }) => `${path} 是文件夹`,
    nameFile: '请为 --state 指定文件名。',
    fits: ({ path }) => `${path} 完好，且属于此应用`,
    sound: ({ path }) => `${path} 完好；设置环境变量后才能核对所属应用`,
  },
  disk: {
    unwritable: '没有可写的临时文件夹',
    nameFolder: '请把 SQLITE_TMPDIR 指向可写的文件夹。',
    freeSome: '请释放空间，或把 SQLITE_TMPDIR 指向更大的磁盘。',
    room: ({ folder, freeMb, neededMb }) => `${folder} 剩余 ${count(freeMb)} MB，约需 ${count(neededMb)} MB`,
    passedOver: ({ meant }) => `${meant} 未被使用：请更正 SQLITE_TMPDIR 或 TMPDIR，或使其成为可写的文件夹。`,
  },
  called: ({ call, failure, ms }) => `${call}：${failure ?? '成功'}，${ms} 毫秒`,
  verdict: {
    interrupted: '已中断',
    failed: ({ checks }) => `${checks.length} 项检查未通过：${list(checks.map((check) => CHECKS[check]))}`,
    passed: ({ warnings, sent, wrote, saved }) => {
      const outcome = warnings > 0 ? `没有检查失败，有 ${count(warnings)} 个警告` : '所有检查均已通过';
      const calls = `共调用 ${count(sent)} 次${wrote ? '' : '，没有任何写入'}`;
      return `${outcome}：${calls}${saved ? `。各项上限已保存到 ${saved}` : ''}`;
    },
  },
  screen: {
    checks: ({ title }) => `检查结果（${title}）`,
    checkName: ({ check }) => CHECKS[check],
    limits: '上限',
    groupTypes: '群组类型',
    assumptions: '假设',
    available: '可用',
    unavailable: '不可用',
    groupType: ({ kind }) => `类型 ${kind}`,
    unmeasured: ({ reason }) => `未测出：${reason}`,
    assumption: ({ point, detail }) => `${point}——${detail}`,
  },
  outcomes: {
    ok: '通过',
    warning: '警告',
    failed: '失败',
    skipped: '跳过',
    confirmed: '已证实',
    differs: '不符',
    untested: '未测试',
  },
};
