import { say } from '../lang/say.js';
import type { Capabilities, GroupKind } from '../model/capabilities.js';
import { parseJson } from '../model/parse-json.js';
import { type Field, FOREVER } from '../model/records.js';
import { BLANKS, fieldsOf, formatKeyed, isCustomField, type Value, type Values } from '../model/values.js';
import type { CheckContext, CheckedRecord } from './context.js';
import { fitText } from './text.js';

function entriesOf(text: string): [string, unknown][] | undefined {
  try {
    const parsed = parseJson(text);
    return parsed && typeof parsed === 'object' && !Array.isArray(parsed) ? Object.entries(parsed) : undefined;
  } catch {
    return undefined;
  }
}

function fitKeyed(
  context: CheckContext,
  rules: NonNullable<Capabilities['customKeys']>,
  record: CheckedRecord<unknown>,
  field: Field,
  text: string,
): string {
  const { ledger, capabilities } = context;
  const entries = entriesOf(text);
  if (!entries) ledger.lose(field, say('checks.lost.notKeyed', { vendor: capabilities.title }));
  const kept: [string, string][] = [];
  for (const [key, value] of entries ?? []) {
    if (value === '' || value === null) continue;
    if (!rules.pattern.test(key)) ledger.lose(field, say('checks.lost.keyName', { vendor: capabilities.title }));
    else if (kept.length >= (rules.most[field] ?? Infinity))
      ledger.lose(field, say('checks.lost.tooManyKeys', { most: kept.length }));
    else kept.push([key, fitText(context, record, field, typeof value === 'string' ? value : JSON.stringify(value))]);
  }
  for (const [key] of kept) context.customKeys.add(field, key);
  return formatKeyed(kept);
}

function fitValue(context: CheckContext, record: CheckedRecord<unknown>, field: Field, value: Value): Value {
  const { capabilities, ledger } = context;
  if (typeof value === 'number') {
    if (field === 'muted_until' && !capabilities.timedMutes && value < FOREVER)
      ledger.lose(field, say('checks.lost.timedMute', { vendor: capabilities.title }));
    return value;
  }
  const nearest = capabilities.nearest[field]?.[value];
  if (nearest !== undefined) {
    ledger.lose(field, say('checks.lost.nearest', { vendor: capabilities.title, value, nearest }));
    return nearest;
  }
  return capabilities.customKeys && isCustomField(field)
    ? fitKeyed(context, capabilities.customKeys, record, field, value)
    : fitText(context, record, field, value);
}

/** The field of the target that takes a source field's value, if any does. */
function targetFieldOf(context: CheckContext, values: Values, field: Field): Field | undefined {
  const { fields, fallbacks, title } = context.capabilities;
  if (fields[field]) return field;
  const home = fieldsOf(fallbacks).find((other) => fallbacks[other] === field && !values[other]);
  if (home) context.ledger.notice(say('checks.custom.writtenTo', { field, home, vendor: title }));
  return home;
}

/** Returns values as the target would store them, without blanks, and reports what is lost or changed. */
export function fitValues<V extends Values>(
  context: CheckContext,
  record: CheckedRecord<unknown>,
  values: V,
  kind?: GroupKind,
): V {
  const { capabilities, ledger, now } = context;
  const fitted: Values = {};
  for (const name in values) {
    const field = name as Field;
    const value = values[field];
    const isBlank = value === BLANKS[field] && kind?.defaults?.[field] === undefined;
    if (!value || isBlank || (field === 'muted_until' && Number(value) <= now)) continue;
    // Nearly every value of a large source is one of these two, which need no fitting.
    if ((field === 'role' || field === 'join_time') && capabilities.fields[field]) {
      fitted[field] = value;
      continue;
    }
    const home = targetFieldOf(context, values, field);
    if (!home) ledger.lose(field, say('checks.lost.byVendor', { vendor: capabilities.title }));
    else if (kind?.lacks.includes(home)) ledger.lose(field, say('checks.lost.byType', { type: kind.type }));
    else {
      const stored = fitValue(context, record, home, value);
      if (stored) fitted[home] = stored;
    }
  }
  return fitted as V;
}
