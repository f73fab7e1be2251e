import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseAddress } from '../../../dist/read/containers/database/live/address.js';
import { english } from '../../support/english.js';
import { saved } from './support.js';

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
  ['mysql://app:s3cret@db.test/chat?sslmode=verify-ca', 'needs a CA certificate'],
  ['mysql://app:s3cret@db.test/chat?sslrootcert=/nowhere', 'cannot be read'],
  ['mysql://app:s3cret@db.test/chat?read_timeout=soon', 'timeout'],
  ['mysql://app:s3cret@db.test/chat?connect_timeout=', 'timeout'],
  ['mysql://app:s3cret@a.test:3306,b.test:3306/chat', 'several hosts'],
  ['mysql://app:s3cret@a.test,b.test/chat', 'several hosts'],
  ['mysql://app:s3cret@db.test/chat?channel_binding=require', 'only PostgreSQL'],
  ['mysql://app:s3cret@db.test/chat?requireSSL=s3cret', 'value of requireSSL'],
  ['mysql://app:s3cret@db.test/chat?tls=custom', 'value of ssl'],
  ['mysql://app:s3cret@db.test/chat?useSSL=false&requireSSL=true', 'but ssl in SOURCE_DATABASE_URL turns it off'],
  [
    'mysql://app:s3cret@db.test/chat?sslmode=disable&sslrootcert=system',
    'but sslmode in SOURCE_DATABASE_URL turns it off',
  ],
  ['mysql://app:s3cret@db.test/chat?sslrootcert=/dev/null', 'cannot be read'],
  ['mysql://app:s3cret@db.test/chat?options=%00user%00root', 'value of options'],
])('%s is refused without being shown', (url, message) => {
  expect.assertions(2);
  try {
    parseAddress('mysql', url);
  } catch (error) {
    expect([error.name, english(error.reason)]).toEqual(['UsageError', expect.stringContaining(message)]);
    expect(inspect(error, { depth: 9 })).not.toContain('s3cret');
  }
});

const parse = (dialect, query, env) => parseAddress(dialect, `${dialect}://app:s3cret@db.test/chat?${query}`, env);

function refusal(...given) {
  try {
    return parse(...given);
  } catch (error) {
    return english(error.reason);
  }
}

test.each([
  // Neon, Supabase, Prisma, Heroku, Rails, Django, Go and JDBC.
  ['postgres', 'sslmode=require&channel_binding=require&options=endpoint%3Dep-1', 'require'],
  ['postgres', 'sslmode=require&supa=base-pooler.x&pgbouncer=true&gssencmode=disable', 'require'],
  ['postgres', 'schema=public&connection_limit=5&pool_timeout=2&socket_timeout=5&statement_cache_size=0', 'prefer'],
  ['postgres', 'ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory', 'require'],
  ['postgres', 'pool=5&encoding=unicode&prepared_statements=false&reconnect=true&checkout_timeout=5', 'prefer'],
  ['postgres', 'conn_max_age=600&keepalives=1&keepalives_idle=30&client_encoding=utf8', 'prefer'],
  ['postgres', 'sslmode=disable&pool_max_conns=10&binary_parameters=yes&TimeZone=Asia/Shanghai', 'disable'],
  [
    'postgres',
    'ssl=true&sslmode=require&reWriteBatchedInserts=true&prepareThreshold=0&stringtype=unspecified',
    'require',
  ],
  ['postgres', 'channel_binding=require', 'require'],
  ['postgres', 'sslrootcert=system', 'verify-full'],
  ['postgres', 'sslmode=require&sslrootcert=system', 'verify-full'],
  // Spring, PlanetScale, Go and Python.
  ['mysql', 'zeroDateTimeBehavior=convertToNull&amp;allowMultiQueries=true&amp;useSSL=false', 'disable'],
  ['mysql', 'rewriteBatchedStatements=true&cachePrepStmts=true&tinyInt1isBit=false&socketTimeout=60000', 'prefer'],
  ['mysql', 'useSSL=false&verifyServerCertificate=false&requireSSL=false', 'disable'],
  ['mysql', 'useSSL=true&verifyServerCertificate=false&enabledTLSProtocols=TLSv1.2,TLSv1.3', 'require'],
  ['mysql', 'useSSL=true&trustServerCertificate=true', 'require'],
  ['mysql', 'useSSL=true&requireSSL=true', 'verify-full'],
  ['mysql', 'requireSSL=true', 'require'],
  ['mysql', 'verifyServerCertificate=true', 'verify-full'],
  ['mysql', 'sslMode=VERIFY_IDENTITY&verifyServerCertificate=false&useSSL=false', 'verify-full'],
  ['mysql', 'sslMode=REQUIRED&useSSL=true', 'verify-full'],
  ['mysql', 'sslaccept=strict', 'verify-full'],
  ['mysql', 'ssl={"rejectUnauthorized":true}', 'verify-full'],
  ['mysql', 'tls=skip-verify&parseTime=True&loc=Local&timeout=5s&allowNativePasswords=true', 'require'],
  ['mysql', 'charset=utf8mb4&ssl_verify_cert=true&ssl_verify_identity=true', 'verify-full'],
])('%s takes %s as sslmode=%s', (dialect, query, mode) => {
  expect(parse(dialect, query).tls.mode).toBe(mode);
});

test.each([
  ['mysql', 'connectTimeout=30000', { connectSeconds: 30 }],
  ['mysql', 'connectTimeout=120000', { connectSeconds: 120 }],
  ['mysql', 'connect_timeout=30&readTimeout=30', { connectSeconds: 30, readSeconds: 30 }],
  ['mysql', 'connectTimeout=5s&readTimeout=2m', { connectSeconds: 5, readSeconds: 120 }],
  ['mysql', 'tlsVersions=TLSv1.3', { tls: { minVersion: 'TLSv1.3' } }],
  ['postgres', 'connectTimeout=30', { connectSeconds: 30 }],
  ['postgres', 'connect_timeout=0', { connectSeconds: 86_400 }],
  ['postgres', 'dbname=other&search_path=App,"Old"', { database: 'other', schema: 'app,Old' }],
  ['postgres', 'options=-c+a%3D1+-c+timezone%3D+8', { session: { options: '-c a=1 -c timezone=+8' } }],
  ['postgres', 'targetServerType=preferSecondary', { session: { target: undefined } }],
  ['postgres', 'sslnegotiation=direct', { session: { directTls: true }, tls: { mode: 'require' } }],
])('%s follows %s', (dialect, query, address) => {
  expect(parse(dialect, query)).toMatchObject(address);
});

test("a host may be written as Go's driver has it", () => {
  expect(parseAddress('mysql', 'mysql://app:a@tcp(b)/c@tcp(db.test:3307)/chat')).toMatchObject({
    label: 'mysql://db.test:3307/chat',
    password: 'a@tcp(b)/c',
  });
});

test.each([
  ...['slmode=prefer', 'sllmode=1', 'sls=true', 'usesll=true', 'mode=require', 'verify-full', 'read_timout=5'],
  ...['charset=utf8?sslmode=require', 'charset=utf8;useSSL=true', 'chanel_binding=1', 'encrypt=true', 'secure=1'],
  ...[
    'gssencmode=require',
    'require_auth=md5',
    'sslcrl=a',
    'trustCertificateKeyStoreUrl=a',
    'serverRSAPublicKeyFile=a',
  ],
  ...['allowNativePasswords=false', 'hostaddr=127.0.0.2', 'service=a', 'socketFactory=a', 'read_default_file=a'],
])('%s is not ignored', (query) => {
  expect(refusal('postgres', query)).toContain('Option 1');
});

test('a variable applies where the address has no setting, and never weakens the address', () => {
  const ca = saved('authority', 'ca.pem');
  for (const [query, env, tls] of [
    ['', { PGSSLMODE: 'verify-ca', PGSSLROOTCERT: ca }, { mode: 'verify-ca', files: { ca: 'authority' } }],
    ['', { PGSSLCERT: ca, PGSSLKEY: ca }, { mode: 'prefer', files: { cert: 'authority', key: 'authority' } }],
    ['', { PGSSLMODE: '' }, { mode: 'prefer' }],
    ['', { PGREQUIRESSL: '1' }, { mode: 'require' }],
    ['', { PGSSLMINPROTOCOLVERSION: 'TLSv1.3' }, { minVersion: 'TLSv1.3' }],
    ['', { PGSSLMODE: 'disable', PGREQUIRESSL: '1', PGSSLROOTCERT: '/nowhere' }, { mode: 'disable' }],
    ['sslmode=require', { PGSSLMODE: 'disable', PGSSLROOTCERT: ca }, { mode: 'verify-ca' }],
    ['ssl=false', { PGSSLMODE: 'require', PGSSLROOTCERT: 'system', PGSSLCRL: ca }, { mode: 'disable' }],
    [`sslrootcert=${ca}`, { PGSSLMODE: 'disable', PGSSLROOTCERT: '/nowhere' }, { mode: 'verify-ca' }],
    [`sslrootcert=${ca}`, { PGSSLMODE: 'verify-full' }, { mode: 'verify-full' }],
    ['channel_binding=require', { PGSSLMODE: 'disable' }, { mode: 'require' }],
    ['host=/run/postgresql', { PGSSLMODE: 'verify-full' }, { mode: 'disable' }],
  ]) {
    expect(parse('postgres', query, env).tls, `${query} ${inspect(env)}`).toMatchObject(tls);
  }
  const others = { PGCONNECT_TIMEOUT: '3', PGTARGETSESSIONATTRS: 'standby', PGHOST: 'other.test', PGPASSWORD: 'other' };
  expect(parse('postgres', '', others)).toMatchObject({
    connectSeconds: 3,
    session: { target: 'standby' },
    host: 'db.test',
    password: 's3cret',
  });
});

test.each([
  ['PGSSLMODE', 'requir'],
  ['PGSSLROOTCERT', '/nowhere'],
  ['PGCHANNELBINDING', 'yes'],
  ['PGCONNECT_TIMEOUT', 'soon'],
  ['PGSSLCRL', '/list'],
  ['PGGSSENCMODE', 'require'],
  ['PGREQUIREAUTH', 'scram-sha-256'],
])('%s=%s is refused by its name, and is ignored for MySQL', (variable, value) => {
  expect(refusal('postgres', '', { [variable]: value })).toContain(variable);
  expect(parse('mysql', '', { [variable]: value })).toEqual(parse('mysql', ''));
});
