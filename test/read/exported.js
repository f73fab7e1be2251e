import { Writable } from 'node:stream';
import { exportData } from '../../src/index.js';
import { folder } from '../support/project.js';

/** Saves files, by name, in a new folder. One text or JSON value is saved as one file. */
export function saveAll(given) {
  const isMany =
    typeof given === 'object' && Object.keys(given).every((name) => /\.(?:[ct]sv|jsonl?|xlsx)$/.test(name));
  const home = folder();
  const files = Object.entries(isMany ? given : { input: given }).map(([name, content]) => home.write(name, content));
  return { ...home, files };
}

/**
 * Runs `export`. In `groups`, each group is a text such as `ann:owner bob`, which ends in ` ...` where the list is not
 * known to be complete.
 */
export async function exportWith(options) {
  let text = '';
  const output = new Writable({
    write(chunk, _, done) {
      text += chunk;
      done();
    },
  });
  const result = await exportData({ env: {}, output, ...options });
  const records = text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  const of = (kind) => records.filter(({ type }) => type === kind);
  const listOf = ({ group_id, member_list }) =>
    of('member')
      .filter((member) => member.group_id === group_id)
      .map(({ user_id, role = 'member' }) => (role === 'member' ? user_id : `${user_id}:${role}`))
      .concat(member_list === 'complete' ? [] : '...')
      .join(' ');
  const { kinds } = result.findings;
  return {
    ...result,
    records,
    users: of('user').map(({ user_id }) => user_id),
    groups: Object.fromEntries(of('group').map((group) => [group.group_id, listOf(group)])),
    codes: kinds.map(({ code }) => code).sort(),
    advice: kinds
      .filter(({ severity }) => severity === 'error')
      .flatMap(({ examples }) => examples.map(({ remedy }) => remedy))
      .join(' '),
  };
}

export function exported(given, options) {
  return exportWith({ files: saveAll(given).files, ...options });
}

/** The flags in a text, as the library's options. It stops before any alternative, such as --ignore. */
export function flagsIn(text) {
  const options = {};
  for (const [, name, quoted, plain] of text
    .split(/ Use --\S+ (?:"[^"]+"|\S+) only if| or --| or the values| If these/)[0]
    .matchAll(/--([a-z-]+) (?:"([^"]+)"|(\S+?)(?=[.,]?(?:\s|$)))/g)) {
    const key = name.replace('-m', 'M');
    options[key] = [...(options[key] ?? []), quoted ?? plain];
  }
  return options;
}
