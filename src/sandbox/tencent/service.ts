import { ZodError } from 'zod';
import { mapFields, parseObject } from '../core/json.js';
import { Rates } from '../core/rates.js';
import {
  type Admitted,
  type BackendView,
  describeIssue,
  type HttpRequest,
  type Operation,
  Refusal,
  type Service,
  type VendorModel,
} from '../core/service.js';
import type { Body, Credentials, History } from '../types.js';
import { accountOperations } from './accounts.js';
import { blockOperations } from './blocks.js';
import { BAD_PARAMETER, INTERNAL_ERROR } from './contact-rules.js';
import { directReads } from './direct-reads.js';
import { BAD_REQUEST, codeOfIssue, DIRECT_INTERNAL_ERROR } from './direct-rules.js';
import { directWrites } from './direct-writes.js';
import { folderWrites } from './friend-folders.js';
import { friendReads } from './friend-reads.js';
import { friendWrites } from './friend-writes.js';
import { groupImport } from './group-import.js';
import { groupMessageOperations } from './group-messages.js';
import { groupReads } from './group-reads.js';
import { groupWrites } from './group-writes.js';
import { historyOf } from './history.js';
import { memberReads } from './member-reads.js';
import { memberWrites } from './member-writes.js';
import { PendingWrites } from './overlaps.js';
import { profileOperations } from './profiles.js';
import { recentOperations } from './recent-contacts.js';
import { type TencentContext, type TencentSettings, tencentSettings } from './settings.js';
import { SignatureChecker } from './user-sig.js';

const ACCOUNT_SERVICE = { path: '/v4/im_open_login_svc/', badParameter: 70402 };
const PROFILE_SERVICE = { path: '/v4/profile/', badParameter: 40001 };
const GROUP_SERVICE = { path: '/v4/group_open_http_svc/', badParameter: 10004 };
const CONTACT_SERVICE = { path: '/v4/sns/', badParameter: BAD_PARAMETER };
const DIRECT_SERVICE = { path: '/v4/openim/', badParameter: BAD_REQUEST };
const RECENT_SERVICE = { path: '/v4/', badParameter: 50002 };
const directOperations = { ...directWrites, ...directReads };
const contactOperations = { ...friendWrites, ...friendReads, ...folderWrites, ...blockOperations };
const STANDARD_RATE = 200;
const LOWER_RATES = new Map([
  ['multiaccount_import', 100],
  ['account_check', 100],
  ['get_appid_group_list', 1],
]);
const ACCOUNT_FIELDS = new Set([
  'UserID',
  'Accounts',
  'Owner_Account',
  'NewOwner_Account',
  'From_Account',
  'To_Account',
  'Member_Account',
  'Members_Account',
  'Member_List_Account',
  'MemberToDel_Account',
  'User_Account',
  'Operator_Account',
  'Peer_Account',
]);

function isContactCall(name: string): boolean {
  return Object.hasOwn(contactOperations, name);
}

function isDirectCall(name: string): boolean {
  return Object.hasOwn(directOperations, name);
}

function serviceOf(name: string): typeof GROUP_SERVICE {
  if (name in accountOperations) return ACCOUNT_SERVICE;
  if (isContactCall(name)) return CONTACT_SERVICE;
  if (isDirectCall(name)) return DIRECT_SERVICE;
  if (name in recentOperations) return RECENT_SERVICE;
  return name in profileOperations ? PROFILE_SERVICE : GROUP_SERVICE;
}

class TencentService implements Service<TencentSettings> {
  readonly operations: Map<string, Operation<TencentSettings>>;
  readonly creations = ['import_group', 'create_group'];
  readonly successCode = 0;
  private readonly appId: string;
  private readonly key: string;
  private readonly admin: string;
  private readonly signatures: SignatureChecker;
  private readonly unparsed = new Set<string>();
  private readonly rates = new Rates();
  private readonly contactWrites = new PendingWrites();

  constructor(
    private readonly backend: BackendView<TencentSettings>,
    { TENCENT_IM_SDKAPPID: appId, TENCENT_IM_SECRET_KEY: key, TENCENT_IM_ADMIN: admin }: Credentials,
  ) {
    [this.appId, this.key, this.admin] =
      appId && key
        ? [appId, key, admin || 'administrator']
        : ['1400000000', 'sandbox-tencent-secret-key-0123456789abcdef', 'administrator'];
    this.signatures = new SignatureChecker(this.appId, this.key);
    const reads = { ...groupReads(Number(this.appId)), ...memberReads };
    const writes = { ...groupWrites, ...memberWrites };
    const groupMessages = { ...groupImport(this.rates), ...groupMessageOperations };
    const messages = { ...groupMessages, ...directOperations, ...recentOperations };
    const people = { ...accountOperations, ...profileOperations, ...contactOperations };
    this.operations = new Map(Object.entries({ ...people, ...writes, ...reads, ...messages }));
  }

  env(url: string): Record<string, string> {
    return {
      TENCENT_IM_SDKAPPID: this.appId,
      TENCENT_IM_SECRET_KEY: this.key,
      TENCENT_IM_ADMIN: this.admin,
      TENCENT_IM_ENDPOINT: url,
    };
  }

  nameOf(path: string): string {
    if (path.startsWith('/v4/recentcontact/')) return path.slice(RECENT_SERVICE.path.length);
    return path.slice(path.lastIndexOf('/') + 1);
  }

  admit(name: string, request: HttpRequest): Admitted {
    if (request.method !== 'POST') throw new Refusal(60002, 'the method must be POST');
    if (!this.operations.has(name) || request.path !== serviceOf(name).path + name) {
      throw new Refusal(request.path.startsWith(GROUP_SERVICE.path) ? 10003 : 60009, 'no such command');
    }
    this.authenticate(request.query);
    const body = parseObject(request.text);
    if (!body) throw new Refusal(isDirectCall(name) ? BAD_REQUEST : 60003, 'the body is not a JSON object');
    if (name === 'get_appid_group_list' && body.Next !== undefined) body.Next = exactCursor(request.text);
    return { body };
  }

  pace(name: string, at: number): void {
    const { rate, rateLimits } = this.backend.settings;
    if (!this.rates.allowsApp(at, rate)) throw new Refusal(60011, 'the app is over its request rate');
    if (rateLimits && !this.rates.allows(name, at, LOWER_RATES.get(name) ?? STANDARD_RATE)) throw this.throttled();
  }

  throttled(): Refusal {
    return new Refusal(60007, 'this API is over its request rate');
  }

  internalCode(name: string): number {
    if (isDirectCall(name)) return DIRECT_INTERNAL_ERROR;
    return isContactCall(name) ? INTERNAL_ERROR : 10002;
  }

  begin(name: string, { From_Account, To_Account }: Body): (() => void) | undefined {
    const { overlappingWrites, foldCase } = this.backend.settings;
    if (overlappingWrites === 'apply' || !isContactCall(name) || !this.operations.get(name)?.write) return undefined;
    const spell = (id: unknown): string => (foldCase ? String(id).toLowerCase() : String(id));
    const blocked = name === 'black_list_add' && Array.isArray(To_Account) ? To_Account.map(spell) : [];
    return this.contactWrites.begin({ owner: spell(From_Account), blocked });
  }

  run(name: string, context: TencentContext, body: Body): Body {
    const { state, settings } = context;
    const operation = this.operations.get(name);
    const input = mapFields(body, ACCOUNT_FIELDS, (account) => {
      if (typeof account === 'string') return settings.foldCase ? state.spelling(account) : account;
      if (isDirectCall(name)) return account;
      throw new Refusal(60015, 'an account must be a string');
    });
    try {
      const payload = operation?.run(context, input);
      if (settings.unparsedWrites.includes(name) && !this.unparsed.has(name)) {
        this.unparsed.add(name);
        throw new Refusal(60013, 'the response body could not be parsed as JSON');
      }
      const reply = { ActionStatus: 'OK', ErrorCode: 0, ...this.texts(name, ''), ...payload };
      if (isContactCall(name)) return reply;
      if (!operation?.write && Buffer.byteLength(JSON.stringify(reply)) > settings.replyLimitBytes) {
        throw new Refusal(10018, 'the reply is too long; ask for less');
      }
      if (settings.unresolvedAccounts.length === 0 || !/^get_group_(member_)?info$/.test(name)) return reply;
      return mapFields(reply, ACCOUNT_FIELDS, (account) =>
        settings.unresolvedAccounts.includes(String(account)) ? '@TLS#NOT_FOUND' : account,
      );
    } catch (error) {
      if (!(error instanceof ZodError)) throw error;
      throw new Refusal(isDirectCall(name) ? codeOfIssue(error) : serviceOf(name).badParameter, describeIssue(error));
    }
  }

  refusalBody({ code, message }: Refusal, name: string): Body {
    return { ActionStatus: 'FAIL', ErrorCode: code, ...this.texts(name, message) };
  }

  expireCredentials(): void {
    this.signatures.expireAll();
  }

  history(): History {
    return historyOf(this.backend);
  }

  private texts(name: string, info: string): Body {
    return {
      ErrorInfo: this.backend.settings.omitErrorInfo ? undefined : info,
      ErrorDisplay: isContactCall(name) ? '' : undefined,
    };
  }

  private authenticate(query: URLSearchParams): void {
    const appId = query.get('sdkappid');
    const identifier = query.get('identifier');
    const random = query.get('random') ?? '';
    if (!appId) throw new Refusal(60012, 'sdkappid is missing');
    if (appId !== this.appId) throw new Refusal(60006, 'sdkappid is not valid');
    if (this.backend.settings.regionMismatch) throw new Refusal(60026, 'the app belongs to another region');
    if (!/^\d{1,10}$/.test(random) || Number(random) >= 2 ** 32) throw new Refusal(60025, 'random must fit 32 bits');
    if (query.get('contenttype') !== 'json') throw new Refusal(60025, 'contenttype must be json');
    if (!identifier) throw new Refusal(60004, 'identifier is missing');
    this.signatures.check(query.get('usersig') ?? '', identifier, this.backend.now());
    if (identifier !== this.admin) throw new Refusal(60010, 'the identifier is not an app admin');
  }
}

/** `JSON.parse` rounds the cursor, so its digits are taken from the text. */
function exactCursor(text: string): string {
  const digits = /"Next"\s*:\s*(\d+)\s*[,}]/.exec(text)?.[1];
  if (digits === undefined) throw new Refusal(10004, 'Next must be an unsigned integer');
  return digits;
}

export const tencent: VendorModel<TencentSettings> = {
  name: 'tencent',
  settings: tencentSettings,
  create: (backend, credentials) => new TencentService(backend, credentials),
};
