/**
 * A text for the user: a code of the catalogues in `lang/`, and its values. It is plain data, so it can be stored, and
 * turned into a sentence later in each reader's language.
 */
export interface Message {
  readonly says: string;
  readonly values?: object;
}

/** The same type, with every message turned into a string. */
export type Worded<T> = T extends Message
  ? string
  : T extends readonly unknown[]
    ? { [Index in keyof T]: Worded<T[Index]> }
    : T extends object
      ? { [Key in keyof T]: Worded<T[Key]> }
      : T;

/** A key that is equal for equal messages. */
export function keyOfMessage(message: Message): string {
  return message.values ? JSON.stringify(message) : message.says;
}
