import { createHmac } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { z } from 'zod';
import { Refusal } from '../core/service.js';

const REMEMBERED_SIGNATURES = 100_000;

const signatureSchema = z.strictObject({
  'TLS.ver': z.literal('2.0'),
  'TLS.identifier': z.string(),
  'TLS.sdkappid': z.number().int(),
  'TLS.time': z.number().int(),
  'TLS.expire': z.number().int(),
  'TLS.sig': z.string(),
});

interface Known {
  identifier: string;
  expiresAt: number;
  firstSeen: number;
  /** How many more times it is refused as expired. */
  refusals: number;
}

/** Checks UserSig v2. Each signature is decoded once. */
export class SignatureChecker {
  private readonly known = new Map<string, Known>();

  constructor(
    private readonly appId: string,
    private readonly key: string,
  ) {}

  check(userSig: string, identifier: string, now: number): void {
    const known = this.known.get(userSig) ?? this.learn(userSig);
    if (known.identifier !== identifier) throw new Refusal(70013, 'the UserSig was made for another identifier');
    if (known.refusals > 0 || known.expiresAt < now) {
      known.refusals = Math.max(0, known.refusals - 1);
      throw new Refusal(70001, 'the UserSig has expired');
    }
  }

  /** A signature renewed within the same second has the same text, so one that new is refused only once. */
  expireAll(): void {
    for (const known of this.known.values()) {
      known.refusals = performance.now() - known.firstSeen < 1000 ? 1 : Number.POSITIVE_INFINITY;
    }
  }

  private learn(userSig: string): Known {
    const fields = decode(userSig);
    if (String(fields['TLS.sdkappid']) !== this.appId) throw new Refusal(70014, 'the UserSig was made for another app');
    const signed = (['TLS.identifier', 'TLS.sdkappid', 'TLS.time', 'TLS.expire'] as const)
      .map((name) => `${name}:${fields[name]}\n`)
      .join('');
    if (createHmac('sha256', this.key).update(signed).digest('base64') !== fields['TLS.sig']) {
      throw new Refusal(70009, 'the UserSig was made with another key');
    }
    const known = {
      identifier: fields['TLS.identifier'],
      expiresAt: fields['TLS.time'] + fields['TLS.expire'],
      firstSeen: performance.now(),
      refusals: 0,
    };
    if (this.known.size >= REMEMBERED_SIGNATURES) this.known.clear();
    this.known.set(userSig, known);
    return known;
  }
}

function decode(userSig: string): z.infer<typeof signatureSchema> {
  if (userSig === '') throw new Refusal(70002, 'the UserSig is empty');
  const malformed = new Refusal(70003, 'the UserSig cannot be decoded');
  // Node's decoder would forgive plain base64 and base64url; Tencent's alphabet is neither.
  if (!/^[A-Za-z0-9*-]+_{0,2}$/.test(userSig) || userSig.length % 4 !== 0) throw malformed;
  const base64 = userSig.replaceAll('*', '+').replaceAll('-', '/').replaceAll('_', '=');
  let content: unknown;
  try {
    content = JSON.parse(inflateSync(Buffer.from(base64, 'base64'), { maxOutputLength: 4096 }).toString());
  } catch {
    throw malformed;
  }
  const fields = signatureSchema.safeParse(content);
  if (!fields.success) throw new Refusal(70005, 'the UserSig does not hold the fields of version 2.0');
  return fields.data;
}
