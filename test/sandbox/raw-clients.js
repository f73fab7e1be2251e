// Bare HTTP clients, independent of the product's own, so that a mistake shared by both cannot hide.
import { createHash, randomUUID } from 'node:crypto';
import signer from 'tls-sig-api-v2';
import { onTestFinished } from 'vitest';
import { startSandbox } from '../../src/sandbox/index.js';

export const now = () => Math.floor(Date.now() / 1000);
export const ids = (count, prefix = 'u') => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
/** The skew that sets a sandbox's clock to `time`. */
export const clockAt = (time) => ({ clockSkewSeconds: time - now() });

const TENCENT_SERVICES = [
  ['', /\//],
  ['im_open_login_svc/', /account/],
  ['profile/', /^portrait/],
  ['sns/', /^(friend|black_list|group)_(?!msg)/],
  ['openim/', /^(importmsg|sendmsg|admin_|delete_c2c)/],
  ['group_open_http_svc/', /^/],
];

const digest = (algorithm, text) => createHash(algorithm).update(text).digest('hex');

async function start(vendor, settings, options) {
  const sandbox = await startSandbox(vendor, { settings, ...options });
  onTestFinished(() => sandbox.close());
  return sandbox;
}

export async function openTencent(settings, options) {
  const sandbox = await start('tencent', settings, options);
  const { TENCENT_IM_SDKAPPID: app, TENCENT_IM_SECRET_KEY: key, TENCENT_IM_ADMIN: identifier } = sandbox.env;
  const sign = (as = {}) =>
    new signer.Api(as.app ?? app, as.key ?? key).genSig(as.user ?? identifier, as.life ?? 86400);
  const usersig = sign();
  const post = (command, body, query) => {
    const [service] = TENCENT_SERVICES.find(([, commands]) => commands.test(command));
    const search = new URLSearchParams({
      sdkappid: app,
      identifier,
      usersig,
      random: 7,
      contenttype: 'json',
      ...query,
    });
    return fetch(`${sandbox.url}/v4/${service}${command}?${search}`, {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  };
  const send = async (...args) => (await post(...args)).json();
  return { sandbox, sign, post, send, code: async (...args) => (await send(...args)).ErrorCode };
}

export async function openIflytek(settings, options) {
  const sandbox = await start('iflytek', settings, options);
  const app = { 'X-Appid': sandbox.env.IFLYTEK_APP_ID };
  const getToken = async (headers) => {
    const time = String(now());
    const checksum = digest('md5', `${sandbox.env.IFLYTEK_API_KEY}n${time}`);
    const signed = { ...app, 'X-Nonce': 'n', 'X-CurTime': time, 'X-CheckSum': checksum, ...headers };
    return (await fetch(`${sandbox.url}/v1/rest/getToken.do`, { headers: signed })).json();
  };
  const { token } = await getToken();
  const post = (name, body, headers) =>
    fetch(`${sandbox.url}/v1/${name}.do`, {
      method: 'POST',
      headers: { ...app, 'X-Token': token, 'Content-Type': 'application/json; charset=utf-8', ...headers },
      body: JSON.stringify({ cMsgID: randomUUID(), ...body }),
    });
  const send = async (...args) => (await post(...args)).json();
  return { sandbox, token, getToken, post, send, code: async (...args) => (await send(...args)).ret };
}

export async function openNetease(settings, options) {
  const sandbox = await start('netease', settings, options);
  const signed = () => {
    const time = String(now());
    const CheckSum = digest('sha1', `${sandbox.env.NETEASE_APP_SECRET}n${time}`);
    return { AppKey: sandbox.env.NETEASE_APP_KEY, Nonce: 'n', CurTime: time, CheckSum };
  };
  const getV2 = async (path, query, headers) =>
    (
      await fetch(`${sandbox.url}${path}?${new URLSearchParams(query)}`, { headers: { ...signed(), ...headers } })
    ).json();
  const post = (name, body, headers) => {
    const fields = Object.entries(body).map(([key, value]) => [
      key,
      Array.isArray(value) ? JSON.stringify(value) : value,
    ]);
    return fetch(`${sandbox.url}/nimserver/${name}.action`, {
      method: 'POST',
      headers: {
        ...signed(),
        'Content-Type': 'application/x-www-form-urlencoded;charset=utf-8',
        ...headers,
      },
      body: new URLSearchParams(fields).toString(),
    });
  };
  const send = async (...args) => (await post(...args)).json();
  return { sandbox, post, getV2, send, code: async (...args) => (await send(...args)).code };
}
