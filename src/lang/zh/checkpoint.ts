import type { checkpoint as English } from '../en/checkpoint.js';
import { count } from './format.js';

const PLACES = { live: '真实应用', loopback: '本机沙箱', sandbox: '演练（--sandbox）' };

export const checkpoint: typeof English = {
  damaged: ({ path, cause }) => `检查点 ${path} 已损坏（${cause}）`,
  damagedRemedy: ({ path }) =>
    `请用 ${path}.previous 或其他备份覆盖它。如果没有可用的备份，请加上 --adopt --reclaim 再次运行导入或同步：该文件会被改名保留，检查点将根据目标端重建。`,
  failsIntegrityCheck: '未通过完整性检查',
  unusable: ({ path, cause }) => `无法读写检查点 ${path}：${cause}`,
  unusableRemedy: '如果磁盘已满，请先释放空间。然后再次运行同一命令即可继续。',
  unsaved: ({ path, cause }) => `无法保存检查点 ${path}：${cause}`,
  unsavedRemedy: '请检查磁盘。',
  unwritable: ({ path, cause }) => `无法写入 ${path}：${cause}`,
  unwritableRemedy: '请确认所在文件夹可写且磁盘未满，然后再次运行同一命令即可继续。',
  foreign: ({ path }) => `${path} 不是 im-migrate 的检查点`,
  foreignRemedy: '请用 --state 指定其他文件。',
  tooNew: ({ path, format, newest }) => `检查点 ${path} 的格式版本为 ${format}，而当前版本最高支持 ${newest}`,
  tooNewRemedy: '请升级 im-migrate。',
  isFolder: ({ path }) => `${path} 是一个文件夹`,
  isFolderRemedy: ({ path }) => `请为 --state 指定文件名，例如 ${path}/checkpoint.db。`,
  ofAnotherApp: ({ path, vendor }) => `检查点 ${path} 属于另一个 ${vendor} 应用`,
  ofAnotherKind: ({ path, bound, wanted }) =>
    `检查点 ${path} 属于 ${bound.vendor} 的${PLACES[bound.place]}，不能用于 ${wanted.vendor} 的${PLACES[wanted.place]}`,
  ofAnotherAppRemedy: '请用 --state 为每个应用指定各自的检查点，或更正凭据。',
  held: ({ path }) => `检查点 ${path} 正被另一个任务占用`,
  heldRemedy: '请等待其结束；可用“im-migrate status”查看进度。',
  cannotLock: ({ path, cause }) => `无法锁定检查点 ${path}：${cause}`,
  cannotLockRemedy: '请确认所在文件夹可写，或用 --state 指定其他位置。',
  noSqlite: ({ platform, arch, cause }) =>
    `SQLite 库 libsql 没有能在本机（${platform} ${arch}）加载的二进制文件：${cause}`,
  noSqliteRemedy:
    'im-migrate 支持 Linux（x64、arm64 或 32 位 ARM，glibc 或 musl）、macOS（x64 或 arm64）和 Windows（x64）。如果本机属于其中之一，请直接在本机重新安装，且不要使用 --omit=optional。',
  scratch: {
    failed: ({ cause }) => `无法使用临时磁盘空间：${cause}`,
    failedRemedy: '请释放约为输入数据五倍的空间，或将 SQLITE_TMPDIR 指向更大的磁盘，然后再次运行。',
    tooManyBytes: ({ key }) => `“${key}”的记录超过了单个群组或用户 400 MB 的上限`,
    tooManyBytesRemedy: '请确认 group_id 和 user_id 对应的列是否正确。',
    tooManyRows: ({ group, most }) => `群组“${group}”超过了单个群组 ${count(most)} 行的上限`,
    tooManyRowsRemedy: '请确认 group_id 对应的列是否正确。',
  },
};
