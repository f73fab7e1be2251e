import type { Provider } from '../provider.js';
import { capabilities } from './capabilities.js';

export const netease: Provider = {
  capabilities,
  listsGroups: false,
  variables: ['NETEASE_APP_KEY', 'NETEASE_APP_SECRET', 'NETEASE_REGION', 'NETEASE_ENDPOINT'],
  appVariable: 'NETEASE_APP_KEY',
  endpointVariable: 'NETEASE_ENDPOINT',
  async connect(variables, send, { limits }) {
    const [{ NeteaseClient }, { NeteaseWriter }] = await Promise.all([import('./client.js'), import('./writer.js')]);
    const client = new NeteaseClient(variables, send, limits.seconds.timeout);
    return {
      address: { app: client.app, host: client.http.host },
      target: new NeteaseWriter(client),
      read: async (source) => (await import('./reader.js')).readApp(client, source),
      prober: async () => (await import('./probe.js')).proberOf(client),
      close: () => client.close(),
    };
  },
};
