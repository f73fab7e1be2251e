import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export const PRUNE = { prune: true, pruneGroups: true, maxRemovals: '100%', maxChanges: '100%' };

/** Waits so short that a call can use up its tries within a test. */
export const IMPATIENT = {
  limits: {
    seconds: { retry: 0.3, settle: 0 },
    netease: { rate: { total: 2000 }, seconds: { retry: 0.3 } },
    tencent: { seconds: { retry: 0.3 }, rate: { get_appid_group_list: 1000 } },
    iflytek: { seconds: { retry: 0.3 } },
  },
};

export const asSource = ({ env }) =>
  Object.fromEntries(Object.entries(env).map(([name, value]) => [`SOURCE_${name}`, value]));

export const lost = (result) => Object.fromEntries(result.lost.map(({ field, count }) => [field, count]));

export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `127.0.0.1:${server.address().port}`;
}

/** The variables of a sandbox, through a relay that passes each reply through `edit`. */
export async function edited({ url, env }, edit) {
  const relay = createServer(async (request, response) => {
    const { method } = request;
    const { 'content-length': _, ...headers } = request.headers;
    const body = method === 'POST' ? Buffer.concat(await request.toArray()) : undefined;
    const text = await (await fetch(url + request.url, { method, headers, body })).text();
    // Team ids have 64 bits.
    const reply = JSON.parse(text.replace(/:(\d{17,})/g, ':"$1"'));
    edit(reply, request.url);
    response.end(JSON.stringify(reply));
  });
  const relayed = `http://${await listen(relay)}`;
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value === url ? relayed : value]));
}
