import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { KnownError } from '../model/errors.js';
import { variablesFor } from '../pipeline/connect.js';
import { PROVIDERS, VENDORS } from '../providers/index.js';
import { findTable, openLiveDatabase } from '../read/containers/database/index.js';
import { isServerKind, SERVER } from '../read/options.js';
import { checkApp, type DoctorContext } from './check-app.js';
import { type Check, failed, passed, skipped } from './result.js';

/** Checks a live app or database. Returns no checks for any other source. */
export async function checkSource(context: DoctorContext): Promise<Check[]> {
  const { settings } = context;
  if (settings.files?.length) return [];
  if (isServerKind(settings.from)) return [await checkDatabase(settings.from, settings)];
  const vendor = VENDORS.find((name) => name === settings.from);
  if (!vendor) return [];
  const { appVariable, endpointVariable } = PROVIDERS[vendor];
  const [source, target] = [variablesFor(settings, 'source'), variablesFor(settings, 'target')];
  if (settings.sandbox && !source.get(appVariable)) return [skipped('source', say('doctor.source.rehearsal'))];
  const isTarget = [appVariable, endpointVariable].every((name) => source.get(name) === target.get(name));
  if (settings.to === vendor && !settings.sandbox && isTarget) {
    const remedy = say('doctor.source.nameApp', { name: `SOURCE_${appVariable}` });
    return [failed('source variables', say('doctor.source.sameApp'), remedy)];
  }
  const { checks } = await checkApp(context, vendor, 'source', source);
  return checks.map((check) => ({ ...check, name: `source ${check.name}` }));
}

/** Logs in and looks for the tables that the config names. It reads no row. */
async function checkDatabase(kind: 'mysql' | 'postgres', settings: Settings): Promise<Check> {
  const check = 'source database';
  const { env, signal, table = [], inputs = [] } = settings;
  try {
    const database = await openLiveDatabase(kind, env[SERVER], { signal, env });
    await database.close();
    const { format, tables } = database;
    const named = [...table, ...inputs.flatMap((input) => (input.path === SERVER ? (input.table ?? []) : []))];
    for (const name of named) findTable(database, name);
    if (tables.length === 0)
      return failed(check, say('doctor.source.noTable', { format }), say('doctor.source.grantSelect'));
    return passed(check, say('doctor.source.tables', { format, tables: tables.length }));
  } catch (error) {
    if (signal?.aborted || !(error instanceof KnownError)) throw error;
    return failed(check, error.reason, error.remedy);
  }
}
