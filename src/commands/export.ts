import { resolve } from 'node:path';
import type { Options, Settings } from '../config/options.js';
import { type ExportEntry, textOf } from '../export/entries.js';
import { createExportFormat } from '../export/index.js';
import { reasonOf, say } from '../lang/say.js';
import { InputError, KnownError, StopError, UsageError } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { fixesOf } from '../pipeline/check-and-plan.js';
import { type CommandRun, execute } from '../pipeline/execute.js';
import { ContactExport } from '../pipeline/export-contacts.js';
import { GroupExport } from '../pipeline/export-groups.js';
import { MessageExport } from '../pipeline/export-messages.js';
import { inputsOf, loadSource } from '../pipeline/load-source.js';
import { groupFilter } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { incompleteVerdict, refuseErrors } from '../pipeline/verdicts.js';
import { writeAtomically, writeTo } from '../report/write-atomically.js';
import { Spool } from '../state/scratch/scratch.js';

async function write({ out, output = process.stdout }: Settings, content: Iterable<string>): Promise<void> {
  try {
    await (out === undefined || out === '-' ? writeTo(output, content) : writeAtomically(out, content));
  } catch (error) {
    // A reader such as `head` has closed the pipe.
    if ((error as { code?: string }).code === 'EPIPE') return;
    throw error instanceof KnownError
      ? error
      : new StopError(say('commands.exportUnwritable', { cause: reasonOf(error) }), say('commands.checkOut'));
  }
}

export async function* exportSource(services: Services): CommandRun {
  const { settings, ledger, signal, progress } = services;
  yield { dryRun: settings.dryRun === true };
  const { out } = settings;
  if (settings.json && (out ?? '-') === '-') throw new UsageError(say('commands.sharedOutput'), say('commands.addOut'));
  if (out && out !== '-' && inputsOf(settings).some(({ path }) => resolve(path) === resolve(out))) {
    throw new UsageError(say('commands.outIsInput', { path: out }), say('commands.nameAnother'));
  }
  const format = settings.format ?? (out?.toLowerCase().endsWith('.csv') ? 'csv' : 'jsonl');
  const only = groupFilter(settings);
  const { stage, contacts, history } = await loadSource(services, only);
  const entries = new Spool<ExportEntry>(services.scratch, 'exported');
  const groupExport = new GroupExport(stage, history ? ledger.inputs : [], !!only);
  const contactExport = contacts && new ContactExport(contacts, !!only);
  const messageExport = history && new MessageExport(history, groupExport);
  let done = 0;
  progress.show(() => ({ phase: say('cli.phases.exporting'), done, unit: 'records' }));
  // Checked to the end first, so that an error never leaves half an export in a pipe.
  const context = { ledger, fixes: fixesOf(settings), baseUrl: settings.baseUrl };
  for (const part of [
    groupExport.gather(context, entries),
    contactExport?.gather(context, entries) ?? [],
    messageExport?.check(context) ?? [],
  ])
    for (const _ of part) if (++done % 100 === 0 && progress.needsPause) await progress.pause();
  const refusal = refuseErrors(services);
  if (refusal) return refusal;
  const { users, groups, members } = ledger.source;
  if (users + groups + members === 0) {
    const message = say('commands.noRecords');
    throw new InputError({ code: 'empty-source', message, remedy: say('commands.checkSource') });
  }
  if (settings.dryRun) return { status: 'ready', message: say('verdicts.export.ready', ledger.moved) };

  const writer = createExportFormat(format, contactExport?.kinds, messageExport?.hasAny);
  function* content(): Generator<string> {
    yield writer.header();
    for (const entry of entries) {
      signal.throwIfAborted();
      yield textOf(entry, writer);
    }
    for (const message of messageExport?.messages(settings.baseUrl) ?? []) {
      signal.throwIfAborted();
      yield writer.message(message);
    }
    yield writer.footer();
  }
  await write(settings, content());
  const { outcomes } = ledger.summary();
  for (const kind of ['user', 'group', 'member', ...(contacts?.kinds ?? [])] as const)
    ledger.tally(kind, 'written', outcomes[`${kind}s`]?.pending ?? 0);
  if (history) ledger.tally('message', 'written', outcomes.messages?.pending ?? 0);
  return incompleteVerdict(services) ?? { status: 'done', message: say('verdicts.export.done', ledger.moved) };
}

/** Writes the source as versioned JSON Lines or flat CSV. */
export function exportData(options: Options): Promise<Worded<Result>> {
  return execute('export', options, exportSource);
}
