// Single prompts of `init`, in a pseudo-terminal, for questions that each test makes up.
import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { say, verbatim } from '../../src/lang/say.js';
import { inWords } from '../../src/lang/words.js';
import { groupSchema, memberSchema } from '../../src/model/records.js';
import { wordingOf } from '../../src/read/questions/wording.js';
import { expectChinese } from '../lang/detector.js';
import { hasScript } from '../lang/support.js';
import { folder } from '../support/project.js';

const [ENTER, DOWN] = ['\r', '\u001b[B'];
const PROMPTS = new URL('../../dist/cli/prompts.js', import.meta.url);
const WORDS = new URL('../../dist/lang/words.js', import.meta.url);
const PLACE = { input: 'a.csv', file: 'a.csv', message: verbatim('q1') };
const VALUES = [
  { value: '1', count: 5 },
  { value: '2', count: 3 },
];
const COLUMN = { ...PLACE, column: 'c1', values: VALUES, open: ['1'], mayIgnore: false };
const DIRECT = { ...COLUMN, about: 'direct', likelyDirect: ['2'] };
const FIELD = { ...PLACE, about: 'field', field: 'owner', columns: [{ name: 'c1', samples: ['u1'] }] };
const PROPOSAL = { answer: { map: { owner: 'c2' } }, flags: '--map owner=c2', evidence: verbatim('e1\u001b[2J') };

/** Calls a function of the prompts, and types each step's keys once its text has been shown. */
async function answerTo(given, steps, { call = 'prompt', language = 'en' } = {}) {
  const home = folder();
  home.write(
    'ask.mjs',
    `import { writeFileSync } from 'node:fs';
     import { ${call} } from '${PROMPTS}';
     import { loadCatalogue } from '${WORDS}';
     await loadCatalogue('${language}');
     writeFileSync('answer.json', JSON.stringify((await ${call}(${JSON.stringify(given)}, '${language}')) ?? null));`,
  );
  const child = spawn('script', ['-qec', `stty cols 200 rows 50; "${process.execPath}" ask.mjs`, '/dev/null'], {
    cwd: home.dir,
    env: { PATH: process.env.PATH, TERM: 'xterm' },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  let [screen, from, next] = ['', 0, 0];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += stripVTControlCharacters(text);
    if (next === steps.length || !screen.includes(steps[next][0], from)) return;
    from = screen.length;
    child.stdin.write(steps[next++][1]);
  });
  await new Promise((resolve) => child.on('close', resolve));
  return { answer: JSON.parse(home.read('answer.json')), screen };
}

describe.runIf(hasScript)('at a terminal', () => {
  test.each([
    [ENTER, []],
    [DOWN + ENTER, ['friends', 'blocks']],
  ])('friends are offered, and Enter declines', async (keys, expected) => {
    const found = [{ table: 't1', list: 'friends' }];
    expect((await answerTo(found, [['Yes: blocks', keys]], { call: 'offerContacts' })).answer).toEqual(expected);
  });

  test('Enter takes a proposal, whose evidence is shown as text', async () => {
    const { answer, screen } = await answerTo({ ...FIELD, proposal: PROPOSAL }, [['Yes: --map owner=c2', ENTER]]);
    expect(answer).toEqual(PROPOSAL.answer);
    expect(screen).toContain('Why: e1\\u001b[2J');
  });

  test('declining it leads to the detailed prompt, in Chinese too', async () => {
    const steps = [
      ['不采纳', DOWN + ENTER],
      ['哪一列表示群主？', DOWN + DOWN + ENTER],
    ];
    const { answer, screen } = await answerTo({ ...FIELD, proposal: PROPOSAL }, steps, { language: 'zh' });
    expect(answer).toEqual({ map: { owner: '-' } });
    expectChinese(screen, 'field');
  });

  test.each([
    FIELD,
    { ...PLACE, about: 'key', field: 'user_id', candidates: ['c1', 'c2'] },
    { ...PLACE, about: 'ids', fields: ['user_id'], columns: FIELD.columns, likely: { user_id: 'c1' } },
    { ...COLUMN, about: 'rank' },
    { ...COLUMN, about: 'presence', isTime: true },
    { ...COLUMN, about: 'codes', field: 'join_policy', choices: ['open', 'closed'] },
    { ...PLACE, about: 'setting', option: 'dateOrder', choices: ['dmy', 'mdy'] },
  ])('with no proposal, Enter leaves a question about $about open', async (question) => {
    expect((await answerTo(question, [['Not sure', ENTER]])).answer).toBeNull();
  });

  test.each([
    [`${DOWN} `, { direct: { c1: ['2'] } }],
    [`${DOWN}${DOWN} `, { ignore: ['c1'] }],
  ])('one-to-one chats must be marked, not just confirmed (%#)', async (keys, expected) => {
    const steps = [
      ['2 (3 rows) [likely]', ENTER],
      ['select at least one', keys + ENTER],
    ];
    expect((await answerTo(DIRECT, steps)).answer).toEqual(expected);
  });

  test.each([
    ['zh', '群组已解散', '哪些取值表示已退群、已解散、已删除'],
    ['en', 'what is dissolved', 'Which values mean left, dissolved, deleted'],
  ])('the prompts about values that mean gone offer dissolved groups, in %s', async (language, choice, prompt) => {
    const question = { ...COLUMN, about: 'presence', likelyGone: [], mayIgnore: true };
    const steps = [
      [choice, DOWN + ENTER],
      [prompt, `${DOWN} ${ENTER}`],
    ];
    expect((await answerTo(question, steps, { language })).answer).toEqual({ gone: { c1: ['2'] } });
  });

  test('a missing field can be given a column, and Enter goes on without', async () => {
    const steps = [
      ["the group's owner", DOWN + ENTER],
      ['c1: u1', DOWN + ENTER],
    ];
    expect((await answerTo([FIELD], steps, { call: 'offerFields' })).answer.answer).toEqual({ map: { owner: 'c1' } });
    expect((await answerTo([FIELD], [['continue without', ENTER]], { call: 'offerFields' })).answer).toBeNull();
  });
});

describe.each([
  ['zh', '已解散'],
  ['en', 'dissolved'],
])('in %s, a question about the state of groups offers %s', (language, word) => {
  test.each([
    ['with no guess', { likelyGone: [] }],
    ['with a guess', { likelyGone: ['2'] }],
    ['with a guess for some values', { likelyGone: ['2'], undecided: ['1'] }],
  ])('%s', (_, guess) => {
    const { message, remedy } = inWords(wordingOf({ ...COLUMN, about: 'presence', ...guess }), language);
    expect(message).toContain(word);
    expect(remedy).toContain(word);
  });
});

test.each(['en', 'zh'])('every code of a field is explained in %s', (language) => {
  const codes = Object.entries({ ...groupSchema.shape, ...memberSchema.omit({ role: true }).shape }).flatMap(
    ([field, schema]) => (schema.unwrap?.().enum ? schema.unwrap().options.map((code) => ({ field, code })) : []),
  );
  expect(codes).toContainEqual({ field: 'group_type', code: 'community' });
  expect(codes.filter((one) => inWords(say('init.choice.meaning', one), language) === one.code)).toEqual([]);
});
