import type { Provider } from '../provider.js';
import { capabilities } from './capabilities.js';
import { TencentClient } from './client.js';
import { readApp } from './reader.js';
import { TencentWriter } from './writer.js';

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
  connect(variables, send, { limits }) {
    const client = new TencentClient(variables, send, limits.seconds.timeout);
    return {
      address: { app: client.appId, host: client.http.host },
      target: new TencentWriter(client),
      read: (source) => readApp(client, source),
      prober: async () => (await import('./probe.js')).proberOf(client),
      close: () => client.http.close(),
    };
  },
};
