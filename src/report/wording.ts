import type { Finding } from '../model/findings.js';
import type { Change } from '../model/result.js';
import { plural, show } from '../model/values.js';

// Phrases that the terminal and the page share.

export function count(number: number): string {
  return number.toLocaleString('en-US');
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 90) return `${seconds < 10 ? Number(seconds.toFixed(1)) : whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function placeOf({ file, line }: Pick<Finding, 'file' | 'line'>): string {
  return [file, line].filter(Boolean).join(':');
}

export const SIGNS: Readonly<Record<Change['action'], string>> = { add: '+', change: '~', remove: '-', keep: '?' };

export function describeChange({ action, kind, group_id, user_id, field, from, to, members }: Change): string {
  const name = kind === 'member' ? `${user_id} in ${group_id}` : `${kind} ${user_id ?? group_id}`;
  if (field) return `${name}: ${field} ${show(field, from)} -> ${show(field, to)}`;
  const notes = [
    members !== undefined && plural(members, 'member'),
    to && to !== 'member' && String(to),
    action === 'keep' && 'left the source, stays on the target',
  ].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join('; ')})` : name;
}
