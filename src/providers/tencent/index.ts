import type { Provider } from '../provider.js';
import { capabilities } from './capabilities.js';

export const tencent: Provider = {
  capabilities,
  listsGroups: true,
  variables: [
    'TENCENT_IM_SDKAPPID',
    'TENCENT_IM_SECRET_KEY',
    'TENCENT_IM_USERSIG',
    'TENCENT_IM_ADMIN',
    'TENCENT_IM_REGION',
    'TENCENT_IM_ENDPOINT',
  ],
  appVariable: 'TENCENT_IM_SDKAPPID',
  endpointVariable: 'TENCENT_IM_ENDPOINT',
  async connect(variables, send, { limits }) {
    const [{ TencentClient }, { TencentWriter }] = await Promise.all([import('./client.js'), import('./writer.js')]);
    const client = new TencentClient(variables, send, limits.seconds.timeout);
    return {
      address: { app: client.appId, host: client.http.host },
      target: new TencentWriter(client),
      read: async (source) => (await import('./reader.js')).readApp(client, source),
      prober: async () => (await import('./probe.js')).proberOf(client),
      close: () => client.http.close(),
    };
  },
};
