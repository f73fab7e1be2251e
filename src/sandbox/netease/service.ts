import { createHash } from 'node:crypto';
import { ZodError } from 'zod';
import { MINUTE, Rates, SECOND } from '../core/rates.js';
import {
  type Admitted,
  type BackendView,
  describeIssue,
  type HttpRequest,
  header,
  Refusal,
  type Service,
  type VendorModel,
} from '../core/service.js';
import type { Body, Credentials } from '../types.js';
import { accountOperations } from './accounts.js';
import { blockOperations } from './blocks.js';
import { asForm, checkLengths, parseForm } from './form.js';
import { friendOperations } from './friends.js';
import { memberWrites } from './member-writes.js';
import { type NeteaseContext, type NeteaseSettings, neteaseSettings } from './settings.js';
import { teamReads } from './team-reads.js';
import { teamWrites } from './team-writes.js';
import { isV2, V2_NAMES, v2Reads } from './v2-reads.js';

const CLOCK_TOLERANCE = 300;
const CALLS_PER_SECOND = 100;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*;\s*charset=utf-8$/i;
const userOperations = { ...accountOperations, ...friendOperations, ...blockOperations, ...v2Reads };

class NeteaseService implements Service<NeteaseSettings> {
  readonly operations = new Map(Object.entries({ ...userOperations, ...teamWrites, ...memberWrites, ...teamReads }));
  readonly creations = ['team/create'];
  readonly successCode = 200;
  readonly internalCode = (): number => 500;
  private readonly appKey: string;
  private readonly secret: string;
  private readonly rates = new Rates();
  private lastExceededAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly backend: BackendView<NeteaseSettings>,
    { NETEASE_APP_KEY: appKey, NETEASE_APP_SECRET: secret }: Credentials,
  ) {
    [this.appKey, this.secret] =
      appKey && secret ? [appKey, secret] : ['5a4db0c55a4db0c55a4db0c55a4db0c5', 'sandbox-netease-app-secret'];
  }

  env(url: string): Record<string, string> {
    return { NETEASE_APP_KEY: this.appKey, NETEASE_APP_SECRET: this.secret, NETEASE_ENDPOINT: url };
  }

  nameOf(path: string): string {
    return V2_NAMES.get(path) ?? path.replace(/^\/nimserver\/|\.action$/g, '');
  }

  admit(name: string, request: HttpRequest): Admitted {
    const isRouted = isV2(name) ? V2_NAMES.has(request.path) : request.path === `/nimserver/${name}.action`;
    if (!this.operations.has(name) || !isRouted) throw Refusal.http(404, 'Not Found');
    if (request.method !== (isV2(name) ? 'GET' : 'POST')) throw Refusal.http(405, 'Method Not Allowed');
    this.authenticate(request);
    if (isV2(name)) return { body: parseForm(name, request.query.toString()) };
    if (!FORM_TYPE.test(header(request, 'content-type'))) {
      throw new Refusal(414, 'Content-Type must be application/x-www-form-urlencoded;charset=utf-8');
    }
    const body = parseForm(name, request.text);
    const id = header(request, 'requestid');
    const { requestId } = this.backend.settings;
    if (!id || requestId === 'ignore') return { body };
    return { body, once: { id, refusal: requestId === 'refuse' ? new Refusal(431, 'repeated request') : undefined } };
  }

  pace(name: string, at: number): void {
    const { rate, rateLimits, penaltySeconds } = this.backend.settings;
    if ((rateLimits || rate > 0) && at < this.lastExceededAt + penaltySeconds * SECOND) throw this.throttled();
    if (this.rates.allowsApp(at, rate) && (!rateLimits || this.withinLimits(name, at))) return;
    this.lastExceededAt = at;
    throw this.throttled();
  }

  throttled(): Refusal {
    return new Refusal(416, 'too many requests');
  }

  run(name: string, context: NeteaseContext, body: Body): Body {
    const form = asForm(body);
    checkLengths(context.settings, name, form);
    try {
      return { code: 200, ...this.operations.get(name)?.run(context, form) };
    } catch (error) {
      throw error instanceof ZodError ? new Refusal(414, describeIssue(error)) : error;
    }
  }

  refusalBody({ code, message }: Refusal, name: string): Body {
    return isV2(name) ? { code, msg: message } : { code, desc: message };
  }

  expireCredentials(): void {
    // Every request has its own signature, so there is nothing to expire.
  }

  private withinLimits(name: string, at: number): boolean {
    const { teamCallsPerMinute, queriesPerMinute } = this.backend.settings;
    if (name in userOperations) return this.rates.allows('accounts', at, CALLS_PER_SECOND);
    return (
      this.rates.allows('teams', at, CALLS_PER_SECOND) &&
      this.rates.allows('teams by the minute', at, teamCallsPerMinute, MINUTE) &&
      (name !== 'team/query' || this.rates.allows(name, at, queriesPerMinute, MINUTE))
    );
  }

  private authenticate(request: HttpRequest): void {
    const nonce = header(request, 'nonce');
    const time = header(request, 'curtime');
    if (this.backend.settings.badHeader) throw new Refusal(414, 'bad http header');
    if (header(request, 'appkey') !== this.appKey) throw new Refusal(414, 'appkey');
    if (this.backend.settings.regionMismatch) throw new Refusal(403, 'forbidden in current region');
    const expected = createHash('sha1').update(this.secret + nonce + time);
    if (nonce === '' || nonce.length > 128 || header(request, 'checksum') !== expected.digest('hex')) {
      throw new Refusal(414, 'checksum');
    }
    if (!/^\d+$/.test(time) || Math.abs(this.backend.now() - Number(time)) > CLOCK_TOLERANCE) {
      throw new Refusal(414, 'CurTime is expired');
    }
  }
}

export const netease: VendorModel<NeteaseSettings> = {
  name: 'netease',
  settings: neteaseSettings,
  create: (backend, credentials) => new NeteaseService(backend, credentials),
};
