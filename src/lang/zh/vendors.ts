import type { vendors as English } from '../en/vendors.js';
import { count, list, quote } from './format.js';

export const vendors: typeof English = {
  variables: {
    unset: ({ name }) => `未设置 ${name}`,
    setIt: '请在环境变量或 .env 文件中设置，或用 --sandbox 演练。',
    notAscii: ({ name }) => `${name} 含有空格或非 ASCII 字符`,
    copyAgain: '请从控制台重新复制。',
    unknownRegion: ({ name }) => `${name} 不是已知的地域`,
    useRegion: ({ regions }) => `可选值：${list(regions)}。`,
    notOrigin: ({ name }) => `${name} 应只包含协议、主机和端口`,
    writeOrigin: '请写成 https://host 或 https://host:port，不要带路径。',
    plainHttp: ({ name }) => `${name} 使用明文 HTTP，会泄露凭据`,
    useHttps: '请改用 https://，或加上 --allow-http 接受此风险。',
    correct: ({ names }) => `请更正 ${names.join(' 或 ')}，然后重新运行。`,
  },
  http: {
    badProxy: 'HTTPS_PROXY 不是有效的地址',
    writeProxy: '请写成 http://host:port。',
    timedOut: ({ seconds }) => `${seconds} 秒内没有响应`,
    closed: ({ code }) => `连接意外断开（${code}）`,
    unreachable: ({ origin, proxy, cause }) => `${origin}${proxy ? `（HTTPS_PROXY 为 ${proxy}）` : ''}：${cause}`,
    checkProxy: ({ remedy }) => `请检查 HTTPS_PROXY 和 NO_PROXY。${remedy}`,
    notJson: '响应不是预期的 JSON',
    status: ({ origin, httpStatus }) => `${origin} 返回 HTTP ${httpStatus}`,
  },
  allowAddress: '请在控制台把本机地址加入白名单，然后重新运行。',
  refusal: ({ call, code, meaning, said }) => [`${call} 返回错误码 ${code}`, meaning, said].filter(Boolean).join('：'),
  replyLacks: ({ field }) => `响应中缺少 ${field}`,
  replyLacksItem: ({ kind, id }) =>
    `响应中缺少${quote(id)}的${{ status: '状态', profile: '资料', record: '记录', role: '角色' }[kind]}`,
  unread: {
    group: ({ id, reason }) => `无法读取群组${quote(id)}：${reason}`,
    members: ({ id, reason }) => `无法读取群组${quote(id)}的成员：${reason}`,
    groupsOf: ({ id, reason }) => `无法读取账号${quote(id)}加入的群组：${reason}`,
    profile: ({ id, reason }) => `无法读取账号${quote(id)}的资料：${reason}`,
    profiles: ({ accounts, reason }) => `无法读取 ${count(accounts)} 个账号的资料：${reason}`,
    someGroups: ({ reason }) => `部分群组无法读取：${reason}`,
  },
  liveApi: '线上 API',
  noAccount: ({ title, id }) => `账号${quote(id)}不存在（${title}）`,
  ownerMissing: ({ id }) => `响应称群主${quote(id)}的账号不存在`,
  memberMissing: '该账号刚出现在群成员列表中，响应却称其不存在',
  memberUnlisted: ({ id }) => `该账号在群组${quote(id)}中，响应却称其未加入任何群组`,
  cannotListGroups: ({ title }) => `${title}：无法列出全部群组。从 --users 出发找不到任何成员的群组不会被读取。`,
};
