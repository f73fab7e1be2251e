import { appendFileSync, copyFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, installed, startMariadb } from '../read/database/servers.js';
import { encode } from '../read/support.js';
import { workbook } from '../read/workbook.js';
import { people } from '../support/people.js';
import { project, table } from '../support/project.js';
import { CODES, EXPECT } from './detector.js';
import { proseOf, reportIn } from './support.js';

const csv = (columns, ...rows) => `group_id,user_id,${columns}\n${rows.join('\n')}\n`;
const [ONE, TWO] = [table({ g1: 3 }), table({ g1: 3, g2: 2 })];
const sheet = (rest) =>
  workbook({
    S1: {
      rows: [
        ['group_id', 'user_id'],
        ['g1', 'u1'],
      ],
      ...rest,
    },
  });
const TABLE = 'CREATE TABLE `group_member` (`group_id` text, `user_id` text);\n';
const insert = (user) => `INSERT INTO \`group_member\` (\`group_id\`, \`user_id\`) VALUES ('g1',${user});\n`;
const dump = (body) => `-- MySQL dump 10.13\n${body}-- Dump completed\n`;
const team = (rest) => ({ teamId: '11', type: 'advanced', name: '群', owner: 'u0', memberNum: 3, level: 200, ...rest });
const live = (url) => ({ dryRun: true, from: 'mysql', env: { SOURCE_DATABASE_URL: url } });
const refuse =
  (call, code) =>
  ({ name }) =>
    name === call ? { code, message: 'vendor says no' } : undefined;

const YESTERDAY = Math.floor(Date.now() / 1000) - 86_400;
const messages = (...rows) =>
  `message_id,sender_id,group_id,sent_at,text,is_recalled\n${rows
    .map(([group, days, recalled = 0], id) => `${id + 1},u1,${group},${YESTERDAY - days * 86_400},t1,${recalled}\n`)
    .join('')}`;

const CHATS = {
  'groups.csv': 'group_id,group_name,is_group\ng1,一群,1\ng2,,0\n',
  'members.csv': TWO,
};

/** A dry run of these files. */
const reads = (files, options) => (app) =>
  app.import(undefined, {
    files: Object.entries(files).map(([name, content]) => app.write(name, content)),
    dryRun: true,
    ...options,
  });
const read = (content, options) => reads({ input1: content }, options);
const on = (vendor, provoke) => Object.assign(provoke, { vendor });
const afterImport = (provoke) => async (app) => {
  await app.import(TWO);
  return provoke(app, app.people);
};

/** The codes, what causes them, and any text in the findings that does not come from im-migrate. */
const CASES = [
  ['unclear-friendship', reads({ 'friends.csv': 'user_id,friend_id\nu1,u2\n' }, { with: 'friends' })],
  [
    'one-way-friend friend-blocked self-contact list-too-long',
    on(
      'netease',
      reads(
        {
          'friends.csv': 'user_id,friend_id\nu1,u1\nu1,u2\nu1,u3\nu3,u1\n',
          'blocks.csv': 'user_id,blocked_id\nu3,u1\nu3,u4\n',
        },
        { with: 'friends,blocks', friendship: 'directed', limits: { count: { blocksPerUser: 1 } } },
      ),
    ),
  ],
  ['contacts-unread', read(ONE, { with: 'friends' })],
  ['messages-unread', read('message_id,sender_id,group_id,sent_at,text\n1,u1,g1,1614805567,t1\n')],
  ['history-unread', read(ONE, { with: 'messages' })],
  [
    'history-too-old history-hidden message-unplaced',
    reads({ 'members.csv': ONE, 'messages.csv': messages(['g1', 0], ['g1', 30], ['g9', 0]) }, { with: 'messages' }),
  ],
  [
    'history-closed message-withdrawn',
    async (app) => {
      const source = (text) => ({
        files: [app.write('m.csv', ONE), app.write('messages.csv', text)],
        with: 'messages',
      });
      await app.import(undefined, source(messages(['g1', 2])));
      app.people.post('g1');
      return app.sync(undefined, source(messages(['g1', 2, 1], ['g1', 1])));
    },
  ],
  ['file-unreadable', (app) => app.import(undefined, { files: [app.path('absent.csv')] })],
  [
    'file-changed',
    async (app) => {
      const path = app.write('growing.csv', table({ g1: 20_000 }));
      const writer = setInterval(() => appendFileSync(path, 'g1,u1,member\n'), 1);
      return app.import(undefined, { files: [path], dryRun: true }).finally(() => clearInterval(writer));
    },
  ],
  ['file-empty', read('')],
  ['file-truncated', read('[\n{"group_id":"g1","user_id":"u1"},\n{"group_id":"g1"')],
  ['unsupported-format', read(Buffer.from('d0cf11e0a1b11ae1', 'hex'))],
  ['bad-dump', read(dump(TABLE + insert('')))],
  ['dump-end-unproven', read(TABLE + insert("'u1'"))],
  ['table-caveat', read(dump(`/*!40103 SET TIME_ZONE='+00:00' */;\n${insert("'u1'")}`))],
  ['missing-table', read(dump(''))],
  ['database-unreachable', async (app) => app.import(undefined, live(`mysql://u1@127.0.0.1:${await freePort()}/db1`))],
  ['newer-format', read('im_migrate_v3,group_id,user_id\nmember,g1,u1\n')],
  ['input-too-large', read(`${'{"a1":'.repeat(99)}1${'}'.repeat(99)}`)],
  ['bad-encoding', read(encode(csv('name_card', 'g1,u1,产品经理'), 'gbk'), { encoding: 'utf-8' })],
  ['encoding-guessed', read(encode(csv('name_card', 'g1,u1,产品经理'), 'gbk'))],
  ['escapes-unclear', read(csv('name_card', 'g1,u1,1\\\\2'))],
  [
    'formula-uncomputed',
    read(
      sheet({
        rows: [
          ['group_id', 'user_id'],
          ['g1', { xml: '<f>A1</f><v/>' }],
        ],
      }),
    ),
  ],
  ['hidden-rows', read(sheet({ after: '<row r="3" hidden="1"/>' }))],
  ['bad-quote', read(csv('name_card', 'g1,u1,"1', 'g1,u2,2'))],
  ['bad-json', read('[{"group_id":"g1" "user_id":"u1"}]')],
  ['error-reply', read({ errCode: 1501, errMsg: 'vendor says no' })],
  ['missing-column', read('user_id,role\nu1,owner\n')],
  ['ambiguous-column', read('{"group_id":"g1","user_id":"u1","user_id":"u2"}')],
  ['unclear-column', read(csv('is_quit', 'g1,u1,1', 'g1,u2,2'))],
  [
    'unclear-table',
    read({ group_member: [{ group_id: 'g1', user_id: 'u1' }], group_star: [{ group_id: 'g1', user_id: 'u2' }] }),
  ],
  ['not-named', read(csv('城市', 'g1,u1,西安'), { strict: true })],
  ['unread-column', read(csv('group_type', 'g1,u1,7', 'g2,u1,7'))],
  ['rows-filtered', read(ONE, { where: 'role=owner' })],
  [
    'group-filtered',
    reads(
      { 'groups.csv': 'group_id,group_name\ng1,一群\ng2,二群\n', 'members.csv': TWO },
      { where: 'group_name=一群' },
    ),
  ],
  ['direct-chat', reads(CHATS)],
  [
    'mapping-doubt',
    (app) => {
      const inputs = [
        {
          path: app.write('groups.csv', 'group_id,group_name,c1\ng1,一群,u1\ng2,二群,u2\ng3,三群,u3\n'),
          read: ['group_id', 'group_name'],
          ignore: ['c1'],
        },
        {
          path: app.write('members.csv', 'group_id,user_id\ng1,u1\ng1,u4\ng2,u2\ng2,u4\ng3,u3\ng3,u4\n'),
          read: ['group_id', 'user_id'],
        },
      ];
      return app.import(undefined, { config: app.write('config.json', { strict: true, inputs }), dryRun: true });
    },
  ],
  ['user-deactivated', reads({ 'users.csv': 'user_id,is_active\nu0,1\nu1,0\nu2,1\n', 'members.csv': ONE })],
  ['unread-content', read({ groups: [{ id: 'g1', members: ['u1'] }], 日志: [{ at1: 1, text1: '1' }] }), /\bid\b/],
  ['no-records', read([])],
  ['empty-source', (app) => app.import(ONE, { groups: app.write('groups.txt', 'g9\n') })],
  ['group-not-found', (app) => app.import(ONE, { groups: app.write('groups.txt', 'g1\ng9\n'), dryRun: true })],
  ['row-kind-guessed', read(csv('group_name', 'g1,u1,一群', 'g2,,二群'))],
  [
    'partial-list',
    read({
      finished: false,
      nextToken: '1',
      memberList: [{ teamId: '11', teamType: 1, accountId: 'u1', memberRole: 0, inTeam: true }],
    }),
    /\btrue\b/,
  ],
  [
    'stale-group list-incomplete',
    read({
      teams: [team()],
      invalidTeams: [team({ teamId: '12', validToCurrentUser: false })],
      teamMembers: { 11: [{ teamId: '11', account: 'u0', type: 'owner' }] },
    }),
    /\b(type|name|level|account|false)\b/,
  ],
  [
    'owner-absent owner-added record-gone undeclared-group',
    reads({
      'groups.csv': 'group_id,owner\ng1,u2\ng2,u9\n',
      'members.csv': csv('is_quit', 'g1,u1,0', 'g1,u2,1', 'g2,u1,0', 'g9,u1,0'),
    }),
  ],
  [
    'missing-id ruined-id unreadable-id suspect-id extra-cells garbled-text',
    read(csv('name_card', ',u1,', 'g1,1E+18,', 'g1,u1\u0001,', 'g1,auth0|7,', 'g1,u2,甲,乙', 'g1,u3,锟斤拷')),
  ],
  [
    'unreadable-time ambiguous-date time-in-future join-before-creation',
    read(
      csv('created_at,join_time', 'g1,u1,,某天', 'g1,u2,,3/4/2021', 'g1,u3,,4102444800', 'g2,u1,1600000000,1500000000'),
    ),
  ],
  [
    'unknown-role several-owners duplicate-row conflicting-rows',
    read(
      csv(
        'role',
        'g1,u1,7',
        'g2,u1,owner',
        'g2,u2,owner',
        'g3,u1,member',
        'g3,u1,member',
        'g4,u1,member',
        'g4,u1,admin',
      ),
    ),
  ],
  ['unreadable-value', read(csv('notify', 'g1,u1,2'))],
  ['conflicting-profiles', read(csv('user_name', 'g1,u1,张三', 'g2,u1,李四'))],
  [
    'admin-unsupported mute-unsupported type-unsupported policy-unsupported',
    read(
      csv(
        'group_type,join_policy,role,muted_until',
        'g1,u1,private,,admin,',
        'g1,u2,private,,member,4294967295',
        'g2,u1,AVChatRoom,,member,',
        'g3,u1,community,closed,member,',
      ),
    ),
  ],
  [
    'text-too-long id-refused id-differs-by-case capacity-changed',
    read(csv('group_name,max_members', `g1,张三,${'群'.repeat(11)},`, 'g2,u1,,99999', 'g2,U1,,99999')),
  ],
  [
    'names-made-equal avatar-not-url',
    read(csv('group_name,group_avatar', `g1,u1,${'群'.repeat(11)},1.png`, `g2,u1,${'群'.repeat(12)},`), {
      fix: 'text',
    }),
  ],
  ['id-unusual', read(csv('role', 'g1,u1#2,owner'))],
  [
    'owner-needed owner-invalid id-collision',
    on('netease', read(csv('role', 'g1,u1,member', 'g2,张三,owner', 'g3,u2,owner', 'g3,U2,member'))),
  ],
  [
    'group-too-large plan-limit',
    read(TWO, { limits: { count: { membersPerGroup: 2, membersPerLargeGroup: 2, groupsPerUser: 1 } } }),
  ],
  [
    'user-not-found',
    on('netease', (app) =>
      app.export(undefined, { from: 'netease', users: app.write('users.txt', 'u9\n'), out: app.path('out.csv') }),
    ),
  ],
  [
    'source-unread',
    afterImport((app) => {
      app.sandbox.intercept = refuse('get_group_info', 10004);
      return app.export(undefined, { from: 'tencent', out: app.path('out.csv') });
    }),
  ],
  ['needs-sync', afterImport((app) => app.import(TWO.replace('u1,member', 'u1,admin')))],
  ['cannot-change', afterImport((app) => app.sync(TWO, { set: 'group_type=chatroom' }))],
  [
    'owner-left',
    on(
      'netease',
      afterImport((app) => app.sync(TWO.replace('g1,u0,owner\n', ''), { prune: true })),
    ),
  ],
  [
    'now-left-out',
    afterImport((app) => {
      const groups = app.write('groups.csv', 'group_id,group_name,creator_id\ng1,一群,u0\ng2,二群,u0\n');
      return app.sync(undefined, { files: [groups, app.write('members.csv', TWO.replace('g1,u0,owner\n', ''))] });
    }),
  ],
  ['group-kept', afterImport((app) => app.sync(ONE))],
  [
    'conflict',
    afterImport((app, others) => {
      others.dissolve('g2');
      return app.sync(table({ g1: 3, g2: 3 }));
    }),
  ],
  [
    'target-missing target-different target-extra',
    afterImport((app, others) => {
      others.kick('g1', 'u1');
      others.rename('g1', '新群名');
      others.join('g2', 'u9');
      return app.verify();
    }),
  ],
  [
    'target-unread',
    afterImport((app) => {
      app.sandbox.intercept = refuse('get_group_info', 10004);
      return app.verify();
    }),
  ],
  [
    'group-spared group-has-messages',
    afterImport((app, others) => {
      others.join('g1', 'u9');
      others.post('g2');
      return app.rollback();
    }),
  ],
  [
    'checkpoint-restored',
    afterImport(async (app) => {
      copyFileSync(app.path('state.db'), app.path('old.db'));
      await app.sync(table({ g1: 4, g2: 2 }));
      copyFileSync(app.path('old.db'), app.path('state.db'));
      return app.sync(TWO);
    }),
  ],
  [
    'work-undone',
    afterImport(async (app) => {
      app.sandbox.intercept = refuse('delete_group_member', 10004);
      await app.sync(table({ g1: 2, g2: 2 }), { prune: true });
      return app.verify();
    }),
  ],
  [
    'write-failed',
    (app) => {
      app.sandbox.intercept = refuse('import_group', 10004);
      return app.import(ONE);
    },
  ],
  ['group-exists', afterImport((app) => app.import(TWO, { state: app.path('new.db') }))],
  [
    'not-ours',
    async (app) => {
      app.people.makeGroup('g1', ['u0', 'u2'], 'g1');
      await app.import(ONE, { adopt: true });
      return app.sync(table({ g1: 2 }), { prune: true });
    },
  ],
  [
    'owner-kept',
    afterImport((app, others) => {
      others.handOver('g1', 'u1');
      return app.import(TWO, { state: app.path('new.db'), adopt: true, reclaim: true });
    }),
  ],
  [
    'namesake-exists',
    on('netease', (app) => {
      app.people.makeGroup('g1', ['u0', 'u7', 'u8', 'u9']);
      return app.import(ONE);
    }),
  ],
  [
    'group-doubled',
    on('netease', (app) => {
      // The first creation seems lost, and takes effect after the second.
      let stalled;
      app.sandbox.intercept = ({ name, body }) => {
        if (name !== 'team/create' || stalled) return undefined;
        stalled = body;
        return 'bad-gateway';
      };
      app.sandbox.onCall = () => app.groups().length === 1 && app.sandbox.call('team/create', stalled);
      return app.import(ONE);
    }),
  ],
  ['new-column', (app) => app.sync(csv('c9', 'g1,u1,5'), { keepGoing: true, strict: true })],
  [
    'group-held removal-withheld',
    async (app) => {
      await app.import(table({ g1: 10, g2: 4 }) + table({ g3: 90 }).replace(/.*\n/, '').replaceAll(',u', ',v'));
      const rest = table({ g3: 90 }).replace(/.*\n/, '').replaceAll(',u', ',v');
      return app.sync(table({ g1: 4, g2: 4 }) + rest, { keepGoing: true, prune: true });
    },
  ],
  ['account-left', afterImport((app) => app.sync(table({ g1: 2, g2: 2 })))],
  [
    'added-again',
    afterImport(async (app) => {
      const stopper = new AbortController();
      app.sandbox.intercept = ({ name }) =>
        name === 'import_group_member' && !stopper.abort() ? 'bad-gateway' : undefined;
      await app.sync(table({ g1: 4, g2: 2 }), { signal: stopper.signal });
      app.sandbox.intercept = undefined;
      return app.sync(table({ g1: 4, g2: 2 }));
    }),
  ],
  [
    'may-stay-open',
    async (app) => {
      await app.import(csv('group_type,join_policy', 'g1,u1,chatroom,open'));
      return app.sync(csv('group_type,join_policy', 'g1,u1,chatroom,closed'));
    },
  ],
];

const SERVER_CASES = [
  ['login-refused', (app, url) => app.import(undefined, live(url.replace('app:', 'app:x'))), /Access denied.*YES\)/],
  [
    'bad-query',
    (app, url) => app.import(undefined, { ...live(url), inputs: [{ query: 'SELECT c9' }] }),
    /Unknown column '.*'/,
  ],
];

async function judge(codes, provoke, quoted = /vendor says no/, url = undefined) {
  const inLanguage = async (lang) => {
    const vendor = provoke.vendor ?? 'tencent';
    const app = await project(vendor, { rateLimits: false });
    const asked = { lang, report: app.path('report') };
    for (const name of ['import', 'sync', 'export', 'verify', 'rollback']) {
      const run = app[name];
      app[name] = /^(verify|rollback)$/.test(name)
        ? (options) => run({ ...asked, ...options })
        : (source, options) => run(source, { ...asked, ...options });
    }
    const result = await provoke({ ...app, people: people(app.sandbox, vendor) }, url);
    const { kinds } = result.findings;
    expect(
      kinds.map(({ code }) => code),
      result.message,
    ).toEqual(expect.arrayContaining(codes.split(' ')));
    for (const { code, title, examples } of kinds) {
      const texts = [title, ...examples.flatMap(({ message, remedy }) => [message, remedy])];
      for (const text of texts) EXPECT[lang](text, code, quoted);
    }
    const whole = { result: proseOf(result).join('\n'), ...reportIn(asked.report) };
    for (const [name, text] of Object.entries(whole)) EXPECT[lang](text, name, quoted);
  };
  await Promise.all(['zh', 'en'].map(inLanguage));
}

test('every code has a case', () => {
  const provoked = [...CASES, ...SERVER_CASES].flatMap(([codes]) => codes.split(' '));
  expect(provoked.sort()).toEqual([...CODES].sort());
});

test.for(CASES)('%s', (entry) => judge(...entry));

const TOOLS = ['mariadbd', 'mariadb-install-db', 'mariadb', 'openssl'];
test.runIf(installed('the findings of a database server', ...TOOLS))('login-refused bad-query', async () => {
  const server = await startMariadb();
  onTestFinished(server.stop);
  const url = server.url(server.create(TABLE));
  for (const entry of SERVER_CASES) await judge(...entry, url);
});
