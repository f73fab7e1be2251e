import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { SourceSink } from '../model/source.js';
import { STDIN } from './containers/bytes/open.js';
import { type InputSpec, type ReadOptions, SERVER } from './options.js';
import { Inquiry } from './questions/inquiry.js';
import { Reading } from './reading.js';
import { Pages } from './sources/json/pages.js';
import { readInput } from './sources/open-input.js';
import { checkNamesWereFound, type Job, resolveSettings } from './wishes.js';

/** Streams every input into the sink, and leaves in the inquiry what could not be settled. */
export async function surveyInputs(
  inputs: InputSpec[],
  options: ReadOptions,
  sink: SourceSink,
  inquiry: Inquiry,
): Promise<void> {
  if (inputs.filter(({ path }) => path === STDIN).length > 1) {
    throw new UsageError(say('columns.input.stdinTwice'), say('columns.input.giveStdinOnce'));
  }
  const jobs = inputs.map((input) => ({ input, settings: resolveSettings(input, options, inquiry) }));
  const pages = new Pages();
  const waiting = new Set(jobs);
  for (const job of waiting) {
    const { input, settings } = job;
    options.signal?.throwIfAborted();
    const claim = (): Job[] => jobs.filter((other) => other.input.path === input.path && waiting.delete(other));
    const reading = new Reading(input.path === STDIN ? 'stdin' : input.path, settings, sink);
    await inquiry.attempt(() => readInput(reading, { pages, job, claim }, options.env?.[SERVER]));
  }
  for (const { input, settings } of jobs)
    if (!inquiry.stopped.has(settings.path)) checkNamesWereFound(input, [settings]);
  if (inquiry.stopped.size === 0)
    checkNamesWereFound(
      options,
      jobs.map(({ settings }) => settings),
    );
  inquiry.finish();
  pages.report(sink);
}

/** Streams every input into the sink. The format of each follows from its content. An open question refuses them all. */
export async function readInputs(inputs: InputSpec[], options: ReadOptions, sink: SourceSink): Promise<void> {
  const inquiry = new Inquiry();
  await surveyInputs(inputs, options, sink, inquiry);
  const [first, ...others] = inquiry.open;
  for (const { finding } of others) sink.finding(finding);
  if (first) throw first;
}
