import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { say } from '../../lang/say.js';
import type { SendCall, VendorError } from '../../model/calls.js';
import { UsageError } from '../../model/errors.js';
import { Http } from '../http.js';
import { type CallOptions, incomplete, numberOf, type Reply } from '../reply.js';
import type { Variables } from '../variables.js';
import { classify } from './errors.js';
import { signUserSig } from './user-sig.js';

export const HOSTS = {
  china: 'console.tim.qq.com',
  singapore: 'adminapisgp.im.qcloud.com',
  seoul: 'adminapikr.im.qcloud.com',
  tokyo: 'adminapijpn.im.qcloud.com',
  frankfurt: 'adminapiger.im.qcloud.com',
  'silicon-valley': 'adminapiusa.im.qcloud.com',
  jakarta: 'adminapiidn.im.qcloud.com',
  riyadh: 'adminapiksa.im.qcloud.com',
  mumbai: 'adminapiind.im.qcloud.com',
} as const;

/** A region can also be given as the code in its host name. */
const HOSTS_BY_ANY_NAME: Record<string, string> = {
  ...HOSTS,
  cn: HOSTS.china,
  ...Object.fromEntries(
    Object.values(HOSTS).flatMap((host) => host.match(/(?<=^adminapi)\w+/)?.map((code) => [code, host]) ?? []),
  ),
};

const LONGEST_WAIT_FOR_CLOCK = 5;
const SIGNATURE_LIFE = 86_400;
const [SECRET_KEY, USERSIG] = ['TENCENT_IM_SECRET_KEY', 'TENCENT_IM_USERSIG'];

interface TencentOptions extends CallOptions {
  /** Handles a successful reply. If it throws, the call fails. */
  onReply?(reply: Reply): void;
}

/** A body given as a function is built at each attempt. One given as text is sent as it is. */
export type RequestBody = object | string | ((attempt: number) => object);

function serviceOf(command: string): string {
  if (command.startsWith('portrait_')) return 'profile';
  if (/^(friend|black_list)_/.test(command)) return 'sns';
  if (/^(importmsg|admin_getroammsg|delete_c2c_msg_ramble)$/.test(command)) return 'openim';
  return command.includes('account_') ? 'im_open_login_svc' : 'group_open_http_svc';
}

export class TencentClient {
  readonly http: Http;
  readonly admin: string;
  readonly appId: string;
  private readonly signer: string;
  private readonly credential: string;
  private userSig?: string;

  constructor(
    private readonly variables: Variables,
    private readonly send: SendCall,
    timeoutSeconds: number,
  ) {
    this.appId = variables.require('TENCENT_IM_SDKAPPID');
    if (!/^\d{1,15}$/.test(this.appId)) {
      throw new UsageError(
        say('tencent.appIdNotNumber', { name: variables.nameOf('TENCENT_IM_SDKAPPID') }),
        say('tencent.copyAppId'),
      );
    }
    this.admin = variables.get('TENCENT_IM_ADMIN') ?? 'administrator';
    // The source's own UserSig takes priority over the target's key.
    const hasOwnSig = variables.nameOf(USERSIG) !== USERSIG && variables.nameOf(SECRET_KEY) === SECRET_KEY;
    this.signer = hasOwnSig || (!variables.get(SECRET_KEY) && variables.get(USERSIG)) ? USERSIG : SECRET_KEY;
    this.credential = variables.require(this.signer);
    this.http = new Http({
      origin: variables.origin('TENCENT_IM_ENDPOINT', HOSTS_BY_ANY_NAME, 'TENCENT_IM_REGION'),
      environment: variables.environment,
      timeoutSeconds,
      codeField: 'ErrorCode',
      remedy: say('tencent.checkNetwork'),
    });
    this.http.keepSecret(this.credential);
  }

  call(
    command: string,
    body: RequestBody,
    { effect = 'repeatable', onSend, expect, onReply }: TencentOptions = {},
  ): Promise<Reply> {
    return this.send({
      name: command,
      effect,
      onSend,
      send: async (attempt) => {
        const usersig = this.signature();
        const query = new URLSearchParams({
          sdkappid: this.appId,
          identifier: this.admin,
          usersig,
          random: String(randomInt(2 ** 32)),
          contenttype: 'json',
        });
        const reply = await this.http.request({
          path: `/v4/${serviceOf(command)}/${command}?${query}`,
          headers: { 'content-type': 'application/json' },
          body: typeof body === 'string' ? body : JSON.stringify(typeof body === 'function' ? body(attempt) : body),
        });
        const error = this.errorIn(command, reply);
        if (error?.reaction === 'expired' && this.userSig === usersig) this.userSig = undefined;
        if (error) throw error;
        if (expect && reply[expect] === undefined) throw incomplete(expect);
        onReply?.(reply);
        return reply;
      },
    });
  }

  /** Waits for the vendor's clock to reach `time`. It refuses future times, and a live source can give one. */
  async waitUntil(time: number): Promise<void> {
    const early = time - this.http.now();
    if (early > 0 && early <= LONGEST_WAIT_FOR_CLOCK) await sleep(early * 1000);
  }

  /** The error in a reply, or in one group's part of it. */
  errorIn(command: string, { ErrorCode, ErrorInfo }: Reply): VendorError | undefined {
    const code = numberOf(ErrorCode);
    return code ? classify(command, code, this.http.quote(ErrorInfo), this.variables, this.signer) : undefined;
  }

  private signature(): string {
    if (this.signer === USERSIG) return this.credential;
    const fields = { appId: Number(this.appId), identifier: this.admin, time: this.http.now(), expire: SIGNATURE_LIFE };
    this.userSig ??= this.http.keepSecret(signUserSig(this.credential, fields));
    return this.userSig;
  }
}
