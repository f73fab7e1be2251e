import { createHash, randomUUID } from 'node:crypto';
import { say } from '../../lang/say.js';
import { isVendorError, type SendCall, VendorError } from '../../model/calls.js';
import type { Message } from '../../model/message.js';
import { Http } from '../http.js';
import { type CallOptions, incomplete, numberOf, type Reply, textOf } from '../reply.js';
import type { Variables } from '../variables.js';

const TOKEN_LIFE = 86_400;
const INVALID_TOKEN = 30001;
/** The document's example misspells this path, and either spelling may be the real one. */
const [APPOINT, APPOINT_AS_IN_EXAMPLE] = ['group/appointmgr', 'group/appiontmgr'];

const MEANINGS: Record<number, Message> = {
  30003: say('iflytek.meanings.badField'),
  31001: say('iflytek.meanings.unknown'),
  31004: say('iflytek.meanings.notAdmin'),
  31005: say('iflytek.meanings.forbidden'),
  31006: say('iflytek.meanings.wrongType'),
  31017: say('iflytek.meanings.notImported'),
};

function isTemporary(code: number): boolean {
  return (code >= 30005 && code <= 30016) || (code >= 31009 && code <= 31012) || code === 31002 || code === 31015;
}

export function checksum(apiKey: string, nonce: string, time: number): string {
  return createHash('md5').update(`${apiKey}${nonce}${time}`).digest('hex');
}

interface IflytekOptions extends CallOptions {
  /** Error codes to return as a reply instead of throwing. */
  accept?: number[];
}

export class IflytekClient {
  readonly http: Http;
  readonly appId: string;
  private readonly apiKey?: string;
  /** One token serves the whole run, as a new one may revoke the last. It is renewed when the server refuses it. */
  private token?: string;
  private signingIn?: Promise<void>;
  private appointPath = APPOINT;

  constructor(
    private readonly variables: Variables,
    private readonly send: SendCall,
    timeoutSeconds: number,
  ) {
    this.appId = variables.require('IFLYTEK_APP_ID');
    this.token = variables.get('IFLYTEK_TOKEN') && variables.require('IFLYTEK_TOKEN');
    // A token given by the operator is never replaced: their live app may depend on it.
    this.apiKey = this.token ? undefined : variables.require('IFLYTEK_API_KEY');
    this.http = new Http({
      origin: variables.origin('IFLYTEK_ENDPOINT', { china: 'im.voicecloud.cn' }),
      environment: variables.environment,
      timeoutSeconds,
      codeField: 'ret',
      remedy: say('iflytek.checkNetwork'),
    });
    this.http.keepSecret(this.apiKey ?? this.token);
  }

  call(
    name: string,
    body: Reply,
    { effect = 'repeatable', onSend, expect, accept = [] }: IflytekOptions = {},
  ): Promise<Reply> {
    let token = '';
    return this.send({
      name,
      effect,
      onSend,
      prepare: async () => {
        while (!this.token) await this.signIn();
        token = this.token;
      },
      send: async () => {
        token = this.token ?? token;
        const reply = await this.post(name === APPOINT ? this.appointPath : name, body, token);
        const code = numberOf(reply.ret) ?? -1;
        if (code === INVALID_TOKEN && this.apiKey && this.token === token) this.token = undefined;
        if (code !== 0 && !accept.includes(code)) throw this.classify(name, code, reply);
        if (code === 0 && expect && !reply[expect]) throw incomplete(expect);
        return reply;
      },
    });
  }

  private async post(path: string, body: Reply, token: string): Promise<Reply> {
    try {
      return await this.http.request({
        path: `/v1/${path}.do`,
        headers: { 'Content-Type': 'application/json; charset=utf-8', 'X-Appid': this.appId, 'X-Token': token },
        body: JSON.stringify({ ...body, cMsgID: randomUUID() }),
      });
    } catch (error) {
      if (path !== APPOINT || !isVendorError(error) || ![404, 405].includes(error.details.httpStatus ?? 0)) throw error;
      this.appointPath = APPOINT_AS_IN_EXAMPLE;
      throw new VendorError('retry', error.reason);
    }
  }

  private classify(name: string, code: number, reply: Reply, ...secrets: string[]): VendorError {
    const said = this.http.quote(reply.detail, ...secrets);
    const message = say('vendors.refusal', { call: name, code, meaning: MEANINGS[code], said });
    if (code !== INVALID_TOKEN && name !== 'getToken')
      return new VendorError(isTemporary(code) ? 'retry' : 'refused', message, { code, said });
    const names = ['IFLYTEK_APP_ID', this.apiKey ? 'IFLYTEK_API_KEY' : 'IFLYTEK_TOKEN'].map((one) =>
      this.variables.nameOf(one),
    );
    const remedy = say('iflytek.correctCredentials', { names });
    return new VendorError(isTemporary(code) ? 'retry' : 'expired', message, { code, said, remedy });
  }

  private signIn(): Promise<void> {
    this.signingIn ??= this.send({ name: 'getToken', effect: 'sign-in', send: () => this.fetchToken() }).finally(() => {
      this.signingIn = undefined;
    });
    return this.signingIn;
  }

  /** A refusal is retried briefly, as the next try can use the vendor's clock from this reply. */
  private async fetchToken(): Promise<void> {
    const nonce = randomUUID();
    const time = this.http.now();
    const sum = checksum(this.apiKey ?? '', nonce, time);
    const reply = await this.http.request({
      method: 'GET',
      path: '/v1/rest/getToken.do',
      headers: {
        'X-Appid': this.appId,
        'X-Nonce': nonce,
        'X-CurTime': String(time),
        'X-CheckSum': sum,
        'X-Expiration': String(TOKEN_LIFE),
      },
    });
    const code = numberOf(reply.ret) ?? -1;
    if (code !== 0) throw this.classify('getToken', code, reply, sum);
    if (!textOf(reply.token)) throw incomplete('token');
    this.token = this.http.keepSecret(textOf(reply.token));
  }
}
