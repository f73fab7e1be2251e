import { isatty } from 'node:tty';
import type { ScannedContacts } from '../check/contacts/first-pass.js';
import { capabilitiesOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { readIdList } from '../config/small-files.js';
import { say } from '../lang/say.js';
import { CONTACT_KINDS, contactKindsOf, OTHER_FIELDS } from '../model/contacts.js';
import { InputError, UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import { type Field, USER_FIELDS } from '../model/records.js';
import type { Vendor } from '../model/result.js';
import type { IdKind, InputSummary, SourceSink, TableChoice } from '../model/source.js';
import { goalFor } from '../plan/goal.js';
import { PROVIDERS, VENDORS } from '../providers/index.js';
import type { Variables } from '../providers/variables.js';
import { readInputs } from '../read/index.js';
import { type InputSpec, isServerKind, SERVER } from '../read/options.js';
import { forEach } from '../run/calls/pool.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { RowKeys } from '../state/scratch/row-keys.js';
import { Stage } from '../state/scratch/stage.js';
import { StagedContacts } from '../state/scratch/staged-contacts.js';
import { StagedMessages } from '../state/scratch/staged-messages.js';
import { connect, sandboxVariables, variablesFor } from './connect.js';
import { knownIdsOf } from './known-ids.js';
import { loadContacts } from './load-contacts.js';
import { loadHistory, type SourceHistory } from './load-history.js';
import { knownGroups, type OpenTarget } from './open-target.js';
import type { Services } from './services.js';
import { unreadPolicyOf } from './source-policies.js';

/** The source after reading: its staged rows, and what reading found out about it. */
export interface LoadedSource {
  stage: Stage;
  /** Present under `--with`. */
  contacts: ScannedContacts | undefined;
  /** Present under `--with messages`, unless the target takes none. */
  history: SourceHistory | undefined;
  /** It has a table of messages that is not read. */
  hasUnreadMessages: boolean;
  /** The fields that some input with records can state. */
  stated: ReadonlySet<Field>;
  /** Groups may be missing from it, so none counts as gone. */
  partial: boolean;
  /** It has a table that holds its users and nothing else. */
  hasUserTable: boolean;
  /** A column that may say who invites, and is not read as a policy. */
  unreadPolicy: string | undefined;
  /** The files that hold corrected rejections. */
  corrections: ReadonlySet<string>;
  tables: readonly TableChoice[];
  /** Every `mapping-doubt`. The ledger keeps only the first few. */
  doubts: readonly Finding[];
  /** Every warning about how a database was read that stays the same from run to run. */
  caveats: readonly Finding[];
  /** The kinds of id whose binary values are written in hex. */
  hexKinds: ReadonlySet<IdKind>;
  /** Under `--keep-going`: the records with an unknown code, keyed by their ids as JSON, and the new columns. */
  unclear: ReadonlyMap<string, Finding>;
  newColumns: readonly Finding[];
}

const CREATORS = 'creators';

/** Saves that creators have member rows. From then on a creator without one has left, even if most of them leave. */
export function noteCreators(checkpoint: Checkpoint, { stage }: LoadedSource): void {
  if (stage.listsCreators && !checkpoint.setting(CREATORS)) checkpoint.saveSetting(CREATORS, 'listed');
}

function liveVendor({ from, files = [] }: Settings): Vendor | undefined {
  return files.length === 0 ? VENDORS.find((vendor) => vendor === from) : undefined;
}

export function inputsOf(settings: Settings): InputSpec[] {
  const { files = [], inputs = [], from } = settings;
  if (liveVendor(settings)) return [];
  // A file that the config also lists keeps its own mapping. A database may have several.
  const listed = (path: string): InputSpec[] => inputs.filter((input) => input.path === path.replace(/^\.\//, ''));
  if (files.length > 0) return files.flatMap((path) => (listed(path).length > 0 ? listed(path) : { path }));
  if (isServerKind(from) && inputs.length === 0) return [{ path: SERVER }];
  if (isServerKind(from) && listed(SERVER).length === 0) {
    throw new UsageError(say('commands.onlyFiles', { from }), say('commands.leaveOutPath'));
  }
  if (inputs.length > 0) return inputs;
  if (from && !isatty(0)) return [{ path: '-' }];
  throw new UsageError(say('commands.noSource'), say('commands.giveSource'));
}

async function sourceVariables(services: Services, vendor: Vendor): Promise<Variables> {
  const { settings, ledger } = services;
  const { appVariable, endpointVariable, capabilities } = PROVIDERS[vendor];
  const variables = variablesFor(settings, 'source');
  const isTarget = services.command !== 'export' && settings.to === vendor;
  // A rehearsal reads the real source, if it has one, as reading changes nothing.
  const rehearsed = settings.sandbox && (services.command === 'export' || !variables.get(appVariable));
  const sameAsTarget = (name: string): boolean => variables.get(name) === variablesFor(settings, 'target').get(name);
  const isLive = !settings.sandbox && !settings.dryRun;
  if (isTarget && (rehearsed || (isLive && sameAsTarget(appVariable) && sameAsTarget(endpointVariable)))) {
    throw new UsageError(say('commands.sameApp'), say('commands.nameSourceApp', { variable: appVariable }));
  }
  if (settings.sandbox)
    ledger.notice(
      say(rehearsed ? 'commands.sourceIsSandbox' : 'commands.sourceIsReal', { vendor: capabilities.title }),
    );
  return rehearsed ? sandboxVariables(services, vendor) : variables;
}

async function readLive(
  services: Services,
  vendor: Vendor,
  sink: SourceSink,
  only: ReadonlySet<string> | undefined,
  target?: OpenTarget,
): Promise<void> {
  const { settings, ledger } = services;
  const capabilities = capabilitiesOf(vendor, settings, 'source');
  const users = settings.users === undefined ? undefined : readIdList(settings.users, '--users', settings.encoding);
  if (!PROVIDERS[vendor].listsGroups && !users && !only) {
    throw new UsageError(say('commands.cannotListGroups', { vendor: capabilities.title }), say('commands.giveStart'));
  }
  const variables = await sourceVariables(services, vendor);
  const { read, gateway, concurrency } = await connect(services, vendor, capabilities, variables);
  services.progress.showCalls(say('cli.phases.readingVendor', { vendor: capabilities.title }), gateway);
  await read({
    sink,
    users,
    groups: only && [...only],
    *knownGroups() {
      for (const known of target && services.command === 'sync' ? knownGroups(target) : []) {
        const keyOf = new Map([...known.members.values()].map(({ id, key }) => [id, key]));
        yield { id: known.key, readers: goalFor(known).readers.flatMap((id) => keyOf.get(id) ?? []) };
      }
    },
    *knownUsers() {
      for (const kind of target && services.command === 'sync' ? CONTACT_KINDS : [])
        yield* target?.checkpoint.contacts.owners(kind) ?? [];
    },
    each: (items, work) => forEach(items, concurrency, work),
    notice: (text) => ledger.notice(text),
  });
}

/** A group that is back in the source no longer waits to be dissolved, even if this run is then refused. */
function endWaits(stage: Stage, target: OpenTarget | undefined): void {
  if (!target?.backups) return;
  for (const group of target.checkpoint.waitingGroups())
    if (stage.hasGroup(group.key))
      target.checkpoint.saveGroup({ ...group, missingSince: undefined, graceEnds: undefined });
}

/** A table of contacts also has a `user_id`. If it has profile fields too, it is a users' table that lists friends. */
function isUserTable({ records, fields }: InputSummary): boolean {
  const has = (some: readonly Field[]): boolean => some.some((field) => fields.includes(field));
  return (
    records > 0 && has(['user_id']) && !has(['group_id']) && (has(USER_FIELDS) || !has(Object.values(OTHER_FIELDS)))
  );
}

/** Reads files or a live app to the end, onto temporary disk. */
export async function loadSource(
  services: Services,
  only: ReadonlySet<string> | undefined,
  target?: OpenTarget,
): Promise<LoadedSource> {
  const { settings, ledger, signal } = services;
  const stage = new Stage(services.scratch, only);
  const keys = new RowKeys(services.scratch);
  ledger.rowKeys = keys;
  const contactRows = contactKindsOf(settings.with).length > 0 ? new StagedContacts(services.scratch) : undefined;
  const messageRows = settings.with?.includes('messages') ? new StagedMessages(services.scratch) : undefined;
  let [partial, lacksContacts, hasUnreadMessages] = [false, false, false];
  const unreadGroups = new Set<string | undefined>();
  const tables: TableChoice[] = [];
  const doubts: Finding[] = [];
  const caveats: Finding[] = [];
  const knownIds = target && knownIdsOf(target.checkpoint);
  const unclear = new Map<string, Finding>();
  const newColumns: Finding[] = [];
  const sink: SourceSink = {
    user(user_id, values, at, notes) {
      stage.user(user_id, values, at, notes);
      if (!notes?.gone) return;
      const message = say('commands.userDeleted', { user: user_id });
      ledger.finding({ code: 'record-gone', severity: 'warning', message, ...at, user_id });
    },
    group: stage.group.bind(stage),
    member: stage.member.bind(stage),
    contact: contactRows?.add.bind(contactRows),
    message: messageRows?.add.bind(messageRows),
    participant: (conversationId, userId) => messageRows?.addPerson('conversation', conversationId, userId),
    lacksBlocksOf: (userId) => contactRows?.unreadBlockers.add(userId),
    lacksContacts() {
      lacksContacts = true;
    },
    leaveOut: stage.leaveOut.bind(stage),
    lose(field, reason, groupId) {
      hasUnreadMessages ||= field === 'messages';
      if (groupId === undefined || !only || only.has(groupId)) ledger.lose(field, reason);
    },
    lacksRows() {
      stage.lacksRows = true;
    },
    finding(finding) {
      partial ||= finding.code === 'source-unread' || finding.code === 'partial-list';
      if (finding.code === 'source-unread') unreadGroups.add(finding.group_id);
      if (finding.code === 'mapping-doubt') doubts.push(finding);
      if (finding.code === 'table-caveat' || finding.message.says === 'databases.heirs.unread') caveats.push(finding);
      if (finding.code === 'new-column') newColumns.push(finding);
      ledger.finding(finding);
    },
    hold: (finding) => unclear.set(JSON.stringify([finding.group_id, finding.user_id, finding.other_id]), finding),
    tables: (choice) => tables.push(choice),
    knownIds,
    input: (summary) => ledger.inputs.push(summary),
    keys: keys.add.bind(keys),
  };
  const vendor = liveVendor(settings);
  if (vendor && messageRows) {
    const reason = say('history.notLive', { vendor: PROVIDERS[vendor].capabilities.title });
    // If the import continued, the groups could never take the history that was asked for.
    if (target?.capabilities.history) throw new UsageError(reason, say('history.giveTables'));
    ledger.lose('messages', reason);
  }
  if (vendor) await readLive(services, vendor, sink, only, target);
  else {
    const inputs = inputsOf(settings);
    stage.knowsCreatorsListed =
      inputs.some(({ addCreators }) => addCreators === false) || target?.checkpoint.setting(CREATORS) === 'listed';
    services.progress.show(() => ({
      phase: say('cli.phases.reading'),
      done: stage.rows + (contactRows?.rows ?? 0) + (messageRows?.rows ?? 0),
      unit: 'records',
    }));
    const keepGoing = services.command === 'sync' && settings.keepGoing;
    await readInputs(inputs, { ...settings, signal, keepGoing }, sink).catch((error: unknown) => {
      if (error instanceof InputError) endWaits(stage, target);
      throw error;
    });
  }
  const hasUserTable = stage.hasUserRows && ledger.inputs.some(isUserTable);
  if (hasUserTable) for (const key of target?.checkpoint.deletedUserKeys() ?? []) stage.markDeleted(key);
  endWaits(stage, target);
  for (const group_id of only ?? []) {
    if (stage.hasGroup(group_id) || unreadGroups.has(group_id) || stage.whyLeftOut(group_id)) continue;
    const message = say('commands.groupNotInSource', { group: group_id });
    ledger.finding({ code: 'group-not-found', severity: 'warning', message, file: settings.groups, group_id });
  }
  const isPartial = partial || lacksContacts || stage.lacksRows;
  return {
    stage,
    contacts:
      contactRows && (await loadContacts(services, { stage, rows: contactRows, isPartial, hasFilter: !!only, target })),
    history: messageRows && (await loadHistory(services, { stage, rows: messageRows, hasUserTable, only, target })),
    hasUnreadMessages,
    partial,
    hasUserTable,
    unreadPolicy: unreadPolicyOf(ledger.inputs),
    tables,
    doubts,
    caveats,
    hexKinds: knownIds?.hexKinds ?? new Set(),
    unclear,
    newColumns,
    corrections: new Set(ledger.inputs.flatMap(({ file, corrections }) => (corrections ? [file] : []))),
    stated: new Set(ledger.inputs.flatMap(({ records, fields }) => (records > 0 ? fields : []))),
  };
}
