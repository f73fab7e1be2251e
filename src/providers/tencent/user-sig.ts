import { createHmac } from 'node:crypto';
import { deflateSync } from 'node:zlib';

export interface UserSigFields {
  appId: number;
  identifier: string;
  /** Unix seconds, and the lifetime from then. */
  time: number;
  expire: number;
}

/** UserSig v2. */
export function signUserSig(secretKey: string, { appId, identifier, time, expire }: UserSigFields): string {
  const signed = `TLS.identifier:${identifier}\nTLS.sdkappid:${appId}\nTLS.time:${time}\nTLS.expire:${expire}\n`;
  const document = {
    'TLS.ver': '2.0',
    'TLS.identifier': identifier,
    'TLS.sdkappid': appId,
    'TLS.time': time,
    'TLS.expire': expire,
    'TLS.sig': createHmac('sha256', secretKey).update(signed).digest('base64'),
  };
  // Tencent's own alphabet, which is not base64url.
  return deflateSync(JSON.stringify(document))
    .toString('base64')
    .replaceAll('+', '*')
    .replaceAll('/', '-')
    .replaceAll('=', '_');
}
