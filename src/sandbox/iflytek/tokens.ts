import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { type Operation, Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { requireUser } from './rules.js';
import { type IflytekContext, type IflytekSettings, read, write } from './settings.js';

const ONE_DAY = 86_400;
const CHECKSUM_LIFE = 300;
const FOREVER = 4294967295;

/** The headers that each token call reads instead of a body. */
export const TOKEN_HEADERS: ReadonlyMap<string, string[]> = new Map([
  ['getToken', ['X-Nonce', 'X-CurTime', 'X-CheckSum', 'X-Expiration']],
  ['getUserToken', ['X-Uid', 'X-Expiration']],
  ['updateUserToken', ['X-Uid', 'X-Expiration']],
]);

const expiration = z
  .string()
  .regex(/^(-1|[1-9]\d{0,8})$/, 'must be seconds, or -1')
  .optional();
const appRequest = z.object({
  'X-Nonce': z.string().min(1).max(128),
  'X-CurTime': z.string().regex(/^\d+$/, 'must be epoch seconds'),
  'X-CheckSum': z.string(),
  'X-Expiration': expiration,
});
const userRequest = z.object({ 'X-Uid': z.string().min(1), 'X-Expiration': expiration });

/** The app's tokens. They are kept only in memory, so a restart invalidates them. */
export class Tokens {
  private readonly expiries = new Map<string, number>();

  constructor(private readonly apiKey: string) {}

  check(token: string, now: number): void {
    if (now >= (this.expiries.get(token) ?? 0)) throw new Refusal(30001, 'invalid token');
  }

  expireAll(): void {
    this.expiries.clear();
  }

  operations(): Record<string, Operation<IflytekSettings>> {
    return {
      getToken: read(appRequest, (context, input) => this.issueAppToken(context, input)),
      getUserToken: read(userRequest, issueUserToken),
      updateUserToken: write(userRequest, issueUserToken),
    };
  }

  private issueAppToken(context: IflytekContext, input: z.infer<typeof appRequest>): Body {
    const { settings, now } = context;
    const expected = createHash('md5').update(this.apiKey + input['X-Nonce'] + input['X-CurTime']);
    if (input['X-CheckSum'] !== expected.digest('hex')) throw new Refusal(settings.authFailureCode, 'bad checksum');
    if (Math.abs(now - Number(input['X-CurTime'])) > CHECKSUM_LIFE) {
      throw new Refusal(settings.authFailureCode, 'X-CurTime is more than 5 minutes from the server clock');
    }
    if (settings.newTokenRevokesOld) this.expireAll();
    const token = newToken();
    const expiry = expiryOf(context, input['X-Expiration']);
    this.expiries.set(token, expiry);
    return { token, expire: formatExpiry(settings, expiry) };
  }
}

// No call of this API takes a user's token, so none is kept.
function issueUserToken(context: IflytekContext, input: z.infer<typeof userRequest>): Body {
  requireUser(context, input['X-Uid']);
  return { token: newToken(), expire: formatExpiry(context.settings, expiryOf(context, input['X-Expiration'])) };
}

/** The fixed prefix lets a test search output for leaked tokens. */
function newToken(): string {
  return `sandbox-token-${randomBytes(11).toString('hex')}`;
}

function expiryOf({ settings, now }: IflytekContext, requested: string | undefined): number {
  const life = requested === '-1' ? FOREVER : Number(requested ?? ONE_DAY);
  return Math.min(now + Math.min(life, settings.tokenLifeSeconds), FOREVER);
}

function formatExpiry({ expireForm }: IflytekSettings, expiry: number): string | number {
  return { text: String(expiry), seconds: expiry, milliseconds: expiry * 1000, unusable: 'expire time' }[expireForm];
}
