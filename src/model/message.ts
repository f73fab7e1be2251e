/**
 * What a stage has to say: a code of the catalogues in `lang/`, and its values. It is plain data, so it can be stored,
 * and put into words later for each reader in that reader's language.
 */
export interface Message {
  readonly says: string;
  readonly values?: object;
}

/** The same shape with every message put into words. */
export type Worded<T> = T extends Message
  ? string
  : T extends readonly unknown[]
    ? { [Index in keyof T]: Worded<T[Index]> }
    : T extends object
      ? { [Key in keyof T]: Worded<T[Key]> }
      : T;

/** Equal for messages that say the same. */
export function keyOfMessage(message: Message): string {
  return message.values ? JSON.stringify(message) : message.says;
}
