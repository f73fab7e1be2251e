// How `init` gathers answers. The reader is a stub here, so each test says which questions it raises.
import { expect, test } from 'vitest';
import { withAnswer } from '../../src/init/answers.js';
import { Interview } from '../../src/init/interview.js';
import { verbatim } from '../../src/lang/say.js';

function question(about, text, answer, more) {
  const proposal = answer && { answer, flags: `--${text}`, evidence: verbatim('Seen.') };
  return { about, input: 'a', file: 'a', message: verbatim(text), remedy: verbatim(''), proposal, ...more };
}

const textOf = ({ message }) => message.values.text;

/** `read` turns the input's options into its open questions. */
async function interview(read, respondent, { missing = [], guesses = [], files = [] } = {}) {
  const inputs = [{ path: 'a' }];
  let readings = 0;
  const inspect = async ([input]) => {
    readings++;
    return { questions: read(input).filter(Boolean), missing, summary: { inputs: files } };
  };
  const asking = new Interview(inputs, { inspect, guesses: () => guesses, shared: {} }, respondent);
  const open = (await asking.run()).questions.map(textOf);
  return { input: inputs[0], open, readings, taken: asking.taken.map(({ flags }) => flags) };
}

test.each([
  ['direct', { direct: { t: ['1'], u: ['x'] } }, { direct: { t: ['2'] } }, { direct: { t: ['1', '2'], u: ['x'] } }],
  ['gone', { gone: { s: ['1'] } }, { gone: { s: ['1', '2'] } }, { gone: { s: ['1', '2'] } }],
  ['where', { where: { s: ['1', '2'] } }, { where: { s: ['2', '3'] } }, { where: { s: ['2'] } }],
  ['a corrected where', { where: { s: ['1'] } }, { where: { s: ['3'] } }, { where: { s: ['3'] } }],
  ['values', { values: { m: { 1: 'yes' } } }, { values: { m: { 2: 'no' } } }, { values: { m: { 1: 'yes', 2: 'no' } } }],
  ['tables', { table: ['u', 'm'] }, { table: ['g', 'u'] }, { table: ['u', 'm', 'g'] }],
  ['a field in two tables', { map: { role: 'a.r' } }, { map: { role: 'b.r' } }, { map: { role: ['a.r', 'b.r'] } }],
  ['a field in one table', { map: { role: 'a.r' } }, { map: { role: 'a.s' } }, { map: { role: 'a.s' } }],
  ['an ignored column', { ignore: ['x', 'y'] }, { map: { owner: 'x' } }, { map: { owner: 'x' }, ignore: ['y'] }],
])('a second answer on %s is merged with the first', (_, first, second, both) => {
  expect(withAnswer({ path: 'a', ...first }, second, { about: 'tables' }, {})).toEqual({
    path: 'a',
    ignore: [],
    ...both,
  });
});

test('an answer keeps what a flag said of the same column', () => {
  const shared = { gone: { s: ['1'], other: ['9'] } };
  expect(withAnswer({ path: 'a' }, { gone: { s: ['2'] } }, { about: 'presence' }, shared).gone).toEqual({
    s: ['1', '2'],
  });
});

test('yes takes proposals round after round, and the key before the questions that it changes', async () => {
  const read = ({ map, gone, direct }) => [
    !map && question('presence', 'stale', { gone: { s: ['0'] } }),
    !map && question('key', 'key', { map: { user_id: 'id' } }),
    map && !gone && question('presence', 'gone', { gone: { s: ['1'] } }),
    gone && !direct && question('direct', 'direct', { direct: { t: ['2'] } }),
    question('rank', 'no evidence'),
  ];
  expect(await interview(read, { yes: true })).toMatchObject({
    taken: ['--key', '--gone', '--direct'],
    open: ['no evidence'],
    input: { gone: { s: ['1'] }, direct: { t: ['2'] } },
  });
});

test('a proposal that resolves nothing is taken once, even if the question is reworded', async () => {
  let count = 0;
  const read = () => [question('rank', `rank ${count++}`, { ignore: ['r'] })];
  expect(await interview(read, { yes: true })).toMatchObject({ taken: ['--rank 0'], open: ['rank 1'], readings: 2 });
});

test('with yes, ask gets only what no proposal resolves', async () => {
  const asked = [];
  const read = ({ gone }) => [
    !gone && question('presence', 'settled', { gone: { s: ['1'] } }),
    !gone && question('presence', 'settled too', { gone: { s: ['1'] } }),
    question('rank', 'unsettled', { ignore: ['r'] }),
    question('rows', 'no evidence'),
  ];
  await interview(read, { yes: true, ask: (open) => void asked.push(textOf(open)) });
  expect(asked).toEqual(['no evidence', 'unsettled']);
});

test('yes does not give one guessed encoding to a folder whose files differ', async () => {
  const guesses = [question('setting', 'guess', undefined, { option: 'encoding', current: 'gbk', file: 'a/1' })];
  const run = (other) => interview(() => [], { yes: true }, { guesses, files: [{ file: 'a/2', encoding: other }] });
  expect((await run('gbk')).input.encoding).toBe('gbk');
  expect((await run('utf-8')).input.encoding).toBeUndefined();
});

test('missing fields are offered once nothing is open, and never to ask', async () => {
  const missing = [
    question('field', 'role', undefined, { field: 'role', columns: [{ name: 'r' }] }),
    question('field', 'owner', undefined, { field: 'owner', columns: [] }),
  ];
  const events = [];
  const read = ({ gone, map, roleMap }) => [
    !gone && question('presence', 'gone'),
    map && !roleMap && question('rank', 'codes'),
  ];
  const ask = (open) => {
    events.push(textOf(open));
    return open.about === 'rank' ? { roleMap: { 1: 'owner' } } : { gone: { s: ['1'] } };
  };
  const offer = async (offered) => {
    events.push(offered.map(textOf));
    return { question: offered[0], answer: { map: { role: 'r' } } };
  };
  expect((await interview(read, { offer }, { missing })).open).toEqual(['gone']);
  expect((await interview(read, { ask, offer }, { missing })).open).toEqual([]);
  expect(events).toEqual(['gone', ['role'], 'codes']);
});
