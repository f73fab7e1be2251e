/** A number that a double would change, kept as it was written. */
export class RawNumber {
  constructor(readonly text: string) {}
}

const NO_LINES: number[] = [];

/** An array or an object. Its finished children can be read and removed while it is still being parsed. */
abstract class Container {
  values: Json[] = [];
  /** The line on which each value starts; empty where that is always the container's own. */
  lines: number[] = [];
  open = true;
  /** Some of its values have been read and removed. */
  drained = false;

  constructor(readonly line: number) {}

  /** Marks it as finished and frees unused memory, because a group may stay in memory with all its members. */
  close(previous: Json | undefined): void {
    this.open = false;
    this.values = this.values.slice();
    this.lines = this.lines.at(-1) === this.line ? NO_LINES : this.lines.slice();
    if (!(this instanceof JsonObject && previous instanceof JsonObject)) return;
    const { keys } = previous;
    if (keys.length === this.keys.length && this.keys.every((key, index) => key === keys[index])) this.keys = keys;
  }

  /** Removes every value, except a last one that is still being parsed. */
  release(): void {
    const count = this.values.length - (isOpen(this.values.at(-1)) ? 1 : 0);
    this.drained ||= count > 0;
    this.values = this.values.slice(count);
    this.lines = this.lines.slice(count);
    if (this instanceof JsonObject) this.keys = this.keys.slice(count);
  }
}

export class JsonArray extends Container {
  /** Whether its values so far were read as members of an enclosing group. */
  readAsMembers = false;
}

/** A JSON object. Unlike a plain object, it keeps the order of numeric keys, and keeps repeated keys. */
export class JsonObject extends Container {
  keys: string[] = [];

  /** Makes a finished object. */
  static of(line: number, keys: string[], values: Json[]): JsonObject {
    const object = new JsonObject(line);
    object.keys = keys;
    object.values = values;
    object.open = false;
    return object;
  }

  get(key: string): Json | undefined {
    const index = this.keys.indexOf(key);
    return index < 0 ? undefined : this.values[index];
  }

  has(key: string): boolean {
    return this.keys.includes(key);
  }

  /** A finished copy, with these values added or replaced. */
  with(changes: Record<string, Json>): JsonObject {
    const keys = [...this.keys, ...Object.keys(changes).filter((key) => !this.has(key))];
    const values = keys.map((key, index) => (Object.hasOwn(changes, key) ? changes[key] : this.values[index]) ?? null);
    return JsonObject.of(this.line, keys, values);
  }

  /** Follows a dotted path. */
  at(path: string): Json | undefined {
    const direct = this.get(path);
    const dot = direct === undefined ? path.indexOf('.') : -1;
    if (dot < 0) return direct;
    const inner = this.get(path.slice(0, dot));
    return inner instanceof JsonObject ? inner.at(path.slice(dot + 1)) : undefined;
  }

  /** The scalar at a path, as text. */
  text(path: string): string | undefined {
    return scalarText(this.at(path));
  }
}

export type Json = string | number | boolean | null | RawNumber | JsonArray | JsonObject;

export function isContainer(value: Json | undefined): value is JsonArray | JsonObject {
  return value instanceof Container;
}

export function isOpen(value: Json | undefined): boolean {
  return value instanceof Container && value.open;
}

export function objectsIn(list: Json | undefined): JsonObject[] {
  return list instanceof JsonArray ? list.values.filter((item) => item instanceof JsonObject) : [];
}

export function scalarText(value: Json | undefined): string | undefined {
  if (typeof value === 'string') return value;
  if (value instanceof RawNumber) return value.text;
  return typeof value === 'object' || value === undefined ? undefined : String(value);
}

export function stringify(value: Json): string {
  if (value instanceof JsonArray) return `[${value.values.map(stringify).join(',')}]`;
  if (!(value instanceof JsonObject)) return value instanceof RawNumber ? value.text : JSON.stringify(value);
  return `{${value.values.map((inner, index) => `${JSON.stringify(value.keys[index])}:${stringify(inner)}`).join(',')}}`;
}

/** Counts the values that a tree still holds in memory. */
export function countValues(value: Json): number {
  return value instanceof Container ? value.values.reduce<number>((sum, inner) => sum + countValues(inner), 1) : 1;
}
