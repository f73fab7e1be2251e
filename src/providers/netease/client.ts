import { createHash, randomUUID } from 'node:crypto';
import { say, sentences } from '../../lang/say.js';
import { type Reaction, type SendCall, VendorError } from '../../model/calls.js';
import type { Message } from '../../model/message.js';
import type { OutgoingRequest } from '../http.js';
import { Http } from '../http.js';
import { type CallOptions, incomplete, numberOf, type Reply } from '../reply.js';
import type { Variables } from '../variables.js';

export const HOSTS = { china: 'api.yunxinapi.com', overseas: 'api-sg.yunxinapi.com' } as const;
const V2_HOSTS: Record<keyof typeof HOSTS, string> = { china: 'open.yunxinapi.com', overseas: 'open-sg.yunxinapi.com' };

const BAD_PARAMETER = 414;
const BANNED = 422;
/** These codes are about some of the members, so the team itself may have been created. */
const PARTLY_DONE = [807, 808, 809, 810, 813, 816];
const REACTIONS: Record<number, Reaction> = {
  315: 'stop',
  416: 'slow-down',
  417: 'retry',
  431: 'retry',
  500: 'retry',
  503: 'retry',
  514: 'retry',
  801: 'full',
  803: 'absent',
};

const MEANINGS: Record<number, Message> = {
  [BANNED]: say('netease.meanings.banned'),
  801: say('netease.meanings.full'),
  806: say('netease.meanings.ownsTooMany'),
  813: say('netease.meanings.inTooMany'),
  815: say('netease.meanings.tooManyAdmins'),
};

export function checksum(appSecret: string, nonce: string, time: number): string {
  return createHash('sha1').update(`${appSecret}${nonce}${time}`).digest('hex');
}

export type Form = Record<string, string | number | string[] | undefined>;

interface NeteaseOptions extends CallOptions {
  /** A custom check of a successful reply. Returns the name of what is missing. */
  lacks?(reply: Reply): string | undefined;
}

function encode(form: Form): string {
  const body = new URLSearchParams();
  for (const [name, value] of Object.entries(form)) {
    if (value !== undefined) body.set(name, Array.isArray(value) ? JSON.stringify(value) : String(value));
  }
  return body.toString();
}

export class NeteaseClient {
  readonly http: Http;
  /** An account that a reply has shown to exist. Accounts are never deleted, so a read of it must succeed. */
  knownAccount?: string;
  private v2?: Http;
  private readonly appKey: string;
  private readonly appSecret: string;

  constructor(
    private readonly variables: Variables,
    private readonly send: SendCall,
    private readonly timeoutSeconds: number,
  ) {
    this.http = this.connect(HOSTS);
    this.appKey = this.http.keepSecret(variables.require('NETEASE_APP_KEY'));
    this.appSecret = this.http.keepSecret(variables.require('NETEASE_APP_SECRET'));
  }

  /** The app's name for display: the start of its key, as the rest is secret. */
  get app(): string {
    return `${this.appKey.slice(0, Math.min(6, this.appKey.length >> 1))}...`;
  }

  /** No RequestId is sent: how the server de-duplicates on it is unconfirmed, and every write is read back. */
  call(name: string, form: Form, options: NeteaseOptions = {}): Promise<Reply> {
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded;charset=utf-8' };
    return this.signed(name, this.http, { path: `/nimserver/${name}.action`, headers, body: encode(form) }, options);
  }

  /** Makes a read with the server API v2, which has its own hosts. */
  readV2(name: string, path: string, query: Form): Promise<Reply> {
    this.v2 ??= this.connect(V2_HOSTS);
    for (const secret of [this.appKey, this.appSecret]) this.v2.keepSecret(secret);
    const request: OutgoingRequest = { method: 'GET', path: `${path}?${encode(query)}`, headers: {} };
    return this.signed(name, this.v2, request, { expect: 'data' });
  }

  async close(): Promise<void> {
    await Promise.all([this.http.close(), this.v2?.close()]);
  }

  private connect(hosts: typeof V2_HOSTS): Http {
    const byAnyName = { ...hosts, cn: hosts.china, sg: hosts.overseas, singapore: hosts.overseas };
    return new Http({
      origin: this.variables.origin('NETEASE_ENDPOINT', byAnyName, 'NETEASE_REGION'),
      environment: this.variables.environment,
      timeoutSeconds: this.timeoutSeconds,
      codeField: 'code',
      remedy: say('netease.checkNetwork'),
    });
  }

  private signed(
    name: string,
    http: Http,
    request: OutgoingRequest,
    { effect = 'repeatable', onSend, expect, lacks }: NeteaseOptions,
  ): Promise<Reply> {
    return this.send({
      name,
      effect,
      onSend,
      send: async () => {
        const nonce = randomUUID();
        const time = this.http.now();
        const sum = checksum(this.appSecret, nonce, time);
        const headers = { AppKey: this.appKey, Nonce: nonce, CurTime: String(time), CheckSum: sum, ...request.headers };
        const reply = await http.request({ ...request, headers });
        const code = numberOf(reply.code) ?? -1;
        if (code !== 200) throw this.classify(name, code, this.http.quote(reply.desc ?? reply.msg, sum));
        const lacking = expect && !reply[expect] ? expect : lacks?.(reply);
        if (lacking) throw incomplete(lacking);
        return reply;
      },
    });
  }

  /** 414 means a bad parameter, failed authentication or an account that exists, and only `desc` tells which. */
  private classify(name: string, code: number, desc: string): VendorError {
    const message = say('vendors.refusal', { call: name, code, meaning: MEANINGS[code], said: desc });
    const failure = (reaction: Reaction, remedy?: Message): VendorError =>
      new VendorError(reaction, message, { code, said: desc, remedy });
    const correct = (...names: string[]): Message =>
      say('vendors.variables.correct', { names: names.map((one) => this.variables.nameOf(one)) });
    if (code === BAD_PARAMETER) {
      if (name === 'user/create' && /already regist/i.test(desc)) return failure('taken');
      // The next attempt uses the vendor's clock from this reply.
      if (/curtime/i.test(desc)) return failure('expired', say('netease.setClock'));
      if (/checksum/i.test(desc)) return failure('stop', correct('NETEASE_APP_SECRET'));
      if (/\bheader\b/i.test(desc) && !/regist|exist/i.test(desc))
        return failure(
          'stop',
          sentences(say('netease.headersDropped'), correct('NETEASE_APP_KEY', 'NETEASE_APP_SECRET')),
        );
      if (/app_?key/i.test(desc)) return failure('stop', correct('NETEASE_APP_KEY', 'NETEASE_REGION'));
    }
    if (code === 403 && /\bregion\b/i.test(desc)) return failure('stop', correct('NETEASE_REGION'));
    if (name === 'team/create' && PARTLY_DONE.includes(code)) return failure('retry');
    const remedy = code === 315 ? say('vendors.allowAddress') : undefined;
    const banned = code === BANNED || /\b(user|account|accid)\b.*\b(banned|blocked)\b/i.test(desc);
    const aboutRecord = banned || /not exist|not found|not in|not regist|already|member|owner/i.test(desc);
    return new VendorError(REACTIONS[code] ?? 'refused', message, {
      code,
      remedy,
      banned,
      said: desc,
      // The refusal for a full friend list or a block may have any wording.
      suspect: code === 403 && !aboutRecord && !/^friend\/|SpecialRelation/.test(name),
    });
  }
}
