import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { exportData } from '../../src/index.js';
import { installed, startMariadb } from '../read/database/servers.js';
import { ROOT } from '../support/cli.js';
import { folder } from '../support/project.js';
import { expectExit } from './support.js';

const SAMPLE = `${ROOT}samples/social.sql`;
const TOOLS = ['mariadbd', 'mariadb-install-db', 'mariadb', 'openssl'];

test.runIf(installed('contacts on a database server', ...TOOLS))(
  'a live server gives the contacts of its dump',
  async () => {
    const server = await startMariadb();
    onTestFinished(server.stop);
    const env = { SOURCE_DATABASE_URL: server.url(server.create(readFileSync(SAMPLE, 'utf8'))) };
    const files = folder();
    for (const [name, source] of Object.entries({ dump: { files: [SAMPLE] }, live: { from: 'mysql', env } })) {
      const result = expectExit(await exportData({ ...source, with: 'friends,blocks', out: files.path(name) }), 0);
      expect(result.source).toMatchObject({ friends: 6, blocks: 2 });
    }
    expect(files.read('live')).toBe(files.read('dump'));
  },
);
