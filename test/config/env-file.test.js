import { expect, test } from 'vitest';
import { readEnvironment } from '../../src/config/environment.js';
import { rethrowInEnglish } from '../support/english.js';
import { folder, project } from '../support/project.js';

function read(text) {
  const files = folder();
  files.write('.env', text);
  try {
    return readEnvironment(files.path('im-migrate.json'));
  } catch (error) {
    return rethrowInEnglish(error);
  }
}

test.each([
  ['set NETEASE_REGION=overseas', 1, 'NETEASE_REGION'],
  ['$env:NETEASE_REGION="overseas"', 1, 'NETEASE_REGION'],
  ['A=1\r\nSOURCE_TENCENT_IM_REGION overseas', 2, 'SOURCE_TENCENT_IM_REGION'],
  ['IFLYTEK_ENDPOINT＝overseas', 1, 'IFLYTEK_ENDPOINT'],
  ['A="x\nNETEASE_REGION=overseas\nB=y"', 2, 'NETEASE_REGION'],
  ['NETEASE_REGION=china\nset NETEASE_REGION=overseas', 2, 'NETEASE_REGION'],
  ['A=1 NETEASE_REGION=overseas', 1, 'NETEASE_REGION'],
  ['netease_region=overseas', 1, 'NETEASE_REGION'],
  ['https_proxy http://overseas', 1, 'https_proxy'],
  ['IM_MIGRATE_LANG', 1, 'IM_MIGRATE_LANG'],
])('%j is refused', (text, line, name) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ exitCode: 2 }));
  expect(() => read(text)).toThrow(`line ${line}, mentions ${name} `);
});

test.each([
  '# set NETEASE_REGION=china\n  // NETEASE_REGION china\nNETEASE_REGION=overseas',
  'export NETEASE_REGION = "overseas" # or NETEASE_ENDPOINT',
  'NETEASE_ENDPOINT=\nNETEASE_REGION: overseas\nno_proxy=a',
  'OPTIONS="-e HTTPS_PROXY=x"\nCOPY=$NETEASE_APP_KEY\nset MY_NETEASE_REGION=1\nNETEASE_REGION=overseas',
])('%j is read', (text) => {
  expect(read(text).NETEASE_REGION).toBe('overseas');
});

test('the error names the file and the remedy in the language asked for, and never the value', async () => {
  const app = await project('netease');
  app.write('.env', 'set NETEASE_APP_SECRET=hunter2\n');
  const { code, text } = await app.cli(['doctor', '--to', 'netease', '--sandbox'], { env: { IM_MIGRATE_LANG: 'zh' } });
  expect(code, text).toBe(2);
  expect(text).toMatch(/\.env 第 1 行.*NETEASE_APP_SECRET=值/s);
  expect(text).not.toContain('hunter2');
});
