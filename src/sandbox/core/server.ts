import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { reasonOf, say } from '../../lang/say.js';
import { messageOf, UsageError } from '../../model/errors.js';
import type { Body, CallRecord, Contents, History, Sandbox, SandboxOptions } from '../types.js';
import { type Arrival, Backend } from './backend.js';
import type { HttpRequest, VendorModel } from './service.js';
import type { CommonSettings } from './settings.js';
import { deliver, receive, send } from './wire.js';

const HOST = '127.0.0.1';
const MAX_CALLS = 1_000_000;
// Longer than clients keep a connection, so that the server never closes one under a request.
const KEEP_ALIVE_MS = 120_000;

export async function serve<S extends CommonSettings>(
  vendor: VendorModel<S>,
  options: SandboxOptions,
): Promise<Sandbox> {
  // Open the port first: a second copy of the same command must stop before it touches the first one's store.
  const server = await listen(options.port ?? 0);
  try {
    return new RunningSandbox(server, new Backend(vendor, options));
  } catch (error) {
    server.close();
    throw error;
  }
}

async function listen(port: number): Promise<Server> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS });
  try {
    await once(server.listen(port, HOST), 'listening');
    return server;
  } catch (error) {
    throw new UsageError(say('sandbox.cannotListen', { port, reason: reasonOf(error) }), say('sandbox.choosePort'));
  }
}

class RunningSandbox<S extends CommonSettings> implements Sandbox {
  readonly url: string;
  readonly env: Record<string, string>;
  calls: CallRecord[] = [];
  onCall: Sandbox['onCall'];
  intercept: Sandbox['intercept'];
  private readonly timers = new Set<NodeJS.Timeout>();
  private failure: unknown;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly server: Server,
    private readonly backend: Backend<S>,
  ) {
    this.url = `http://${HOST}:${(server.address() as AddressInfo).port}`;
    this.env = backend.service.env(this.url);
    server.on('request', (message, response) => {
      receive(message, response, (request) => this.after(0, response, () => this.handle(request, response)));
    });
  }

  configure(settings: Record<string, unknown>): void {
    this.backend.configure(settings);
  }

  contents(): Contents {
    return this.backend.state.contents();
  }

  history(): History {
    return this.backend.service.history?.() ?? { groups: {}, direct: [], unread: {} };
  }

  call(name: string, body: Body): Body {
    return this.backend.call(name, body);
  }

  expireCredentials(): void {
    this.backend.service.expireCredentials();
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    for (const timer of this.timers) clearTimeout(timer);
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
    this.backend.close();
    if (this.failure) throw this.failure;
  }

  private handle(request: HttpRequest, response: ServerResponse): void {
    response.setHeader('date', new Date(this.backend.now() * 1000).toUTCString());
    if (request.method === 'GET' && request.path === '/_sandbox/contents') {
      send(response, 200, JSON.stringify(this.contents()));
    } else if (request.method === 'GET' && request.path === '/_sandbox/history') {
      send(response, 200, JSON.stringify(this.history()));
    } else if (request.method === 'GET' && request.path === '/_sandbox/calls') {
      send(response, 200, JSON.stringify(this.calls));
    } else {
      const arrival = this.backend.arrive(request, this.intercept);
      this.after(this.backend.settings.latencyMs / 2, response, () => this.complete(arrival, response));
    }
  }

  private complete(arrival: Arrival, response: ServerResponse): void {
    const answer = this.backend.answer(arrival);
    // Trimmed a tenth at a time, since each trim moves the whole array.
    if (this.calls.length >= MAX_CALLS) this.calls.splice(0, MAX_CALLS / 10);
    this.calls.push(answer.record);
    this.onCall?.(answer.record);
    const { hangMs, latencyMs } = this.backend.settings;
    this.after(answer.record.fault === 'hang' ? hangMs : latencyMs / 2, response, () => deliver(response, answer));
  }

  /** Runs a step now or later. A step that throws answers 500, and `close` reports the error. */
  private after(delayMs: number, response: ServerResponse, step: () => void): void {
    if (this.closing) return;
    if (delayMs > 0) {
      const timer = setTimeout(() => {
        this.timers.delete(timer);
        this.after(0, response, step);
      }, delayMs);
      this.timers.add(timer);
      return;
    }
    try {
      step();
    } catch (error) {
      this.failure ??= error;
      if (response.headersSent) response.destroy();
      else send(response, 500, messageOf(error));
    }
  }
}
