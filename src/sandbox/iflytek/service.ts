import { ZodError } from 'zod';
import { mapFields, parseObject } from '../core/json.js';
import { Rates } from '../core/rates.js';
import {
  type Admitted,
  type BackendView,
  describeIssue,
  type HttpRequest,
  header,
  type Operation,
  Refusal,
  type Service,
  type VendorModel,
} from '../core/service.js';
import type { Body, Credentials } from '../types.js';
import { groupReads } from './group-reads.js';
import { groupWrites } from './group-writes.js';
import { joining } from './joining.js';
import { type IflytekContext, type IflytekSettings, iflytekSettings } from './settings.js';
import { TOKEN_HEADERS, Tokens } from './tokens.js';
import { userOperations } from './users.js';

const USER_FIELDS = new Set(['uid', 'owner', 'newowner', 'members', 'inviter', 'invitee', 'applicant']);
const TEXT_FIELDS = ['name', 'props', 'icons', 'gname', 'announcement', 'describe', 'icon', 'custom', 'msg'];
const SUCCESS_DETAILS = { text: 'success', empty: '', absent: undefined };

class IflytekService implements Service<IflytekSettings> {
  readonly operations: Map<string, Operation<IflytekSettings>>;
  readonly creations = ['group/create'];
  readonly successCode = 0;
  readonly internalCode = (): number => 30007;
  private readonly appId: string;
  private readonly key: string;
  private readonly tokens: Tokens;
  private readonly rates = new Rates();
  private replies = 0;

  constructor(
    private readonly backend: BackendView<IflytekSettings>,
    { IFLYTEK_APP_ID: appId, IFLYTEK_API_KEY: key }: Credentials,
  ) {
    [this.appId, this.key] = appId && key ? [appId, key] : ['5a4db0c5', 'sandbox-iflytek-api-key-01234567'];
    this.tokens = new Tokens(this.key);
    const groups = { ...groupWrites, ...joining, ...groupReads(this.appId) };
    this.operations = new Map(Object.entries({ ...this.tokens.operations(), ...userOperations, ...groups }));
  }

  env(url: string): Record<string, string> {
    return { IFLYTEK_APP_ID: this.appId, IFLYTEK_API_KEY: this.key, IFLYTEK_ENDPOINT: url };
  }

  nameOf(path: string): string {
    return path.replace(/^\/v1\/(rest\/)?|\.do$/g, '').replace('appiontmgr', 'appointmgr');
  }

  admit(name: string, request: HttpRequest): Admitted {
    const { settings } = this.backend;
    const tokenHeaders = TOKEN_HEADERS.get(name);
    const path = `/v1/${tokenHeaders ? 'rest/' : ''}${name.replace('appointmgr', settings.appointPath)}.do`;
    if (!this.operations.has(name) || request.path !== path) throw Refusal.http(404, 'Not Found');
    if (request.method !== (tokenHeaders ? 'GET' : 'POST')) throw Refusal.http(405, 'Method Not Allowed');
    if (header(request, 'x-appid') !== this.appId) {
      throw new Refusal(name === 'getToken' ? settings.authFailureCode : 30001, 'invalid appid');
    }
    if (name !== 'getToken') this.tokens.check(header(request, 'x-token'), this.backend.now());
    if (tokenHeaders) {
      return { body: Object.fromEntries(tokenHeaders.map((field) => [field, request.headers[field.toLowerCase()]])) };
    }
    if (!/^application\/json\s*(;\s*charset=utf-8)?$/i.test(header(request, 'content-type'))) {
      throw new Refusal(30002, 'Content-Type must be application/json; charset=utf-8');
    }
    const body = parseObject(request.text);
    if (!body) throw new Refusal(30002, 'the body is not a JSON object');
    if (typeof body.cMsgID !== 'string' || body.cMsgID === '') throw new Refusal(30003, 'cMsgID is required');
    return { body, once: settings.deduplicate ? { id: body.cMsgID } : undefined };
  }

  pace(_name: string, at: number): void {
    if (!this.rates.allowsApp(at, this.backend.settings.rate)) throw this.throttled();
  }

  throttled(): Refusal {
    return Refusal.http(429, 'Too Many Requests');
  }

  run(name: string, context: IflytekContext, { cMsgID: _id, ...body }: Body): Body {
    const { state, settings } = context;
    checkSizes(settings, body);
    const input = settings.foldCase
      ? mapFields(body, USER_FIELDS, (uid) => (typeof uid === 'string' ? state.spelling(uid) : uid))
      : body;
    try {
      const payload = this.operations.get(name)?.run(context, input);
      return { ret: 0, detail: SUCCESS_DETAILS[settings.successDetail], sid: this.nextSid(), ...payload };
    } catch (error) {
      throw error instanceof ZodError ? new Refusal(30003, describeIssue(error)) : error;
    }
  }

  refusalBody({ code, message }: Refusal): Body {
    return { ret: code, detail: message, sid: this.nextSid() };
  }

  expireCredentials(): void {
    this.tokens.expireAll();
  }

  private nextSid(): string {
    return `sid${++this.replies}`;
  }
}

/** iFlytek documents no sizes, so these limits exist only where a setting gives them. */
function checkSizes({ batchLimit, textLimit }: IflytekSettings, body: Body): void {
  if (Array.isArray(body.members) && body.members.length > batchLimit) throw new Refusal(30003, 'too many members');
  for (const field of TEXT_FIELDS) {
    const text = body[field];
    if (typeof text === 'string' && text.length > textLimit) throw new Refusal(30003, `${field} is too long`);
  }
}

export const iflytek: VendorModel<IflytekSettings> = {
  name: 'iflytek',
  settings: iflytekSettings,
  create: (backend, credentials) => new IflytekService(backend, credentials),
};
