import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseAddress } from '../../dist/read/containers/database/live/address.js';
import { english } from '../support/english.js';

test.each([
  [
    'mysql',
    'mysql://app:s3cret@db.test/chat',
    { label: 'mysql://db.test:3306/chat', password: 's3cret', tls: { mode: 'prefer' } },
  ],
  [
    'mysql',
    ' mariadb://app:12/a@b#c?%@[::1]:3307/chat?ssl-mode=VERIFY_IDENTITY ',
    { host: '::1', port: 3307, password: '12/a@b#c?%', tls: { mode: 'verify-full' } },
  ],
  [
    'mysql',
    'jdbc:mysql://db.test/chat?user=app&password=a%26b&useSSL=false&useUnicode=true',
    { user: 'app', password: 'a&b', tls: { mode: 'disable' }, takesServerKey: false },
  ],
  ['mysql', 'mysql://app@db.test/chat?allowPublicKeyRetrieval=true', { takesServerKey: true }],
  ['mysql', 'mysql://app@db.test/chat?allowPublicKeyRetrieval=false', { takesServerKey: false }],
  ['postgres', 'postgresql://app@/chat?host=/run/postgresql', { host: '/run/postgresql', port: 5432, password: '' }],
])('%s reads %s', (dialect, url, address) => {
  expect(parseAddress(dialect, url)).toMatchObject(address);
});

test.each([
  [undefined, 'is not set'],
  ['host=db password=s3cret', 'not a database URL'],
  ['postgres://app:s3cret@db.test/chat', 'does not start with mysql://'],
  ['mysql://app:s3cret@db.test', 'no database'],
  ['mysql://app:s3cret@/chat', 'no host'],
  ['mysql://app:s3cret/chat', 'not a database URL'],
  ['mysql://app:s3cret@db.test:99999/chat', 'port'],
  ['mysql://db.test/chat?user=app&password=a@s3cret/b', 'two ways'],
  ['mysql://app@db.test/chat?password=a&s3cret', 'Option 2'],
  ['mysql://app:s3cret@db.test/chat?sslmod=require', 'Option 1'],
  ['mysql://app:s3cret@db.test/chat?sslmode=yes', 'sslmode'],
  ['mysql://app:s3cret@db.test/chat?sslmode=verify-ca', 'needs the authority'],
  ['mysql://app:s3cret@db.test/chat?sslrootcert=/nowhere', 'cannot be read'],
  ['mysql://app:s3cret@db.test/chat?read_timeout=soon', 'timeout'],
])('%s is refused without being shown', (url, message) => {
  expect.assertions(2);
  try {
    parseAddress('mysql', url);
  } catch (error) {
    expect([error.name, english(error.reason)]).toEqual(['UsageError', expect.stringContaining(message)]);
    expect(inspect(error, { depth: 9 })).not.toContain('s3cret');
  }
});
