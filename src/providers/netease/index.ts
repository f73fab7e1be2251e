import type { Provider } from '../provider.js';
import { capabilities } from './capabilities.js';
import { NeteaseClient } from './client.js';
import { readApp } from './reader.js';
import { NeteaseWriter } from './writer.js';

export const netease: Provider = {
  capabilities,
  listsGroups: false,
  variables: ['NETEASE_APP_KEY', 'NETEASE_APP_SECRET', 'NETEASE_REGION', 'NETEASE_ENDPOINT'],
  appVariable: 'NETEASE_APP_KEY',
  endpointVariable: 'NETEASE_ENDPOINT',
  connect(variables, send, { limits }) {
    const client = new NeteaseClient(variables, send, limits.seconds.timeout);
    return {
      address: { app: client.app, host: client.http.host },
      target: new NeteaseWriter(client),
      read: (source) => readApp(client, source),
      prober: async () => (await import('./probe.js')).proberOf(client),
      close: () => client.close(),
    };
  },
};
