import { createRequire } from 'node:module';
import type { Dispatcher } from 'undici';
import { say, verbatim } from '../lang/say.js';
import { VendorError } from '../model/calls.js';
import { messageOf, UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import { parseJson } from '../model/parse-json.js';
import { isReply, type Reply } from './reply.js';
import type { Environment } from './variables.js';

const MOST_REPLY_BYTES = 64 << 20;
/** The Date header is in whole seconds and arrives late, so a smaller difference is noise. */
const LEAST_SKEW_MS = 5000;

export interface HttpOptions {
  origin: string;
  environment: Environment;
  timeoutSeconds: number;
  /** The field that marks a body as the vendor's own reply. */
  codeField: string;
  /** What to correct when the host is not the vendor's API. */
  remedy: Message;
}

export interface OutgoingRequest {
  method?: 'GET' | 'POST';
  path: string;
  headers: Record<string, string>;
  body?: string;
}

function proxyFor({ origin, environment }: HttpOptions): string | undefined {
  const given = environment.HTTPS_PROXY || environment.https_proxy;
  if (!given || !origin.startsWith('https:')) return undefined;
  const proxy = given.includes('://') ? given : `http://${given}`;
  if (!URL.canParse(proxy)) throw new UsageError(say('vendors.http.badProxy'), say('vendors.http.writeProxy'));
  return proxy;
}

function dispatcherFor({ environment, timeoutSeconds }: HttpOptions, proxy: string | undefined): Dispatcher {
  // Loaded only now, which saves a dry run or a status over a tenth of a second.
  const { Agent, EnvHttpProxyAgent, Pool } = createRequire(import.meta.url)('undici') as typeof import('undici');
  const timeout = timeoutSeconds * 1000;
  const options = { maxResponseSize: MOST_REPLY_BYTES, connectTimeout: timeout };
  if (!proxy) return new Agent(options);
  return new EnvHttpProxyAgent({
    ...options,
    // A tunnel that is never granted would otherwise hold its socket for five minutes.
    clientFactory: (origin, given) => new Pool(origin, { ...given, headersTimeout: timeout }),
    proxyTls: { timeout },
    requestTls: { timeout },
    httpsProxy: proxy,
    httpProxy: '',
    noProxy: environment.NO_PROXY ?? environment.no_proxy ?? '',
  });
}

function replyIn(text: string): Reply | undefined {
  try {
    const parsed = parseJson(text);
    return isReply(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Keep-alive connections to one vendor. Anything other than the vendor's own reply becomes a `VendorError`. */
export class Http {
  private readonly dispatcher: Dispatcher;
  private readonly secrets = new Set<string>();
  private readonly proxy?: string;
  private skewMs = 0;

  constructor(private readonly options: HttpOptions) {
    this.proxy = proxyFor(options);
    this.dispatcher = dispatcherFor(options, this.proxy);
  }

  get host(): string {
    return new URL(this.options.origin).host;
  }

  /** Unix seconds by the vendor's clock, estimated from its replies. */
  now(): number {
    return Math.floor((Date.now() + this.skewMs) / 1000);
  }

  keepSecret<T extends string | undefined>(secret: T): T {
    if (secret) this.secrets.add(secret).add(encodeURIComponent(secret));
    return secret;
  }

  /** A vendor's text with the secrets hidden, as servers may echo what they were sent. */
  quote(text: unknown, ...alsoSecret: string[]): string {
    let safe = typeof text === 'string' ? text : '';
    for (const secret of [...this.secrets, ...alsoSecret]) safe = safe.replaceAll(secret, '[hidden]');
    return safe.slice(0, 300).toWellFormed();
  }

  async request({ method = 'POST', ...request }: OutgoingRequest): Promise<Reply> {
    const { origin, timeoutSeconds, codeField, remedy } = this.options;
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), timeoutSeconds * 1000);
    // undici obeys the signal only once it has a connection.
    const late = new Promise<never>((_, reject) => timeout.signal.addEventListener('abort', reject));
    let response: Dispatcher.ResponseData;
    let text: string;
    try {
      response = await Promise.race([
        this.dispatcher.request({ origin, method, ...request, signal: timeout.signal }),
        late,
      ]);
      text = await response.body.text();
    } catch (error) {
      const code = String((error as { code?: unknown }).code ?? '');
      const cause = timeout.signal.aborted
        ? say('vendors.http.timedOut', { seconds: timeoutSeconds })
        : say(code === 'UND_ERR_SOCKET' ? 'vendors.http.closed' : 'common.systemError', {
            text: this.quote(messageOf(error)) || code,
            code,
          });
      const isTls = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|WRONG_VERSION/.test(code);
      const proxy = this.proxy && new URL(this.proxy).host;
      throw new VendorError(isTls ? 'stop' : 'retry', say('vendors.http.unreachable', { origin, proxy, cause }), {
        remedy: this.proxy ? say('vendors.http.checkProxy', { remedy }) : remedy,
      });
    } finally {
      clearTimeout(timer);
    }
    const { statusCode: httpStatus, headers } = response;
    const skewMs = Date.parse(String(headers.date)) + 500 - Date.now();
    if (!Number.isNaN(skewMs)) this.skewMs = Math.abs(skewMs) < LEAST_SKEW_MS ? 0 : skewMs;
    if (httpStatus === 429) {
      throw new VendorError('slow-down', verbatim('HTTP 429'), {
        retryAfterMs: Number(headers['retry-after']) * 1000 || undefined,
      });
    }
    if (httpStatus >= 500 || httpStatus === 408)
      throw new VendorError('retry', verbatim(`HTTP ${httpStatus}`), { httpStatus });
    const reply = replyIn(text);
    if (reply?.[codeField] !== undefined && httpStatus !== 404 && httpStatus !== 405) return reply;
    // The body is never quoted: a gateway's error page may hold the whole signed request.
    if (httpStatus === 200) throw new VendorError('retry', say('vendors.http.notJson'), { remedy });
    throw new VendorError(httpStatus === 413 ? 'too-big' : 'stop', say('vendors.http.status', { origin, httpStatus }), {
      httpStatus,
      remedy,
    });
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
