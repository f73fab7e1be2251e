import type { Provider } from '../provider.js';
import { capabilities } from './capabilities.js';

export const iflytek: Provider = {
  capabilities,
  listsGroups: false,
  variables: ['IFLYTEK_APP_ID', 'IFLYTEK_API_KEY', 'IFLYTEK_TOKEN', 'IFLYTEK_ENDPOINT'],
  appVariable: 'IFLYTEK_APP_ID',
  endpointVariable: 'IFLYTEK_ENDPOINT',
  async connect(variables, send, { limits }) {
    const [{ IflytekClient }, { IflytekWriter }] = await Promise.all([import('./client.js'), import('./writer.js')]);
    const client = new IflytekClient(variables, send, limits.seconds.timeout);
    return {
      address: { app: client.appId, host: client.http.host },
      target: new IflytekWriter(client),
      read: async (source) => (await import('./reader.js')).readApp(client, source),
      prober: async () => (await import('./probe.js')).proberOf(client),
      close: () => client.http.close(),
    };
  },
};
