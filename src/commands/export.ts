import { resolve } from 'node:path';
import { type MergeContext, skip } from '../check/context.js';
import { mergedGroups, mergedUsers, skipInvalid, skipRowsWithoutGroup } from '../check/merge-source.js';
import type { Options, Settings } from '../config/options.js';
import { createExportFormat, type ExportFormat } from '../export/index.js';
import { reasonOf, say } from '../lang/say.js';
import { InputError, KnownError, StopError, UsageError } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import type { StagedSource } from '../model/staged.js';
import { fixesOf } from '../pipeline/check-and-plan.js';
import { execute, type Story } from '../pipeline/execute.js';
import { exportedKinds, renderContacts } from '../pipeline/export-contacts.js';
import { inputsOf, loadSource } from '../pipeline/load-source.js';
import { groupFilter } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { refuseErrors, shortfall } from '../pipeline/verdicts.js';
import { writeTo, writeWhole } from '../report/write-whole.js';
import { Spool } from '../state/scratch/scratch.js';

/** Checks the whole source, and puts each record that has no error into `text`, by id. Yields after each. */
function* render(
  context: MergeContext,
  stage: StagedSource,
  writer: ExportFormat,
  text: Spool<string>,
): Generator<void> {
  const { ledger } = context;
  for (const user of mergedUsers(context, stage)) {
    if (user.error) skip(ledger, user, user.error);
    else text.add(writer.user(user.userKey, user.values), 0, user.userKey);
    yield;
  }
  skipRowsWithoutGroup(context, stage);
  for (const page of stage.groupPages()) {
    for (const group of mergedGroups(context, stage, page)) {
      if (skipInvalid(ledger, group)) continue;
      const members = group.members.flatMap(({ userKey, values, error }) =>
        error ? [] : [{ userId: userKey, values }],
      );
      members.sort((a, b) => (a.userId < b.userId ? -1 : 1));
      // A list that lost an invalid row must not tell a later sync that the member has left.
      const listComplete =
        group.list === 'complete' && members.length === group.members.length && !stage.hasRowsWithoutGroup;
      text.add(
        [...writer.group({ groupId: group.groupKey, values: group.values, members, listComplete })].join(''),
        1,
        group.groupKey,
      );
      yield;
    }
  }
}

async function write({ out, output = process.stdout }: Settings, content: Iterable<string>): Promise<void> {
  try {
    await (out === undefined || out === '-' ? writeTo(output, content) : writeWhole(out, content));
  } catch (error) {
    // A reader such as `head` has seen enough.
    if ((error as { code?: string }).code === 'EPIPE') return;
    throw error instanceof KnownError
      ? error
      : new StopError(say('commands.exportUnwritable', { cause: reasonOf(error) }), say('commands.checkOut'));
  }
}

export async function* exportSource(services: Services): Story {
  const { settings, ledger, signal, progress } = services;
  yield { dryRun: settings.dryRun === true };
  const { out } = settings;
  if (settings.json && (out ?? '-') === '-') throw new UsageError(say('commands.sharedOutput'), say('commands.addOut'));
  if (out && out !== '-' && inputsOf(settings).some(({ path }) => resolve(path) === resolve(out))) {
    throw new UsageError(say('commands.outIsInput', { path: out }), say('commands.nameAnother'));
  }
  const format = settings.format ?? (out?.toLowerCase().endsWith('.csv') ? 'csv' : 'jsonl');
  const { stage, contacts } = await loadSource(services, groupFilter(settings));
  const writer = createExportFormat(format, exportedKinds(contacts));
  const text = new Spool<string>(services.scratch, 'exported');
  let done = 0;
  progress.show(() => ({ phase: say('cli.phases.exporting'), done, unit: 'records' }));
  // Checked to the end first, so that an error never leaves half an export in a pipe.
  const context = { ledger, fixes: fixesOf(settings), baseUrl: settings.baseUrl };
  for (const part of [
    render(context, stage, writer, text),
    contacts ? renderContacts(context, contacts, writer, text) : [],
  ])
    for (const _ of part) if (++done % 100 === 0 && progress.needsBreath) await progress.breathe();
  const refusal = refuseErrors(services);
  if (refusal) return refusal;
  const { users, groups, members } = ledger.source;
  if (users + groups + members === 0)
    throw new InputError({
      code: 'empty-source',
      message: say('commands.noRecords'),
      remedy: say('commands.checkSource'),
    });
  if (settings.dryRun) return { status: 'ready', message: say('verdicts.export.ready', ledger.moved) };

  function* content(): Generator<string> {
    yield writer.header();
    for (const piece of text) {
      signal.throwIfAborted();
      yield piece;
    }
    yield writer.footer();
  }
  await write(settings, content());
  const { outcomes } = ledger.summary();
  for (const kind of ['user', 'group', 'member', ...(contacts?.kinds ?? [])] as const)
    ledger.tally(kind, 'written', outcomes[`${kind}s`]?.pending ?? 0);
  return shortfall(services) ?? { status: 'done', message: say('verdicts.export.done', ledger.moved) };
}

/** Writes the source as versioned JSON Lines or flat CSV. */
export function exportData(options: Options): Promise<Worded<Result>> {
  return execute('export', options, exportSource);
}
