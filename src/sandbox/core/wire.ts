import type { IncomingMessage, ServerResponse } from 'node:http';
import type { BackendReply } from './backend.js';
import type { HttpRequest } from './service.js';

const MAX_REQUEST_BYTES = 1 << 20;
const JSON_TYPE = 'application/json; charset=utf-8';
const GATEWAY_PAGE = '<html><body><h1>The service is being maintained</h1></body></html>';

/** Calls back when the whole request has arrived. An incomplete or oversized one never reaches the vendor's rules. */
export function receive(message: IncomingMessage, response: ServerResponse, then: (got: HttpRequest) => void): void {
  const chunks: Buffer[] = [];
  let size = 0;
  message.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_REQUEST_BYTES) chunks.push(chunk);
  });
  message.on('end', () => {
    if (size > MAX_REQUEST_BYTES) return send(response, 413, 'Payload Too Large');
    const [path = '', ...query] = (message.url ?? '').split('?');
    then({
      method: message.method ?? '',
      path,
      query: new URLSearchParams(query.join('?')),
      headers: message.headers,
      text: Buffer.concat(chunks).toString(),
    });
  });
}

export function send(response: ServerResponse, status: number, text: string, type?: string): void {
  response.writeHead(status, {
    'content-type': type ?? (status === 200 ? JSON_TYPE : 'text/plain; charset=utf-8'),
    'content-length': Buffer.byteLength(text),
  });
  response.end(text);
}

/** Sends a reply, or breaks it as its fault requires. */
export function deliver(response: ServerResponse, { record, status, text }: BackendReply): void {
  switch (record.fault) {
    case 'lost-reply':
    case 'hang':
      response.destroy();
      break;
    case 'bad-gateway-applied':
      send(response, 502, 'Bad Gateway');
      break;
    case 'not-json':
      send(response, 200, GATEWAY_PAGE, 'text/html');
      break;
    case 'cut-off': {
      const bytes = Buffer.from(text);
      response.writeHead(status, { 'content-type': JSON_TYPE, 'content-length': bytes.length });
      response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
      break;
    }
    default:
      send(response, status, text);
  }
}
