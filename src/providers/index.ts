import type { Vendor } from '../model/result.js';
import { iflytek } from './iflytek/index.js';
import { netease } from './netease/index.js';
import type { Provider } from './provider.js';
import { tencent } from './tencent/index.js';

export const PROVIDERS: Readonly<Record<Vendor, Provider>> = { tencent, iflytek, netease };
