import { readFileSync } from 'node:fs';

/** The options that give these files, by name and content, as the source. */
export function filesOf(app, tables) {
  return { files: Object.entries(tables).map(([name, content]) => app.write(name, content)) };
}

/** Exports the files, and gives the result with the users and groups by id. */
export async function exported(app, tables, options) {
  const out = app.path('out.jsonl');
  const result = await app.export(undefined, { ...filesOf(app, tables), out, ...options });
  if (result.exitCode !== 0) throw new Error(`${result.message}\n${JSON.stringify(result.findings.kinds)}`);
  const records = readFileSync(out, 'utf8').trim().split('\n').map(JSON.parse);
  const users = records.filter((record) => record.user_id && !record.group_id);
  const groups = records.filter((record) => record.group_id && !record.user_id);
  return {
    result,
    users: Object.fromEntries(users.map((user) => [user.user_id, user])),
    groups: Object.fromEntries(groups.map((group) => [group.group_id, group])),
    /** Such as `g1 ann owner`. */
    members: records
      .filter((record) => record.group_id && record.user_id)
      .map(({ group_id, user_id, role }) => [group_id, user_id, role].filter(Boolean).join(' ')),
  };
}
