import type { Aspect, Prober } from '../probe.js';
import { itemsOf } from '../reply.js';
import { assumptionsOf } from './assumptions.js';
import type { TencentClient } from './client.js';
import { contactProberOf } from './contact-assumptions.js';
import { existingAccounts } from './profiles.js';

const BLAMED: [Aspect, number[]][] = [
  ['admin rights', [40004, 60010, 70403]],
  ['region', [60026, 70016, 70020]],
];

/** Nobody views this image, so its address is one reserved for examples. */
const IMAGE = {
  UUID: 'im-migrate-probe',
  ImageFormat: 3,
  ImageInfoArray: [{ Type: 1, Size: 68, Width: 1, Height: 1, URL: 'https://example.com/im-migrate-probe.png' }],
};

export function proberOf(client: TencentClient): Prober {
  return {
    now: () => client.http.now(),
    // Only an app admin may make this call.
    hello: async () => void (await existingAccounts(client, ['im-migrate'])),
    blame: ({ details: { code = 0 } }) => BLAMED.find(([, codes]) => codes.includes(code))?.[0] ?? 'credentials',
    lacks: {},
    existing: (accounts) => existingAccounts(client, accounts),
    kind: 'Public',
    texts: {
      group_name: [30, 100],
      introduction: [240, 400],
      announcement: [300, 400],
      group_avatar: [100, 500],
      name_card: [50],
    },
    capacities: { membersPerGroup: [20, 200, 500, 2000, 5000, 6000], membersPerLargeGroup: [100_000] },
    batches: { add: [20, 100, 300, 500], remove: [100, 500] },
    isCrowded: ({ details }) => details.code === 10037,
    async sendBatch({ id: GroupId }, batch, ids) {
      if (batch === 'remove') {
        await client.call('delete_group_member', { GroupId, Silence: 1, MemberToDel_Account: ids });
        return true;
      }
      const MemberList = ids.map((Member_Account) => ({ Member_Account }));
      const reply = await client.call('import_group_member', { GroupId, MemberList });
      return itemsOf(reply.MemberList).length >= new Set(ids).size;
    },
    assumptions: assumptionsOf(client),
    contacts: contactProberOf(client),
    imageBody: JSON.stringify([{ MsgType: 'TIMImageElem', MsgContent: IMAGE }]),
  };
}
