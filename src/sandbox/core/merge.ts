/** Copies `patch` into `target`. Skips `undefined`, as the journal's JSON does. */
export function merge<T extends object>(target: T, patch: NoInfer<Partial<T>>): T {
  for (const key of Object.keys(patch) as (keyof T)[]) {
    const value = patch[key];
    if (value !== undefined) target[key] = value;
  }
  return target;
}
