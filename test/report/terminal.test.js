import { expect, test } from 'vitest';
import { verbatim } from '../../src/lang/say.js';
import { newsLines } from '../../src/report/terminal.js';

test('each remedy follows the new findings that it is for', () => {
  const findings = [
    ['first', 'A'],
    ['second', 'B'],
    ['third', 'A'],
  ].map(([text, remedy]) => ({
    code: 'conflict',
    severity: 'warning',
    message: verbatim(text),
    remedy: verbatim(remedy),
  }));
  const shown = newsLines({ news: { findings, omitted: 0 } }, 'en').join('\n');
  expect(shown.match(/first|second|third|-> \w/g)).toEqual(['first', 'third', '-> A', 'second', '-> B']);
});
