// Gives each table of a database an input of its own, as each needs its own mapping and answers.
import type { Settings } from '../../config/options.js';
import { type InputSpec, keyOf } from '../../read/options.js';
import { type Survey, survey } from './survey.js';

/** Tells apart the inputs that share a path. */
export function withKeys(inputs: readonly InputSpec[]): InputSpec[] {
  return inputs.map((input, index) =>
    inputs.some((other) => other !== input && other.path === input.path)
      ? { ...input, key: `${input.path}#${index + 1}` }
      : input,
  );
}

function parted(input: InputSpec, { inquiry }: Survey): InputSpec[] {
  const tables = inquiry.tables.filter((table) => table.input === keyOf(input) && table.inDatabase);
  const readings = inquiry.readings.filter((read) => read.input === keyOf(input));
  // What was said of the whole could not be shared out, and a folder's dumps have no path of their own.
  const isSaid = [input.map, input.gone, input.where, input.values].some(Boolean);
  if (
    tables.length < 2 ||
    isSaid ||
    readings.some(({ summary }) => summary.file.startsWith(`${input.path.replace(/\/+$/, '')}/`))
  )
    return [input];
  return tables.map(({ name }) => ({ ...input, table: [name], key: `${input.path}#${name}` }));
}

/** Surveys the inputs, and replaces in the list each that turns out to read several tables. */
export async function surveyByTable(inputs: InputSpec[], settings: Settings): Promise<Survey> {
  const found = await survey(inputs, settings);
  const all = inputs.flatMap((input) => parted(input, found));
  if (all.length === inputs.length) return found;
  inputs.splice(0, inputs.length, ...all);
  return survey(inputs, settings);
}
