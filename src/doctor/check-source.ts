import { say } from '../lang/say.js';
import { variablesFor } from '../pipeline/connect.js';
import { PROVIDERS, VENDORS } from '../providers/index.js';
import { isServerKind } from '../read/options.js';
import { checkApp, type DoctorContext } from './check-app.js';
import { checkDatabase } from './check-database.js';
import { type Check, failed, skipped } from './result.js';

/** Nothing unless the source is a live app or database. */
export async function checkSource(visit: DoctorContext): Promise<Check[]> {
  const { settings } = visit;
  if (isServerKind(settings.from) && !settings.files?.length) return [await checkDatabase(settings.from, settings)];
  const vendor = VENDORS.find((name) => name === settings.from);
  if (!vendor || settings.files?.length) return [];
  const { appVariable, endpointVariable } = PROVIDERS[vendor];
  const [source, target] = [variablesFor(settings, 'source'), variablesFor(settings, 'target')];
  if (settings.sandbox && !source.get(appVariable)) return [skipped('source', say('doctor.source.rehearsal'))];
  const isTarget = [appVariable, endpointVariable].every((name) => source.get(name) === target.get(name));
  if (settings.to === vendor && !settings.sandbox && isTarget) {
    const remedy = say('doctor.source.nameApp', { name: `SOURCE_${appVariable}` });
    return [failed('source variables', say('doctor.source.sameApp'), remedy)];
  }
  const { checks } = await checkApp(visit, vendor, 'source', source);
  return checks.map((check) => ({ ...check, name: `source ${check.name}` }));
}
