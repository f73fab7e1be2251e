import type { sandbox as English } from '../en/sandbox.js';
import { list } from './format.js';

export const sandbox: typeof English = {
  flags: {
    refused: ({ faults }) => `无法启动沙箱：${faults.join('；')}`,
    vendor: ({ vendors }) => `厂商应为 ${list(vendors)} 之一`,
    set: '--set 的格式是 name=value',
    portNotNumber: '--port 应为数字',
    portNotWhole: '--port 应为 0 到 65535 的整数',
    portTooBig: '--port 最大为 65535',
    seeHelp: '请查看 --help。',
  },
  alreadySet: ({ name }) => `${name} 沿用已设置的值`,
  serving: ({ vendor, url }) => `${vendor} 沙箱已在 ${url} 启动，按 Ctrl-C 停止。`,
  cannotListen: ({ port, reason }) => `沙箱无法监听端口 ${port}：${reason}`,
  choosePort: '请用 --port 另选端口，或省略该参数以自动选择空闲端口。',
  settings: {
    unknown: ({ unknown, known }) => `未知的沙箱设置 ${list(unknown)}。可用的设置有：${list(known)}。`,
    problem: ({ name, allowed, least, most }) => {
      if (allowed) return `${name} 应为 ${list(allowed)} 之一`;
      if (least !== undefined) return `${name} 不能小于 ${least}`;
      return most === undefined ? `${name} 的值无效` : `${name} 不能大于 ${most}`;
    },
    bad: ({ problems }) => `沙箱设置有误：${problems.join('；')}`,
    seeDocs: '可用的值见 docs/sandbox.md。',
  },
  store: {
    newer: ({ path }) => `${path} 由更新版本的 im-migrate 写入。`,
    otherVendor: ({ path, held, vendor }) => `${path} 保存的是 ${held} 沙箱，不是 ${vendor}。`,
    damaged: ({ path, line }) => `沙箱存储文件 ${path} 的第 ${line} 行已损坏。`,
    foreign: ({ path }) => `${path} 不是沙箱存储文件。`,
    unwritable: ({ path, reason }) => `无法写入沙箱存储文件 ${path}：${reason}`,
    upgrade: '请升级，或另行指定存储文件。',
    nameAnother: '请另行指定存储文件。',
    deleteIt: '删除该文件及对应演练的检查点，即可从空的沙箱重新开始。',
    nameNew: '请指定一个新文件，或由沙箱生成的文件。',
    checkPath: '请检查路径、权限和剩余空间，然后重新运行。',
  },
};
